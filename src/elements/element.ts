import type { Triangulation } from '../mesh/triangulation.ts';
import type { Patches } from './patches.ts';

/**
 * Where the derivative across an edge comes from.
 * - `'normal'`: the normal derivative has its degree lowered along the edge. This is the textbook rule.
 * - `'neighbour'`: so has the derivative toward the next triangle's centre, which stays tame on thin triangles.
 * - A function: it writes the exact [f, fx, fy, fxx, fxy, fyy] at a point.
 */
export type EdgeRule = 'normal' | 'neighbour' | ((x: number, y: number, jet: Float64Array) => void);

/** The data at a mesh's vertices. Derivatives beyond the element's order may be empty. */
export interface Field {
  readonly mesh: Triangulation;
  readonly values: Float64Array;
  readonly gradients: Float64Array;
  readonly hessians: Float64Array;
  readonly edgeRule: EdgeRule;
}

/** A way to fill triangles with polynomials. Nothing downstream of `patches` knows which element it was. */
export interface Element {
  /** The highest order of derivative that it reads at a vertex. */
  readonly order: 0 | 1 | 2;
  patches(field: Field): Patches;
}
