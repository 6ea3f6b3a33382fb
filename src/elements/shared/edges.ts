// The directions in which elements differentiate at the edges of a triangle.
import { NONE, previousEdge, type Triangulation } from '../../mesh/triangulation.ts';
import type { Centre } from './centres.ts';

/** Numbers for each edge. */
export const EDGE_STRIDE = 5;
/** The edge's vector. */
export const ALONG_X = 0;
export const ALONG_Y = 1;
/** The vector from its midpoint to the triangle's centre. */
export const INWARD_X = 2;
export const INWARD_Y = 3;
/** With e for the edge's vector, inward = slant e + d, where d lies in the direction that crosses the edge. */
export const SLANT = 4;

const beyond = new Float64Array(3);

/**
 * Writes triangle t's `centre` to `weights`, and describes the edge from corner k to the next, from
 * `edges[EDGE_STRIDE * k]`. Edges are crossed at a right angle, or else `betweenCentres` of the triangles on their sides.
 */
export function writeEdges(
  { xy, triangles, twins }: Triangulation,
  t: number,
  centre: Centre,
  betweenCentres: boolean,
  weights: Float64Array,
  edges: Float64Array,
): void {
  centre(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], weights);
  for (let k = 0, next = 1, last = 2, at = 0; k < 3; next = last, last = k++, at += EDGE_STRIDE) {
    const a = triangles[3 * t + k];
    const b = triangles[3 * t + next];
    const c = triangles[3 * t + last];
    const x = xy[2 * a];
    const y = xy[2 * a + 1];
    const ex = xy[2 * b] - x;
    const ey = xy[2 * b + 1] - y;
    const inX = (weights[next] - 0.5) * ex + weights[last] * (xy[2 * c] - x);
    const inY = (weights[next] - 0.5) * ey + weights[last] * (xy[2 * c + 1] - y);
    let slant = 0;
    if (!betweenCentres) slant = (inX * ex + inY * ey) / (ex * ex + ey * ey);
    else if (twins[3 * t + k] !== NONE) {
      const far = triangles[previousEdge(twins[3 * t + k])];
      centre(xy, a, far, b, beyond);
      const dx = (beyond[2] - 0.5) * ex + beyond[1] * (xy[2 * far] - x) - inX;
      const dy = (beyond[2] - 0.5) * ey + beyond[1] * (xy[2 * far + 1] - y) - inY;
      slant = (inX * dy - inY * dx) / (ex * dy - ey * dx);
    }
    edges[at + ALONG_X] = ex;
    edges[at + ALONG_Y] = ey;
    edges[at + INWARD_X] = inX;
    edges[at + INWARD_Y] = inY;
    edges[at + SLANT] = slant;
  }
}
