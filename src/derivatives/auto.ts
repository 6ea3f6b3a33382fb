import { extremesOf } from '../core/numbers.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import type { Derivatives } from './derivatives.ts';
import { fittedGradients } from './fitted-gradients.ts';
import { limitRoughGradients } from './gradient-limiter.ts';
import { correctByQuinticFit } from './quintic-fit.ts';
import { markOvershootAsRough, measureRoughness } from './roughness.ts';
import { starHessians } from './star-hessians.ts';

/**
 * Limiting one end of an edge can make the other overshoot, so the test is repeated. Each round is a pass over the
 * mesh.
 */
export const MAX_ROUNDS = 2;

/** The default estimator: a local cubic fit where the data are smooth, and a gradient limiter where they are rough. */
export function estimateAuto(mesh: Triangulation, values: Float64Array, order: 1 | 2): Derivatives {
  const gradients = fittedGradients(mesh, values);
  const judged = { mesh, values, gradients, roughness: measureRoughness({ mesh, values, gradients }) };
  const extremes = extremesOf(values);
  let undo = limitRoughGradients(judged);
  for (let round = 0; round < MAX_ROUNDS && markOvershootAsRough(judged, extremes); round++) {
    undo();
    undo = limitRoughGradients(judged);
  }
  if (order === 1) return { gradients, hessians: new Float64Array(0) };
  const hessians = starHessians(judged);
  correctByQuinticFit({ ...judged, hessians });
  return { gradients, hessians };
}
