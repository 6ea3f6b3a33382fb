import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtModule } from '../support/built.ts';
import { expectValidMesh } from '../support/meshes.ts';
import {
  clusteredPoints,
  franke,
  gridPoints,
  largestDifference,
  moved,
  pairs,
  randomPoints,
  randomValues,
  rangeOf,
  rotated,
  valuesAt,
} from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';
import { areaOf, errorsOf, noisyValues, SQUARE } from './support.ts';

const { approximate, createMesh, interpolate, packSpline, triangulate, unpackSpline } = builtModule('index');
const { readSpline, writeSpline } = builtModule('io/index');
const { jumps } = builtModule('spaces/index');

const xy = randomPoints(250);
const values = noisyValues(xy, franke, 0.03);
const queries = gridPoints(9, 9, [0.1, 0.1, 0.9, 0.9]);
const line = [0.503, 0, 0.503, 1];

test('on any points and lines its mesh is valid, covers the same domain, and can pass through the data', () => {
  const layouts = [randomPoints, clusteredPoints, (count, seed) => rotated(gridPoints(6, count >> 2), seed % 3)];
  const shapes = [
    {},
    { holes: [0.3, 0.3, 0.5, 0.3, 0.4, 0.5] },
    { breaklines: [0, 0.1, 0.5, 0.6, 1, 0.4, 0.2, 0.2] },
    { maxEdge: 0.45 },
  ];
  const inputs = [
    fc.constantFrom(...layouts),
    fc.constantFrom(...shapes),
    fc.integer({ min: 20, max: 60 }),
    fc.nat(999),
  ];
  const property = fc.property(...inputs, fc.constantFrom(0, 'auto'), (layout, shape, count, seed, noise) => {
    const points = layout(count, seed + 1);
    const [base, data] = [triangulate(points, shape), randomValues(points.length / 2, seed + 1)];
    const spline = approximate(base, data, { noise });
    expectValidMesh(spline.mesh);
    expect(areaOf(spline.mesh) / areaOf(base)).toBeCloseTo(1, 9);
    expect(jumps(spline).value.max).toBeLessThan(1e-9);
    const [found, given] = [spline, interpolate(base, data, { method: 'linear' })].map((each) => each.sample(points));
    expect([...found].map(Number.isFinite)).toEqual([...given].map(Number.isFinite));
    if (noise === 0)
      expect(largestDifference(found.filter(Number.isFinite), given.filter(Number.isFinite))).toBeLessThan(1e-7);
  });
  fc.assert(property, { seed: 14, numRuns: 25 });
});

test('nothing leaks across a narrow bay', () => {
  const boundary = [0, 0, 1, 0, 1, 0.49, 0.2, 0.49, 0.2, 0.51, 1, 0.51, 1, 1, 0, 1];
  const arms = (x, y) => Math.sign(y - 0.5) * 5 * Math.max(x - 0.2, 0) ** 2;
  const spline = approximate(triangulate(xy, { boundary }), noisyValues(xy, arms, 0.05));
  expect(errorsOf(spline, arms).max).toBeLessThan(0.2);
  expect(spline.value(0.9, 0.5)).toBeNaN();
});

test('a fault keeps its step, within the heights of its sides', () => {
  const step = (x, y) => +(x > 0.503) + 0.3 * y;
  const spline = approximate(triangulate(xy, { boundary: SQUARE, breaklines: line }), noisyValues(xy, step, 0.02));
  expect(spline.smoothing.faults).toBe(true);
  expect(errorsOf(spline, step).max).toBeLessThan(0.03);
  expect(jumps(spline).value.max).toBeLessThan(1e-12);
  const across = gridPoints(41, 200, [0.502, 0, 0.504, 1]);
  const [low, high] = rangeOf(spline.sample(across).map((value, i) => value - 0.3 * across[2 * i + 1]));
  expect(Math.max(-low, high - 1)).toBeLessThan(0.03);
});

test('a ridge keeps its crease, and has no step', () => {
  const roof = (x, y) => 0.3 * y - Math.abs(x - 0.503);
  const spline = approximate(triangulate(xy, { boundary: SQUARE, breaklines: line }), noisyValues(xy, roof, 0.01));
  expect(spline.smoothing.faults).toBe(false);
  const [left, right] = [-1e-9, 1e-9].map((offset) => spline.gradient(0.503 + offset, 0.5)[0]);
  expect([left, right]).toEqual([expect.closeTo(1, 1), expect.closeTo(-1, 1)]);
  expect(jumps(spline).value.max).toBeLessThan(1e-12);
});

