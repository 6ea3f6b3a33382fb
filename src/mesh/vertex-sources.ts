import type { Sites } from './sites.ts';

/** Where the vertices of a shaped mesh get their data. Sites outside the domain lend theirs to added vertices. */
export interface VertexSources {
  /** All the sites, of the user's points alone. A masked site has no point. */
  readonly sites: Sites;
  /** Each vertex's number in the untrimmed mesh. The added vertices come last. */
  readonly origins: Int32Array;
  /** One for each added vertex. */
  readonly stencils: readonly Stencil[];
}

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
