import { distanceBetween, doubleArea, NONE, nextEdge, previousEdge, triangleOf } from '../triangulation.ts';

/**
 * Marks for removal the hull triangles that are no higher than the tolerance.
 *
 * Rounding puts the sites of a straight border just inside the hull. The flat triangles over them would answer queries
 * on that border from distant corners, and not from the sites beside the query.
 */
export function markHullSlivers(xy: Float64Array, triangles: Int32Array, twins: Int32Array, tolerance: number): void {
  const isRemoved = (h: number) => triangles[3 * triangleOf(h)] === NONE;
  const onBoundary = new Uint8Array(xy.length / 2);
  const hull: number[] = [];
  for (let h = triangles.indexOf(NONE); h !== -1; h = triangles.indexOf(NONE, h + 1)) {
    if (twins[twins[h]] !== h || isRemoved(twins[h])) continue;
    hull.push(twins[h]);
    onBoundary[triangles[twins[h]]] = 1;
  }
  const ends = hull.map((h) => [triangles[h], triangles[nextEdge(h)]]);
  hull.forEach((first, i) => {
    const [a, b] = ends[i];
    const flatArea = tolerance * distanceBetween(xy, a, b);
    const exposed = [first];
    for (let h = exposed.pop(); h !== undefined; h = exposed.pop()) {
      const apex = triangles[previousEdge(h)];
      // Sparing triangles whose apex is on the boundary keeps every site in the mesh, and the mesh in one piece.
      if (isRemoved(h) || onBoundary[apex] || doubleArea(xy, a, b, apex) > flatArea) continue;
      onBoundary[apex] = 1;
      triangles[3 * triangleOf(h)] = NONE;
      exposed.push(twins[nextEdge(h)], twins[previousEdge(h)]);
    }
  });
}
