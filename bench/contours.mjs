// Contours of Franke's function from 100,000 points, beside Matplotlib's recipe for smooth ones: a refined cubic.

import { resolveFunction } from '../dist/formula/resolve.js';
import { contours, interpolate } from '../dist/index.js';
import { findPython } from '../scripts/python.mjs';
import { runJson } from './support/contenders.mjs';
import { makePoints, writeDoubles } from './support/inputs.mjs';
import { bestOf, formatTime, medianOf, printHeader, printRow } from './support/measure.mjs';

const COUNT = 100_000;
const levels = Array.from({ length: 24 }, (_, n) => (n + 1) / 20);

const height = resolveFunction('franke').value;

/** Prints how far the function is from the level, half way along each segment. */
function report(name, { seconds, lines }, ourSeconds) {
  const errors = lines.flatMap(({ level, xy }) =>
    Array.from({ length: xy.length / 2 - 1 }, (_, i) =>
      Math.abs(height((xy[2 * i] + xy[2 * i + 2]) / 2, (xy[2 * i + 1] + xy[2 * i + 3]) / 2) - level),
    ),
  );
  const median = medianOf(errors);
  if (!(median < 1e-4)) throw new Error(`${name} did not contour the function.`);
  printRow([name, formatTime(seconds), (seconds / ourSeconds).toFixed(1), errors.length, median.toExponential(1)]);
}

const xy = makePoints('random', COUNT);
const values = Float64Array.from({ length: COUNT }, (_, p) => height(xy[2 * p], xy[2 * p + 1]));
const { seconds, result } = await bestOf(3, () => contours(interpolate(xy, values), { levels, tolerance: 1e-5 }));
const task = { points: writeDoubles('points', xy), values: writeDoubles('values', values), levels };
const [linear, cubic] = runJson(findPython(), '../peers/contours.py', task);

printHeader(['100,000 random points to 24 levels, all stages', 'Time', 'Times ours', 'Segments', 'Median error']);
report('trispline, Clough-Tocher', { seconds, lines: result.lines }, seconds);
report('Matplotlib, `tricontour` (linear)', linear, seconds);
report('Matplotlib, cubic refined once', cubic, seconds);
