// The cubic curves round a triangle and the slopes across them, from values and gradients at its corners.
import { NONE, previousEdge } from '../mesh/triangulation.ts';
import type { Centre } from './centres.ts';
import type { Field } from './element.ts';

/** Numbers for each edge in a rim. */
export const RIM_STRIDE = 4;

const jet = new Float64Array(6);
const beyond = new Float64Array(3);

/**
 * Writes the triangle's `centre` to `weights`, and for the edge from corner k to the next, from `rim[RIM_STRIDE * k]`:
 * the first three B-coefficients of its cubic, then its bulge. The bulge is by how much the derivative at the midpoint,
 * along the vector from there to the centre, exceeds the mean of that derivative at the two ends.
 */
export function writeCubicRim(field: Field, t: number, centre: Centre, weights: Float64Array, rim: Float64Array): void {
  const { values, gradients, edgeRule } = field;
  const { xy, triangles, twins } = field.mesh;
  centre(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], weights);
  for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
    const a = triangles[3 * t + k];
    const b = triangles[3 * t + next];
    const c = triangles[3 * t + last];
    const x = xy[2 * a];
    const y = xy[2 * a + 1];
    const ex = xy[2 * b] - x;
    const ey = xy[2 * b + 1] - y;
    const startSlope = gradients[2 * a] * ex + gradients[2 * a + 1] * ey;
    const endSlope = gradients[2 * b] * ex + gradients[2 * b + 1] * ey;
    rim[RIM_STRIDE * k] = values[a];
    rim[RIM_STRIDE * k + 1] = values[a] + startSlope * (1 / 3);
    rim[RIM_STRIDE * k + 2] = values[b] - endSlope * (1 / 3);

    const inX = (weights[next] - 0.5) * ex + weights[last] * (xy[2 * c] - x);
    const inY = (weights[next] - 0.5) * ey + weights[last] * (xy[2 * c + 1] - y);
    // A rule forbids any bulge in one direction, which leaves a share of the bulge along the edge.
    const bulgeAlong = 1.5 * (values[b] - values[a]) - 0.75 * (startSlope + endSlope);
    let bulge = 0;
    if (edgeRule === 'normal') {
      bulge = (bulgeAlong * (inX * ex + inY * ey)) / (ex * ex + ey * ey);
    } else if (edgeRule !== 'neighbour') {
      edgeRule(x + 0.5 * ex, y + 0.5 * ey, jet);
      bulge =
        (jet[1] - 0.5 * (gradients[2 * a] + gradients[2 * b])) * inX +
        (jet[2] - 0.5 * (gradients[2 * a + 1] + gradients[2 * b + 1])) * inY;
    } else if (twins[3 * t + k] !== NONE) {
      const far = triangles[previousEdge(twins[3 * t + k])];
      centre(xy, a, far, b, beyond);
      const dx = (beyond[2] - 0.5) * ex + beyond[1] * (xy[2 * far] - x) - inX;
      const dy = (beyond[2] - 0.5) * ey + beyond[1] * (xy[2 * far + 1] - y) - inY;
      bulge = (bulgeAlong * (inX * dy - inY * dx)) / (ex * dy - ey * dx);
    }
    rim[RIM_STRIDE * k + 3] = bulge;
  }
}
