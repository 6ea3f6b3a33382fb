// Six quadratics round the incentre, C1 throughout.
// See Enrique García, "Interpolación bidimensional sobre triangulaciones", section 4.5.

import type { Triangulation } from '../mesh/triangulation.ts';
import { CENTRE_V, CENTRE_W, EDGE0_V, EDGE1_V, EDGE1_W, EDGE2_W, SIX_SPLIT } from '../patches/split.ts';
import type { Element, Field } from './element.ts';
import { incentre } from './shared/centres.ts';
import { ALONG_X, ALONG_Y, EDGE_STRIDE, INWARD_X, INWARD_Y, SLANT, writeEdges } from './shared/edges.ts';
import { C002, C011, C020, C101, C110, C200 } from './shared/quadratic-indices.ts';

const PIECE = 6;
/** Keeps rounding from flattening a piece altogether. */
const LEAST_SHARE = 1e-12;

const weights = new Float64Array(3);
const edges = new Float64Array(3 * EDGE_STRIDE);

/** How far along edge k the segment between the incentres crosses it. On the boundary, half way. */
function crossing(k: number): number {
  return Math.min(Math.max(0.5 + edges[EDGE_STRIDE * k + SLANT], LEAST_SHARE), 1 - LEAST_SHARE);
}

function placeAtIncentres(mesh: Triangulation, t: number, points: Float64Array): void {
  writeEdges(mesh, t, incentre, true, weights, edges);
  points[CENTRE_V] = weights[1];
  points[CENTRE_W] = weights[2];
  points[EDGE0_V] = crossing(0);
  points[EDGE1_V] = 1 - crossing(1);
  points[EDGE1_W] = crossing(1);
  points[EDGE2_W] = 1 - crossing(2);
}

/** The coefficients next to a corner lie in its tangent plane, and all others are means of those. */
function fill({ mesh, values, gradients }: Field, t: number, c: Float64Array): void {
  writeEdges(mesh, t, incentre, true, weights, edges);
  let middle = 0;
  for (let k = 0, last = 2; k < 3; last = k++) {
    const a = mesh.triangles[3 * t + k];
    const dx = gradients[2 * a];
    const dy = gradients[2 * a + 1];
    const out = EDGE_STRIDE * k;
    const back = EDGE_STRIDE * last;
    const after = 2 * PIECE * k;
    const before = 2 * PIECE * last + PIECE;
    const slope = dx * edges[out + ALONG_X] + dy * edges[out + ALONG_Y];
    const backSlope = dx * edges[back + ALONG_X] + dy * edges[back + ALONG_Y];
    const spoke = values[a] + 0.25 * slope + 0.5 * (dx * edges[out + INWARD_X] + dy * edges[out + INWARD_Y]);
    c[after + C200] = c[before + C020] = values[a];
    c[after + C110] = values[a] + 0.5 * crossing(k) * slope;
    c[before + C110] = values[a] - 0.5 * (1 - crossing(last)) * backSlope;
    c[after + C101] = c[before + C011] = spoke;
    middle += weights[k] * spoke;
  }
  for (let k = 0, first = 0, second = PIECE; k < 3; k++, first += 2 * PIECE, second += 2 * PIECE) {
    const share = crossing(k);
    c[first + C020] = c[second + C200] = c[first + C110] + share * (c[second + C110] - c[first + C110]);
    c[first + C011] = c[second + C101] = c[first + C101] + share * (c[second + C011] - c[first + C101]);
    c[first + C002] = c[second + C002] = middle;
  }
}

export const powellSabin: Element = {
  order: 1,
  patches: (field) => ({
    degree: 2,
    split: SIX_SPLIT,
    write: (t, out) => fill(field, t, out),
    placeSplit: placeAtIncentres,
  }),
};
