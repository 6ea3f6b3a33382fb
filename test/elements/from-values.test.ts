import { describe, expect, test } from 'vitest';
import { DATA_METHODS, ELEMENTS } from '../../src/elements/methods.ts';
import { interpolate, triangulate } from '../../src/index.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import {
  franke,
  gridPoints,
  haltonPoints,
  largestDifference,
  moved,
  randomPoints,
  randomValues,
  rangeOf,
  valuesAt,
} from '../support/points.ts';
import { innerJumps, outerJumps } from './jumps.ts';

/** How far a surface through values from 0 to 1 leaves that range, at points of every triangle, however thin. */
function overshootOf(spline) {
  const { xy, triangles } = spline.mesh;
  const places = [
    [0.45, 0.45, 0.1],
    [0.4, 0.4, 0.2],
    [0.5, 0.5, 0],
    [0.65, 0.2, 0.15],
    [0.2, 0.65, 0.15],
  ];
  const queries = [...triangles.keys()].flatMap((h) =>
    places.flatMap((place) =>
      [0, 1].map((axis) =>
        place.reduce((sum, weight, k) => sum + weight * xy[2 * triangles[h - (h % 3) + ((h + k) % 3)] + axis], 0),
      ),
    ),
  );
  const [low, high] = rangeOf(spline.sample(queries));
  return Math.max(-low, high - 1);
}

describe.each(DATA_METHODS.slice(2))('%s', (method) => {
  test('stays near noise on hard geometry, or else is a quintic that says where it does not', () => {
    for (const [name, build] of HARD_SURFACES) {
      const spline = build({ method });
      const isExcused = ELEMENTS[method].order === 2 && spline.notices.some(({ code }) => code === 'overshoot');
      expect(overshootOf(spline), name).toBeLessThan(isExcused ? Infinity : 2);
    }
  });

  test('gives the same surface for moved or scaled sites', () => {
    const [xy, queries] = [haltonPoints(150), gridPoints(20, 20, [0.2, 0.2, 0.8, 0.8])];
    const sample = (...move) =>
      interpolate(moved(xy, ...move), valuesAt(xy, franke), { method }).sample(moved(queries, ...move));
    for (const move of [
      [500_000, 6_500_000, 100],
      [0, 0, 1e-9],
      [0, 0, 1e9],
    ]) {
      expect(largestDifference(sample(...move), sample(0, 0))).toBeLessThan(1e-7);
    }
  });
});

describe.each(['argyris', 'wang'])('%s', (method) => {
  /** Rough values, with a step between two close sites whose needles meet at an angle. */
  function stepOver(gap) {
    const around = gridPoints(6, 6, [-2.5, -2.5, 2.5, 2.5]);
    const values = Array.from({ length: 36 }, (_, n) => ((7 * n * n) % 11) / 10);
    return interpolate([...around, 0.2, 0, 0.2 + gap, 0.3 * gap], [...values, 0.2, 0.8], { method });
  }

  test('is brought back where a needle carries a step away, and stays smooth', () => {
    const spline = stepOver(0.02);
    expect(spline.notices).toEqual([]);
    expect(overshootOf(spline)).toBeLessThan(0.5);
    const orders = method === 'wang' ? 3 : 2;
    expect(Math.max(...outerJumps(spline).slice(0, orders), ...innerJumps(spline).slice(0, orders))).toBeLessThan(1e-9);
  });

  test('counts the triangles where that is hopeless', () => {
    expect(stepOver(1e-6).notices).toMatchObject([{ code: 'overshoot', count: 2 }]);
  });

  test('keeps a quadratic that rises far above its values', () => {
    const xy = valuesAt(randomPoints(40), (r, s) => [Math.cos(7 * r), Math.sin(7 * r)].map((c) => c * (1 + s / 5)));
    const spline = interpolate(
      xy,
      valuesAt(xy, (x, y) => -x * x - y * y),
      { method },
    );
    expect([spline.value(0, 0), spline.notices]).toEqual([expect.closeTo(0, 8), []]);
  });

  test("has under a tenth of Clough-Tocher's error on 10,000 Halton points of Franke's function", () => {
    const mesh = triangulate(haltonPoints(10_000));
    const nodes = gridPoints(101, 101);
    const exact = valuesAt(nodes, franke);
    const errorOf = (options) =>
      Math.hypot(
        ...interpolate(mesh, valuesAt(mesh.xy, franke), options)
          .sample(nodes)
          .map((value, n) => value - exact[n])
          .filter(Number.isFinite),
      );
    expect(errorOf({ method }) / errorOf({})).toBeLessThan(0.1);
  });
});

test.each(DATA_METHODS)('%s is flat through constant values', (method) => {
  const spline = interpolate(randomPoints(30), randomValues(30).fill(7), { method });
  expect([spline.value(0.5, 0.5), spline.notices]).toEqual([expect.closeTo(7, 12), []]);
});
