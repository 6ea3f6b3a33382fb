// A triangle's cubic boundary curves and cross-boundary derivatives, from the values and gradients at its corners.

import type { Field } from '../element.ts';
import type { Centre } from './centres.ts';
import { ALONG_X, ALONG_Y, EDGE_STRIDE, INWARD_X, INWARD_Y, SLANT, writeEdges } from './edges.ts';

/** The length of an edge's record. It starts with the value at the edge's start, which is its first B-coefficient. */
export const CUBIC_STRIDE = 4;
/** The two inner B-coefficients of the edge's cubic. */
export const NEAR_START = 1;
export const NEAR_END = 2;
/** The number that fixes the cross-boundary derivative at the midpoint. */
export const CROSS_TERM = 3;

const edges = new Float64Array(3 * EDGE_STRIDE);

/**
 * Writes the triangle's `centre` to `weights`, and a record for the edge from each corner k to the next, from
 * `edgeData[CUBIC_STRIDE * k]`. Its `CROSS_TERM` is the bulge D(1/2) - (D(0) + D(1)) / 2, where D(t) is the derivative,
 * at share t of the edge, along the vector from the edge's midpoint to the centre.
 *
 * With `degree` 2 the bulge suits an edge of two parabolas, which have the cubic's values and slopes at the ends.
 */
export function writeCubicEdgeData(
  field: Field,
  t: number,
  centre: Centre,
  weights: Float64Array,
  edgeData: Float64Array,
  degree: 2 | 3 = 3,
): void {
  const { mesh, values, gradients, edgeRule } = field;
  writeEdges(mesh, t, centre, edgeRule === 'neighbour' || edgeRule === 'incentre', weights, edges);
  for (let k = 0, next = 1, last = 2, at = 0; k < 3; next = last, last = k++, at += EDGE_STRIDE) {
    const a = mesh.triangles[3 * t + k];
    const b = mesh.triangles[3 * t + next];
    const ex = edges[at + ALONG_X];
    const ey = edges[at + ALONG_Y];
    const startSlope = gradients[2 * a] * ex + gradients[2 * a + 1] * ey;
    const endSlope = gradients[2 * b] * ex + gradients[2 * b + 1] * ey;
    edgeData[CUBIC_STRIDE * k] = values[a];
    edgeData[CUBIC_STRIDE * k + NEAR_START] = values[a] + startSlope * (1 / 3);
    edgeData[CUBIC_STRIDE * k + NEAR_END] = values[b] - endSlope * (1 / 3);

    // An edge rule makes the derivative in the crossing direction linear, so the bulge is the slant times that of the
    // derivative along the edge.
    const bulgeAlong = (degree === 3 ? 1.5 : 2) * (values[b] - values[a] - 0.5 * (startSlope + endSlope));
    let bulge = bulgeAlong * edges[at + SLANT];
    if (typeof edgeRule !== 'string') {
      const endsAcross =
        (gradients[2 * a + 1] + gradients[2 * b + 1]) * ex - (gradients[2 * a] + gradients[2 * b]) * ey;
      const height = (ex * edges[at + INWARD_Y] - ey * edges[at + INWARD_X]) / (ex * ex + ey * ey);
      bulge += height * (edgeRule[3 * t + k] - 0.5 * endsAcross);
    }
    edgeData[CUBIC_STRIDE * k + CROSS_TERM] = bulge;
  }
}
