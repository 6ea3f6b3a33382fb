import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/gpu/device/steps.ts';
import { indexDataOf } from '../../src/gpu/search/index-data.ts';
import { Lattice } from '../../src/gpu/search/lattice.ts';
import { buildPartition, NODE, NODE_WORDS } from '../../src/gpu/search/partition.ts';
import { createMesh, triangulate } from '../../src/index.ts';
import { NONE } from '../../src/mesh/triangulation.ts';
import { awkwardMesh } from '../support/meshes.ts';
import { gridPoints, moved, randomPoints, rotated } from '../support/points.ts';

/** In exact integers. */
function side(ends, [x, y]) {
  const [ax, ay, bx, by] = Array.from(ends, BigInt);
  return (bx - ax) * (BigInt(y) - ay) - (by - ay) * (BigInt(x) - ax);
}

function descend(words, point, node = 0) {
  const at = NODE_WORDS * node;
  const found = words[at + (side(words.subarray(at, at + 4), point) >= 0 ? NODE.left : NODE.right)];
  return found < NONE ? descend(words, point, NONE - found) : found;
}

const depthOf = (words, node = 0) =>
  1 +
  Math.max(
    ...[NODE.left, NODE.right]
      .map((k) => words[NODE_WORDS * node + k])
      .map((found) => (found < NONE ? depthOf(words, NONE - found) : 0)),
  );

const awkward = awkwardMesh();
const seeds = fc.integer({ min: 1, max: 1e6 });
const meshes = fc.oneof(
  seeds.map((seed) => triangulate(randomPoints(30, seed))),
  fc.integer({ min: 0, max: 90 }).map((turn) => triangulate(rotated(gridPoints(12, 3), turn))),
  fc.integer({ min: 0, max: 90 }).map((turn) => createMesh(rotated(awkward.xy, turn), awkward.triangles)),
  // A triangle along part of another's side, which shares no vertex with it.
  fc.constant(createMesh([0, 0, 4, 0, 2, 2, 1, 0, 2, -2, 3, 0], [0, 1, 2, 3, 4, 5])),
);

test('a partition gives the wanted triangle that holds a point, or none', () => {
  const property = fc.property(meshes, seeds, ({ triangulation: mesh }, seed) => {
    const lattice = new Lattice(mesh);
    const points = finish(lattice.round(mesh.xy));
    const isWanted = new Uint8Array(mesh.triangles.length / 3).map((_, t) => +(t === 0 || (t + seed) % 7 > 0));
    const words = finish(buildPartition(mesh, points, isWanted));
    const corner = (t, k) => points.subarray(2 * mesh.triangles[3 * t + (k % 3)]).subarray(0, 2);
    const queries = randomPoints(40, seed + 1).map((share, n) => Math.floor(share * lattice.end[n % 2]));
    for (let n = 0; n < queries.length; n += 2) {
      const point = queries.subarray(n, n + 2);
      const holds = (t) => [0, 1, 2].every((k) => side([...corner(t, k), ...corner(t, k + 1)], point) > 0);
      expect(descend(words, point)).toBe(isWanted.findIndex((wanted, t) => wanted && holds(t)));
    }
  });
  fc.assert(property, { numRuns: 60 });
});

test('ten times the slivers add only a few steps', () => {
  const depthFor = (count) => {
    const parabola = Array.from({ length: count }, (_, n) => [n / count, (n / count) ** 2]).flat();
    return depthOf(finish(indexDataOf(triangulate(parabola).triangulation)).cells.partition);
  };
  const [few, many] = [depthFor(1000), depthFor(10_000)];
  expect(few).toBeGreaterThan(Math.log2(1000));
  expect(many).toBeLessThan(3 * Math.log2(10_000));
});

test('scattered points need no partition, even in a dense cluster', () => {
  for (const xy of [randomPoints(5000), [0, 0, 1, 0, 1, 1, 0, 1, ...moved(randomPoints(30_000), 0.51, 0.51, 1e-4)]]) {
    expect(finish(indexDataOf(triangulate(xy).triangulation)).cells.partition).toBeUndefined();
  }
});
