// What each shaping option costs beside a plain fit and grid, on a plane that every result must reproduce.
// Run `npm run build:library` first.
import { interpolate, triangulate } from '../dist/index.js';

const POINTS = 200_000;
const GRID = { width: 2048, height: 2048, bounds: [0, 0, 1, 1] };

let state = 1;
function random() {
  state = (state * 16807) % 2147483647;
  return state / 2147483647;
}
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

/** The result, and the lesser CPU time of two runs, in seconds. */
function timed(work) {
  const runs = [0, 1].map(() => {
    const before = process.cpuUsage();
    const result = work();
    const { user, system } = process.cpuUsage(before);
    return [result, (user + system) / 1e6];
  });
  return [runs[1][0], Math.min(runs[0][1], runs[1][1])];
}

console.log(`CPU seconds to fit ${POINTS.toLocaleString('en-US')} points, and to fill ${GRID.width}² nodes.`);
let plain;
for (const [name, { range, outside, ...shape }] of Object.entries(CASES)) {
  const [spline, fit] = timed(() => interpolate(triangulate(xy, shape), values, { range, outside }));
  const [grid, fill] = timed(() => spline.grid(GRID));
  const middle = grid.values[1024 * GRID.width + 1024];
  if (!(Math.abs(middle - 1024 / 2047) < 1e-9)) throw new Error(`${name}: the middle of the grid is ${middle}.`);
  plain ??= [fit, fill];
  const [first, second] = [fit, fill].map((time, k) => `${time.toFixed(2)} (${(time / plain[k]).toFixed(1)} times)`);
  console.log(`${name.padEnd(32)} fit ${first}, grid ${second}`);
}
