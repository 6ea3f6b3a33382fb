import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMesh, interpolate, triangulate } from '../../src/index.ts';
import {
  franke,
  gridPoints,
  largestDifference,
  pairs,
  randomPoints,
  randomValues,
  valuesAt,
} from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const square = [0, 0, 1, 0, 1, 1, 0, 1];

test('linear is the plane through each triangle', () => {
  const spline = interpolate(createMesh(square, [0, 1, 2, 0, 2, 3]), [0, 1, 0, 2], { method: 'linear' });
  expect([spline.value(0.75, 0.25), ...spline.gradient(0.75, 0.25)]).toEqual([0.5, 1, -1]);
  expect([spline.value(0.25, 0.75), ...spline.gradient(0.25, 0.75)]).toEqual([1, -2, 2]);
  expect(largestDifference(spline.hessian(0.25, 0.75), [0, 0, 0])).toBe(0);
});

test('outside, everything is NaN', () => {
  const spline = interpolate(square, [0, 1, 0, 2]);
  const results = [
    spline.value(2, 0),
    ...spline.gradient(2, 0),
    ...spline.hessian(2, 0),
    ...spline.sample([2, 0, null, 0]),
  ];
  expect(results).toEqual(Array(8).fill(Number.NaN));
});

test.each([[null, 0], ['0.5', 0.5], [[0.5, 0.5]]])('a position that is no pair of numbers is refused: %j', (x, y) => {
  const spline = interpolate(square, [0, 1, 0, 2]);
  expect(thrownBy(() => spline.value(x, y)).code).toBe('invalid-argument');
  expect(thrownBy(() => spline.mesh.locate(x, y)).code).toBe('invalid-argument');
});

test('a spline that is gridded again and again gives the same numbers', () => {
  const spline = interpolate(randomPoints(50), randomValues(50));
  const grids = Array.from({ length: 8 }, () => spline.grid({ width: 60, height: 60 }).values);
  expect(grids.at(-1)).toEqual(grids[0]);
});

test('from values alone the surface takes its data and is C1 across every edge, of needles too', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const scatter = randomPoints(12, seed);
    const xy = [...scatter, scatter[0] + 2e-3, scatter[1] + 1e-3];
    const values = randomValues(13, seed + 1);
    const spline = interpolate(xy, values);
    expect(largestDifference(spline.sample(xy), values)).toBeLessThan(1e-11);
    // Along a line that crosses many edges and spokes, halving toward the largest change would close in on any jump.
    const [a, b] = pairs(xy).slice(-2);
    const c = pairs(xy)[1].map((coordinate, axis) => (coordinate + xy[4 + axis] + xy[6 + axis]) / 3);
    const slope = (t) =>
      spline.gradient(...c.map((from, axis) => from + t * (0.999 * b[axis] + 0.001 * a[axis] - from)));
    for (let start = 0; start < 1; start += 1 / 16) {
      let [low, high] = [start, start + 1 / 16];
      while (high - low > 1e-13) {
        const middle = (low + high) / 2;
        if (largestDifference(slope(low), slope(middle)) > largestDifference(slope(middle), slope(high))) high = middle;
        else low = middle;
      }
      expect(largestDifference(slope(low), slope(high))).toBeLessThan(1e-4);
    }
  });
  fc.assert(property, { numRuns: 20 });
});

describe('repeated sites', () => {
  const xy = [...square, 1, 1, 1, 1];
  const values = [0, 0, 1, 0, 2, 6];

  test.each([
    [undefined, 3],
    ['mean', 3],
    ['first', 1],
    ['last', 6],
  ])('duplicates: %s', (duplicates, expected) => {
    const spline = interpolate(xy, values, { duplicates });
    expect(spline.value(1, 1)).toBeCloseTo(expected, 13);
    expect(spline.notices).toMatchObject([{ code: 'merged-points', count: 2 }]);
  });

  test('duplicates: error', () => {
    const error = thrownBy(() => interpolate(xy, values, { duplicates: 'error' }));
    expect(error).toMatchObject({ code: 'duplicate-points', message: expect.stringContaining('Points 2 and 4') });
  });
});

describe('missing values', () => {
  const xy = randomPoints(60);
  const values = valuesAt(xy, franke);
  const queries = gridPoints(9, 9, [0.3, 0.3, 0.7, 0.7]);

  test.each([Number.NaN, Infinity, null])('%s is an error that names the point', (bad) => {
    const error = thrownBy(() => interpolate(xy, [...values].with(7, bad)));
    expect(error).toMatchObject({ code: 'not-finite', message: expect.stringContaining('Point 7 ') });
  });

  test.each([
    ['points', xy],
    ['a mesh', triangulate(xy)],
  ])('dropping from %s is as if the point were never there', (_, source) => {
    const spline = interpolate(source, values.with(0, Number.NaN), { missing: 'drop' });
    expect(spline.sample(queries)).toEqual(interpolate(xy.slice(2), values.slice(1)).sample(queries));
    expect(spline.notices).toMatchObject([{ code: 'missing-points', count: 1 }]);
    expect(spline.withValues(values.with(0, Infinity)).mesh).toBe(spline.mesh);
    expect(spline.withValues(values).sample(queries)).toEqual(interpolate(xy, values).sample(queries));
  });

  test('with no value at all, the error says so', () => {
    expect(() => interpolate(xy, Array(60).fill(Number.NaN), { missing: 'drop' })).toThrow(/Every point has missing/);
  });

  test('a point without coordinates is dropped too', () => {
    const spline = interpolate(xy.with(1, Number.NaN), values, { missing: 'drop' });
    expect(spline.sample(queries)).toEqual(interpolate(xy.slice(2), values.slice(1)).sample(queries));
  });

  test("in the user's own mesh, its triangles go with it", () => {
    const spline = interpolate(createMesh(square, [0, 1, 2, 0, 2, 3]), [1, Number.NaN, 1, 1], { missing: 'drop' });
    expect([...spline.sample([0.7, 0.2, 0.2, 0.7])]).toEqual([Number.NaN, expect.closeTo(1, 14)]);
  });
});

test('withValues shares the mesh, equals a fresh fit, and leaves the old spline alone', () => {
  const xy = randomPoints(300);
  const first = interpolate(xy, valuesAt(xy, franke));
  const before = first.grid({ width: 20, height: 20 });
  for (const seed of [3, 4, 5]) {
    const next = first.withValues(randomValues(300, seed));
    expect(next.mesh).toBe(first.mesh);
    expect(next.grid(before)).toEqual(interpolate(xy, randomValues(300, seed)).grid(before));
  }
  expect(first.grid(before)).toEqual(before);
});

test.each([
  [[1, 2, 3], {}, /values has 3 numbers, but 4 points need 4/],
  [{ values: [1, 2, 3, 4], gradients: [0, 0] }, {}, /gradients has 2 numbers/],
  [{ values: [1, 2, 3, 4], gradient: [] }, {}, /not 'gradient'/],
  [{ values: [1, 2, 3, 4], hessians: [] }, {}, /without gradients/],
  [undefined, {}, /data must be/],
  [[1, 2, 3, 4], { method: 'cubic' }, /method must be one of linear, clough-tocher/],
  [[1, 2, 3, 4], { metod: 'linear' }, /not 'metod'/],
])('bad arguments %# are refused', (data, options, message) => {
  const error = thrownBy(() => interpolate(square, data, options));
  expect(error).toMatchObject({ code: 'invalid-argument', message: expect.stringMatching(message) });
});
