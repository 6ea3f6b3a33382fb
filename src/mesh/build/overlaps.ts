import { boundaryEdges, boundaryWalks } from '../adjacency.ts';
import { boundaryTreeOf, boxesOfLoops, edgesAlong } from '../search/boundary-tree.ts';
import { indexBoxes, searchBoxes } from '../search/box-tree.ts';
import { indexTriangles } from '../search/triangle-index.ts';
import { distanceBetween, doubleArea, nextEdge, type Triangulation, triangleOf } from '../triangulation.ts';

/**
 * Two triangles that overlap without sharing an edge, if there are any. Where counter-clockwise triangles cover a
 * region twice, that region is bounded by boundary edges, so only the triangles on the boundary need testing.
 */
export function findOverlap(mesh: Triangulation): [number, number] | undefined {
  const suspect = suspectEdges(mesh);
  if (suspect.length === 0) return undefined;
  const index = indexTriangles(mesh);
  const { xy, triangles } = mesh;
  const cornersOf = (t: number) => triangles.subarray(3 * t, 3 * t + 3);
  for (const h of suspect) {
    const s = triangleOf(h);
    const xs = [0, 1, 2].map((k) => xy[2 * triangles[3 * s + k]]);
    const ys = [0, 1, 2].map((k) => xy[2 * triangles[3 * s + k] + 1]);
    const overlaps = (t: number) => t !== s && !areSeparate(xy, cornersOf(s), cornersOf(t), mesh.tolerance);
    const [t] = searchBoxes(index, Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys), overlaps);
    if (t !== undefined) return [s, t];
  }
  return undefined;
}

/**
 * The outline of a region that is covered twice either has a corner where the boundary meets itself, or is the whole
 * outline of one component within another. So it is enough to test the edges that meet others, and one edge of each
 * such component.
 */
function suspectEdges(mesh: Triangulation): number[] {
  const { xy, triangles } = mesh;
  const tree = boundaryTreeOf(mesh);
  const departures = new Int32Array(xy.length / 2);
  for (const h of boundaryEdges(mesh)) departures[triangles[h]]++;
  const meetsAnother = (h: number) => {
    const a = triangles[h];
    const b = triangles[nextEdge(h)];
    const meets = (other: number) => {
      const c = triangles[other];
      const d = triangles[nextEdge(other)];
      return c !== a && c !== b && d !== a && straddles(mesh, a, b, c, d) && straddles(mesh, c, d, a, b);
    };
    return departures[a] > 1 || departures[b] > 1 || edgesAlong(tree, mesh, a, b, meets).length > 0;
  };
  return [...boundaryEdges(mesh).filter(meetsAnother), ...innerIslands(mesh)];
}

/** One half-edge of each counter-clockwise loop whose box lies within that of another. */
function innerIslands(mesh: Triangulation): number[] {
  const { xy, triangles } = mesh;
  const areaOf = (loop: number[]) =>
    loop.reduce((sum, h) => sum + doubleArea(xy, triangles[loop[0]], triangles[h], triangles[nextEdge(h)]), 0);
  const outlines = boundaryWalks(mesh).filter((loop) => areaOf(loop) >= 0);
  const boxes = boxesOfLoops(mesh, outlines);
  const index = indexBoxes(boxes);
  return outlines.flatMap(([h], n) => {
    const [x0, y0, x1, y1] = boxes.subarray(4 * n, 4 * n + 4);
    // Searching with min and max swapped finds the boxes that contain this one, which include itself.
    return searchBoxes(index, x1, y1, x0, y0).length > 1 ? h : [];
  });
}

/** Whether the segment from c to d touches the line through a and b, and is not clear of that segment along it. */
function straddles({ xy }: Triangulation, a: number, b: number, c: number, d: number): boolean {
  const isBeyond = (k: number) => Math.min(xy[2 * c + k], xy[2 * d + k]) > Math.max(xy[2 * a + k], xy[2 * b + k]);
  return doubleArea(xy, a, b, c) * doubleArea(xy, a, b, d) <= 0 && !isBeyond(0) && !isBeyond(1);
}

/** The separating-axis test: whether all of one triangle lies beyond an edge of the other, to within the tolerance. */
export function areSeparate(xy: Float64Array, first: Int32Array, second: Int32Array, tolerance: number): boolean {
  const isBeyond = (own: Int32Array, other: Int32Array) =>
    own.some((a, k) => {
      const b = own[nextEdge(k)];
      const margin = tolerance * distanceBetween(xy, a, b);
      return other.every((v) => doubleArea(xy, a, b, v) <= margin);
    });
  return isBeyond(first, second) || isBeyond(second, first);
}