test('a piece with one point takes its value, and one with none is reported', () => {
  const boundary = [SQUARE, moved(SQUARE, 2, 0), moved(SQUARE, 0, 2)];
  const spline = approximate(triangulate([...xy, 2.5, 0.5], { boundary }), [...values, 4]);
  expect(spline.value(2.5, 0.5)).toBeCloseTo(4, 6);
  expect(spline.notices).toMatchObject([{ code: 'empty-pieces', count: 1 }]);
  const empty = triangulate(SQUARE, { boundary: [0.2, 0.2, 0.8, 0.2, 0.5, 0.8] });
  expect(thrownBy(() => approximate(empty, [1, 2, 3, 5])).code).toBe('too-few-points');
});

test('rescale gives the surface of the unit box, with slopes in the given units', () => {
  const stretch = (points) => valuesAt(points, (x, y) => [1024 * x, y / 64]);
  const [unit, stretched] = [xy, stretch(xy)].map((points) =>
    approximate(triangulate(points, { rescale: true }), values),
  );
  expect(largestDifference(stretched.sample(stretch(queries)), unit.sample(queries))).toBeLessThan(1e-9);
  expect(stretched.gradient(512, 0.5 / 64)[0] * 1024).toBeCloseTo(unit.gradient(0.5, 0.5)[0], 8);
});

test('a range holds, though the measurements stray beyond it, and the surface stays C1', () => {
  const rain = noisyValues(xy, (x, y) => Math.max(franke(x, y) - 0.4, 0), 0.03);
  const lowest = (spline) => rangeOf(spline.grid({ width: 150, height: 150 }).values)[0];
  const spline = approximate(xy, rain, { range: [0, Infinity] });
  expect([lowest(approximate(xy, rain)) < 0, lowest(spline)]).toEqual([true, 0]);
  expect(jumps(spline).gradient.max).toBeLessThan(1e-9);
});

test('missing values are dropped or masked, and the surface may go on outside', () => {
  const gappy = values.with(9, NaN);
  const dropped = approximate(xy, gappy, { missing: 'drop', outside: 'nearest' });
  const without = approximate([...xy].toSpliced(18, 2), [...values].toSpliced(9, 1));
  expect(dropped.sample(queries)).toEqual(without.sample(queries));
  expect(dropped.value(0.5, 9)).not.toBeNaN();
  expect(approximate(xy, gappy, { missing: 'mask' }).value(xy[18], xy[19])).toBeNaN();
});

test('a geographic surface answers in either convention of longitude, also from a file', async () => {
  const spline = approximate(triangulate(moved(xy, 250, 20), { geographic: true }), values);
  for (const each of [spline, await readSpline(writeSpline(spline))]) {
    expect(each.value(-109.5, 20.5)).toBeCloseTo(franke(0.5, 0.5), 1);
  }
});

const some = xy.subarray(0, 122);
test.each([
  ['points', () => some, {}],
  [
    'a shaped mesh',
    () => triangulate(some, { boundary: SQUARE, breaklines: line, rescale: true }),
    { robust: true, range: [0, 1] },
  ],
  [
    'given triangles',
    () => createMesh(some, triangulate(some, { maxEdge: 0.25 }).triangles),
    { noise: randomValues(61).map((r) => r / 9) },
  ],
])('a fit to %s survives a file and a message, and still takes values at those points', async (_, domain, options) => {
  const [first, second] = [0.05, 0.2].map((noise) => noisyValues(some, franke, noise));
  const spline = approximate(domain(), first, options);
  const expected = spline.withValues(second).sample(queries);
  const bytes = writeSpline(spline);
  for (const copy of [await readSpline(bytes), unpackSpline(structuredClone(packSpline(spline)))]) {
    expect([copy.smoothing, copy.notices, pairs(copy.mesh.xy)]).toEqual([
      spline.smoothing,
      spline.notices,
      pairs(spline.mesh.xy),
    ]);
    expect(copy.sample(queries)).toEqual(spline.sample(queries));
    expect(copy.withValues(second).sample(queries)).toEqual(expected);
    expect(Buffer.compare(writeSpline(copy), bytes)).toBe(0);
  }
});
