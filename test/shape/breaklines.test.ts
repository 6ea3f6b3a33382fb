import { describe, expect, test } from 'vitest';
import { ESTIMATOR_NAMES } from '../../src/derivatives/estimators.ts';
import { DATA_METHODS, ELEMENTS } from '../../src/elements/methods.ts';
import {
  gridPoints,
  largestDifference,
  moved,
  pairs,
  randomPoints,
  randomValues,
  rangeOf,
  valuesAt,
} from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';
import { largestJumps } from '../support/smoothness.ts';

const SITES = [-1, -1, 1, -1, 1, 1, -1, 1, ...moved(randomPoints(300), -1, -1, 2)];
const NODES = gridPoints(41, 41, [-1, -1, 1, 1]);
const errorOf = (spline, f) => largestDifference(spline.sample(NODES), valuesAt(NODES, f));
const circle = (count) =>
  Array.from({ length: count + 1 }, (_, k) => [Math.cos, Math.sin].map((f) => 0.6 * f((2 * Math.PI * k) / count)));

describe.each(DATA_METHODS.filter((method) => ELEMENTS[method].order < 2))('%s', (method) => {
  test.each([
    ['between sites on the line', [...SITES, ...gridPoints(1, 9, [0, -1, 0, 1])], [0, -1, 0, 1]],
    ['with no site on the line', SITES, [0, -1, 0, 1]],
    ['from a line that overshoots the hull', SITES, [0, -5, 0, 5]],
    ['on a grid', gridPoints(9, 9, [-1, -1, 1, 1]), [0, -1, 0, 1]],
  ])('|x| + y is exact %s', (_, xy, breaklines) => {
    const f = (x, y) => Math.abs(x) + y;
    expect(errorOf(fitShaped(xy, valuesAt(xy, f), { method, breaklines }), f)).toBeLessThan(1e-9);
  });

  test('|x| + |y| is exact with lines that cross and repeat', () => {
    const f = (x, y) => Math.abs(x) + Math.abs(y);
    const breaklines = [
      [0, -1, 0, 1],
      [-1, 0, 1, 0],
      [0, 0.7, 0, -0.2],
    ];
    expect(errorOf(fitShaped(SITES, valuesAt(SITES, f), { method, breaklines }), f)).toBeLessThan(1e-9);
  });

  test('on noise, the surface is continuous across lines that bend, meet and end inside', () => {
    const breaklines = [circle(9), [-0.9, -0.8, 0.2, 0.1, -0.85, -0.78], { indices: [10, 11, 12, 13] }];
    const values = randomValues(SITES.length / 2);
    const spline = fitShaped(SITES, values, { method, breaklines });
    expect(largestJumps(spline).value).toBeLessThan(1e-11);
    expect(largestDifference(spline.sample(SITES), values)).toBeLessThan(1e-11);
  });
});

test.each(DATA_METHODS.filter((method) => ELEMENTS[method].order === 1))(
  '%s: a straight line that ends inside creases the surface there and nowhere else',
  (method) => {
    const spline = fitShaped(SITES, randomValues(SITES.length / 2), { method, breaklines: [0, -1, 0, 0.4] });
    const isOnLine = (a, b) => Math.abs(a[0]) + Math.abs(b[0]) < 1e-12;
    expect(largestJumps(spline, isOnLine).gradient).toBeGreaterThan(1);
    expect(largestJumps(spline, (a, b) => !isOnLine(a, b)).gradient).toBeLessThan(1e-6);
  },
);

test.each(DATA_METHODS.filter((method) => ELEMENTS[method].order === 2))('%s refuses to crease', (method) => {
  const options = { method, breaklines: [0, -1, 0, 1] };
  expect(() => fitShaped(SITES, randomValues(SITES.length / 2), options)).toThrow(/cannot crease/);
});

test('a curved ditch keeps its crease at the bends', () => {
  const ring = circle(48);
  const xy = [...pairs(SITES).filter(([x, y]) => Math.abs(Math.hypot(x, y) - 0.6) > 0.02), ...ring].flat();
  const ditch = (x, y) => Math.abs(Math.hypot(x, y) - 0.6);
  const spline = fitShaped(xy, valuesAt(xy, ditch), { breaklines: ring });
  for (const [x, y] of ring) {
    const slopeAt = (scale) => (spline.value(x * scale, y * scale) - spline.value(x, y)) / (0.6 * 1e-4);
    // The true slopes sum to 2, and those of a surface with no crease to 0.
    expect(slopeAt(1 + 1e-4) + slopeAt(1 - 1e-4)).toBeCloseTo(2, 0);
  }
  const isClear = (...ends) => ends.every(([x, y]) => ditch(x, y) > 1e-9);
  expect(largestJumps(spline, isClear).gradient).toBeLessThan(1e-9);
});

test('a level pad stays level up to its sharp corners', () => {
  const pad = [-0.4, -0.4, 0.4, -0.4, 0.4, 0.4, -0.4, 0.4, -0.4, -0.4];
  const xy = [...SITES, ...pad];
  const values = valuesAt(xy, (x, y) => Math.min(0, 0.4 - Math.max(Math.abs(x), Math.abs(y))));
  const { values: top } = fitShaped(xy, values, { breaklines: pad }).grid({
    width: 20,
    height: 20,
    bounds: [-0.4, -0.4, 0.4, 0.4],
  });
  expect(largestDifference(top, new Float64Array(400))).toBeLessThan(1e-12);
});

test('given gradients are kept, and the surface is then smooth across the line', () => {
  const f = (x, y) => x * x + x * y;
  const xy = [...SITES, 0, -1, 0, 1];
  const data = { values: valuesAt(xy, f), gradients: valuesAt(xy, (x, y) => [2 * x + y, x]) };
  expect(errorOf(fitShaped(xy, data, { breaklines: [0, -1, 0, 1] }), f)).toBeLessThan(1e-12);
});

test('a wall, with a step between two close points of its line, does not swing the ground beside it', () => {
  const wall = [-0.6, 0, 0, 0, 1e-6, 1e-6, 0.6, 0.1, -0.6, 2e-6, 0, 0];
  const xy = [...SITES.slice(0, 60), ...wall];
  const values = valuesAt(xy, (_, y) => +(y > 0));
  const [low, high] = rangeOf(fitShaped(xy, values, { breaklines: wall }).sample(NODES));
  expect(Math.max(-low, high - 1)).toBeLessThan(2);
});

test.each(ESTIMATOR_NAMES)('%s leaves no NaN round a line that bends and ends inside', (derivatives) => {
  const plane = (x, y) => x + 2 * y;
  const spline = fitShaped(SITES, valuesAt(SITES, plane), { derivatives, breaklines: [-0.4, -0.6, 0.2, 0.6, 0.5, 0] });
  expect(errorOf(spline, plane)).toBeLessThan(1e-8);
});
