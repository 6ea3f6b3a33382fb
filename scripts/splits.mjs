// npm run docs:splits: draws docs/images/splits.svg afresh. Vite loads the drawing code, which imports TypeScript.
import { writeFileSync } from 'node:fs';
import { runnerImport } from 'vite';

const { module } = await runnerImport('./scripts/splits-picture.mjs');
writeFileSync('docs/images/splits.svg', module.splitsSvg());
