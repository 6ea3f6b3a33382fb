import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMesh, triangulate } from '../../src/index.ts';
import { awkwardMesh } from '../support/meshes.ts';
import { clusteredPoints, gridPoints, largestDifference, moved, pairs, rotated } from '../support/points.ts';

/** The point that a location describes. */
function pointAt(mesh, { triangle, barycentric }) {
  const corner = (k, axis) => mesh.xy[2 * mesh.triangles[3 * triangle + k] + axis];
  return [0, 1].map((axis) => barycentric.reduce((sum, weight, k) => sum + weight * corner(k, axis), 0));
}

test('a location is a named case', () => {
  const mesh = createMesh([0, 0, 4, 0, 0, 4], [0, 1, 2]);
  expect(mesh.locate(1, 2)).toEqual({ kind: 'face', triangle: 0, barycentric: [0.25, 0.25, 0.5] });
  const others = [2, 2, 4, 0, 3, 3, -1e-6, 1, Number.NaN, 1, Infinity, 1];
  expect(pairs(others).map(([x, y]) => mesh.locate(x, y).kind)).toEqual([
    'edge',
    'vertex',
    ...Array(4).fill('outside'),
  ]);
});

test('every point of an awkward domain is found, and none of its gaps', () => {
  const { xy, triangles, covers } = awkwardMesh();
  const mesh = createMesh(xy, triangles);
  for (const [x, y] of pairs(gridPoints(41, 25, [-1, -1, 9, 5]))) {
    const location = mesh.locate(x, y);
    expect(location.kind !== 'outside', `(${x}, ${y})`).toBe(covers(x, y));
    if (covers(x, y)) expect(largestDifference(pointAt(mesh, location), [x, y])).toBeLessThan(1e-14);
  }
});

test('a point made from a triangle of clustered data is found in that triangle', () => {
  const mesh = triangulate(clusteredPoints(3000));
  for (let triangle = 0; 3 * triangle < mesh.triangles.length; triangle++) {
    const [x, y] = pointAt(mesh, { triangle, barycentric: [0.2, 0.3, 0.5] });
    expect(mesh.locate(x, y).triangle).toBe(triangle);
  }
});

test('points along the edges of a thin triangle are inside, at any angle, offset and scale', () => {
  const placements = fc.constantFrom([0, 0, 1], [500_000, 6_500_000, 1], [0, 0, 1e-9], [0, 0, 1e9]);
  const property = fc.property(fc.nat(360), placements, (degrees, placement) => {
    const xy = moved(rotated([0, 0, 3, 0, 1.2, 0.008], degrees), ...placement);
    const mesh = triangulate(xy);
    pairs(xy).forEach((p, k, corners) => {
      const q = corners[(k + 1) % 3];
      for (let t = 0; t <= 1; t += 1 / 37) {
        expect(mesh.locate(p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])).kind).toMatch(/edge|vertex/);
      }
    });
  });
  fc.assert(property);
});
