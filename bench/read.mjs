// npm run bench -- read [ROWS]: a CSV read beside numpy.loadtxt, which must get the same doubles.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readData } from '../dist/io/index.js';
import { findPython } from '../scripts/python.mjs';
import { runJson } from './support/contenders.mjs';
import { scratchPath } from './support/inputs.mjs';
import { bestOf, formatTime, printHeader, printRow } from './support/measure.mjs';

const SPELLINGS = { 'Three decimals': '%.3f', '17 digits': '%.17g', "19 digits (savetxt's default)": '%.18e' };
const task = { path: scratchPath('points.csv'), rows: Number(process.argv[2] ?? 1_000_000), runs: 5 };

const read = () => readData(createReadStream(task.path, { highWaterMark: 2 ** 20 }));

printHeader([`${task.rows.toLocaleString('en-US')} rows of x, y and z`, 'trispline', 'NumPy', 'Times ours']);
for (const [name, spelling] of Object.entries(SPELLINGS)) {
  const numpy = runJson(findPython(), '../peers/read.py', { ...task, spelling });
  const { seconds, result } = await bestOf(task.runs, read);
  const digest = createHash('sha256').update(result.xy).update(result.values).digest('hex');
  if (digest !== numpy.digest) throw new Error(`${name}: the numbers differ from NumPy's.`);
  printRow([name, formatTime(seconds), formatTime(numpy.seconds), (numpy.seconds / seconds).toFixed(2)]);
}
