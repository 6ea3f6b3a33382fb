import Delaunator from 'delaunator';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boundsOf } from '../../src/core/grid.ts';
import { delaunay, insertBlocks, seedTriangle, skewFor } from '../../src/mesh/build/delaunay.ts';
import { Inserter, packTriangles, seedMesh } from '../../src/mesh/build/inserter.ts';
import { findSites } from '../../src/mesh/sites.ts';
import { compactTriangles } from '../../src/mesh/triangulation.ts';
import { builtModule } from '../support/built.ts';
import { expectValidMesh } from '../support/meshes.ts';
import { clusteredPoints, gridPoints, randomPoints, shuffled } from '../support/points.ts';

/** One number for each triangle, whatever corner it starts from. */
function keysOf(triangles) {
  const key = (t) =>
    triangles
      .slice(3 * t, 3 * t + 3)
      .sort()
      .reduce((sum, v) => sum * 150_000 + v, 0);
  return Float64Array.from({ length: triangles.length / 3 }, (_, t) => key(t)).sort();
}

/** Every eighth site, then the blocks in the order given, then what they left. */
function inBlocks(xy, order) {
  const count = xy.length / 2;
  const seed = seedTriangle(xy, boundsOf(xy));
  const mesh = seedMesh(xy, skewFor(boundsOf(xy), count), seed);
  const isInserted = new Uint8Array(count);
  for (const site of seed) isInserted[site] = 1;
  const inserter = new Inserter(mesh);
  const insertEvery = (stride) => {
    let inserted = 0;
    for (let site = 0; site < count; site += stride) {
      if (isInserted[site]) continue;
      isInserted[site] = +inserter.insert(site, 0);
      inserted++;
    }
    return inserted;
  };
  insertEvery(8);
  for (const block of order) insertBlocks({ mesh, stride: 1, blocks: order.length, isInserted }, block, block + 1);
  const left = insertEvery(1);
  const [triangles, twins] = compactTriangles(...packTriangles(mesh));
  return { xy, triangles, twins, left };
}

test('blocks give the Delaunay mesh, and the same arrays in any order', () => {
  const layouts = [randomPoints, clusteredPoints, (count, seed) => gridPoints(5 + (seed % 20), Math.ceil(count / 25))];
  const property = fc.property(
    fc.constantFrom(...layouts),
    fc.integer({ min: 60, max: 900 }),
    fc.integer({ min: 1, max: 1e6 }),
    fc.integer({ min: 2, max: 6 }),
    (layout, count, seed, blocks) => {
      const { xy } = findSites(layout(count, seed));
      const order = [...Array(blocks).keys()];
      const triangulation = inBlocks(xy, order);
      expectValidMesh({ triangulation });
      expect(keysOf(triangulation.triangles)).toEqual(keysOf(compactTriangles(...delaunay(xy))[0]));
      expect(inBlocks(xy, shuffled(order, seed))).toEqual(triangulation);
    },
  );
  fc.assert(property, { seed: 18, numRuns: 40 });
});

test('blocks leave only the sites near their borders', () => {
  const { left } = inBlocks(findSites(randomPoints(8000)).xy, [0, 1]);
  // Each half has a border of about 270 spacings, and the coarse triangles there are about 3 wide.
  expect(left).toBeGreaterThan(0);
  expect(left).toBeLessThan(2 * 270 * 3);
});

test("enough points for blocks get Delaunator's triangles, and the same from a pool", async () => {
  const xy = randomPoints(140_000);
  const { triangles } = builtModule('index').triangulate(xy);
  const bytesOf = (list) => Buffer.from(list.slice().buffer);
  expect(bytesOf(keysOf(triangles)).equals(bytesOf(keysOf(new Delaunator(xy).triangles)))).toBe(true);
  const pool = await builtModule('parallel/index').createPool({ threads: 2 });
  const pooled = await pool.triangulate(xy);
  pool.destroy();
  expect(bytesOf(pooled.triangles).equals(bytesOf(triangles))).toBe(true);
});
