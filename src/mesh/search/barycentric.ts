// Where a point lies in relation to one edge or one triangle.
import { nextEdge, type Triangulation } from '../triangulation.ts';
import { walk } from './walk.ts';

/** Twice the area between half-edge h and a point; positive on the triangle's side. */
export function sideOf({ xy, triangles }: Triangulation, h: number, x: number, y: number): number {
  const a = 2 * triangles[h];
  const b = 2 * triangles[nextEdge(h)];
  return (xy[a] - x) * (xy[b + 1] - y) - (xy[a + 1] - y) * (xy[b] - x);
}

/** Writes to `barycentric` the (v, w) of the point of half-edge h that is nearest to (x, y), and returns the distance. */
export function nearestOnEdge(
  { xy, triangles }: Triangulation,
  h: number,
  x: number,
  y: number,
  barycentric: Float64Array,
): number {
  const a = 2 * triangles[h];
  const b = 2 * triangles[nextEdge(h)];
  const ex = xy[b] - xy[a];
  const ey = xy[b + 1] - xy[a + 1];
  const px = x - xy[a];
  const py = y - xy[a + 1];
  const along = Math.min(Math.max((px * ex + py * ey) / (ex * ex + ey * ey), 0), 1);
  const corner = h % 3;
  barycentric[0] = corner === 0 ? along : corner === 1 ? 1 - along : 0;
  barycentric[1] = corner === 0 ? 0 : corner === 1 ? along : 1 - along;
  return Math.sqrt((px - along * ex) ** 2 + (py - along * ey) ** 2);
}

/** Writes to `barycentric` the (v, w) of the point of triangle t that is nearest to (x, y), and returns the distance. */
export function nearestInTriangle(
  mesh: Triangulation,
  t: number,
  x: number,
  y: number,
  barycentric: Float64Array,
): number {
  if (walk(mesh, t, x, y, barycentric, 1) >= 0) return 0;
  const first = nearestOnEdge(mesh, 3 * t, x, y, barycentric);
  const second = nearestOnEdge(mesh, 3 * t + 1, x, y, barycentric);
  const third = nearestOnEdge(mesh, 3 * t + 2, x, y, barycentric);
  return third < first && third < second ? third : nearestOnEdge(mesh, 3 * t + +(second < first), x, y, barycentric);
}
