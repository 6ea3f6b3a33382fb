// The gradient limiter. Where the data are rough, each fitted gradient is blended with the one of least bending energy,
// and then scaled down until it predicts little more than the range of the values in its star.

import { newArray, runPass } from '../core/passes.ts';
import { vertexNeighbours } from '../mesh/adjacency.ts';
import type { Groups } from '../mesh/computed.ts';
import { distanceBetween } from '../mesh/triangulation.ts';
import type { Judged } from './derivatives.ts';
import { limiterFactor } from './limiter-factor.ts';

/**
 * The fit has the weight 1 / (1 + (roughness / EVEN_ROUGHNESS)³) in the blend. A lower value damps noise sooner, and
 * costs accuracy on smooth data that are coarsely sampled.
 */
export const EVEN_ROUGHNESS = 0.05;
/** Below this, least bending would have a share under 1/1000, and the fit stands as it is. */
export const SMOOTH = EVEN_ROUGHNESS / 10;
export const SWEEPS = 3;
/**
 * Along every edge e, |gradient · e| <= REACH (1 + LENIENT_ROUGHNESS / roughness) × the range of the values in the
 * star. A smaller reach overshoots less, and flattens true peaks more.
 */
export const REACH = 1;
/** The limit doubles at this roughness, and grows without bound as the data get smoother. */
export const LENIENT_ROUGHNESS = 0.08;
/** Added to the square of an edge's length, in mean edge lengths, to cap its weight in the least bending. */
export const SHORT_EDGE = 1e-3;
/** Flattens the slope in a direction that no edge spans. */
export const SLOPE_DAMPING = 1e-3;

/** Adjusts the fitted gradients in place where the data are rough. Returns the function that puts them back. */
export function limitRoughGradients(judged: Judged): () => void {
  const { gradients, roughness } = judged;
  let count = 0;
  for (let v = 0; v < roughness.length; v++) if (roughness[v] > SMOOTH) count++;
  const rough = newArray(Int32Array, count);
  const [fitted, next] = [0, 1].map(() => newArray(Float64Array, 2 * count));
  for (let v = 0, r = 0; r < count; v++) {
    if (!(roughness[v] > SMOOTH)) continue;
    fitted[2 * r] = gradients[2 * v];
    fitted[2 * r + 1] = gradients[2 * v + 1];
    rough[r++] = v;
  }
  const take = (from: Float64Array) => {
    for (let r = 0; r < count; r++) {
      gradients[2 * rough[r]] = from[2 * r];
      gradients[2 * rough[r] + 1] = from[2 * r + 1];
    }
  };
  // These are Jacobi sweeps: each reads only the one before, so the order of the vertices cannot matter.
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    runPass(blendAndLimit, { ...judged, rough, fitted, next }, count);
    take(next);
  }
  return () => take(fitted);
}

/** `fitted` and `next` have a gradient for each of the `rough` vertices. */
export function blendAndLimit(
  input: Judged & { rough: Int32Array; fitted: Float64Array; next: Float64Array },
  first: number,
  end: number,
): void {
  const { mesh, values, gradients, roughness, rough, fitted, next } = input;
  const neighbours = vertexNeighbours(mesh);
  // A gradient, and a Hessian that stays zero.
  const jet = new Float64Array(5);
  for (let r = first; r < end; r++) {
    const v = rough[r];
    const ratio = roughness[v] / EVEN_ROUGHNESS;
    const fitShare = 1 / (1 + ratio * ratio * ratio);
    leastBending(mesh.xy, neighbours, values, gradients, v, jet);
    jet[0] += fitShare * (fitted[2 * r] - jet[0]);
    jet[1] += fitShare * (fitted[2 * r + 1] - jet[1]);
    const reach = REACH * (1 + LENIENT_ROUGHNESS / roughness[v]);
    const share = limiterFactor(mesh.xy, neighbours, values, v, jet, reach);
    next[2 * r] = share * jet[0];
    next[2 * r + 1] = share * jet[1];
  }
}

/**
 * Writes the gradient at v that minimises the sum of ∫ s''² over the cubics along its edges, with their far ends fixed.
 * After Nielson, "A method for interpolating scattered data based upon a minimum norm network", except that an edge's
 * weight 1 / length³ is capped, so that a very short edge cannot dominate.
 */
function leastBending(
  xy: Float64Array,
  { starts, members }: Groups,
  values: Float64Array,
  gradients: Float64Array,
  v: number,
  out: Float64Array,
): void {
  let lengths = 0;
  for (let i = starts[v]; i < starts[v + 1]; i++) lengths += distanceBetween(xy, v, members[i]);
  const scale = (starts[v + 1] - starts[v]) / lengths;
  let xx = 0;
  let cross = 0;
  let yy = 0;
  let xRise = 0;
  let yRise = 0;
  for (let i = starts[v]; i < starts[v + 1]; i++) {
    const n = members[i];
    const ex = (xy[2 * n] - xy[2 * v]) * scale;
    const ey = (xy[2 * n + 1] - xy[2 * v + 1]) * scale;
    const square = ex * ex + ey * ey + SHORT_EDGE;
    const weight = 1 / (square * Math.sqrt(square));
    const rise = 1.5 * (values[n] - values[v]) * scale - 0.5 * (gradients[2 * n] * ex + gradients[2 * n + 1] * ey);
    xx += weight * ex * ex;
    cross += weight * ex * ey;
    yy += weight * ey * ey;
    xRise += weight * ex * rise;
    yRise += weight * ey * rise;
  }
  const damping = SLOPE_DAMPING * (xx + yy);
  const determinant = (xx + damping) * (yy + damping) - cross * cross;
  out[0] = ((yy + damping) * xRise - cross * yRise) / determinant;
  out[1] = ((xx + damping) * yRise - cross * xRise) / determinant;
}
