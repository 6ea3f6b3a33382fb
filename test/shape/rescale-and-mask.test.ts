import { describe, expect, test } from 'vitest';
import { DATA_METHODS } from '../../src/elements/methods.ts';
import { interpolate, triangulate } from '../../src/index.ts';
import { expectValidMesh } from '../support/meshes.ts';
import { franke, gridPoints, largestDifference, randomPoints, randomValues, valuesAt } from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';

const UNIT = [0, 0, 1, 0, 1, 1, 0, 1, ...randomPoints(150)];
const VALUES = valuesAt(UNIT, franke);
const QUERIES = randomPoints(200, 7);
const stretched = (xy) => valuesAt(xy, (x, y) => [5000 + 2000 * x, 2 * y - 7]);
const times = (numbers, factors) => Float64Array.from(numbers, (number, i) => number * factors[i % factors.length]);

describe('rescale', () => {
  test.each(DATA_METHODS)("%s gives the unit-box result, with derivatives in the user's units", (method) => {
    const given = { gradients: randomValues(2 * VALUES.length), hessians: randomValues(3 * VALUES.length) };
    const converted = {
      gradients: times(given.gradients, [1 / 2000, 1 / 2]),
      hessians: times(given.hessians, [1 / 4e6, 1 / 4000, 1 / 4]),
    };
    for (const [inBox, inUnits] of [
      [{}, {}],
      [given, converted],
    ]) {
      const expected = interpolate(UNIT, { values: VALUES, ...inBox }, { method }).sample(QUERIES, { gradients: true });
      const spline = fitShaped(stretched(UNIT), { values: VALUES, ...inUnits }, { method, rescale: true });
      const actual = spline.sample(stretched(QUERIES), { gradients: true });
      expect(largestDifference(actual.values, expected.values)).toBeLessThan(1e-10);
      expect(largestDifference(times(actual.gradients, [2000, 2]), expected.gradients)).toBeLessThan(1e-7);
      expect(spline.mesh.bounds).toEqual([5000, -7, 7000, -5]);
    }
  });

  test('applies to lines, maxEdge, range and outside too', () => {
    const surfaceOn = (place, rescale) =>
      fitShaped(place(UNIT), VALUES, {
        holes: place([0.3, 0.3, 0.62, 0.35, 0.4, 0.7]),
        breaklines: place([0.7, -1, 0.8, 0.6, 0.6, 0.9]),
        maxEdge: 0.3,
        range: [0, 1.3],
        outside: 'nearest',
        rescale,
      }).sample(place(QUERIES));
    expect(
      largestDifference(
        surfaceOn(stretched, true),
        surfaceOn((xy) => xy, false),
      ),
    ).toBeLessThan(1e-9);
  });

  test('keeps sites apart, and the outside out, when one axis is 1e15 times the other', () => {
    const xy = times(UNIT, [1e9, 1e-6]);
    const spline = fitShaped(xy, VALUES, { rescale: true });
    expect(largestDifference(spline.sample(xy), VALUES)).toBeLessThan(1e-10);
    expect(spline.value(5e8, 1e-5)).toBeNaN();
  });
});

describe('missing', () => {
  const xy = gridPoints(7, 7, [0, 0, 6, 6]);
  const plane = (x, y) => 1 + x - 2 * y;
  const gappy = valuesAt(xy, plane).with(24, Number.NaN);

  test.each([
    ['points', () => xy],
    ['a mesh', () => triangulate(xy)],
  ])("'mask' on %s removes the six triangles round the point, and nothing else", (_, source) => {
    const spline = interpolate(source(), gappy, { missing: 'mask' });
    expect(expectValidMesh(spline.mesh)).toBe(33);
    expect(spline.notices).toMatchObject([{ code: 'missing-points', count: 1 }]);
    expect(spline.value(3.1, 3.2)).toBeNaN();
    expect(spline.value(4.1, 3.2)).toBeCloseTo(plane(4.1, 3.2), 10);
    expect(spline.withValues(gappy.map((z) => 2 * z)).mesh).toBe(spline.mesh);
    expect(spline.withValues(valuesAt(xy, plane)).value(3.1, 3.2)).toBeCloseTo(plane(3.1, 3.2), 10);
  });

  test("'mask' spares a site that has another point with data, and drops a point that has no coordinates", () => {
    const spline = interpolate([...xy, 3, 3, Number.NaN, 1], [...gappy, -2, 5], { missing: 'mask' });
    expect(spline.value(3.1, 3.2)).toBeCloseTo(plane(3.1, 3.2), 10);
  });

  test.each(['drop', 'mask'])('%s keeps the shape, even if a gap is a vertex of a line', (missing) => {
    const shape = { boundary: [0.5, 0.5, 7, 0.5, 7, 5.5, 0.5, 5.5], breaklines: { indices: [0, 24, 27] } };
    const spline = interpolate(triangulate(xy, shape), valuesAt(xy, franke), { missing }).withValues(gappy);
    const nodes = gridPoints(20, 20, [0.5, 0.5, 7, 5.5]);
    const errors = valuesAt(nodes, (x, y) => Math.abs(spline.value(x, y) - plane(x, y)));
    expect(errors.filter((error) => error > 1e-9)).toHaveLength(0);
    expect(errors.some(Number.isNaN)).toBe(missing === 'mask');
    expect(spline.value(0.2, 0.2)).toBeNaN();
  });
});

