// npm run docs:convergence: measures every table of docs/convergence.md afresh, and draws its plot.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { convergenceDocs } from './convergence-tables.mjs';
import { dataFolder, NO_DATA } from './public-data.mjs';

if (!dataFolder) console.error(`${NO_DATA} The table beside Zhan's stays as it is.`);
const points = dataFolder && resolve(dataFolder, 'points');
const files = await convergenceDocs(resolve('dist'), readFileSync('docs/convergence.md', 'utf8'), points);
for (const [name, text] of Object.entries(files)) writeFileSync(`docs/${name}`, text);
