import { describe, expect, test } from 'vitest';
import { METHODS } from '../../src/elements/methods.ts';
import { contours, createMesh, interpolate, interpolateFunction, rectangleMesh, triangulate } from '../../src/index.ts';
import { readData, readShapes, writeContours, writeSurface } from '../../src/io/index.ts';
import { awkwardMesh, signedArea } from '../support/meshes.ts';
import { readGlb, readObj } from '../support/models.ts';
import { haltonPoints, largestDifference, moved, randomValues } from '../support/points.ts';

const threes = (list) => Array.from({ length: list.length / 3 }, (_, t) => list.slice(3 * t, 3 * t + 3));
const unit = (vector) => vector.map((c) => c / Math.hypot(...vector));

/** How many edges have a facet on one side only, by the exact positions of their ends. */
function openEdges({ positions, facets }) {
  const edges = threes(facets).flatMap((facet) => facet.map((a, k) => [positions[a], positions[facet[(k + 1) % 3]]]));
  const all = new Set(edges.map(([a, b]) => `${a} ${b}`));
  return edges.filter(([a, b]) => !all.has(`${b} ${a}`)).length;
}

describe.each([
  ['glb', readGlb],
  ['obj', readObj],
])('%s', (format, read) => {
  const modelOf = async (spline, options) => read(await writeSurface(spline, format, options));

  test("has a far-off quadratic's heights and normals, to the rounding of its own size", async () => {
    const mesh = triangulate(moved(haltonPoints(20), 500000, 6500000, 10));
    const spline = interpolateFunction(mesh, '3000 + (x - 500000) * (y - 6500000) / 20');
    const { offset, zScale, positions, normals } = await modelOf(spline, { subdivisions: 3, zScale: 2 });
    expect(zScale).toBe(2);
    for (const [v, position] of positions.entries()) {
      expect(Math.max(...position.map(Math.abs))).toBeLessThan(5.5);
      const [x, y, z] = position.map((c, axis) => Math.fround(c) + offset[axis] - [500000, 6500000, 6000][axis]);
      expect(Math.abs(z - (x * y) / 10)).toBeLessThan(1e-6);
      expect(largestDifference(normals[v], unit([-y / 10, -x / 10, 1]))).toBeLessThan(2e-7);
    }
  });

  test.each(METHODS)('of %s faces up, and is open only along the boundary', async (method) => {
    const { xy, triangles } = awkwardMesh();
    const mesh = createMesh(xy, triangles);
    const model = await modelOf(interpolateFunction(mesh, 'sin(x) * cos(2*y)', { method }), { subdivisions: 3 });
    expect(openEdges(model)).toBe(3 * mesh.neighbours.filter((t) => t < 0).length);
    const areas = threes(model.facets).map((facet) => signedArea(facet.flatMap((v) => model.positions[v].slice(0, 2))));
    expect(largestDifference(areas, Array(3 * triangles.length).fill(1 / 18))).toBeLessThan(1e-6);
  });

  test('has the normal of each side along a crease', async () => {
    const { facets, normals } = await modelOf(interpolate(rectangleMesh(1), [1, 0, 0, 1], { method: 'linear' }));
    const expected = [1, 1, 1, -1, -1, -1].flatMap((side) => unit([side, -side, 1]));
    const actual = facets.flatMap((v) => normals[v]);
    expect(largestDifference(actual, expected)).toBeLessThan(1e-7);
  });
});

test('a smooth surface has one vertex for each point', async () => {
  const spline = interpolate(rectangleMesh(3), randomValues(16));
  expect((await readGlb(await writeSurface(spline, 'glb', { subdivisions: 4 }))).positions).toHaveLength(13 * 13);
  expect((await readData(await writeSurface(spline, 'obj', { subdivisions: 4 }))).values).toHaveLength(13 * 13);
});

test.each([
  ['stl', {}, 'invalid-argument'],
  ['glb', { subdivisions: 0 }, 'invalid-argument'],
  ['glb', { zScale: 0 }, 'invalid-argument'],
  ['glb', { zScale: 1e300 }, 'limit-exceeded'],
  ['obj', { subdivisions: 60 }, 'limit-exceeded'],
])('%s with %j is refused', async (format, options, code) => {
  const spline = interpolateFunction(rectangleMesh(60), 'x', { method: 'linear' });
  await expect(writeSurface(spline, format, options)).rejects.toMatchObject({ code });
});

test('contours read back from GeoJSON to the same bits', async () => {
  const result = contours(interpolateFunction(haltonPoints(30), 'franke'));
  const bytes = writeContours(result, { epsg: 32633 });
  expect(await readShapes(bytes)).toMatchObject({ lines: result.lines.map(({ xy }) => xy), epsg: 32633 });
  const { features } = JSON.parse(new TextDecoder().decode(bytes));
  expect(features.map(({ properties }) => properties.level)).toEqual(result.lines.map(({ level }) => level));
});
