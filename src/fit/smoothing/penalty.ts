/**
 * The surface f minimises Σ weight (f - value)² plus these multiples of three integrals, in which the domain's extent
 * is 1. All three vanish on a plane.
 */
export interface Penalty {
  /** Of ∫ |∇f - mean ∇f|², as in a membrane. */
  readonly stretching: number;
  /** Of ∫ |∇²f|², as in a thin plate. */
  readonly bending: number;
  /** Of ∫ |∇³f|², the variation of curvature. */
  readonly variation: number;
  /** Whether the two sides of a breakline are free to differ in height. */
  readonly isFaulted: boolean;
}

/**
 * The penalty on a wave, for each unit of area and of mean square height. The fit keeps half of a wave for which this
 * equals the data's weight per unit of area.
 */
export function stiffness({ stretching, bending, variation }: Penalty, wavenumber: number): number {
  const square = wavenumber * wavenumber;
  return square * (stretching + square * (bending + square * variation));
}

export function scaled(penalty: Penalty, factor: number): Penalty {
  const { stretching, bending, variation } = penalty;
  return { ...penalty, stretching: factor * stretching, bending: factor * bending, variation: factor * variation };
}
