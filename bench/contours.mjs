// Contours of Franke's function from 100,000 points, beside Matplotlib's recipe for smooth ones: a refined cubic.

import { resolveFunction } from '../dist/formula/resolve.js';
import { contourBands, contours, interpolate, volumes } from '../dist/index.js';
import { findPython } from '../scripts/python.mjs';
import { runJson } from './support/contenders.mjs';
import { makePoints, withNoise, writeDoubles } from './support/inputs.mjs';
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

// Bands and volumes beside the lines, on surfaces that are already fitted.
const fitted = (points, f) =>
  interpolate(
    points,
    Float64Array.from({ length: COUNT }, (_, p) => f(points[2 * p], points[2 * p + 1])),
  );
const spline = fitted(xy, height);
const turned = xy.toReversed();
const BASES = {
  'a level': [() => 0.4, 0.4],
  'a slope on another mesh': [(x, y) => 0.2 + 0.3 * x + 0.1 * y],
  'the same ground, reworked': [(x, y) => height(x, y) + 0.02 * Math.sin(7 * x + 3 * y)],
};

/** By the midpoint rule, on the formulas. The points' hull lacks a little of the square. */
function checkVolume(name, found, integrand, side = 500) {
  let expected = 0;
  for (let n = 0; n < side * side; n++)
    expected += integrand(((n % side) + 0.5) / side, (Math.floor(n / side) + 0.5) / side) / side ** 2;
  if (!(Math.abs(found / expected - 1) < 5e-3)) throw new Error(`${name} gave ${found}, not ${expected}.`);
}

function areaOf(ring) {
  let sum = 0;
  for (let i = 2; i < ring.length; i += 2) sum += ring[i - 2] * ring[i + 1] - ring[i - 1] * ring[i];
  return sum / 2;
}

const lines = await bestOf(5, () => contours(spline, { levels, tolerance: 1e-5 }));
const timed = async (name, work, { seconds: ofLines } = lines, runs = 5) => {
  const { seconds, result } = await bestOf(runs, work);
  printRow([name, formatTime(seconds), (seconds / ofLines).toFixed(1)]);
  return result;
};
console.log();
printHeader(['The same surface, once fitted', 'Time', 'Times the lines']);
printRow(['Contour lines', formatTime(lines.seconds), '1.0']);
const { bands } = await timed('Filled bands', () => contourBands(spline, { levels, tolerance: 1e-5 }));
for (const { low, high, polygons } of bands.slice(2, 8)) {
  const area = polygons.flat().reduce((sum, ring) => sum + areaOf(ring), 0);
  checkVolume(`The band above ${low}`, area, (x, y) => +(height(x, y) > low && height(x, y) <= high));
}
for (const [name, [f, level]] of Object.entries(BASES)) {
  const base = level ?? fitted(turned, f);
  const { above, below } = await timed(`Volumes against ${name}`, () => volumes(spline, base));
  checkVolume(name, above, (x, y) => Math.max(height(x, y) - f(x, y), 0));
  checkVolume(name, below, (x, y) => Math.max(f(x, y) - height(x, y), 0));
}

// The unit square is at the equator, where a square degree has this many square metres.
const SQUARE_DEGREE = 111_319.49 * 110_574.28;
const [reworked] = BASES['the same ground, reworked'];
const reworkedBase = fitted(turned, reworked);
const onGlobe = await timed('The same, `geographic`', () => volumes(spline, reworkedBase, { geographic: true }));
checkVolume('geographic', onGlobe.above / SQUARE_DEGREE, (x, y) => Math.max(height(x, y) - reworked(x, y), 0));

// Two surveys of unchanged ground, which cross everywhere. The noise is a thousandth of the relief.
const [before, after] = [xy, turned].map((points, survey) => {
  const heights = Float64Array.from({ length: COUNT }, (_, p) => height(points[2 * p], points[2 * p + 1]));
  return interpolate(points, withNoise(heights, 0.001, survey + 1));
});
const noisyLines = await bestOf(3, () => contours(after, { levels, tolerance: 1e-5 }));
printRow(['Contour lines of a noisy survey', formatTime(noisyLines.seconds), '1.0']);
const change = await timed('Volumes between two noisy surveys', () => volumes(after, before), noisyLines, 2);
checkVolume('The noisy pair', change.above, (x, y) => Math.max(after.value(x, y) - before.value(x, y) || 0, 0), 1000);
