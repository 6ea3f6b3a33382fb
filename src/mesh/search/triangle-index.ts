// Point location without a start: an R-tree for well-shaped triangles, and an interval tree for slivers.

import type { BoxIndex, TriangleIndex } from '../computed.ts';
import {
  computedPart,
  distanceBetween,
  doubleArea,
  NONE,
  nextEdge,
  type Triangulation,
  triangleOf,
} from '../triangulation.ts';
import { nearestInTriangle, sideOf } from './barycentric.ts';
import { boundaryTreeOf, nearestEdge } from './boundary-tree.ts';
import { everyItem, indexCorners, searchBoxes } from './box-tree.ts';
import { buildIntervalTree, trianglesBelow } from './interval-tree.ts';
import { walk } from './walk.ts';

/**
 * A sliver is over this many times as long as it is wide. A higher limit lets more boxes overlap in the R-tree, and a
 * lower one puts more triangles in the interval tree, which takes more memory.
 */
const SLIVER = 64;
/** Up to this many slivers stay in the R-tree, where they cost less than a second search would. */
const FEW_SLIVERS = 128;

export const triangleIndexOf = computedPart('triangleIndex', (mesh: Triangulation): TriangleIndex => {
  const all = everyItem(mesh.triangles.length / 3);
  const slivers: number[] = [];
  let kept = 0;
  for (let t = 0; t < all.length; t++) {
    if (isSliver(mesh, t)) slivers.push(t);
    else all[kept++] = t;
  }
  if (slivers.length <= FEW_SLIVERS) return { boxes: indexTriangles(mesh) };
  return { boxes: indexTriangles(mesh, all.slice(0, kept)), slivers: buildIntervalTree(mesh, slivers) };
});

/** An R-tree of some or all of the triangles, each widened by the tolerance. */
export function indexTriangles({ xy, triangles, tolerance }: Triangulation, chosen?: Int32Array): BoxIndex {
  return indexCorners(xy, triangles.length / 3, (t, k) => triangles[3 * t + k], tolerance, chosen);
}

/** A triangle within the tolerance of a point, with the point's (v, w) in `barycentric`; or `NONE`. */
export function searchTriangles(mesh: Triangulation, x: number, y: number, barycentric: Float64Array): number {
  const { boxes, slivers } = triangleIndexOf(mesh);
  let near = NONE;
  const holds = (t: number) => {
    const end = walk(mesh, t, x, y, barycentric, 1);
    if (end < 0 && near === NONE && isNear(mesh, ~end, x, y, barycentric)) near = t;
    return end >= 0;
  };
  for (const t of searchBoxes(boxes, x, y, x, y)) if (holds(t)) return t;
  if (slivers) for (const t of trianglesBelow(slivers, x, y, mesh.tolerance)) if (holds(t)) return t;
  if (near !== NONE) {
    nearestInTriangle(mesh, near, x, y, barycentric);
    return near;
  }
  if (!slivers) return NONE;
  // The interval tree knows nothing of a point that is just below a sliver, or just beside one.
  const edge = nearestEdge(boundaryTreeOf(mesh), mesh, x, y, barycentric, mesh.tolerance);
  return edge === NONE ? NONE : triangleOf(edge);
}

/** Whether a point beyond half-edge h is within the tolerance of its triangle. Most are too far from the edge's line. */
function isNear(mesh: Triangulation, h: number, x: number, y: number, barycentric: Float64Array): boolean {
  const { xy, triangles, tolerance } = mesh;
  const length = distanceBetween(xy, triangles[h], triangles[nextEdge(h)]);
  return (
    -sideOf(mesh, h, x, y) <= 2 * tolerance * length &&
    nearestInTriangle(mesh, triangleOf(h), x, y, barycentric) <= tolerance
  );
}

function isSliver({ xy, triangles }: Triangulation, t: number): boolean {
  const a = triangles[3 * t];
  const b = triangles[3 * t + 1];
  const c = triangles[3 * t + 2];
  const longest = Math.max(squareBetween(xy, a, b), squareBetween(xy, b, c), squareBetween(xy, c, a));
  return longest > SLIVER * doubleArea(xy, a, b, c);
}

function squareBetween(xy: Float64Array, a: number, b: number): number {
  return (xy[2 * b] - xy[2 * a]) ** 2 + (xy[2 * b + 1] - xy[2 * a + 1]) ** 2;
}
