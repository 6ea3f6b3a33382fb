import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMesh, interpolateFunction, rectangleMesh, triangulate } from '../../src/index.ts';
import { jumps, splineSpace, splitMesh, toCoefficients } from '../../src/spaces/index.ts';
import { haltonPoints, largestDifference, moved, pairs, randomPoints, rotated } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';
import { exactDimension } from './exact-dimension.ts';

const dimension = (mesh, degree, smoothness, vertexSmoothness) =>
  splineSpace(mesh, { degree, smoothness, vertexSmoothness }).dimension;

/** Schumaker's lower bound, which is the dimension for d >= 3 r + 1, and on a cell. */
function schumaker({ xy, triangles, neighbours }, d, r) {
  const slopes = pairs(xy).map(() => new Set());
  const onBoundary = new Set(triangles.filter((_, h) => neighbours[h] < 0));
  triangles.forEach((a, h) => {
    const b = triangles[h % 3 === 2 ? h - 2 : h + 1];
    slopes[a].add(
      (2 * Math.atan((xy[2 * b + 1] - xy[2 * a + 1]) / (xy[2 * b] - xy[2 * a])) + 1e-5 + 9 * Math.PI) % (2 * Math.PI),
    );
  });
  const inner = slopes.filter((_, p) => !onBoundary.has(p)).map((all) => new Set([...all].map((s) => s.toFixed(8))));
  const choose2 = (n) => (n * (n - 1)) / 2;
  let sigma = 0;
  for (const { size } of inner) for (let j = 1; j <= d - r; j++) sigma += Math.max(r + j + 1 - j * size, 0);
  const innerEdges = neighbours.filter((t) => t >= 0).length / 2;
  return choose2(d + 2) + choose2(d - r + 1) * innerEdges - (choose2(d + 2) - choose2(r + 2)) * inner.length + sigma;
}

const cross = (shift) => createMesh([shift, 0, 0.7, 0, 0, 1, -1, 0, 0, -2], [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1]);

const morganScott = (shift) =>
  createMesh(
    [0, 0, 5, 0, 0, 5, 2 + shift, 2, 1, 2, 2, 1],
    [3, 4, 5, 0, 5, 4, 1, 3, 5, 2, 4, 3, 0, 1, 5, 1, 2, 3, 2, 0, 4],
  );

test.each([
  [1, 0],
  [3, 0],
  [4, 1],
  [5, 1],
  [7, 2],
  [10, 3],
])("degree %i and smoothness %i have Schumaker's dimension", (d, r) => {
  for (const mesh of [triangulate(haltonPoints(10)), rectangleMesh(3, 2), cross(0), morganScott(0)]) {
    expect(dimension(mesh, d, r)).toBe(schumaker(mesh, d, r));
  }
});

test('so do all spaces on a cell and on a rectangle', () => {
  for (const mesh of [cross(0), cross(0.2), rectangleMesh(3)]) {
    for (let d = 1; d <= 6; d++) for (let r = 0; r <= d; r++) expect(dimension(mesh, d, r)).toBe(schumaker(mesh, d, r));
  }
});

test.each([
  ['full of collinear points', 6, 1, 1],
  ['in general position', 1000, 1, 0.8],
  ['with slivers', 1e5, 3e-4, 0.2],
])('on random meshes %s the dimension is exact, or else refused', (_, side, squeeze, leastAnswered) => {
  let answered = 0;
  const check = (seed, [d, r]) => {
    const xy = randomPoints(13, seed).map((c, i) => Math.floor(c * side * (i % 2 && i < 12 ? squeeze : 1)));
    const mesh = triangulate(xy);
    try {
      expect(dimension(mesh, d, r)).toBe(exactDimension(mesh, d, r));
      answered++;
    } catch (error) {
      if (error.code !== 'invalid-mesh') throw error;
    }
  };
  const spaces = fc.constantFrom(...pairs([2, 1, 3, 1, 3, 2, 4, 2, 5, 2, 5, 3]));
  fc.assert(fc.property(fc.nat(), spaces, check), { numRuns: 30 });
  expect(answered / 30).toBeGreaterThanOrEqual(leastAnswered);
});

