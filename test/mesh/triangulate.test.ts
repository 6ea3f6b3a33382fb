import Delaunator from 'delaunator';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { triangulate } from '../../src/index.ts';
import { hilbertKey } from '../../src/mesh/hilbert.ts';
import { inCircle } from '../../src/mesh/predicates.ts';
import { expectValidMesh } from '../support/meshes.ts';
import { clusteredPoints, gridPoints, moved, pairs, randomPoints, rotated, shuffled } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const triangleSet = (triangles, name = (p) => p) =>
  Array.from({ length: triangles.length / 3 }, (_, t) =>
    [...triangles.slice(3 * t, 3 * t + 3)].map(name).sort().join(),
  ).sort();

test.each([
  ['random', randomPoints(3000)],
  ['clustered', clusteredPoints(600).map((c) => c * 1000)],
])('%s points get the triangles that Delaunator finds', (_, xy) => {
  expect(triangleSet(triangulate(xy).triangles)).toEqual(triangleSet(new Delaunator(xy).triangles));
});

const circle = Array.from({ length: 500 }, (_, i) => [
  Math.cos((i * Math.PI) / 250),
  Math.sin((i * Math.PI) / 250),
]).flat();

describe.each([
  ['a grid', gridPoints(20, 20), 1],
  ['a rotated grid', rotated(gridPoints(20, 20), 3), 1],
  ['three lines', gridPoints(400, 3), 1],
  ['three rotated lines', rotated(gridPoints(400, 3), 31), 1],
  ['a circle', circle, 250 * Math.sin(Math.PI / 250)],
  ['a circle and its centre', [...circle, 0, 0], 250 * Math.sin(Math.PI / 250)],
  ['a line and one point', [...gridPoints(300, 1), 0.5, 1], 0.5],
])('%s', (_, xy, area) => {
  test.each([1e-9, 1e-3, 1, 1e9])('fills its hull at scale %d', (scale) => {
    const mesh = triangulate(moved(xy, 0, 0, scale));
    expect(expectValidMesh(mesh) / scale ** 2).toBeCloseTo(area, 9);
    expect(new Set(mesh.triangles).size).toBe(xy.length / 2);
  });
});

test.each([0, 3, 45])(
  'a grid turned by %d degrees gets one mesh, whatever the order of rows, offset or scale',
  (degrees) => {
    const xy = rotated(gridPoints(15, 11, [0, 0, 1.4, 1]), degrees);
    const expected = triangleSet(triangulate(xy).triangles);
    expect(expected).toHaveLength(2 * 14 * 10);
    const order = shuffled([...pairs(xy).keys()]);
    const mixed = triangulate(order.flatMap((p) => [xy[2 * p], xy[2 * p + 1]]));
    expect(triangleSet(mixed.triangles, (p) => order[p])).toEqual(expected);
    for (const other of [moved(xy, 500_000, 6_500_000), moved(xy, 0, 0, 1e-6), moved(xy, 0, 0, 1e6)]) {
      expect(triangleSet(triangulate(other).triangles)).toEqual(expected);
    }
  },
);

test('points of a small lattice, full of repeats and ties, give a Delaunay mesh of their hull', () => {
  const lattice = fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 40 });
  const property = fc.property(lattice, (points) => {
    const all = [[0, 0], [6, 0], [0, 6], [6, 6], ...points];
    const mesh = triangulate(all.flat());
    expect(expectValidMesh(mesh)).toBe(36);
    expect(new Set(mesh.triangles).size).toBe(new Set(all.map(String)).size);
    for (let h = 0; h < mesh.triangles.length; h += 3) {
      const inside = all.filter(([x, y]) => {
        const [a, b, c] = [0, 1, 2].map((k) => all[mesh.triangles[h + k]]).map(([px, py]) => [px - x, py - y]);
        const term = (p, q, r) => (p[0] ** 2 + p[1] ** 2) * (q[0] * r[1] - q[1] * r[0]);
        return term(a, b, c) + term(b, c, a) + term(c, a, b) > 0;
      });
      expect(inside).toEqual([]);
    }
  });
  fc.assert(property, { numRuns: 200 });
});

test('the circle test is exact where floating point is not', () => {
  // The circle through three points that bend by 2^-60 holds what lies between the first two, and not what lies beyond.
  const xy = Float64Array.of(0, 0, 1, -(2 ** -60), 2, 0, 0.5, 0, 3, 0);
  expect([3, 4].map((d) => inCircle(xy, 0, 1, 2, d, 2 ** -40))).toEqual([true, false]);
});

test('the Hilbert curve steps from each cell to one beside it', () => {
  const cells = pairs(gridPoints(64, 64, [4096, 64, 4159, 127])).sort(
    (a, b) => (hilbertKey(...a) >>> 0) - (hilbertKey(...b) >>> 0),
  );
  const steps = cells.slice(1).map(([x, y], i) => Math.abs(x - cells[i][0]) + Math.abs(y - cells[i][1]));
  expect(new Set(steps)).toEqual(new Set([1]));
});

test('repeated sites, and sites 1e-17 apart, are merged and counted', () => {
  const mesh = triangulate([0, 0, 1, 0, 0, 1, 1, 0, 1e-17, 0, 0, -1e-17, ...Array(200).fill(0.25)]);
  expect(mesh.notices).toEqual([{ code: 'merged-points', count: 102, message: 'Merged 102 repeated points.' }]);
  expect(new Set(mesh.triangles)).toEqual(new Set([0, 1, 2, 6]));
});

test('the input is neither changed nor shared', () => {
  const xy = randomPoints(20);
  const mesh = triangulate(xy);
  expect(xy).toEqual(randomPoints(20));
  xy.fill(0);
  expect(mesh.xy).toEqual(randomPoints(20));
});

test.each([
  [[], 'too-few-points', /0 distinct points/],
  [[0, 0, 1, 1, 0, 0, 1, 1], 'too-few-points', /2 distinct points/],
  [[0, 0, 1, 1, 2, 2, 5, 5], 'collinear-points', /collinear/],
  [moved(rotated(gridPoints(50, 1), 17), 500_000, 6_500_000), 'collinear-points', /one line/],
  [[0, 0, 1, 0, Number.NaN, 1], 'not-finite', /Point 2 /],
  [[0, 0, 1, null, 0, 1], 'not-finite', /Point 1 /],
  [[0, 0, 1, 0, 0, 1e300], 'limit-exceeded', /Point 2 /],
  [[0, 0, 1, 0, 1], 'invalid-argument', /length, 5/],
  [pairs(randomPoints(4)), 'invalid-argument', /flat array/],
  [{ length: 2e9 }, 'limit-exceeded', /50,000,000/],
])('bad points %# are refused', (xy, code, message) => {
  expect(thrownBy(() => triangulate(xy))).toMatchObject({ code, message: expect.stringMatching(message) });
});
