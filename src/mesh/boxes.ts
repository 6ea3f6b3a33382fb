import { memo } from '../core/memo.ts';
import { boundaryEdges } from './adjacency.ts';
import { treeOfCorners } from './box-tree.ts';
import { nextEdge, type Triangulation } from './triangulation.ts';

/** An R-tree of the triangles, each widened by the tolerance. */
export const triangleBoxes = memo(({ xy, triangles, tolerance }: Triangulation) =>
  treeOfCorners(xy, triangles.length / 3, (t, k) => triangles[3 * t + k], tolerance),
);

/** An R-tree of the boundary edges, numbered as in `boundaryEdges`. */
export const boundaryBoxes = memo((mesh: Triangulation) => {
  const edges = boundaryEdges(mesh);
  const endOf = (i: number, k: number) => mesh.triangles[k ? nextEdge(edges[i]) : edges[i]];
  return treeOfCorners(mesh.xy, edges.length, endOf, mesh.tolerance);
});
