// npm run bench [-- NAME [ARGUMENT...] [--runs N]]: runs one of the files beside this one, by default scipy.mjs.
// It runs three times. Each run's tables go to stderr, and their medians and ranges to stdout.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { medianTable } from './support/median-table.mjs';

const names = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => file.replace('.mjs', ''));
const options = { runs: { type: 'string', default: '3' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [name = 'scipy', ...args] = positionals;
if (!names.includes(name)) {
  console.error(`There is no benchmark "${name}". Choose from ${names.join(', ')}.`);
  process.exit(2);
}
const runs = Number(values.runs);
if (!Number.isInteger(runs) || runs < 1) {
  console.error(`--runs must be a whole number above 0, not "${values.runs}".`);
  process.exit(2);
}

async function runOnce() {
  const file = fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
  const child = spawn(process.execPath, [file, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  child.stdout.pipe(process.stderr, { end: false });
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  if (status !== 0) process.exit(status ?? 1);
  return output;
}

const outputs = [];
while (outputs.length < runs) outputs.push(await runOnce());
console.log(`Median [range] of ${runs}, on ${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log(medianTable(outputs));
