// The cubic curves round a triangle and the slopes across them, from values and gradients at its corners.

import type { Field } from '../element.ts';
import type { Centre } from './centres.ts';
import { ALONG_X, ALONG_Y, EDGE_STRIDE, INWARD_X, INWARD_Y, SLANT, writeEdges } from './edges.ts';

/** Numbers for each edge in a rim. */
export const CUBIC_STRIDE = 4;

const edges = new Float64Array(3 * EDGE_STRIDE);

/**
 * Writes the triangle's `centre` to `weights`, and for the edge from corner k to the next, from `edgeData[CUBIC_STRIDE * k]`:
 * the first three B-coefficients of its cubic, then its bulge. The bulge is by how much the derivative at the midpoint,
 * along the vector from there to the centre, exceeds the mean of that derivative at the two ends.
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
    edgeData[CUBIC_STRIDE * k + 1] = values[a] + startSlope * (1 / 3);
    edgeData[CUBIC_STRIDE * k + 2] = values[b] - endSlope * (1 / 3);

    // A rule forbids any bulge in the direction that crosses the edge, which leaves a share of the bulge along it.
    const bulgeAlong = (degree === 3 ? 1.5 : 2) * (values[b] - values[a] - 0.5 * (startSlope + endSlope));
    let bulge = bulgeAlong * edges[at + SLANT];
    if (typeof edgeRule !== 'string') {
      const endsAcross =
        (gradients[2 * a + 1] + gradients[2 * b + 1]) * ex - (gradients[2 * a] + gradients[2 * b]) * ey;
      const height = (ex * edges[at + INWARD_Y] - ey * edges[at + INWARD_X]) / (ex * ex + ey * ey);
      bulge += height * (edgeRule[3 * t + k] - 0.5 * endsAcross);
    }
    edgeData[CUBIC_STRIDE * k + 3] = bulge;
  }
}
