import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMesh, rectangleMesh, triangulate } from '../../src/index.ts';
import { boundaryLoops, splitMesh, star } from '../../src/spaces/index.ts';
import { awkwardMesh, expectValidMesh, signedArea } from '../support/meshes.ts';
import { pairs, randomPoints } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const loopsOf = (mesh) => boundaryLoops(mesh).map((loop) => [...loop]);
const areaOf = ({ xy }, loop) => signedArea(loop.flatMap((p) => [xy[2 * p], xy[2 * p + 1]]));

test.each([
  ['clough-tocher', 3, 0, 1],
  ['powell-sabin', 6, 1, 1],
  ['powell-sabin-12', 12, 1, 4],
  ['wang', 7, 0, 3],
  ['argyris', 1, 0, 0],
])('the split of %s has %i pieces, and tiles the same domain', (method, pieces, onEdge, within) => {
  const mesh = triangulate(randomPoints(30));
  const count = mesh.triangles.length / 3;
  const split = splitMesh(mesh, method);
  expect(split.triangles.length / 3).toBe(pieces * count);
  expect(split.xy.length / 2).toBe(30 + onEdge * (30 + count - 1) + within * count);
  expect(split.xy.subarray(0, 60)).toEqual(mesh.xy);
  expect(expectValidMesh(split)).toBeCloseTo(expectValidMesh(mesh), 14);
  expect(boundaryLoops(split)).toHaveLength(1);
});

test('Powell-Sabin splits at the incentres, and where the segment between them crosses an edge', () => {
  const { xy } = splitMesh(createMesh([0, 0, 4, 0, 0, 3, 4, -3], [0, 1, 2, 0, 3, 1]), 'powell-sabin');
  const points = pairs(xy).map((point) => point.map((c) => Number(c.toFixed(12))).join());
  expect(points).toEqual(expect.arrayContaining(['1,1', '3,-1', '2,0', '2,1.5']));
});

test('stars grow ring by ring', () => {
  const mesh = rectangleMesh(8);
  expect([1, 2, 3, 100].map((order) => star(mesh, 40, order).length)).toEqual([6, 24, 54, 128]);
  expect([...star(mesh, 0)]).toEqual([0, 1]);
  expect(star(mesh, [40, 41, 50])).toHaveLength(13);
});

test('a star spans a pinch, serves a repeated point, and refuses an unused one', () => {
  const mesh = createMesh([0, 0, 1, 0, 1, 1, 2, 1, 2, 2, 1, 1, 9, 9], [0, 1, 2, 5, 3, 4]);
  expect([...star(mesh, 5)]).toEqual([0, 1]);
  expect(loopsOf(mesh)).toEqual([
    [0, 1, 2],
    [2, 3, 4],
  ]);
  expect(thrownBy(() => star(mesh, 6)).message).toContain('Point 6 is in no triangle');
  expect(thrownBy(() => star(mesh, -1)).code).toBe('invalid-argument');
});

test('holes run clockwise, and pieces that touch have a loop each', () => {
  const { xy, triangles } = awkwardMesh();
  const mesh = createMesh(xy, triangles);
  const areas = loopsOf(mesh).map((loop) => areaOf(mesh, loop));
  expect(areas.sort((a, b) => a - b)).toEqual([-1, 1, 1, 3, 13]);
});

test('on any set of triangles, the loops are simple and use each boundary edge once', () => {
  const whole = rectangleMesh(5);
  fc.assert(
    fc.property(fc.array(fc.nat(3), { minLength: 49, maxLength: 49 }), (draws) => {
      const mesh = createMesh(
        whole.xy,
        whole.triangles.filter((_, h) => draws[Math.floor(h / 3)] !== 0),
      );
      const loops = loopsOf(mesh);
      const { triangles, neighbours } = mesh;
      const edges = [...triangles].flatMap((p, h) =>
        neighbours[h] < 0 ? [`${p} ${triangles[h % 3 === 2 ? h - 2 : h + 1]}`] : [],
      );
      const walked = loops.flatMap((loop) => loop.map((p, i) => `${p} ${loop[(i + 1) % loop.length]}`));
      expect(walked.sort()).toEqual(edges.sort());
      for (const loop of loops) expect(new Set(loop).size).toBe(loop.length);
    }),
  );
});
