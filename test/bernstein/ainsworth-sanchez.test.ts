// The tables of Ainsworth and Sánchez, "Computing the Bézier control points of the Lagrangian interpolant in
// arbitrary dimension". Where the paper draws data at random or omits its nodes, ours are seeded.
import { expect, test } from 'vitest';
import { newtonBernstein, newtonBernsteinSimplex, newtonBernsteinTensor } from '../../src/bernstein/index.ts';
import { binomial } from '../../src/bernstein/simplex-indexing.ts';
import { seededRandom } from '../support/random.ts';
import { exactSimplex, exactTensor, relativeError } from './exact.ts';

const range = (length, at) => Array.from({ length }, (_, k) => at(k));
const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

function smallIntegers(length, seed) {
  const random = seededRandom(seed);
  return range(length, () => Math.floor(7 * random()) - 3);
}

function lineErrors(nodes, valueLists, options) {
  const points = nodes.map((x) => [x]);
  const exact = exactSimplex(points, nodes.length - 1, valueLists);
  return valueLists.map((values, k) => relativeError(newtonBernstein(nodes, values, options), exact[k]));
}

async function expectBelow(errors, bounds, annotate) {
  await annotate(`Relative errors: ${errors.map((error) => error.toExponential(1)).join(', ')}`);
  for (const [k, bound] of bounds.entries()) expect(errors[k], `f${k + 1}`).toBeLessThan(bound);
}

const tenTimes = (printed) => printed.map((error) => 10 * error);

/** By one-sided Jacobi rotations, with the largest singular value first. */
function leftSingularVectors(columns) {
  for (let sweep = 0; sweep < 30; sweep++) {
    for (const [p, a] of columns.entries()) {
      for (const b of columns.slice(p + 1)) {
        const angle = Math.atan2(2 * dot(a, b), dot(a, a) - dot(b, b)) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const k of a.keys()) [a[k], b[k]] = [cos * a[k] + sin * b[k], cos * b[k] - sin * a[k]];
      }
    }
  }
  const norms = columns.map((column) => Math.hypot(...column));
  return { vectors: columns.map((column, k) => column.map((x) => x / norms[k])), condition: norms[0] / norms.at(-1) };
}

test('table 1: 16 evenly spaced nodes', async ({ annotate }) => {
  const nodes = range(16, (i) => (i + 1) / 17);
  const errors = lineErrors(nodes, [
    nodes.map((x) => (1 - x) ** 15),
    [2, 1, 2, 3, -1, 0, 1, -2, 4, 1, 1, -3, 0, -1, -1, 2],
    [1, -2, 1, -1, 3, -1, 2, -1, 4, -1, 2, -1, 1, -3, 1, -4],
  ]);
  await expectBelow(errors, [7.9e-13, 1e-15, 1e-15], annotate);
});

test('table 2: the left singular vectors as data', async ({ annotate }) => {
  const nodes = [18, 16, 14, 12, 10, 8, 6, 4].map((n) => 1 / n);
  nodes.push(11 / 20, 19 / 34, 17 / 30, 15 / 26, 11 / 18, 9 / 14, 7 / 10, 5 / 6);
  const columns = range(16, (k) => nodes.map((x) => binomial(15, k) * (1 - x) ** (15 - k) * x ** k));
  const { vectors, condition } = leftSingularVectors(columns);
  expect(condition.toExponential(1)).toBe('3.5e+9');
  const printed = [
    1.9e-8, 6.2e-8, 5.6e-9, 1.1e-8, 2.6e-9, 1.0e-8, 1.8e-9, 6.5e-10, 8.7e-10, 1.5e-10, 4.5e-12, 1.3e-11, 3.0e-12,
    7.6e-13, 4.2e-14, 7.1e-15,
  ];
  await expectBelow(lineErrors(nodes, vectors), tenTimes(printed), annotate);
});

test.for([
  ['leja', [2e-10, 5e-15, 5e-15]],
  ['given', tenTimes([4.2e-11, 7.9e-13, 1.6e-13])],
])('table 3: 26 Chebyshev nodes in %s order', async ([order, bounds], { annotate }) => {
  const nodes = range(26, (k) => (1 - Math.cos(((2 * k + 1) * Math.PI) / 52)) / 2);
  const data = [
    nodes.map((x) => (1 - x) ** 25),
    [-3, -1, 2, -1, 2, -1, 1, -3, 2, -3, 1, 2, -1, -2, 1, -2, -1, -2, 1, -2, 3, -2, -3, 2, 1, -2],
    [-1, 2, 1, -1, -2, -3, 2, 3, -2, -1, 2, 1, 3, -2, 1, -1, -1, 2, -2, -3, 1, -1, 1, -3, 2, -1],
  ];
  await expectBelow(lineErrors(nodes, data, { order }), bounds, annotate);
});

test.for([
  [4, [range(16, (i) => (i + 1) / 17), range(16, (j) => (j + 1) / 18)], [2.5e-15, 9.7e-16]],
  [
    5,
    [range(11, (i) => (i + 1) / 12), range(11, (j) => (j + 1) / 13), range(11, (k) => (k + 2) / 14)],
    [6e-16, 5.2e-16],
  ],
])('table %i: a tensor-product grid', async ([, axes, printed], { annotate }) => {
  const errors = [1, 2].map((seed) => {
    const values = smallIntegers(axes[0].length ** axes.length, seed);
    return relativeError(newtonBernsteinTensor(axes, values), exactTensor(axes, values));
  });
  await expectBelow(errors, tenTimes(printed), annotate);
});

test('table 6: degree 10 on a triangle', async ({ annotate }) => {
  // Unevenly spaced nodes on eleven lines, cut at random. Short fractions keep the exact solve quick.
  const random = seededRandom(1);
  const short = (x) => Math.round(256 * x) / 256;
  const points = range(11, (line) => {
    const [x, y] = [0, 1].map(() => short((line + 0.75 + 0.5 * random()) / 12));
    return range(line + 1, (k) => short((k + 0.25 + 0.5 * random()) / (line + 1))).map((t) => [(1 - t) * x, t * y]);
  }).flat();
  const data = [1, 2].map((seed) => smallIntegers(66, seed));
  const errors = exactSimplex(points, 10, data).map((exact, k) =>
    relativeError(newtonBernsteinSimplex([0, 0, 1, 0, 0, 1], points.flat(), data[k]), exact),
  );
  await expectBelow(errors, tenTimes([4.9e-13, 3.3e-13]), annotate);
});
