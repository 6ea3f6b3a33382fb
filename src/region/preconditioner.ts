import type { Preconditioner } from './lbfgs.ts';
import type { NetSize } from './net.ts';

/**
 * The BPX preconditioner of Bramble, Pasciak and Xu, "Parallel multilevel preconditioners": diagonal scaling by the
 * stiffness, summed over ever coarser nets, so that whole areas of a fine net move in one step. A point of infinite
 * stiffness stays fixed.
 */
export function multilevelPreconditioner([n, m]: NetSize, stiffness: Float64Array): Preconditioner {
  const compliance = stiffness.map((value) => 1 / value);
  if (Math.min(n, m) < 5) {
    return (vector) => {
      for (let k = 0; k < vector.length; k++) vector[k] *= compliance[k >> 1];
    };
  }
  const [columns, rows] = [(n >> 1) + 1, (m >> 1) + 1];
  // Each free point lies at the mean of four coarse points, not all distinct.
  const free = Int32Array.from(stiffness.keys()).filter((point) => compliance[point] > 0);
  const parents = new Int32Array(4 * free.length);
  const coarseStiffness = new Float64Array(columns * rows);
  free.forEach((point, f) => {
    for (let corner = 0; corner < 4; corner++) {
      const parent = ((Math.floor(point / n) + (corner >> 1)) >> 1) * columns + (((point % n) + (corner & 1)) >> 1);
      parents[4 * f + corner] = 2 * parent;
      coarseStiffness[parent] += stiffness[point] / 16;
    }
  });
  for (let k = 0; k < columns * rows; k++) {
    const isOuter = k < columns || k >= columns * (rows - 1) || k % columns === 0 || k % columns === columns - 1;
    if (isOuter) coarseStiffness[k] = Infinity;
  }
  const preconditionCoarse = multilevelPreconditioner([columns, rows], coarseStiffness);
  const coarse = new Float64Array(2 * columns * rows);
  return (vector) => {
    coarse.fill(0);
    for (let k = 0; k < parents.length; k++) {
      coarse[parents[k]] += vector[2 * free[k >> 2]] / 4;
      coarse[parents[k] + 1] += vector[2 * free[k >> 2] + 1] / 4;
    }
    preconditionCoarse(coarse);
    for (let k = 0; k < vector.length; k++) vector[k] *= compliance[k >> 1];
    for (let k = 0; k < parents.length; k++) {
      vector[2 * free[k >> 2]] += coarse[parents[k]] / 4;
      vector[2 * free[k >> 2] + 1] += coarse[parents[k] + 1] / 4;
    }
  };
}
