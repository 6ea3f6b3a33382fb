/** The added vertex is the sum of `weights[i]` times the data at `sites[i]`. */
export interface Stencil {
  readonly sites: number[];
  readonly weights: number[];
  /** On breaklines with heights: what each of them gives. The stencil is their mean. */
  readonly lines?: readonly Stencil[];
}

/** Number k of the added vertex, from data that have `stride` numbers for each site. */
export function applyStencil({ sites, weights }: Stencil, data: Float64Array, stride = 1, k = 0): number {
  // Differences from one site keep level data exactly level.
  const base = data[stride * sites[0] + k];
  return base + sites.reduce((sum, site, i) => sum + weights[i] * (data[stride * site + k] - base), 0);
}
