import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  barycentric,
  deCasteljau,
  domainPoints,
  newtonBernstein,
  newtonBernsteinSimplex,
  newtonBernsteinTensor,
} from '../../src/bernstein/index.ts';
import { simplexIndices } from '../../src/bernstein/simplex-indexing.ts';
import { seededRandom } from '../support/random.ts';
import { thrownBy } from '../support/thrown-by.ts';

const UNIT = [0, 0, 1, 0, 0, 1];
const range = (length, at) => Array.from({ length }, (_, k) => at(k));
const largestGap = (found, expected) => Math.max(...expected.map((entry, k) => Math.abs(entry - found[k])));

/** How far the coefficients of a random polynomial are from those found from its values at the shuffled points. */
function recoveryError(simplex, points, random = seededRandom(1)) {
  const shuffled = points.map((point) => [random(), point]).sort(([a], [b]) => a - b);
  const nodes = shuffled.map(([, point]) => point);
  const c = nodes.map(random);
  const values = nodes.map((node) => deCasteljau(c, barycentric(simplex, node)));
  return largestGap(newtonBernsteinSimplex(simplex, nodes.flat(), values), c);
}

describe('on an interval and a grid', () => {
  test.each(['given', 'leja'])('vector values in %s order give control points', (order) => {
    const nodes = Object.freeze([0.5, -1, 0, 2]);
    const values = Float64Array.from(nodes.flatMap((t) => [t, t ** 3]));
    const before = values.slice();
    expect(largestGap(newtonBernstein(nodes, values, { order }), [0, 0, 1 / 3, 0, 2 / 3, 0, 1, 1])).toBeLessThan(1e-15);
    expect(values).toEqual(before);
  });

  test('one node gives a constant', () => expect([...newtonBernstein([0.3], [7])]).toEqual([7]));

  test('components vary fastest, then x, then y', () => {
    const [xs, ys] = [range(3, (i) => 0.1 + 0.3 * i), range(2, (j) => 0.9 - 0.5 * j)];
    const values = ys.flatMap((y) => xs.flatMap((x) => [x, x * x * y]));
    const expected = [0, 0, 0.5, 0, 1, 0, 0, 0, 0.5, 0, 1, 1];
    expect(largestGap(newtonBernsteinTensor([xs, ys], values), expected)).toBeLessThan(1e-14);
  });
});

