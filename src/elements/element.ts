import type { Triangulation } from '../mesh/triangulation.ts';
import type { Patches } from '../patches/patches.ts';

/**
 * Where the cross-boundary derivatives on an edge come from.
 * - `'normal'`: the normal derivative is taken to be of lower degree along the edge. This is the textbook rule.
 * - `'neighbour'`: the same for the derivative from centre to centre, which overshoots less on thin triangles.
 * - `'incentre'`: the same between incentres, which no needle can make overshoot. For elements that read no Hessian.
 * - An array: the element's `edgeSamples`, for one half-edge after another. They are derivatives along the half-edge's
 *   own vector turned left by a right angle.
 */
export type EdgeRule = 'normal' | 'neighbour' | 'incentre' | Float64Array;

/** All that an element reads, as plain data that can be sent to a worker. Derivatives beyond its order may be empty. */
export interface Field {
  readonly mesh: Triangulation;
  readonly values: Float64Array;
  readonly gradients: Float64Array;
  readonly hessians: Float64Array;
  readonly edgeRule: EdgeRule;
  /** Bounds on the surface. The values are within them, and `limitGradients` has been applied. */
  readonly range?: readonly [min: number, max: number];
  /** For a `tabulated` element: the B-coefficients of one triangle after another. */
  readonly table?: { readonly degree: number; readonly coefficients: Float64Array };
}

/** A normal derivative that is taken from a function, at a share of the way along each edge. */
export type EdgeSample = readonly [at: number, order: 1 | 2];

export const MIDPOINT_SLOPE: readonly EdgeSample[] = [[0.5, 1]];

/** A way to fill triangles with polynomials. Nothing downstream of `patches` knows which element it was. */
export interface Element {
  /** The highest order of derivative that it reads at a vertex. */
  readonly order: 0 | 1 | 2;
  /** In order along the edge, and the same from either end. */
  readonly edgeSamples?: readonly EdgeSample[];
  /** Whether it reads a function's interpolant at the domain points, in `Field.table`. */
  readonly tabulated?: boolean;
  patches(field: Field): Patches;
}
