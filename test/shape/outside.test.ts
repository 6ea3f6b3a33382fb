import { describe, expect, test } from 'vitest';
import { interpolate } from '../../src/index.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import { franke, gridPoints, largestDifference, pairs, randomPoints, valuesAt } from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';

const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1, ...gridPoints(7, 7), ...randomPoints(60)];
const BOUNDS = [-0.713, -0.5, 1.9, 1.377];
const clamp = (t) => Math.min(Math.max(t, 0), 1);

describe.each([false, true])('round a square, with rescale %s', (rescale) => {
  const quadratic = (x, y) => x * x + 3 * x * y - 2 * y * y;
  const data = {
    values: valuesAt(SQUARE, quadratic),
    gradients: valuesAt(SQUARE, (x, y) => [2 * x + 3 * y, 3 * x - 4 * y]),
  };
  const spline = fitShaped(SQUARE, data, { outside: 'nearest', rescale });
  const nodes = gridPoints(47, 31, BOUNDS);
  const moves = (t) => +(t === clamp(t));
  const expected = {
    values: valuesAt(nodes, (x, y) => quadratic(clamp(x), clamp(y))),
    gradients: valuesAt(nodes, (x, y) => [
      moves(x) * (2 * clamp(x) + 3 * clamp(y)),
      moves(y) * (3 * clamp(x) - 4 * clamp(y)),
    ]),
    hessians: valuesAt(nodes, (x, y) => [2 * moves(x), 3 * moves(x) * moves(y), -4 * moves(y)]),
  };

  test.each([
    ['grid', () => spline.grid({ width: 47, height: 31, bounds: BOUNDS, hessians: true })],
    ['sample', () => spline.sample(nodes, { hessians: true })],
    [
      'single queries',
      () => ({
        values: valuesAt(nodes, (x, y) => spline.value(x, y)),
        gradients: valuesAt(nodes, (x, y) => spline.gradient(x, y)),
        hessians: valuesAt(nodes, (x, y) => spline.hessian(x, y)),
      }),
    ],
  ])('%s: the value at the nearest point, and the derivatives of that extension', (_, evaluate) => {
    const actual = evaluate();
    for (const name in expected) expect(largestDifference(actual[name], expected[name]), name).toBeLessThan(1e-8);
  });
});

test('a hole takes the value of its nearest boundary point', () => {
  const xy = [...gridPoints(9, 9)];
  const holes = [0.25, 0.25, 0.75, 0.25, 0.75, 0.75, 0.25, 0.75];
  const spline = fitShaped(
    xy,
    valuesAt(xy, (x, y) => x + 10 * y),
    { holes, outside: 'nearest' },
  );
  expect(largestDifference(spline.sample([0.3, 0.45, 0.6, 0.7]), [4.75, 8.1])).toBeLessThan(1e-9);
});

test.each(HARD_SURFACES)('on %s the inside is unchanged, and a grid has no gap and agrees with queries', (_, build) => {
  const [plain, extended] = [build(), build({ outside: 'nearest' })];
  const [x0, y0, x1, y1] = plain.mesh.bounds;
  const bounds = [x0 - 0.317 * (x1 - x0), y0 - 0.2 * (y1 - y0), x1 + 0.1 * (x1 - x0), y1 + 0.473 * (y1 - y0)];
  const size = { width: 41, height: 37, bounds };
  const [inside, all] = [plain.grid(size).values, extended.grid(size).values];
  expect(all.filter((_, n) => !Number.isNaN(inside[n]))).toEqual(inside.filter((z) => !Number.isNaN(z)));
  expect(largestDifference(all, extended.sample(gridPoints(41, 37, bounds)))).toBeLessThan(1e-5);
  expect(extended.grid({ ...size, rows: [11, 30] }).values).toEqual(all.slice(41 * 11, 41 * 30));
});

test('round a convex hull the extension is continuous', () => {
  const xy = randomPoints(200);
  const spline = interpolate(xy, valuesAt(xy, franke), { outside: 'nearest' }).withValues(
    valuesAt(xy, (x, y) => x - y),
  );
  const { values } = spline.grid({ width: 301, height: 301, bounds: [-1, -1, 2, 2] });
  // The nearest point of a convex set moves no faster than the query.
  expect(largestDifference(values.slice(301), values.slice(0, -301))).toBeLessThan(0.01 * Math.SQRT2);
});

test('a query that is not finite stays NaN, and a far one does not', () => {
  const spline = interpolate(
    SQUARE,
    valuesAt(SQUARE, () => 7),
    { outside: 'nearest' },
  );
  const queries = [Number.NaN, 0, 0, Infinity, -1e30, 1e30];
  expect(pairs(queries).map(([x, y]) => spline.value(x, y))).toEqual([Number.NaN, Number.NaN, 7]);
  expect(() => interpolate(SQUARE, [], { outside: 0 })).toThrow(/outside must be one of nan, nearest/);
});
