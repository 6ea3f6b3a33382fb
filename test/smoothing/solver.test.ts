import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtModule } from '../support/built.ts';
import { franke, largestDifference, randomPoints, randomValues } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';
import { noisyValues, SQUARE } from './support.ts';

const { factorise, solveInPlace } = builtModule('core/cholesky');
const { assembleEnergies } = builtModule('fit/smoothing/energies');
const { penaltyAt } = builtModule('fit/smoothing/likelihood');
const { measurementsOf } = builtModule('fit/smoothing/measurements');
const { couplingsOf, partOf } = builtModule('fit/smoothing/part');
const { buildPlate } = builtModule('fit/smoothing/plate');
const { solvePlate } = builtModule('fit/smoothing/solve');
const { BlockCholesky } = builtModule('fit/smoothing/sparse/block-cholesky');
const { addDense, patternOf, quadraticForm } = builtModule('fit/smoothing/sparse/pattern');
const { triangulate } = builtModule('index');

function plateOf(count, shape = {}) {
  const xy = randomPoints(count);
  const data = measurementsOf(triangulate(xy, { boundary: SQUARE, ...shape }), noisyValues(xy, franke, 0.05), 'auto');
  return buildPlate(data, { crowd: 4, evenVertices: 50, keepsExact: true });
}

test('the sparse factorisation agrees with a dense one', () => {
  const property = fc.property(fc.integer({ min: 4, max: 110 }), fc.nat(999), (count, seed) => {
    const xy = randomPoints(count, seed + 1);
    const { triangles } = triangulate(xy);
    const cliques = Array.from({ length: triangles.length / 3 }, (_, t) =>
      Int32Array.of(...triangles.subarray(3 * t, 3 * t + 3), count),
    );
    const pattern = patternOf(count + 1, (couple) => {
      for (const nodes of cliques) for (const a of nodes) for (const b of nodes) couple(a, b);
    });
    const size = 3 * (count + 1);
    const [sparse, dense] = [9 * pattern.members.length, (size * (size + 1)) / 2].map(
      (length) => new Float64Array(length),
    );
    cliques.forEach((nodes, t) => {
      const row = randomValues(12, seed + t + 1);
      const block = new Float64Array(144).map((_, n) => row[n % 12] * row[Math.floor(n / 12)] + +(n % 13 === 0));
      addDense(pattern, sparse, nodes, 4, block, 1);
      block.forEach((entry, n) => {
        const [i, j] = [Math.floor(n / 12), n % 12].map((k) => 3 * nodes[Math.floor(k / 3)] + (k % 3));
        if (j <= i) dense[(i * (i + 1)) / 2 + j] += entry;
      });
    });
    const pieces = {
      starts: Int32Array.of(0, count + 1),
      members: Int32Array.from({ length: count + 1 }, (_, n) => n),
    };
    const cholesky = new BlockCholesky(pattern, xy, pieces);
    expect([cholesky.factorise(sparse), factorise(dense, size, 0, dense)]).toEqual([true, size]);
    const expected = randomValues(size);
    solveInPlace(dense, size, expected, 0);
    expect(largestDifference(cholesky.solve(randomValues(size)), expected)).toBeLessThan(1e-12);
    const logarithm = expected.reduce((sum, _, i) => sum - 2 * Math.log(dense[(i * (i + 3)) / 2]), 0);
    expect(cholesky.logDeterminant).toBeCloseTo(logarithm, 9);
    expect(cholesky.factorise(sparse.map((entry) => -entry))).toBe(false);
  });
  fc.assert(property, { seed: 14, numRuns: 12 });
});

test('the energies of a quadratic are its integrals over the unit square', () => {
  const plate = plateOf(40);
  const part = partOf(plate);
  const pattern = couplingsOf(part, true);
  const { stretching, bending, variation } = assembleEnergies(part, pattern, {
    hasVariation: true,
    weights: plate.data.weights,
  });
  const jetsOf = (jet, hub) =>
    Float64Array.from([...part.vertices].flatMap((v) => jet(...plate.mesh.xy.subarray(2 * v))).concat(hub));
  // f = x² + 3 x y has the mean gradient (5/2, 3/2). The variances of f_x and f_y are 13/12 and 9/12.
  const quadratic = jetsOf((x, y) => [x * x + 3 * x * y, 2 * x + 3 * y, 3 * x], [0, 2.5, 1.5]);
  expect(quadraticForm(pattern, stretching, quadratic)).toBeCloseTo(22 / 12, 9);
  expect(quadraticForm(pattern, bending, quadratic)).toBeCloseTo(4 + 2 * 9, 7);
  expect(quadraticForm(pattern, variation, quadratic)).toBeCloseTo(0, 3);
  // For x³ the integral is 36, which differences can only approach.
  const ofCubic = quadraticForm(
    pattern,
    variation,
    jetsOf((x) => [x ** 3, 3 * x * x, 0], [0, 0, 0]),
  );
  expect(Math.abs(Math.log(ofCubic / 36))).toBeLessThan(1);
});

const quiet = () => {};

test.each([
  [[0, -1], {}],
  [[0, -2, 0], { breaklines: [0.3, 0, 0.6, 1], holes: [0.7, 0.2, 0.9, 0.2, 0.8, 0.5] }],
])('tiles give the direct solution, for the penalty at %j', (at, shape) => {
  const plate = plateOf(1500, shape);
  const penalty = penaltyAt(plate, at);
  let tiles = 0;
  const limits = { direct: 1000, tile: 500, overlaps: [5, 12] };
  const [direct, tiled] = [
    solvePlate(plate, penalty, quiet),
    solvePlate(plate, penalty, () => tiles++, undefined, limits),
  ].map(({ jets }) => jets.filter((_, i) => i % 3 === 0));
  expect(tiles).toBeGreaterThan(3);
  // The values have a spread of 1.
  expect(largestDifference(tiled, direct)).toBeLessThan(0.01);
});

test('tiles that disagree, or equations that cannot be solved, are an error', () => {
  const plate = plateOf(1500);
  const limits = { direct: 1000, tile: 20, overlaps: [1] };
  expect(thrownBy(() => solvePlate(plate, penaltyAt(plate, [-3, -4]), quiet, undefined, limits)).code).toBe(
    'unconverged',
  );
  expect(thrownBy(() => solvePlate(plate, { stretching: -1, bending: -1, variation: 0 }, quiet)).code).toBe(
    'unconverged',
  );
});
