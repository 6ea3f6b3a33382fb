// The share of a million points to 2048² that no thread can help with, and what Amdahl's law makes of it.
// It runs a worker's tasks on this thread, and times the passes apart.
import { lead } from '../dist/core/passes.js';
import { describeFit } from '../dist/fit/description.js';
import { domainOf } from '../dist/fit/domain.js';
import { TASKS } from '../dist/parallel/tasks.js';
import { resolveBand } from '../dist/spline/band.js';
import { heightsAt, makePoints } from './support/inputs.mjs';
import { bestOf, checkValues, formatTime, nodeOf, printHeader, printRow } from './support/measure.mjs';

const CORES = [2, 4, 8];
const xy = makePoints('random', 1e6);
const values = heightsAt(xy);

let shared = 0;
lead({
  allocate: (bytes) => new SharedArrayBuffer(bytes),
  run(pass, input, count) {
    const start = performance.now();
    pass(input, 0, count);
    shared += (performance.now() - start) / 1000;
  },
});

const { seconds, result } = await bestOf(1, () => {
  const description = describeFit({});
  const { mesh, surface } = TASKS.interpolate(domainOf(xy), undefined, description, values);
  const held = { description, packed: surface, isGeographic: false, uses: 0 };
  const band = resolveBand({ width: 2048, height: 2048 }, [0, 0, 1, 1]);
  return TASKS.grid({ mesh: { id: 1, value: mesh.triangulation }, surface: { id: 2, value: held } }, band, {});
});
if (!(checkValues(result.values, nodeOf(2048)).medianError < 1e-8)) throw new Error('The output is wrong.');

const serial = seconds - shared;
printHeader(['Work', 'On one thread', 'In passes', 'Serial', ...CORES.map((cores) => `Bound on ${cores} cores`)]);
printRow([
  '1,000,000 points to 2048²',
  formatTime(seconds),
  formatTime(shared),
  `${((100 * serial) / seconds).toFixed(0)}% (${formatTime(serial)})`,
  ...CORES.map((cores) => `${(seconds / (serial + shared / cores)).toFixed(1)}×`),
]);
