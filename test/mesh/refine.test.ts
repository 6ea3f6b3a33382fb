import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMesh, interpolate, rectangleMesh, refine, triangulate } from '../../src/index.ts';
import { awkwardMesh, expectValidMesh } from '../support/meshes.ts';
import { gridPoints, largestDifference, moved, randomPoints, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const shapesOf = ({ xy, triangles }) =>
  Array.from({ length: triangles.length / 3 }, (_, t) =>
    Array.from(triangles.subarray(3 * t, 3 * t + 3), (p) => `${xy[2 * p]},${xy[2 * p + 1]}`)
      .sort()
      .join(' '),
  ).sort();

test('a rectangle has rising diagonals, and its points are numbered like a grid', () => {
  expect([...rectangleMesh(1).triangles]).toEqual([0, 1, 3, 0, 3, 2]);
  const bounds = [0.1, -2, 0.7, 3.3];
  const mesh = rectangleMesh(7, 3, bounds);
  expect(mesh.bounds).toEqual(bounds);
  expect(largestDifference(mesh.xy, gridPoints(8, 4, bounds))).toBeLessThan(1e-15);
  expect(expectValidMesh(mesh)).toBeCloseTo(0.6 * 5.3, 13);
});

test.each([
  [() => rectangleMesh(0), 'invalid-argument', 'columns'],
  [() => rectangleMesh(2, 1.5), 'invalid-argument', 'rows'],
  [() => rectangleMesh(2, 2, [0, 0, 0, 1]), 'invalid-argument', 'bounds'],
  [() => rectangleMesh(100_000), 'limit-exceeded', 'fewer cells'],
  [() => refine([0, 0, 1, 0, 0, 1]), 'invalid-argument', 'triangulate'],
])('bad arguments are refused: %#', (action, code, word) => {
  expect(thrownBy(action)).toMatchObject({ code, message: expect.stringContaining(word) });
});

test('refining a rectangle doubles its cells', () => {
  expect(shapesOf(refine(refine(rectangleMesh(2, 1))))).toEqual(shapesOf(rectangleMesh(8, 4)));
});

test('refining keeps the points and the order of the triangles', () => {
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 40 }), fc.nat(), fc.constantFrom(1e-9, 1, 1e9), (count, seed, scale) => {
      const mesh = triangulate(moved(randomPoints(count, seed), 0, 0, scale));
      const fine = refine(mesh);
      expect(expectValidMesh(fine) / expectValidMesh(mesh)).toBeCloseTo(1, 10);
      expect(fine.xy.subarray(0, 2 * count)).toEqual(mesh.xy);
      expect(fine.xy.length / 2).toBe(2 * count + mesh.triangles.length / 3 - 1);
      const corners = mesh.triangles.map((_, h) => fine.triangles[12 * Math.floor(h / 3) + 4 * (h % 3)]);
      expect(corners).toEqual(mesh.triangles);
    }),
    { numRuns: 30 },
  );
});

test('refining keeps holes, pinches and unused points', () => {
  const { xy, triangles } = awkwardMesh();
  const mesh = createMesh(xy, triangles);
  const fine = refine(mesh);
  const boundaryLength = ({ neighbours }) => neighbours.filter((t) => t < 0).length;
  expect(expectValidMesh(fine)).toBe(expectValidMesh(mesh));
  expect(boundaryLength(fine)).toBe(2 * boundaryLength(mesh));
  expect(fine.notices).toEqual([]);
});

test('refining keeps a breakline, along which the surface still creases', () => {
  const fine = refine(triangulate(gridPoints(5, 5), { breaklines: [0.5, 0, 0.5, 1] }));
  const roof = (x) => Math.abs(x - 0.5);
  const queries = randomPoints(200);
  const spline = interpolate(fine, valuesAt(fine.xy, roof));
  expect(largestDifference(spline.sample(queries), valuesAt(queries, roof))).toBeLessThan(1e-9);
});