test('a singular vertex and the symmetric Morgan-Scott split each add one, wherever they are put', () => {
  const placed = ({ xy, triangles }, ...move) => createMesh(moved(rotated(xy, 37), ...move), triangles);
  for (const move of [
    [0, 0, 1],
    [0, 0, 1e-9],
    [3e9, 1e9, 1e9],
    [1000, 2000, 1],
  ]) {
    const meshes = [cross(0), cross(1e-3), morganScott(0), morganScott(1e-3)];
    expect(meshes.map((mesh) => dimension(placed(mesh, ...move), 2, 1))).toEqual([8, 7, 7, 6]);
  }
});

test('a mesh within a hair of a special one is refused', () => {
  for (const mesh of [cross(1e-11), morganScott(1e-10)]) {
    expect(thrownBy(() => dimension(mesh, 2, 1)).message).toContain('in doubt');
  }
});

test("the elements' spaces have one dimension for each datum", () => {
  const mesh = triangulate(haltonPoints(9));
  const count = mesh.triangles.length / 3;
  const [vertices, edges] = [9, 9 + count - 1];
  expect(dimension(splitMesh(mesh, 'clough-tocher'), 3, 1)).toBe(3 * vertices + edges);
  expect(dimension(splitMesh(mesh, 'powell-sabin'), 2, 1)).toBe(3 * vertices);
  expect(dimension(splitMesh(mesh, 'powell-sabin-12'), 2, 1)).toBe(3 * vertices + edges);
  expect(dimension(mesh, 5, 1, 2)).toBe(6 * vertices + edges);
  const wang = splitMesh(mesh, 'wang');
  expect(dimension(wang, 5, (a) => (a >= vertices ? 3 : 2))).toBe(6 * vertices + 3 * edges);
});

test('triangles that only touch share their derivatives there', () => {
  const bowTie = createMesh([0, 0, 1, 0, 1, 1, 2, 1, 2, 2], [0, 1, 2, 2, 3, 4]);
  expect([0, 1, 2, 3].map((r) => dimension(bowTie, 3, r))).toEqual([19, 17, 14, 10]);
  expect(dimension(bowTie, 3, 0, (point) => (point === 2 ? 1 : 0))).toBe(17);
});

test('the basis is smooth, and dual to the determining set', () => {
  const space = splineSpace(triangulate(haltonPoints(8)), { degree: 5, smoothness: 1, vertexSmoothness: 2 });
  for (let index = 0; index < space.dimension; index++) {
    const spline = space.basis(index);
    const { coefficients } = toCoefficients(spline);
    expect(Array.from(space.determiningSet, (place) => coefficients[place] + 0)).toEqual(
      Array.from(space.determiningSet, (_, n) => Number(n === index)),
    );
    expect(jumps(spline).gradient.max).toBeLessThan(1e-10);
  }
});

test("the determining set alone restores an element's spline", () => {
  const { mesh, degree, coefficients } = toCoefficients(interpolateFunction(haltonPoints(20), 'franke'));
  const space = splineSpace(mesh, { degree, smoothness: 1 });
  const restored = space.spline(Array.from(space.determiningSet, (place) => coefficients[place]));
  expect(largestDifference(toCoefficients(restored).coefficients, coefficients)).toBeLessThan(1e-12);
});

test.each([
  [() => dimension(rectangleMesh(40), 3, 1), 'limit-exceeded', '3,000'],
  [() => dimension(cross(0), 3), 'invalid-argument', 'smoothness'],
  [() => dimension(cross(0), 3, () => 0.5), 'invalid-argument', 'smoothness'],
  [() => dimension(cross(0), 3, 2, 1), 'invalid-argument', 'vertexSmoothness'],
  [() => splineSpace(cross(0), { degree: 2, smoothness: 1 }).spline([1]), 'invalid-argument', 'needs 8'],
])('bad requests are refused: %#', (action, code, word) => {
  expect(thrownBy(action)).toMatchObject({ code, message: expect.stringContaining(word) });
});
