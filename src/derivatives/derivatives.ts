/** Flat [dx, dy] and [dxx, dxy, dyy] for each vertex. `hessians` is empty unless order 2 was asked for. */
export interface Derivatives {
  readonly gradients: Float64Array;
  readonly hessians: Float64Array;
}
