import { expect, test } from 'vitest';
import { createMesh, triangulate } from '../../src/index.ts';
import { awkwardMesh, expectValidMesh } from '../support/meshes.ts';
import { randomPoints } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const square = [0, 0, 1, 0, 1, 1, 0, 1];

test('triangles keep their order, are turned counter-clockwise, and know their neighbours', () => {
  const mesh = createMesh(square, [0, 1, 2, 0, 3, 2]);
  expect([...mesh.triangles]).toEqual([0, 1, 2, 0, 2, 3]);
  expect([...mesh.neighbours]).toEqual([-1, -1, 1, 0, -1, -1]);
});

test('bays, holes, separate pieces, pinches and unused points are accepted', () => {
  const { xy, triangles } = awkwardMesh();
  const mesh = createMesh([...xy, 99, Number.NaN], triangles);
  expect(expectValidMesh(mesh)).toBe(triangles.length / 6);
  expect(mesh.bounds).toEqual([0, 0, 8, 4]);
});

test('triangles that each carry their own corners are joined', () => {
  const whole = triangulate(randomPoints(200));
  const soup = [...whole.triangles].flatMap((p) => [whole.xy[2 * p], whole.xy[2 * p + 1]]);
  const mesh = createMesh(soup, [...whole.triangles.keys()]);
  expect(mesh.neighbours).toEqual(whole.neighbours);
  expect(mesh.notices[0].count).toBe(whole.triangles.length - 200);
});

test('flat triangles are dropped and named', () => {
  const mesh = createMesh([...square, 2, 0], [0, 1, 2, 0, 1, 4, 0, 2, 3, 3, 3, 1]);
  expect(expectValidMesh(mesh)).toBe(1);
  expect(mesh.notices).toEqual([{ code: 'flat-triangles', count: 2, message: expect.stringContaining('1, 3') }]);
});

const spiral = Array.from({ length: 8 }, (_, i) => [Math.cos(i), Math.sin(i)]).flat();

test.each([
  ['an index past the end', square, [0, 1, 2, 0, 2, 4], /Triangle 1 has the index 4/],
  ['a negative index', square, [0, -1, 2], /Triangle 0 has the index -1/],
  ['a fractional index', square, [0, 1.5, 2], /Triangle 0 has the index 1.5/],
  ['a fold', square, [0, 1, 2, 1, 0, 3], /Triangles 0 and 1 overlap/],
  ['a repeated triangle', square, [0, 1, 2, 0, 2, 3, 2, 1, 0], /Triangles 0 and 2 overlap/],
  ['a piece within another', [0, 0, 9, 0, 0, 9, 1, 1, 2, 1, 1, 2], [0, 1, 2, 3, 4, 5], /Triangles 0 and 1 overlap/],
  [
    'a fan of more than a turn',
    [...spiral, 0, 0],
    [0, 1, 2, 3, 4, 5, 6].flatMap((i) => [8, i, i + 1]),
    /0 and 6 overlap/,
  ],
  ['only a flat triangle', [0, 0, 1, 1, 2, 2], [0, 1, 2], /no triangles.*triangle 0/],
  ['no triangles', square, [], /no triangles/],
])('%s is refused', (_, xy, triangles, message) => {
  const error = thrownBy(() => createMesh(xy, triangles));
  expect(error).toMatchObject({ code: 'invalid-mesh', message: expect.stringMatching(message) });
});
