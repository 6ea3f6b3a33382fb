// Point location: jump to a nearby triangle, then walk. An R-tree settles what the walk cannot, such as across a bay.
import { memo } from '../core/memo.ts';
import { triangleBoxes } from './boxes.ts';
import { StartGrid } from './start-grid.ts';
import { distanceBetween, NONE, nextEdge, type Triangulation, triangleOf } from './triangulation.ts';
import { walk } from './walk.ts';

export const locatorOf = memo((mesh: Triangulation) => new Locator(mesh));

/** Those that were made elsewhere, such as in a worker. */
export const receivedStarts = new WeakMap<Triangulation, StartGrid>();

export class Locator {
  /** The barycentric coordinates (v, w) of the last point found, for the triangle's second and third corners. */
  readonly place = new Float64Array(2);
  private readonly mesh: Triangulation;
  readonly starts: StartGrid;

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
    this.starts = receivedStarts.get(mesh) ?? new StartGrid(mesh);
  }

  /** The triangle that holds the point, or `NONE`. The answer does not depend on earlier queries. */
  locate(x: number, y: number): number {
    const { bounds, tolerance } = this.mesh;
    const isInBounds =
      x >= bounds[0] - tolerance &&
      x <= bounds[2] + tolerance &&
      y >= bounds[1] - tolerance &&
      y <= bounds[3] + tolerance;
    if (!isInBounds) return NONE;
    const end = walk(this.mesh, this.starts.near(x, y), x, y, this.place);
    return end >= 0 ? end : this.resolveBlocked(~end, x, y);
  }

  /** Whether a point of triangle t is at one of its corners or on one of its edges, to within the tolerance. */
  classify(t: number, x: number, y: number): 'vertex' | 'edge' | 'face' {
    const { xy, triangles, tolerance } = this.mesh;
    const edges = [3 * t, 3 * t + 1, 3 * t + 2];
    const fromCorner = (h: number) => Math.hypot(x - xy[2 * triangles[h]], y - xy[2 * triangles[h] + 1]);
    if (edges.some((h) => fromCorner(h) <= tolerance)) return 'vertex';
    return edges.some((h) => placeOnEdge(this.mesh, h, x, y, new Float64Array(2)) <= tolerance) ? 'edge' : 'face';
  }

  private resolveBlocked(h: number, x: number, y: number): number {
    const { mesh, place } = this;
    const distance = placeOnEdge(mesh, h, x, y, place);
    if (mesh.twins[h] === NONE) {
      if (distance <= mesh.tolerance) return triangleOf(h);
      if (mesh.convex && this.isWellBeyond(h, x, y, distance)) return NONE;
    }
    return this.search(x, y);
  }

  /** A convex boundary may be dented by the tolerance, which tilts a short edge; hence the margin grows with distance. */
  private isWellBeyond(h: number, x: number, y: number, distance: number): boolean {
    const { xy, triangles, tolerance } = this.mesh;
    const length = distanceBetween(xy, triangles[h], triangles[nextEdge(h)]);
    return -sideOf(this.mesh, h, x, y) > 4 * tolerance * (length + distance);
  }

  private search(x: number, y: number): number {
    const { mesh, place } = this;
    const candidates = triangleBoxes(mesh).search(x, y, x, y);
    for (const t of candidates) {
      if (walk(mesh, t, x, y, place, 1) >= 0) return t;
    }
    return candidates.find((t) => placeInTriangle(mesh, t, x, y, place) <= mesh.tolerance) ?? NONE;
  }
}

/** Twice the area between half-edge h and a point; positive on the triangle's side. */
function sideOf({ xy, triangles }: Triangulation, h: number, x: number, y: number): number {
  const a = 2 * triangles[h];
  const b = 2 * triangles[nextEdge(h)];
  return (xy[a] - x) * (xy[b + 1] - y) - (xy[a + 1] - y) * (xy[b] - x);
}

/** Writes to `place` the (v, w) of the point of half-edge h that is nearest to (x, y), and returns the distance. */
export function placeOnEdge(
  { xy, triangles }: Triangulation,
  h: number,
  x: number,
  y: number,
  place: Float64Array,
): number {
  const a = 2 * triangles[h];
  const b = 2 * triangles[nextEdge(h)];
  const ex = xy[b] - xy[a];
  const ey = xy[b + 1] - xy[a + 1];
  const px = x - xy[a];
  const py = y - xy[a + 1];
  const along = Math.min(Math.max((px * ex + py * ey) / (ex * ex + ey * ey), 0), 1);
  const corner = h % 3;
  place[0] = corner === 0 ? along : corner === 1 ? 1 - along : 0;
  place[1] = corner === 0 ? 0 : corner === 1 ? along : 1 - along;
  return Math.sqrt((px - along * ex) ** 2 + (py - along * ey) ** 2);
}

/** Writes to `place` the (v, w) of the point of triangle t that is nearest to (x, y), and returns the distance. */
export function placeInTriangle(mesh: Triangulation, t: number, x: number, y: number, place: Float64Array): number {
  if (walk(mesh, t, x, y, place, 1) >= 0) return 0;
  const distances = [0, 1, 2].map((k) => placeOnEdge(mesh, 3 * t + k, x, y, place));
  return placeOnEdge(mesh, 3 * t + distances.indexOf(Math.min(...distances)), x, y, place);
}
