import { describe, expect, test } from 'vitest';
import { DATA_METHODS, ELEMENTS } from '../../src/elements/methods.ts';
import { interpolate, refine, triangulate } from '../../src/index.ts';
import {
  gridPoints,
  largestDifference,
  pairs,
  randomPoints,
  randomValues,
  rangeOf,
  valuesAt,
} from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';
import { largestJumps } from '../support/smoothness.ts';

const GROUND = [
  0,
  0,
  1,
  0,
  1,
  1,
  0,
  1,
  ...pairs(randomPoints(250))
    .filter(([, y]) => Math.abs(y - 0.5) > 0.03)
    .flat(),
];
const CREST_XS = [0.05, 0.2, 0.4, 0.5, 0.75, 0.95];
const CREST = CREST_XS.flatMap((x) => [x, 0.5]);
const NODES = gridPoints(91, 1, [0.05, 0.5, 0.95, 0.5]);
const box = (x0, y0, x1, y1) => [x0, y0, x1, y0, x1, y1, x0, y1];

/** A crest with these heights, over rough ground below 1. */
function dike(heights, options = {}, seed = 2) {
  const breaklines = [CREST, ...(options.breaklines ?? [])];
  return fitShaped([...CREST, ...GROUND], [...heights, ...randomValues(GROUND.length / 2, seed)], {
    ...options,
    breaklines,
  });
}

/** The largest distance from the straight lines between the heights, at the nodes that are in the domain. */
function sagOf(spline, heights) {
  const straight = valuesAt(NODES, (x) => {
    const k = Math.max(
      CREST_XS.findLastIndex((crestX) => crestX < x - 1e-12),
      0,
    );
    return heights[k] + ((heights[k + 1] - heights[k]) * (x - CREST_XS[k])) / (CREST_XS[k + 1] - CREST_XS[k]);
  });
  const sags = spline
    .sample(NODES)
    .map((z, n) => Math.abs(z - straight[n]))
    .filter(Number.isFinite);
  expect(sags.length).toBeGreaterThan(40);
  return Math.max(...sags);
}

describe.each(DATA_METHODS.filter((method) => ELEMENTS[method].order < 2))('%s', (method) => {
  test.each([
    ['alone', {}],
    ['cut by a boundary', { boundary: box(0.13, 0.2, 0.8, 0.8) }],
    ['cut by a hole', { holes: box(0.55, 0.4, 0.7, 0.6) }],
    ['crossed by a line without heights', { breaklines: [[0.6, 0.1, 0.63, 0.9]] }],
    ['along the boundary', { boundary: box(0, 0, 1, 0.5) }],
    ['with the quadratic estimator', { derivatives: 'quadratic' }],
  ])('a level, a ramp and a gable are straight %s', (_, options) => {
    for (const heightAt of [() => 5, (x) => 5 + 3 * x, (x) => 5 - 4 * Math.abs(x - 0.4)]) {
      const heights = CREST_XS.map(heightAt);
      expect(sagOf(dike(heights, { method, ...options }), heights)).toBeLessThan(1e-10);
    }
  });

  test('uneven heights alone decide the line, which stays between them', () => {
    const heights = [5, 5.1, 9, 9.2, 3, 4];
    const [first, second] = [2, 3].map((seed) => dike(heights, { method }, seed));
    expect(largestDifference(first.sample(NODES), second.sample(NODES))).toBeLessThan(1e-10);
    for (let k = 0; k < 5; k++) {
      const span = gridPoints(30, 1, [CREST_XS[k], 0.5, CREST_XS[k + 1], 0.5]);
      expect(rangeOf(first.sample(span))).toEqual(rangeOf(heights.slice(k, k + 2)).map((z) => expect.closeTo(z, 10)));
    }
    const isOffLine = (a, b) => a[1] !== 0.5 || b[1] !== 0.5;
    if (method !== 'linear') expect(largestJumps(first, isOffLine).gradient).toBeLessThan(1e-6);
  });
});

test.each(['clough-tocher', 'powell-sabin'])('%s: a range does not bend a ramp that reaches it', (method) => {
  const heights = CREST_XS.map((x) => 5 + 3 * x);
  expect(sagOf(dike(heights, { method, range: [0, heights[5]] }), heights)).toBeLessThan(1e-10);
});

test('a line has the heights of the data points that it passes through, even between its own vertices', () => {
  const values = [...CREST_XS.map(() => 5), ...randomValues(GROUND.length / 2)];
  expect(sagOf(fitShaped([...CREST, ...GROUND], values, { breaklines: [-1, 0.5, 2, 0.5] }), values)).toBeLessThan(
    1e-10,
  );
});

test('a crest does not sag where one of its heights is missing', () => {
  expect(sagOf(dike([5, 5, Number.NaN, 5, 5, 5], { missing: 'drop' }), [5, 5, 5, 5, 5, 5])).toBeLessThan(1e-10);
  const bent = CREST.with(5, 0.52);
  const values = [5, 5, Number.NaN, 5, 5, 5, ...new Float64Array(GROUND.length / 2)];
  expect(fitShaped([...bent, ...GROUND], values, { breaklines: bent, missing: 'drop' }).value(0.4, 0.52)).toBeCloseTo(
    5,
    0,
  );
});

test('a refined mesh keeps a breakline along its boundary', () => {
  const mesh = refine(triangulate([...CREST, ...GROUND], { breaklines: CREST, boundary: box(0, 0, 1, 0.5) }));
  const values = valuesAt(mesh.xy, (x, y) => (y === 0.5 ? 5 : Math.sin(40 * x)));
  expect(sagOf(interpolate(mesh, values), [5, 5, 5, 5, 5, 5])).toBeLessThan(1e-10);
});

test('a method that cannot hold a line along the boundary says so', () => {
  const { notices } = dike([5, 5, 5, 5, 5, 5], { method: 'argyris', boundary: box(0, 0, 1, 0.5) });
  expect(notices.map(({ code }) => code)).toContain('ignored-breaklines');
});

test('lines that disagree where they cross take their mean, with a notice', () => {
  const xy = [...box(0, 0, 100, 100), 0, 50, 100, 50, 50, 0, 50, 100];
  const spline = fitShaped(xy, [0, 0, 0, 0, 10, 10, 2, 2], { breaklines: [{ indices: [4, 5] }, { indices: [6, 7] }] });
  expect(spline.value(50, 50)).toBeCloseTo(6, 12);
  expect(spline.notices).toMatchObject([
    { code: 'crossing-breaklines', count: 1, message: expect.stringMatching(/8 at \(50, 50\)/) },
  ]);
  expect(spline.withValues([0, 0, 0, 0, 10, 10, 8, 12]).notices).toEqual([]);
});
