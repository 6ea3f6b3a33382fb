// npm run bench -- shape [POINTS]: what each shaping option costs, on a plane that every result must reproduce.

import { interpolate, triangulate } from '../dist/index.js';
import { generator } from './support/inputs.mjs';
import { bestOf, formatTime, printHeader, printRow } from './support/measure.mjs';

const POINTS = Number(process.argv[2] ?? 200_000);
const GRID = { width: 2048, height: 2048, bounds: [0, 0, 1, 1] };

const random = generator(1);
const xy = Float64Array.from({ length: 2 * POINTS }, random);
const values = Float64Array.from({ length: POINTS }, (_, p) => xy[2 * p]);
const coast = Array.from({ length: 10_000 }, (_, k) => {
  const angle = (2 * Math.PI * k) / 10_000;
  const radius = 0.4 + 0.05 * Math.sin(17 * angle) + 0.01 * Math.sin(301 * angle);
  return [0.5 + radius * Math.cos(angle), 0.5 + radius * Math.sin(angle)];
});

const CASES = {
  plain: {},
  'boundary of 10,000 vertices': { boundary: coast },
  "that, with outside: 'nearest'": { boundary: coast, outside: 'nearest' },
  '50 long breaklines that cross': { breaklines: Array.from({ length: 50 }, () => Array.from({ length: 4 }, random)) },
  maxEdge: { maxEdge: 0.01 },
  rescale: { rescale: true },
  range: { range: [0, 1] },
};

printHeader(['Options', `Fit of ${POINTS.toLocaleString('en-US')} points`, `Grid of ${GRID.width}²`]);
let plain;
for (const [name, { range, outside, ...shape }] of Object.entries(CASES)) {
  const fit = await bestOf(2, () => interpolate(triangulate(xy, shape), values, { range, outside }));
  const grid = await bestOf(2, () => fit.result.grid(GRID));
  const middle = grid.result.values[1024 * GRID.width + 1024];
  if (!(Math.abs(middle - 1024 / 2047) < 1e-9)) throw new Error(`${name}: the middle of the grid is ${middle}.`);
  const times = [fit.seconds, grid.seconds];
  plain ??= times;
  printRow([name, ...times.map((time, k) => `${formatTime(time)} (${(time / plain[k]).toFixed(1)}×)`)]);
}
