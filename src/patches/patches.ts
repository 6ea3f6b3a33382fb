import { coefficientCount } from '../bernstein/indexing.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { BLEND_LENGTH } from './blend.ts';
import type { Split } from './split.ts';

/**
 * What every method ends in: for each triangle, one polynomial in Bernstein-Bézier form on each piece of its split.
 *
 * Coefficients are made on demand. Most are needed once, and a table for a million points would take half a gigabyte.
 */
export interface Patches {
  readonly degree: number;
  readonly split: Split;
  /** For an unsplit cubic: six more numbers follow its B-coefficients, and add the rational term in blend.ts. */
  readonly blended?: boolean;
  /** Writes triangle t's B-coefficients to the start of `out`, piece after piece. */
  write(t: number, out: Float64Array): void;
  /**
   * For a split whose points differ from triangle to triangle: overwrites a copy of `split.points` with t's.
   * It depends on the mesh alone, so that work done for one function is reused for the next.
   */
  readonly placeSplit?: PlaceSplit;
  /** As in the field. Evaluators clamp their results to the range, against rounding. */
  readonly range?: readonly [min: number, max: number];
  /** Whether the surface goes on outside the mesh, with the value of the nearest boundary point. */
  readonly isExtended?: boolean;
}

export type PlaceSplit = (mesh: Triangulation, t: number, points: Float64Array) => void;

/** How many numbers `write` writes. */
export function patchLength({ degree, split, blended }: Omit<Patches, 'write'>): number {
  return split.pieces.length * coefficientCount(degree) + (blended ? BLEND_LENGTH : 0);
}

/** Writes the coefficients of a run of triangles into a table that has a row for every triangle. */
export function writePatches(patches: Patches, table: Float64Array, first: number, end: number): void {
  const row = new Float64Array(patchLength(patches));
  for (let t = first; t < end; t++) {
    patches.write(t, row);
    table.set(row, t * row.length);
  }
}
