import { expect, test } from 'vitest';
import { interpolate } from '../../src/index.ts';
import scipy from '../reference/scipy-accuracy.json';
import {
  franke,
  gridPoints,
  haltonPoints,
  largestDifference,
  randomPoints,
  rangeOf,
  rotated,
  valuesAt,
} from '../support/points.ts';

const quadratic = (x, y) => 1 + x - 2 * y + 3 * x * x - 4 * x * y - 5 * y * y;
const slope = (x, y) => [1 + 6 * x - 4 * y, -2 - 4 * x - 10 * y];

test.each([
  ['12 random sites', randomPoints(12)],
  ['2,000 random sites', randomPoints(2000)],
  ['a 3 x 3 grid', gridPoints(3, 3)],
  ['a rotated grid', rotated(gridPoints(20, 20), 5)],
  ['three lines', gridPoints(100, 3)],
  ['three rotated lines', rotated(gridPoints(100, 3), 25)],
])('a quadratic is exact on %s', (_, xy) => {
  const { gradients } = interpolate(xy, valuesAt(xy, quadratic)).sample(xy, { gradients: true });
  expect(largestDifference(gradients, valuesAt(xy, slope))).toBeLessThan(1e-7);
});

test.each([
  ['three sites', randomPoints(3)],
  ['four sites', randomPoints(4)],
  ['five sites', randomPoints(5)],
  ['two lines', rotated(gridPoints(50, 2), 10)],
  ['axes in different units', valuesAt(randomPoints(200), (x, y) => [x, y / 1000])],
])('a plane is exact on %s', (_, xy) => {
  const { gradients } = interpolate(
    xy,
    valuesAt(xy, (x, y) => 7 + 2 * x - 3 * y),
  ).sample(xy, { gradients: true });
  expect(
    largestDifference(
      gradients,
      valuesAt(xy, () => [2, -3]),
    ),
  ).toBeLessThan(1e-7);
});

test('noisy soundings along tracks, with crossings that disagree, do not blow up', () => {
  const noise = randomPoints(3000, 9);
  const tracks = [0, 50, 95].flatMap((degrees) => [...rotated(gridPoints(500, 2, [-1, -0.3, 1, 0.3]), degrees)]);
  const xy = tracks.map((coordinate, i) => coordinate + 1e-4 * noise[i]);
  const values = valuesAt(xy, (x, y) => Math.sin(2 * x + y)).map(
    (z, p) => z + 0.05 * noise[p] + 0.1 * Math.floor(p / 1000),
  );
  const [low, high] = rangeOf(values);
  const [least, most] = rangeOf(interpolate(xy, values).grid({ width: 500, height: 500 }).values);
  expect(Math.max(low - least, most - high) / (high - low)).toBeLessThan(0.25);
});

test.each([1000, 10_000])("on %i Halton points of Franke's function the error is under 0.4 of SciPy's", (count) => {
  const xy = haltonPoints(count);
  const nodes = gridPoints(101, 101);
  const exact = valuesAt(nodes, franke);
  const errors = interpolate(xy, valuesAt(xy, franke))
    .sample(nodes)
    .map((value, n) => value - exact[n])
    .filter(Number.isFinite);
  const { tested, cloughTocherRms } = scipy.sets[`halton${count}`];
  expect(errors).toHaveLength(tested);
  expect(Math.hypot(...errors) / Math.sqrt(tested)).toBeLessThan(0.4 * cloughTocherRms);
});
