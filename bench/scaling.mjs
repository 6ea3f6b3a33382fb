// How time and memory grow from one million points to ten million, on the CPU.

import { makeTask, runTrispline } from './support/contenders.mjs';
import { formatMemory, formatTime, printHeader, printRow } from './support/measure.mjs';

printHeader(['Random points to 2048², all stages', 'Time', 'Growth', 'Peak memory', 'Growth']);
let first;
for (const count of [1e6, 1e7]) {
  const run = runTrispline(makeTask({ job: 'all stages', count }), 'CPU');
  if (!(run.medianError < 1e-8 && run.inside > 0.99 * (2048 ** 2 / 13))) throw new Error('The output is wrong.');
  first ??= run;
  const growth = (key) => `${(run[key] / first[key]).toFixed(1)}×`;
  const memory = formatMemory(run.peakBytes);
  printRow([count.toLocaleString('en-US'), formatTime(run.seconds), growth('seconds'), memory, growth('peakBytes')]);
}
