// Beside a needle, Zhan's element divides an edge at one point for one triangle, and at another for its neighbour.
import { reparametrize } from '../bernstein/blossom.ts';
import { createMesh } from '../mesh/build/create-mesh.ts';
import { sidesOf } from '../mesh/build/subdivision.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { nextEdge, previousEdge, triangleOf } from '../mesh/triangulation.ts';
import type { Patches } from '../patches/patches.ts';

/** Two points that are closer than this share of their edge are one, computed twice. */
export const SAME_POINT = 1e-9;

/** How far along a triangle's edge k lies point p of its split. */
export function shareAlong(points: Float64Array, p: number, k: number): number {
  return k === 2 ? 1 - points[2 * p + 1] : points[2 * p + k];
}

/**
 * Cuts each piece in two where its neighbour's point lies on its side, so that pieces meet edge to edge. `fine` has
 * the pieces of `mesh` with one point on each edge, that of the earlier half-edge; `nets` has their B-coefficients.
 */
export function conformPieces(
  mesh: Mesh,
  { split, placeSplit }: Patches,
  fine: Mesh,
  nets: Float64Array,
): { mesh: Mesh; nets: Float64Array } {
  const { twins } = mesh.triangulation;
  const { outer } = sidesOf(split);
  const starts = split.pieces.flat();
  const points = split.points.slice();
  const shares = new Float64Array(twins.length);
  for (let t = 0; 3 * t < twins.length; t++) {
    placeSplit?.(mesh.triangulation, t, points);
    for (let k = 0; k < 3; k++) shares[3 * t + k] = shareAlong(points, starts[outer[k][1]], k);
  }
  const uneven = twins
    .map((_, h) => h)
    .filter((h) => twins[h] > h && Math.abs(shares[h] + shares[twins[h]] - 1) > SAME_POINT);
  if (uneven.length === 0) return { mesh: fine, nets };

  const size = (3 * nets.length) / fine.triangles.length;
  const xy = Array.from(fine.xy);
  const triangles = Array.from(fine.triangles);
  const cutNets = new Float64Array(nets.length + 2 * size * uneven.length);
  cutNets.set(nets);
  const sidesAlong = (h: number) => outer[h % 3].map((side) => starts.length * triangleOf(h) + side);

  /** Cuts the piece along half-edge h that holds a vertex, which lies `share` of the way along h. */
  const cut = (h: number, vertex: number, share: number) => {
    const isFirst = share < shares[h];
    const side = sidesAlong(h)[isFirst ? 0 : 1];
    const along = isFirst ? share / shares[h] : (share - shares[h]) / (1 - shares[h]);
    const piece = triangleOf(side);
    const net = cutNets.slice(size * piece, size * (piece + 1));
    const netWithVertexAt = (corner: number) => {
      const corners = [1, 0, 0, 0, 1, 0, 0, 0, 1];
      corners[3 * corner + (side % 3)] = 1 - along;
      corners[3 * corner + (nextEdge(side) % 3)] = along;
      corners[3 * corner + (previousEdge(side) % 3)] = 0;
      return reparametrize(net, corners);
    };
    cutNets.set(netWithVertexAt(nextEdge(side) % 3), size * piece);
    cutNets.set(netWithVertexAt(side % 3), (size * triangles.length) / 3);
    triangles.push(...triangles.slice(3 * piece, 3 * piece + 3).with(side % 3, vertex));
    triangles[nextEdge(side)] = vertex;
  };
  for (const h of uneven) {
    const twin = twins[h];
    const [first, second] = sidesAlong(twin);
    const [start, end, earlier] = [triangles[first], triangles[nextEdge(second)], triangles[second]];
    const later = xy.length / 2;
    for (let k = 0; k < 2; k++) xy.push(xy[2 * start + k] + shares[twin] * (xy[2 * end + k] - xy[2 * start + k]));
    triangles[nextEdge(first)] = triangles[second] = later;
    cut(h, later, 1 - shares[twin]);
    cut(twin, earlier, 1 - shares[h]);
  }
  return { mesh: createMesh(xy, triangles), nets: cutNets };
}
