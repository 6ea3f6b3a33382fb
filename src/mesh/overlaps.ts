import { boundaryEdges } from './adjacency.ts';
import { boundaryBoxes, triangleBoxes } from './boxes.ts';
import { distanceBetween, doubleArea, nextEdge, type Triangulation, triangleOf } from './triangulation.ts';

/**
 * Two triangles that overlap without sharing an edge, if there are any. Where counter-clockwise triangles cover a place
 * twice, the rim of that place is boundary, so only the triangles on the boundary need testing.
 */
export function findOverlap(mesh: Triangulation): [number, number] | undefined {
  const edges = boundaryEdges(mesh);
  const suspect = suspectEdges(mesh, edges);
  const { xy, triangles } = mesh;
  const cornersOf = (t: number) => triangles.subarray(3 * t, 3 * t + 3);
  for (const h of suspect) {
    const s = triangleOf(h);
    const xs = [0, 1, 2].map((k) => xy[2 * triangles[3 * s + k]]);
    const ys = [0, 1, 2].map((k) => xy[2 * triangles[3 * s + k] + 1]);
    const overlaps = (t: number) => t !== s && !areSeparate(xy, cornersOf(s), cornersOf(t), mesh.tolerance);
    const [t] = triangleBoxes(mesh).search(
      Math.min(...xs),
      Math.min(...ys),
      Math.max(...xs),
      Math.max(...ys),
      overlaps,
    );
    if (t !== undefined) return [s, t];
  }
  return undefined;
}

/** One loop that never meets itself bounds a region that is covered once, which spares indexing every triangle. */
function suspectEdges(mesh: Triangulation, edges: Int32Array): Iterable<number> {
  const { xy, triangles } = mesh;
  const endOf = new Map(Array.from(edges, (h) => [triangles[h], triangles[nextEdge(h)]]));
  if (endOf.size < edges.length) return edges;
  let loopLength = 1;
  const first = triangles[edges[0]];
  for (let v = endOf.get(first); v !== first && v !== undefined; v = endOf.get(v)) loopLength++;
  if (loopLength < edges.length) return edges;

  return edges.filter((h) => {
    const a = triangles[h];
    const b = triangles[nextEdge(h)];
    const meets = (i: number) => {
      const c = triangles[edges[i]];
      const d = triangles[nextEdge(edges[i])];
      if (c === a || c === b || d === a) return false;
      return (
        doubleArea(xy, a, b, c) * doubleArea(xy, a, b, d) <= 0 && doubleArea(xy, c, d, a) * doubleArea(xy, c, d, b) <= 0
      );
    };
    const [x0, x1] = [Math.min(xy[2 * a], xy[2 * b]), Math.max(xy[2 * a], xy[2 * b])];
    const [y0, y1] = [Math.min(xy[2 * a + 1], xy[2 * b + 1]), Math.max(xy[2 * a + 1], xy[2 * b + 1])];
    return boundaryBoxes(mesh).search(x0, y0, x1, y1, meets).length > 0;
  });
}

/** Whether all of one triangle lies beyond an edge of the other, to within the tolerance. */
export function areSeparate(xy: Float64Array, first: Int32Array, second: Int32Array, tolerance: number): boolean {
  const isBeyond = (own: Int32Array, other: Int32Array) =>
    own.some((a, k) => {
      const b = own[nextEdge(k)];
      const margin = tolerance * distanceBetween(xy, a, b);
      return other.every((v) => doubleArea(xy, a, b, v) <= margin);
    });
  return isBeyond(first, second) || isBeyond(second, first);
}