describe('a masked area', () => {
  const values = valuesAt(UNIT, (x, y) => (x > 0.4 && (x < 0.6 || y > 0.5) ? Number.NaN : x + y));
  const nodes = gridPoints(90, 90);
  const bare = interpolate(UNIT, values, { missing: 'mask' }).sample(nodes);

  test.each([
    ['a closed breakline in it', { breaklines: [0.7, 0.6, 0.7, 0.9, 0.73, 0.9, 0.73, 0.6, 0.7, 0.6] }],
    [
      'two close lines across it',
      {
        breaklines: [
          [0, 0.3, 1, 0.3],
          [0, 0.31, 1, 0.31],
        ],
      },
    ],
    ['lines between points with values', { breaklines: [{ indices: [3, 1] }, [0, 0.99, 0.99, 0]] }],
    ['a boundary through it', { boundary: [0.1, 0.1, 0.9, 0.1, 0.9, 0.9, 0.89, 0.91, 0.88, 0.91, 0.1, 0.9] }],
    ['a hole in it', { holes: [0.7, 0.7, 0.8, 0.7, 0.75, 0.71, 0.8, 0.72, 0.7, 0.72] }],
  ])('stays a gap with %s', (_, shape) => {
    const shaped = fitShaped(UNIT, values, { ...shape, missing: 'mask' }).sample(nodes);
    expect(shaped.filter((z, n) => Number.isNaN(bare[n]) && !Number.isNaN(z))).toHaveLength(0);
    expect(shaped.filter(Number.isFinite).length).toBeGreaterThan(0.5 * bare.filter(Number.isFinite).length);
  });

  test('goes on where a boundary reaches beyond the points', () => {
    const spline = fitShaped(UNIT, values, {
      boundary: [-1, -1, 2, -1, 2, 1.5, 1.9, 1.6, 1.8, 2, -1, 2],
      missing: 'mask',
    });
    expect(spline.sample(gridPoints(20, 20, [1, 1, 2, 2])).filter(Number.isFinite)).toHaveLength(0);
    expect(spline.value(-0.2, 0.3)).toBeCloseTo(0.1, 9);
  });
});

describe('the hint to rescale', () => {
  const hints = (spline) => spline.notices.filter(({ code }) => code === 'unequal-axes');
  const casts = gridPoints(12, 14).map((c, i) => (i % 2 ? -2000 * c * c : 280e3 * c + 300 * Math.sin(i)));

  test.each([
    ['a section', casts, valuesAt(casts, (_, y) => 4 + 16 * Math.exp(y / 300))],
    ['a wide box', stretched(UNIT), VALUES],
    ['a tall box', times(UNIT, [1, 30]), VALUES],
  ])('is given for %s, until it is taken', (_, xy, values) => {
    expect(hints(interpolate(xy, values))).toMatchObject([{ message: expect.stringContaining('rescale') }]);
    expect(hints(fitShaped(xy, values, { rescale: true }))).toEqual([]);
  });

  test('is not given for a long strip of ordinary ground, rough or smooth', () => {
    const xy = times(randomPoints(2000), [10_000, 50]);
    expect(
      hints(
        interpolate(
          xy,
          valuesAt(xy, (x, y) => Math.sin(x / 300 + y / 200)),
        ),
      ),
    ).toEqual([]);
    expect(hints(interpolate(xy, randomValues(2000)))).toEqual([]);
  });
});