describe('on a simplex', () => {
  test.each([
    ['along the edges', [0, 0, 0.5, 0, 1, 0, 0, 0.5, 0, 1, 0.5, 0.5]],
    ['through a corner', [0, 0, 0.2, 0.2, 0.4, 0.4, 0.5, 0.1, 0.1, 0.7, 0.9, 0.05]],
    ['parallel to an edge', [0, 0.3, 0.2, 0.3, 0.6, 0.3, 0.5, 0.1, 0.1, 0.7, 0.1, 0.15]],
    ['outside the triangle', [2, 0, 1, 1, 0, 2, -1, 0.3, 0.2, -1, 0.1, 0.15]],
    ['that runs far out', [0, 0, 1, -1, -1, 1, 0.5, 0.1, 0.1, 0.7, 3, 0.15]],
  ])('a line %s', (_, xy) => {
    const points = range(6, (n) => xy.slice(2 * n, 2 * n + 2));
    expect(recoveryError(UNIT, points)).toBeLessThan(1e-13);
  });

  test('random lines in a random triangle', () => {
    fc.assert(
      fc.property(fc.nat(5), fc.nat(), (degree, seed) => {
        const random = seededRandom(seed);
        const points = range(degree + 1, (line) => {
          const [left, right] = [0, 1].map(() => (line + 0.8 * random()) / (degree + 1));
          return range(line + 1, (k) => (k + 0.8 * random()) / (line + 1)).map((t) => [t, left + t * (right - left)]);
        }).flat();
        const triangle = UNIT.map((x) => x + 0.3 * random());
        expect(recoveryError(triangle, points, random)).toBeLessThan(1e-10);
      }),
    );
  });

  test.each([
    [1, 8],
    [2, 0],
    [2, 10],
    [3, 5],
    [4, 3],
    [6, 2],
    [10, 1],
  ])('the domain points in dimension %i, degree %i', (dimension, degree) => {
    const random = seededRandom(dimension);
    const corners = range(dimension + 1, (k) => range(dimension, (axis) => Number(k === axis) + 0.2 * random()));
    const points = simplexIndices(dimension + 1, degree).map((weights) =>
      range(dimension, (axis) => weights.reduce((sum, w, k) => sum + (w / degree || 0) * corners[k][axis], 0)),
    );
    expect(recoveryError(corners.flat(), points)).toBeLessThan(1e-11);
  });

  test.each([
    [[500000.1, 6500000.2, 500100.3, 6500010.7, 500020.9, 6500090.1]],
    [[0.1e-9, 0, 1.3e-9, 0.2e-9, 0.3e-9, 0.7e-9]],
    [[0, 0, 3, 3, 1.5, 1.508]],
  ])('rounded nodes in %j still count as lying on their lines', (triangle) => {
    const xy = domainPoints(triangle, 4);
    const points = range(15, (n) => [xy[2 * n], xy[2 * n + 1]]);
    expect(recoveryError(triangle, points)).toBeLessThan(1e-9);
  });

  test('vector values: the identity has the domain points as its control points', () => {
    const xy = domainPoints(UNIT, 3);
    expect(largestGap(newtonBernsteinSimplex(UNIT, xy, xy), xy)).toBeLessThan(1e-14);
  });

  test.each([
    ['on a circle', range(6, (k) => [Math.cos(k), Math.sin(k)]).flat(), 'no line passes through 3 of nodes 0, 1, 2'],
    ['four on a line', [0, 0, 0, 1, 0.2, 0, 0.5, 0, 1, 0, 0.4, 0.5], 'nodes 0, 2, 3, 4 lie on one line'],
    ['on two lines', [0, 0, 0.5, 0, 1, 0, 0, 0.5, 0.2, 0.5, 0.4, 0.5], 'lie on one line, where only 2 may'],
    ['repeated', [0, 0, 1, 0, 1, 0, 0.1, 0.5, 0.3, 0.7, 0.2, 0.13], 'nodes 1, 2 coincide'],
    ['all the same', Array(12).fill(0.25), 'lie on one line'],
    ['slightly off their line', [0, 0, 0.5, 1e-9, 1, 0, 0.1, 0.5, 0.3, 0.7, 0.2, 0.13], 'no line'],
  ])('refuses nodes %s', (_, nodes, text) => {
    const error = thrownBy(() => newtonBernsteinSimplex(UNIT, nodes, [1, 2, 3, 4, 5, 6]));
    expect(error).toMatchObject({ code: 'unsolvable-nodes', message: expect.stringContaining(text) });
  });
});

test.each([
  [() => newtonBernstein([0, 0.5, 0], [1, 2, 3]), 'unsolvable-nodes', 'nodes[0] and nodes[2]'],
  [() => newtonBernstein([0, 1], [1, 2, 3]), 'invalid-argument', 'each of 2 nodes'],
  [() => newtonBernstein([], []), 'invalid-argument', 'nodes'],
  [() => newtonBernstein([0, 1], [[1], [2]]), 'invalid-argument', 'flat'],
  [() => newtonBernstein([0, 1], [1, NaN]), 'not-finite', 'values[1]'],
  [() => newtonBernstein([0, 1], [1, 2], { order: 'best' }), 'invalid-argument', 'given, leja'],
  [() => newtonBernstein([0, 1], [1, 2], { leja: true }), 'invalid-argument', 'order'],
  [() => newtonBernstein([0, 1e-200, 2e-200], [1, 0, 1]), 'not-finite', 'overflow'],
  [() => newtonBernstein(range(1001, Number), [1]), 'limit-exceeded', '1,000'],
  [() => newtonBernsteinTensor([0, 1], [1, 2]), 'invalid-argument', 'axes[0]'],
  [() => newtonBernsteinSimplex(UNIT, [0, 0, 1, 1], [1, 2]), 'invalid-argument', '3 for degree 1'],
])('refuses bad arguments, case %$', (call, code, text) => {
  expect(thrownBy(call)).toMatchObject({ code, message: expect.stringContaining(text) });
});
