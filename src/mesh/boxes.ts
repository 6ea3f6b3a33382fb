import Flatbush from 'flatbush';
import { memo } from '../core/memo.ts';
import { boundaryEdges } from './adjacency.ts';
import { nextEdge, type Triangulation } from './triangulation.ts';

function addBox(index: Flatbush, { xy, tolerance }: Triangulation, a: number, b: number, c: number): void {
  index.add(
    Math.min(xy[2 * a], xy[2 * b], xy[2 * c]) - tolerance,
    Math.min(xy[2 * a + 1], xy[2 * b + 1], xy[2 * c + 1]) - tolerance,
    Math.max(xy[2 * a], xy[2 * b], xy[2 * c]) + tolerance,
    Math.max(xy[2 * a + 1], xy[2 * b + 1], xy[2 * c + 1]) + tolerance,
  );
}

/** An R-tree of the triangles, each widened by the tolerance. */
export const triangleBoxes = memo((mesh: Triangulation): Flatbush => {
  const { triangles } = mesh;
  const index = new Flatbush(triangles.length / 3);
  for (let h = 0; h < triangles.length; h += 3) addBox(index, mesh, triangles[h], triangles[h + 1], triangles[h + 2]);
  index.finish();
  return index;
});

/** An R-tree of the boundary edges, numbered as in `boundaryEdges`. */
export const boundaryBoxes = memo((mesh: Triangulation): Flatbush => {
  const { triangles } = mesh;
  const edges = boundaryEdges(mesh);
  const index = new Flatbush(edges.length);
  for (const h of edges) addBox(index, mesh, triangles[h], triangles[h], triangles[nextEdge(h)]);
  index.finish();
  return index;
});
