// A triangle's quintic boundary curves and cross-boundary derivatives, from the values, gradients and Hessians at its
// corners.
import { NONE, nextEdge } from '../../mesh/triangulation.ts';
import type { Field } from '../element.ts';
import { centroid } from './centres.ts';
import { EDGE_STRIDE, writeEdges } from './edges.ts';
import { QUINTIC_STRIDE, QuinticEdge } from './quintic-edge.ts';

/** The rows of B-coefficients that an element needs along each edge, on the triangle of that edge and an apex. */
export interface EdgeRows {
  /** The apex's weights on the edge's start, its end and the opposite corner. */
  readonly apex: readonly [number, number, number];
  /** The highest order of derivative that is continuous across the edge. */
  readonly smoothness: 1 | 2;
}

const weights = new Float64Array(3);
const edges = new Float64Array(3 * EDGE_STRIDE);
const edge = new QuinticEdge();

/** Writes the rows up to the shape's smoothness, for the edge that leaves corner k, from `edgeData[QUINTIC_STRIDE * k]`. */
export function writeQuinticEdgeData(
  field: Field,
  t: number,
  { apex, smoothness }: EdgeRows,
  edgeData: Float64Array,
): void {
  const { mesh, edgeRule } = field;
  writeEdges(mesh, t, centroid, edgeRule === 'neighbour', weights, edges);
  for (let k = 0, h = 3 * t, at = 0; k < 3; k++, h++, at += QUINTIC_STRIDE) {
    const a = mesh.triangles[h];
    const b = mesh.triangles[nextEdge(h)];
    edge.setEdge(edges, EDGE_STRIDE * k, apex);
    edge.readEnd(field, a, 0, edgeData, at);
    edge.readEnd(field, b, 1, edgeData, at);
    edge.reduceFirst(edgeData, at);
    const isBalanced = smoothness === 2 && edgeRule === 'neighbour' && mesh.twins[h] !== NONE;
    if (isBalanced) edge.balanceFirst(mesh, h);
    if (typeof edgeRule !== 'string') edge.matchFirst(field, a, b, edgeRule, smoothness === 1 ? h : 3 * h + 1);
    edge.writeSecondRow(edgeData, at);
    if (smoothness === 1) continue;
    edge.reduceSecond(edgeData, at, isBalanced);
    if (typeof edgeRule !== 'string') edge.matchSecond(field, a, b, edgeRule, 3 * h);
    edge.writeThirdRow(edgeData, at);
  }
}
