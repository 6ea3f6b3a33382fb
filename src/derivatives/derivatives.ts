import type { Triangulation } from '../mesh/triangulation.ts';

/** Flat [dx, dy] and [dxx, dxy, dyy] for each vertex. `hessians` is empty unless order 2 was asked for. */
export interface Derivatives {
  readonly gradients: Float64Array;
  readonly hessians: Float64Array;
}

/** What most of the estimators' passes read. */
export interface Sloped {
  readonly mesh: Triangulation;
  readonly values: Float64Array;
  readonly gradients: Float64Array;
}

/** The same, with how badly the gradients explain the values round each vertex. */
export interface Judged extends Sloped {
  readonly roughness: Float32Array;
}
