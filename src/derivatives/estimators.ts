import type { Triangulation } from '../mesh/triangulation.ts';
import { estimateAuto } from './auto.ts';
import type { Derivatives } from './derivatives.ts';
import { leastEnergyGradients } from './minimum-energy.ts';
import { estimateQuadratic } from './quadratic.ts';

/** It may leave the Hessians empty, to be estimated from its gradients. */
type Estimator = (mesh: Triangulation, values: Float64Array, order: 1 | 2) => Derivatives;

export type EstimatorName = 'auto' | 'quadratic' | 'minimum-energy';

const ESTIMATORS: Record<EstimatorName, Estimator> = {
  auto: estimateAuto,
  quadratic: estimateQuadratic,
  'minimum-energy': (mesh, values) => ({
    gradients: leastEnergyGradients(mesh, values),
    hessians: new Float64Array(0),
  }),
};

export const ESTIMATOR_NAMES = Object.keys(ESTIMATORS) as EstimatorName[];

/** The derivatives up to an order, from the values and from the gradients if there are any. */
export function estimateDerivatives(
  name: EstimatorName,
  mesh: Triangulation,
  values: Float64Array,
  order: 1 | 2,
  given?: Float64Array,
): Derivatives {
  const estimate = ESTIMATORS[name];
  const found = given ? { gradients: given, hessians: new Float64Array(0) } : estimate(mesh, values, order);
  if (order === 1 || found.hessians.length > 0) return found;
  // The Hessian is the gradient of the gradient, made symmetric.
  const { gradients } = found;
  const [ofX, ofY] = [0, 1].map(
    (axis) =>
      estimate(
        mesh,
        values.map((_, v) => gradients[2 * v + axis]),
        order,
      ).gradients,
  );
  const hessians = new Float64Array(3 * values.length);
  for (let v = 0; v < values.length; v++) {
    hessians[3 * v] = ofX[2 * v];
    hessians[3 * v + 1] = (ofX[2 * v + 1] + ofY[2 * v]) / 2;
    hessians[3 * v + 2] = ofY[2 * v + 1];
  }
  return { gradients, hessians };
}
