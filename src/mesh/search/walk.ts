import { NONE, type Triangulation, triangleOf } from '../triangulation.ts';

/** A walk can circle on a mesh that is not Delaunay, and a longer one would be slower than a search. */
const MAX_STEPS = 2000;

/**
 * Walks from triangle `start` toward a point. Returns the triangle that holds it, with its (v, w) in `barycentric`;
 * or `~h`, a negative number, when the walk stopped at half-edge h, at the boundary or out of steps.
 */
export function walk(
  { xy, triangles, twins }: Triangulation,
  start: number,
  x: number,
  y: number,
  barycentric: Float64Array,
  maxSteps = MAX_STEPS,
): number {
  for (let t = start, steps = 1; ; steps++) {
    const h = 3 * t;
    const ax = xy[2 * triangles[h]] - x;
    const ay = xy[2 * triangles[h] + 1] - y;
    const bx = xy[2 * triangles[h + 1]] - x;
    const by = xy[2 * triangles[h + 1] + 1] - y;
    const cx = xy[2 * triangles[h + 2]] - x;
    const cy = xy[2 * triangles[h + 2] + 1] - y;
    // The neighbour computes exactly the opposite number for a shared edge, so no point falls between the two.
    const u = bx * cy - by * cx;
    const v = cx * ay - cy * ax;
    const w = ax * by - ay * bx;
    if (u >= 0 && v >= 0 && w >= 0 && u + v + w > 0) {
      barycentric[0] = v / (u + v + w);
      barycentric[1] = w / (u + v + w);
      return t;
    }
    const exit = w <= u && w <= v ? h : u <= v ? h + 1 : h + 2;
    if (twins[exit] === NONE || steps >= maxSteps) return ~exit;
    t = triangleOf(twins[exit]);
  }
}
