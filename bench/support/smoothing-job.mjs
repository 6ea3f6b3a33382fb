// Smooths noisy heights and grids them, once, in a process of its own. Prints the times and a check as JSON.
import { approximate } from '../../dist/index.js';
import { heightsAt, readDoubles, withNoise } from './inputs.mjs';
import { checkValues, nodeOf } from './measure.mjs';

const { points, side, noise } = JSON.parse(process.argv[2]);
const xy = readDoubles(points);
const values = withNoise(heightsAt(xy), noise);
const start = performance.now();
const spline = approximate(xy, values);
const fitSeconds = (performance.now() - start) / 1000;
const grid = spline.grid({ width: side, height: side, bounds: [0, 0, 1, 1] });
const seconds = (performance.now() - start) / 1000;
const peakBytes = 1024 * process.resourceUsage().maxRSS;
console.log(JSON.stringify({ fitSeconds, seconds, peakBytes, ...checkValues(grid.values, nodeOf(side)) }));
