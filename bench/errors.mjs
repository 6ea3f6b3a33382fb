// The largest, mean and root-mean-square error of Clough-Tocher on Franke's function over 2,048 triangles, set-up
// included, beside SciPy with NumPy. Then the memory of a sweep at 10,000 x 10,000 nodes.

import { findPython } from '../scripts/python.mjs';
import { ADAPTERS, runJson } from './support/contenders.mjs';
import { formatMemory, formatTime, printHeader, printRow } from './support/measure.mjs';

const TASK = { cells: 32, side: 4096, runs: 3 };

const ours = (backend, task) => runJson(process.execPath, 'error-jobs.mjs', { ...task, backend }, ADAPTERS[backend]);
const memory = ({ peakBytes }) => formatMemory(peakBytes);

function assertAgrees(result, expected, tolerance, name) {
  const agrees = (figure) => Math.abs(result[figure] / expected[figure] - 1) <= tolerance;
  if (result.inside === expected.inside && ['max', 'mean', 'rms'].every(agrees)) return;
  throw new Error(`${name}: the figures are wrong. Got ${JSON.stringify(result)}, not ${JSON.stringify(expected)}.`);
}

const scipy = runJson(findPython(), '../peers/errors.py', TASK);
const cpu = ours('CPU', TASK);
// SciPy estimates its gradients another way, so its errors are larger. The GPU's figures must be the CPU's.
if (!(cpu.rms <= scipy.rms && cpu.inside === scipy.inside)) throw new Error('The figures on the CPU are wrong.');

printHeader(['4096² nodes', 'First call', 'Best of 3', 'Peak memory', 'RMS error']);
const speed = (result, key) => `**${(scipy[key] / result[key]).toFixed(1)}×** (${formatTime(result[key])})`;
printRow([
  `SciPy ${scipy.version}`,
  formatTime(scipy.first),
  formatTime(scipy.seconds),
  memory(scipy),
  scipy.rms.toExponential(2),
]);
for (const backend of ['CPU', ...Object.keys(ADAPTERS)]) {
  const result = backend === 'CPU' ? cpu : ours(backend, TASK);
  assertAgrees(result, cpu, 1e-4, backend);
  printRow([backend, speed(result, 'first'), speed(result, 'seconds'), memory(result), result.rms.toExponential(2)]);
}

console.log();
printHeader(['A sweep of 6 levels at 10,000² nodes', 'Time', 'Peak memory', 'Last order']);
const large = ours('llvmpipe', { levels: 6, side: 10_000 });
if (Math.abs(large.rmsOrder - 4) > 0.1) throw new Error(`The sweep found the order ${large.rmsOrder}, not 4.`);
printRow(['llvmpipe', formatTime(large.seconds), memory(large), large.rmsOrder.toFixed(2)]);
