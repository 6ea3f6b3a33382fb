import { orient2d } from 'robust-predicates';
import { expect } from 'vitest';

/** Checks every invariant of a mesh, and returns its area. */
export function expectValidMesh(mesh) {
  const { xy, triangles, twins } = mesh.triangulation;
  const next = (h) => h - (h % 3) + ((h + 1) % 3);
  const faults = [];
  let area = 0;
  for (let h = 0; h < triangles.length; h++) {
    const twin = twins[h];
    if (twin !== -1 && (twins[twin] !== h || triangles[twin] !== triangles[next(h)])) faults.push(`twin of ${h}`);
    if (h % 3 !== 0) continue;
    const doubleArea = -orient2d(...[0, 1, 2].flatMap((k) => [xy[2 * triangles[h + k]], xy[2 * triangles[h + k] + 1]]));
    if (!(doubleArea > 0)) faults.push(`winding of ${h / 3}`);
    area += doubleArea / 2;
  }
  expect(faults).toEqual([]);
  expect(new Set(triangles).size, 'vertices in use').toBe(xy.length / 2);
  return area;
}

/**
 * An awkward domain of unit squares, each cut in two with opposite windings. It has a bay, an island-shaped hole, a
 * separate piece, squares that touch only at a corner, and unused points. `covers` tells whether a point is in one of
 * the squares.
 */
export function awkwardMesh() {
  const rows = ['###.#..#', '#.#.#...', '#####.##', '.....#.#'];
  const xy = [];
  const triangles = [];
  const point = (i, j) => j * 9 + i;
  for (let j = 0; j <= 4; j++) for (let i = 0; i <= 8; i++) xy.push(i, j);
  for (let j = 0; j < 4; j++) {
    for (let i = 0; i < 8; i++) {
      if (rows[j][i] !== '#') continue;
      triangles.push(
        point(i, j),
        point(i + 1, j),
        point(i + 1, j + 1),
        point(i, j),
        point(i, j + 1),
        point(i + 1, j + 1),
      );
    }
  }
  const near = (t) => [Math.floor(t - 1e-12), Math.floor(t + 1e-12)];
  const covers = (x, y) => near(y).some((j) => near(x).some((i) => rows[j]?.[i] === '#'));
  return { xy, triangles, covers };
}

/** The area within a flat ring: positive if it runs counter-clockwise. */
export function signedArea(xy) {
  let sum = 0;
  for (let i = 2; i + 2 < xy.length; i += 2) {
    sum += (xy[i] - xy[0]) * (xy[i + 3] - xy[1]) - (xy[i + 1] - xy[1]) * (xy[i + 2] - xy[0]);
  }
  return sum / 2;
}
