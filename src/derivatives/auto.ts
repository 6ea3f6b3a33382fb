import type { Triangulation } from '../mesh/triangulation.ts';
import { fittedGradients } from './fitted-gradients.ts';
import { measureRoughness } from './roughness.ts';
import { tameGradients } from './taming.ts';

/** The default estimator: a local cubic fit where the data are smooth, and tamed gradients where they are not. */
export function estimateAuto(mesh: Triangulation, values: Float64Array) {
  const gradients = fittedGradients(mesh, values);
  tameGradients(mesh, values, gradients, measureRoughness(mesh, values, gradients));
  return { gradients, hessians: new Float64Array(0) };
}
