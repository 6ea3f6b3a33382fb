import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMesh, interpolate } from '../../src/index.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import { awkwardMesh } from '../support/meshes.ts';
import {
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

const zeroOutside = (values) => values.map((value) => (Number.isNaN(value) ? 0 : value));
const inside = (values) => Array.from(values, Number.isFinite);

describe.each(HARD_SURFACES)('%s', (_, build) => {
  const spline = build();
  const grid = spline.grid({ width: 101, height: 51 });

  test('scan conversion and point location agree', () => {
    const sampled = spline.sample(gridPoints(101, 51, grid.bounds));
    expect(inside(grid.values)).toEqual(inside(sampled));
    expect(largestDifference(zeroOutside(grid.values), zeroOutside(sampled))).toBeLessThan(1e-6);
  });

  test('every site is inside, and the values stay bounded', () => {
    const sites = [...new Set(spline.mesh.triangles)].flatMap((p) => [
      spline.mesh.xy[2 * p],
      spline.mesh.xy[2 * p + 1],
    ]);
    expect(spline.sample(sites).every(Number.isFinite)).toBe(true);
    const [low, high] = rangeOf(grid.values);
    expect(low).toBeGreaterThan(-0.5);
    expect(high).toBeLessThan(1.5);
  });
});

test('row 0 is at ymin, nodes include both ends, and gradients come in pairs', () => {
  const xy = gridPoints(4, 4, [1, 10, 3, 11]);
  const grid = interpolate(
    xy,
    valuesAt(xy, (x, y) => x + 100 * y),
  ).grid({ width: 3, height: 2, gradients: true });
  expect(grid).toMatchObject({ width: 3, height: 2, bounds: [1, 10, 3, 11] });
  expect(largestDifference(grid.values, [1001, 1002, 1003, 1101, 1102, 1103])).toBeLessThan(1e-10);
  expect(largestDifference(grid.gradients, Array(6).fill([1, 100]).flat())).toBeLessThan(1e-9);
});

test('nodes on shared edges and on the boundary are never NaN, and on a site they take its value', () => {
  const property = fc.property(
    fc.nat(8),
    fc.nat(8),
    fc.nat(5),
    fc.constantFrom(1, 0.1, 1e-6, 7e5),
    (i, j, extra, scale) => {
      const xy = moved(gridPoints(i + 2, j + 2, [0, 0, i + 1, j + 1]), 3 * scale, -7 * scale, scale);
      const values = randomValues(xy.length / 2);
      const spline = interpolate(xy, values);
      expect(largestDifference(spline.grid({ width: i + 2, height: j + 2 }).values, values)).toBeLessThan(1e-12);
      const finer = spline.grid({ width: (i + 1) * (extra + 2) + 1, height: (j + 1) * (extra + 2) + 1 });
      expect(finer.values.every(Number.isFinite)).toBe(true);
    },
  );
  fc.assert(property);
});

test('a node on a site takes its value, though another site is 1e-9 away', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const lattice = gridPoints(5, 5);
    const offsets = [...randomValues(25, seed)].flatMap((turn) => [...rotated([1e-9, 0], 360 * turn)]);
    const values = randomValues(50, seed + 1);
    const spline = interpolate([...lattice, ...lattice.map((coordinate, i) => coordinate + offsets[i])], values);
    const grid = spline.grid({ width: 5, height: 5, bounds: [0, 0, 1, 1] });
    expect(largestDifference(grid.values, values.slice(0, 25))).toBeLessThan(1e-4);
  });
  fc.assert(property);
});

test('the gaps of an awkward domain are NaN, and the rest is right', () => {
  const { xy, triangles, covers } = awkwardMesh();
  const plane = (x, y) => 1 + 2 * x - y;
  const { values, bounds } = interpolate(createMesh(xy, triangles), valuesAt(xy, plane)).grid({
    width: 33,
    height: 17,
  });
  const expected = pairs(gridPoints(33, 17, bounds)).map(([x, y]) =>
    covers(x, y) ? expect.closeTo(plane(x, y), 9) : Number.NaN,
  );
  expect([...values]).toEqual(expected);
});

describe.each([
  ['random sites', randomPoints(400)],
  ['a regular grid', gridPoints(11, 11)],
  ['a rotated grid', rotated(gridPoints(11, 11), 4)],
])('the surface over %s', (_, xy) => {
  const values = valuesAt(xy, franke);
  const spline = interpolate(xy, values);
  const size = { width: 41, height: 41 };
  const whole = spline.grid(size);

  test.each([
    [500_000, 6_500_000, 1, 1e-6],
    [0, 0, 1e-6, 1e-11],
    [0, 0, 1e6, 1e-11],
  ])('is the same when moved by (%d, %d) and scaled by %d', (dx, dy, scale, tolerance) => {
    const other = interpolate(moved(xy, dx, dy, scale), values).grid(size);
    expect(largestDifference(zeroOutside(other.values), zeroOutside(whole.values))).toBeLessThan(tolerance);
  });

  test('is the same through a smaller window, and in a grid one node wide or high', () => {
    const nodes = gridPoints(41, 41, whole.bounds);
    for (const [width, height] of [
      [9, 7],
      [1, 7],
      [9, 1],
      [1, 1],
    ]) {
      const node = (i, j) => (12 + j) * 41 + 15 + i;
      const bounds = [node(0, 0), node(width - 1, height - 1)].flatMap((n) => [nodes[2 * n], nodes[2 * n + 1]]);
      const expected = Array.from(
        { length: width * height },
        (_, n) => whole.values[node(n % width, Math.floor(n / width))],
      );
      expect(largestDifference(spline.grid({ width, height, bounds }).values, expected)).toBeLessThan(1e-13);
    }
  });

  test('is the same, bit for bit, in bands', () => {
    const bands = [
      [0, 1],
      [1, 17],
      [17, 41],
    ].map((rows) => spline.grid({ ...size, rows }));
    expect(bands.flatMap((band) => [...band.values])).toEqual([...whole.values]);
    expect(bands[2].bounds[1]).toBeCloseTo(whole.bounds[1] + (17 / 40) * (whole.bounds[3] - whole.bounds[1]), 14);
  });
});

test('the triangle (0, 0), (0, 1), (1e-9, 1e-9) stays within its values', () => {
  const [low, high] = rangeOf(interpolate([0, 0, 0, 1, 1e-9, 1e-9], [0, 0, 1]).grid({ width: 50, height: 50 }).values);
  expect(low).toBeGreaterThan(-1e-6);
  expect(high).toBeLessThan(1 + 1e-6);
});

test.each([
  [{ width: 0, height: 5 }, 'invalid-argument'],
  [{ width: 2.5, height: 5 }, 'invalid-argument'],
  [{ width: 5, height: 5, bounds: [1, 0, 0, 1] }, 'invalid-argument'],
  [{ width: 5, height: 5, bounds: [0, 0, 1] }, 'invalid-argument'],
  [{ width: 5, height: 5, bound: [0, 0, 1, 1] }, 'invalid-argument'],
  [{ width: 5, height: 5, rows: [3, 3] }, 'invalid-argument'],
  [undefined, 'invalid-argument'],
  [{ width: 1e5, height: 1e5 }, 'limit-exceeded'],
])('the grid %j is refused', (options, code) => {
  expect(thrownBy(() => interpolate([0, 0, 1, 0, 0, 1], [0, 1, 2]).grid(options)).code).toBe(code);
});
