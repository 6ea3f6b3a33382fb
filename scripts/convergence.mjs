// npm run docs:convergence: measures every table of docs/convergence.md afresh, and draws its plot.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { convergenceDocs } from './convergence-tables.mjs';

const DATA = '../shared/data/points';

const hasData = existsSync(DATA);
if (!hasData) console.error(`There is no ${DATA}, so the table beside Zhan's stays as it is.`);
const files = await convergenceDocs(resolve('dist'), readFileSync('docs/convergence.md', 'utf8'), hasData && DATA);
for (const [name, text] of Object.entries(files)) writeFileSync(`docs/${name}`, text);
