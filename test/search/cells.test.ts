import { expect, test } from 'vitest';
import { finish, STEP_ITEMS } from '../../src/gpu/device/steps.ts';
import { IN_PARTITION } from '../../src/gpu/search/cells.ts';
import { indexDataOf } from '../../src/gpu/search/index-data.ts';
import { Lattice } from '../../src/gpu/search/lattice.ts';
import { createMesh, rectangleMesh, triangulate } from '../../src/index.ts';
import { nearestInTriangle } from '../../src/mesh/search/barycentric.ts';
import { Locator } from '../../src/mesh/search/locator.ts';
import { NONE } from '../../src/mesh/triangulation.ts';
import { locatorOf } from '../../src/view/scene/recent-starts.ts';
import { awkwardMesh } from '../support/meshes.ts';
import { clusteredPoints, gridPoints, moved, pairs, randomPoints, rotated } from '../support/points.ts';

const awkward = awkwardMesh();

test.each([
  ['random points at survey offsets', () => triangulate(moved(randomPoints(500), 5e5, 6e6, 1000))],
  ['clusters', () => triangulate(clusteredPoints(900))],
  ['a grid whose edges pass through the centres', () => rectangleMesh(128)],
  ['a mesh with holes and bays', () => createMesh(rotated(awkward.xy, 25), awkward.triangles)],
])('each cell has the triangle at its centre, on %s', (_, build) => {
  const mesh = build().triangulation;
  const { shift, columns, entries } = finish(indexDataOf(mesh, true)).cells;
  const [lattice, locator, barycentric] = [new Lattice(mesh), new Locator(mesh), new Float64Array(2)];
  let [seen, wrong] = [0, 0];
  const check = (entry, column, row, size) => {
    const [x, y] = [column, row].map((n, axis) => lattice.coordinate((n + 0.5) * size, axis));
    seen++;
    if (entry < IN_PARTITION)
      for (let n = 0; n < 16; n++) check(entries[n - entry], 4 * column + (n % 4), 4 * row + (n >> 2), size / 4);
    else if (entry === NONE) wrong += Number(locator.locate(x, y) !== NONE);
    // Vertices are rounded to the lattice, by a step at most each way.
    else wrong += Number(!(nearestInTriangle(mesh, entry, x, y, barycentric) * lattice.stepsPerUnit[0] < 2));
  };
  for (let row = 0; row <= lattice.end[1] >> shift; row++)
    for (let column = 0; column < columns; column++) check(entries[row * columns + column], column, row, 2 ** shift);
  expect([seen, wrong]).toEqual([entries.length, 0]);
});

test('no step of indexing reads more than a part of a large mesh, or needs the indexes of the CPU', () => {
  // Rows of slivers, which need a partition, beside scattered points.
  const rows = moved(gridPoints(3000, 2), 1.01, 0, 0.3);
  const mesh = triangulate(Float64Array.from([...randomPoints(1.25 * STEP_ITEMS), ...rows])).triangulation;
  const read = new Set();
  const get = (array, key) => {
    if (key !== 'length') read.add(Math.floor(key / 3));
    return array[key];
  };
  const watched = { ...mesh, triangles: new Proxy(mesh.triangles, { get }), computed: {} };
  let most = 0;
  for (const _ of indexDataOf(watched, true)) {
    most = Math.max(most, read.size);
    read.clear();
  }
  expect(mesh.triangles.length / 3).toBeGreaterThan(2.5 * STEP_ITEMS);
  expect(Math.max(most, read.size)).toBeLessThanOrEqual(STEP_ITEMS);
  expect(watched.computed).toHaveProperty('coarseGpuCells.partition', expect.any(Int32Array));
  expect(Object.keys(watched.computed).sort()).toEqual(['boundaryEdges', 'coarseGpuCells', 'gpuBoundary']);
});

test("a view finds points in a large mesh without an index, and agrees with the mesh's own search", () => {
  const mesh = triangulate(rotated(randomPoints(70_000), 30)).triangulation;
  const queries = [...pairs(moved(randomPoints(2000, 3), -0.6, -0.1, 1.6)), [Number.NaN, 0]];
  const found = queries.map(([x, y]) => locatorOf(mesh).locate(x, y));
  expect(mesh.computed.startGrid ?? mesh.computed.triangleIndex).toBeUndefined();
  expect(found).toEqual(queries.map(([x, y]) => new Locator(mesh).locate(x, y)));
  expect(found.filter((t) => t === NONE).length).toBeGreaterThan(500);
  expect(found.filter((t) => t !== NONE).length).toBeGreaterThan(500);
});
