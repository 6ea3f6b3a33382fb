import type { Triangulation } from '../mesh/triangulation.ts';
import { estimateAuto } from './auto.ts';

/** Flat [dx, dy] and [dxx, dxy, dyy] for each vertex. `hessians` is empty unless order 2 was asked for. */
export interface Derivatives {
  readonly gradients: Float64Array;
  readonly hessians: Float64Array;
}

/** Where `gradients` are given, only the Hessians are wanted. */
export type Estimator = (
  mesh: Triangulation,
  values: Float64Array,
  order: 1 | 2,
  gradients?: Float64Array,
) => Derivatives;

export type EstimatorName = 'auto';

export const ESTIMATORS: Record<EstimatorName, Estimator> = {
  auto: estimateAuto,
};

export const ESTIMATOR_NAMES = Object.keys(ESTIMATORS) as EstimatorName[];
