// A cell is a triangle within one piece of a spline: the piece itself, or a half of a larger cell.

import type { Triangulation } from '../mesh/triangulation.ts';
import type { PieceFinder } from '../patches/piece-finder.ts';
import type { Split } from '../patches/split.ts';

/** Three corners, flat and counter-clockwise, as (v, w) in a triangle of the mesh. */
export type Cell = readonly number[];

export function cellOfPiece({ pieces }: Split, { points }: PieceFinder, piece: number): Cell {
  const [a, b, c] = pieces[piece];
  return [points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1], points[2 * c], points[2 * c + 1]];
}

/** Converts flat barycentric (v, w) in triangle t to xy, clamped against rounding to the mesh's bounds. */
export function toCartesian(mesh: Triangulation, t: number, barycentric: ArrayLike<number>, out: Float64Array): void {
  const { xy, triangles, bounds } = mesh;
  for (let axis = 0; axis < 2; axis++) {
    const origin = xy[2 * triangles[3 * t] + axis];
    const alongV = xy[2 * triangles[3 * t + 1] + axis] - origin;
    const alongW = xy[2 * triangles[3 * t + 2] + axis] - origin;
    for (let n = 0; n < barycentric.length; n += 2) {
      const coordinate = origin + (barycentric[n] * alongV + barycentric[n + 1] * alongW);
      out[n + axis] = Math.min(Math.max(coordinate, bounds[axis]), bounds[2 + axis]);
    }
  }
}

/**
 * Longest-edge bisection. Both halves start at the corner opposite that edge, and the first lies to the right of the
 * cut. `xy` holds the cell's corners in the plane, and lengths are measured in steps of `unit` along x and y.
 */
export function halve(cell: Cell, xy: Float64Array, unit: readonly number[]): [Cell, Cell] {
  const opposite = [0, 2, 4].map((k) => {
    const [from, to] = [(k + 2) % 6, (k + 4) % 6];
    return ((xy[to] - xy[from]) / unit[0]) ** 2 + ((xy[to + 1] - xy[from + 1]) / unit[1]) ** 2;
  });
  const a = 2 * Math.max(0, opposite.indexOf(Math.max(...opposite)));
  const [b, c] = [(a + 2) % 6, (a + 4) % 6];
  const [v, w] = [(cell[b] + cell[c]) / 2, (cell[b + 1] + cell[c + 1]) / 2];
  return [
    [cell[a], cell[a + 1], cell[b], cell[b + 1], v, w],
    [cell[a], cell[a + 1], v, w, cell[c], cell[c + 1]],
  ];
}
