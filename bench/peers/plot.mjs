// Runs one task of support/contenders.mjs with the barycentric interpolator behind Observable Plot's raster mark.
import { interpolatorBarycentric } from '@observablehq/plot';
import manifest from '../../node_modules/@observablehq/plot/package.json' with { type: 'json' };
import { heightsAt, readDoubles } from '../support/inputs.mjs';
import { bestOf, checkValues, nodeOf } from '../support/measure.mjs';

const { points, side, runs } = JSON.parse(process.argv[2]);
const xy = readDoubles(points);
const values = heightsAt(xy);
// Plot works in pixels, and samples at their centres.
const [xs, ys] = [0, 1].map((axis) => values.map((_, p) => xy[2 * p + axis] * (side - 1) + 0.5));
const index = Uint32Array.from(values.keys());
const { seconds, result } = await bestOf(runs, () => interpolatorBarycentric()(index, side, side, xs, ys, values));
console.log(JSON.stringify({ version: manifest.version, seconds, ...checkValues(result, nodeOf(side)) }));
