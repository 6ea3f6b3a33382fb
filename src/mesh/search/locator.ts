// Jump-and-walk point location. Search trees take over where a short walk fails, such as across a bay.

import type { StartGrid } from '../computed.ts';
import { computedPart, distanceBetween, NONE, nextEdge, type Triangulation, triangleOf } from '../triangulation.ts';
import { nearestOnEdge, sideOf } from './barycentric.ts';
import { buildStartGrid, LONG_WALK, SHORT_WALK, startNear } from './start-grid.ts';
import { searchTriangles } from './triangle-index.ts';
import { walk } from './walk.ts';

/** Building the trees costs about as much as one long walk for this many triangles. Until then, walks go on. */
const TRIANGLES_PER_LONG_WALK = 16;

/** A walk from a caller's start may cross the whole mesh. One longer than this is circling, or among slivers. */
const LONGEST_WALK = 2 ** 16;

const unused = new Float64Array(2);

export const startGridOf = computedPart('startGrid', buildStartGrid);

/** Cheap to make, since the mesh keeps the indexes. */
export class Locator {
  /** The barycentric coordinates (v, w) of the last point found, for the triangle's second and third corners. */
  readonly barycentric = new Float64Array(2);
  protected readonly mesh: Triangulation;
  private starts?: StartGrid;

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
  }

  /** The triangle that holds the point, or `NONE`. The answer does not depend on earlier queries. */
  locate(x: number, y: number): number {
    if (!this.isInBounds(x, y)) return NONE;
    this.starts ??= startGridOf(this.mesh);
    const { mesh, starts, barycentric } = this;
    const start = startNear(starts, x, y);
    const end = walk(mesh, start, x, y, barycentric, starts.isSlivered ? SHORT_WALK : LONG_WALK);
    if (end >= 0) return end;
    return starts.isSlivered || mesh.twins[~end] === NONE
      ? this.resolveBlocked(~end, x, y)
      : this.finishLongWalk(start, x, y);
  }

  /** The same by a walk from triangle `start`, which on a convex mesh seldom needs an index. */
  locateFrom(start: number, x: number, y: number): number {
    if (!this.isInBounds(x, y)) return NONE;
    const { mesh } = this;
    const end = walk(mesh, start, x, y, this.barycentric, mesh.computed.triangleIndex ? LONG_WALK : LONGEST_WALK);
    return end >= 0 ? end : this.resolveBlocked(~end, x, y);
  }

  /** Whether a point of triangle t is at one of its corners or on one of its edges, to within the tolerance. */
  classify(t: number, x: number, y: number): 'vertex' | 'edge' | 'face' {
    const { xy, triangles, tolerance } = this.mesh;
    const edges = [3 * t, 3 * t + 1, 3 * t + 2];
    const fromCorner = (h: number) => Math.hypot(x - xy[2 * triangles[h]], y - xy[2 * triangles[h] + 1]);
    if (edges.some((h) => fromCorner(h) <= tolerance)) return 'vertex';
    return edges.some((h) => nearestOnEdge(this.mesh, h, x, y, unused) <= tolerance) ? 'edge' : 'face';
  }

  private isInBounds(x: number, y: number): boolean {
    const { bounds, tolerance } = this.mesh;
    return (
      x >= bounds[0] - tolerance &&
      x <= bounds[2] + tolerance &&
      y >= bounds[1] - tolerance &&
      y <= bounds[3] + tolerance
    );
  }

  /** Finishes a long walk in a mesh that has few, or searches the trees once such walks have paid for building them. */
  private finishLongWalk(start: number, x: number, y: number): number {
    const { mesh, barycentric } = this;
    mesh.computed.longWalks = (mesh.computed.longWalks ?? 0) + 1;
    if (mesh.computed.longWalks > mesh.triangles.length / 3 / TRIANGLES_PER_LONG_WALK) {
      const t = searchTriangles(mesh, x, y, barycentric);
      // On an edge, the trees might choose the other triangle than the walks before did.
      if (t === NONE || this.classify(t, x, y) === 'face') return t;
    }
    const end = walk(mesh, start, x, y, barycentric);
    return end >= 0 ? end : this.resolveBlocked(~end, x, y);
  }

  private resolveBlocked(h: number, x: number, y: number): number {
    const { mesh, barycentric } = this;
    const distance = nearestOnEdge(mesh, h, x, y, barycentric);
    if (mesh.twins[h] === NONE) {
      if (distance <= mesh.tolerance) return triangleOf(h);
      if (mesh.convex && this.isWellBeyond(h, x, y, distance)) return NONE;
    }
    return searchTriangles(mesh, x, y, barycentric);
  }

  /**
   * Whether a point is certainly outside a convex mesh. Its boundary may be off by the tolerance, which tilts a short
   * edge, so the margin grows with the distance.
   */
  private isWellBeyond(h: number, x: number, y: number, distance: number): boolean {
    const { xy, triangles, tolerance } = this.mesh;
    const length = distanceBetween(xy, triangles[h], triangles[nextEdge(h)]);
    return -sideOf(this.mesh, h, x, y) > 4 * tolerance * (length + distance);
  }
}
