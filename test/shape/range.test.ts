import { describe, expect, test } from 'vitest';
import { DATA_METHODS } from '../../src/elements/methods.ts';
import { interpolate } from '../../src/index.ts';
import { patchLength } from '../../src/patches/patches.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import {
  franke,
  gridPoints,
  haltonPoints,
  largestDifference,
  randomPoints,
  randomValues,
  rangeOf,
  valuesAt,
} from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';
import { largestJumps } from '../support/smoothness.ts';
import { thrownBy } from '../support/thrown-by.ts';

const XY = randomPoints(400);
const RAIN = randomValues(400).map((r) => Math.min(Math.max(3 * r - 1.5, 0), 1));
const SIZE = { width: 150, height: 150 };

function coefficientRange({ mesh, patches }) {
  const length = patchLength(patches);
  const all = new Float64Array((length * mesh.triangles.length) / 3);
  for (let t = 0; t * length < all.length; t++) patches.write(t, all.subarray(t * length, (t + 1) * length));
  return rangeOf(all);
}

describe.each(['clough-tocher', 'powell-sabin'])('%s', (method) => {
  test.each([
    ['estimated', RAIN],
    ['wild', { values: RAIN, gradients: randomValues(800, 5).map((r) => 200 * r - 100) }],
  ])('with %s gradients, data with many zeros stay in range and C1', (_, data) => {
    expect(rangeOf(interpolate(XY, data, { method }).grid(SIZE).values)[0]).toBeLessThan(-0.01);
    for (const range of [
      [0, Infinity],
      [-Infinity, 1],
      [0, 1],
    ]) {
      const spline = interpolate(XY, data, { method, range });
      const single = valuesAt(XY, (x, y) => spline.value(x, y));
      for (const [low, high] of [coefficientRange(spline), rangeOf(spline.grid(SIZE).values), rangeOf(single)]) {
        expect(low).toBeGreaterThanOrEqual(range[0]);
        expect(high).toBeLessThanOrEqual(range[1]);
      }
      expect(largestDifference(single, RAIN)).toBeLessThan(1e-12);
      const jumps = largestJumps(spline);
      expect(jumps.value).toBeLessThan(1e-12);
      expect(jumps.gradient).toBeLessThan(1e-6);
    }
  });

  test.each(HARD_SURFACES)('%s stay in range', (_, build) => {
    const spline = build({ method, range: [0, 1] });
    const [low, high] = rangeOf(spline.grid({ width: 40, height: 40 }).values);
    expect([low >= 0, high <= 1, low <= high]).toEqual([true, true, true]);
    // Slopes reach 1e9, and a place is rounded by 1e-16.
    expect(largestJumps(spline).value).toBeLessThan(1e-7);
  });

  test('far from the bounds, the surface is as accurate as without them, and on a grid it is the same', () => {
    const nodes = gridPoints(60, 60, [0.05, 0.05, 0.95, 0.95]);
    const fits = (xy) =>
      [undefined, [-1, 3]].map((range) => interpolate(xy, valuesAt(xy, franke), { method, range }).sample(nodes));
    const [free, bounded] = fits(haltonPoints(1000)).map((values) =>
      Math.hypot(...valuesAt(nodes, franke).map((z, n) => z - values[n])),
    );
    expect(bounded).toBeLessThan(1.05 * free);
    expect(largestDifference(...fits(gridPoints(20, 20)))).toBeLessThan(1e-14);
  });

  test('with breaklines, added vertices and new values, it stays in range and continuous', () => {
    const shape = { boundary: [-0.2, -0.2, 1.2, 0, 1, 1.3, 0, 0.8], breaklines: [0, 0.1, 0.5, 0.5, 0.6, 0.1] };
    const spline = fitShaped(XY, new Float64Array(400), { method, range: [0, 1], ...shape }).withValues(RAIN);
    expect(coefficientRange(spline)).toEqual([0, 1]);
    expect(largestJumps(spline).value).toBeLessThan(1e-12);
  });
});

test('linear keeps to a range, and the other methods refuse', () => {
  const others = DATA_METHODS.filter((method) => !['linear', 'clough-tocher', 'powell-sabin'].includes(method));
  expect(rangeOf(interpolate(XY, RAIN, { method: 'linear', range: [0, 1] }).grid(SIZE).values)).toEqual([0, 1]);
  for (const method of [...others, 'lagrange']) {
    expect(thrownBy(() => interpolate(XY, RAIN, { method, range: [0, 1] })).code).toBe('unsupported');
  }
});

test('a value out of range is an error that names the point', () => {
  const error = thrownBy(() => interpolate(XY, RAIN.with(17, -0.5), { range: [0, Infinity] }));
  expect(error).toMatchObject({ code: 'out-of-range', message: expect.stringMatching(/Point 17 .* -0\.5/) });
  expect(interpolate(XY, RAIN.with(17, -Infinity), { range: [0, 1], missing: 'drop' }).notices).toHaveLength(1);
});

test.each([[[1, 0]], [[0]], [[0, Number.NaN]], [[0, null]], ['0,1'], [0]])('the range %j is refused', (range) => {
  expect(() => interpolate(XY, RAIN, { range })).toThrow(/range must be \[min, max\]/);
});
