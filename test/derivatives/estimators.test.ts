import { describe, expect, test } from 'vitest';
import { ESTIMATOR_NAMES } from '../../src/derivatives/estimators.ts';
import { interpolate } from '../../src/index.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import {
  franke,
  gridPoints,
  haltonPoints,
  largestDifference,
  randomPoints,
  rotated,
  valuesAt,
} from '../support/points.ts';

const estimated = (xy, data, derivatives) => interpolate(xy, data, { method: 'argyris', derivatives });
const atSites = (spline, quantity) => valuesAt(spline.mesh.xy, (x, y) => spline[quantity](x, y));
/** The estimates themselves, which thin triangles would blur on their way through the surface. */
const errorOf = ({ field }, quantity, exact) => largestDifference(field[quantity], valuesAt(field.mesh.xy, exact));

const FEW_OR_COLLINEAR = [
  ['three points', [0, 0, 1, 0, 0, 1]],
  ['four points', [0, 0, 1, 0, 0, 1, 0.8, 0.9]],
  ['five points', [0, 0, 1, 0, 0, 1, 0.8, 0.9, 0.4, 0.3]],
  ['a line and one point', [...gridPoints(60, 1), 0.5, 1]],
  ['two lines', gridPoints(100, 2)],
  ['three turned lines', rotated(gridPoints(300, 3), 20)],
  ['a circle', valuesAt(randomPoints(20), (r) => [Math.cos(7 * r), Math.sin(7 * r)])],
];

describe.each(ESTIMATOR_NAMES)('%s', (derivatives) => {
  test.each(FEW_OR_COLLINEAR)('finds a plane from %s', (_, xy) => {
    const spline = estimated(
      xy,
      valuesAt(xy, (x, y) => 3 * x - 4 * y + 7),
      derivatives,
    );
    expect(errorOf(spline, 'gradients', () => [3, -4])).toBeLessThan(1e-6);
    expect(errorOf(spline, 'hessians', () => [0, 0, 0])).toBeLessThan(1e-5);
  });

  test('is finite on hard geometry', () => {
    for (const [name, build] of HARD_SURFACES) {
      const { gradients, hessians } = build({ method: 'argyris', derivatives }).field;
      expect([...gradients, ...hessians].every(Number.isFinite), name).toBe(true);
    }
  });

  test('keeps given gradients, and estimates the Hessians from them', () => {
    const xy = haltonPoints(60);
    // The values alone would give no Hessian at all.
    const data = { values: new Float64Array(60), gradients: valuesAt(xy, (x, y) => [2 * x + 3 * y, 3 * x - 5 * y]) };
    const spline = estimated(xy, data, derivatives);
    expect(largestDifference(atSites(spline, 'gradient'), data.gradients)).toBeLessThan(1e-10);
    expect(errorOf(spline, 'hessians', () => [2, 3, -5])).toBeLessThan(1e-6);
  });
});

describe.each(['auto', 'quadratic'])('%s', (derivatives) => {
  test.each([
    ['random sites', randomPoints(1000)],
    ['a grid', gridPoints(12, 9)],
    ['three turned lines', rotated(gridPoints(40, 3), 20)],
  ])('is exact for a quadratic on %s', (_, xy) => {
    const spline = estimated(
      xy,
      valuesAt(xy, (x, y) => x * x + 3 * x * y - 2.5 * y * y + x),
      derivatives,
    );
    expect(errorOf(spline, 'gradients', (x, y) => [2 * x + 3 * y + 1, 3 * x - 5 * y])).toBeLessThan(1e-8);
    expect(errorOf(spline, 'hessians', () => [2, 3, -5])).toBeLessThan(1e-6);
  });
});

test('with auto, argyris converges at better than fourth order, even where the bending changes sign', () => {
  const wave = (x, y) => Math.sin(3 * x + 2 * y);
  const nodes = gridPoints(120, 120, [0.1, 0.1, 0.9, 0.9]);
  const [coarse, fine] = [500, 8000].map((count) => {
    const xy = haltonPoints(count);
    return largestDifference(estimated(xy, valuesAt(xy, wave)).sample(nodes), valuesAt(nodes, wave));
  });
  expect(coarse / fine).toBeGreaterThan(4 ** 4);
});

test('minimum-energy gradients cannot be moved to bend the edges less', () => {
  const xy = haltonPoints(25);
  const { mesh, values, gradients } = interpolate(xy, valuesAt(xy, franke), { derivatives: 'minimum-energy' }).field;
  const energyOf = (g) =>
    mesh.triangles.reduce((sum, a, h) => {
      const b = mesh.triangles[h - (h % 3) + ((h + 1) % 3)];
      const [ex, ey] = [0, 1].map((axis) => mesh.xy[2 * b + axis] - mesh.xy[2 * a + axis]);
      const [p, q] = [a, b].map((v) => g[2 * v] * ex + g[2 * v + 1] * ey - values[b] + values[a]);
      return mesh.twins[h] > h ? sum : sum + (p * p + p * q + q * q) / Math.hypot(ex, ey) ** 3;
    }, 0);
  const nudged = [...gradients].flatMap((slope, n) =>
    [-1e-5, 1e-5].map((step) => energyOf(gradients.with(n, slope + step))),
  );
  expect(Math.min(...nudged)).toBeGreaterThan(energyOf(gradients));
});
