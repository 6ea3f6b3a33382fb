import { productError, sumError } from './rounding.ts';

/**
 * Turns values into the divided differences f[x0], f[x0, x1], ... in place. Smooth data cancel almost wholly here,
 * so each entry's rounding error is carried along in the scratch array `low`, which doubles the precision.
 */
export function divideDifferences(x: Float64Array, f: Float64Array, low: Float64Array): void {
  low.fill(0);
  for (let s = 1; s < x.length; s++) {
    for (let k = x.length - 1; k >= s; k--) {
      const rise = f[k] - f[k - 1];
      const riseLow = sumError(f[k], -f[k - 1]) + (low[k] - low[k - 1]);
      const run = x[k] - x[k - s];
      const slope = rise / run;
      const remainder = rise - slope * run - productError(slope, run) + riseLow - slope * sumError(x[k], -x[k - s]);
      // Dekker's splitting overflows near the largest doubles, which then go without a correction.
      const correction = remainder / run || 0;
      f[k] = slope + correction;
      low[k] = sumError(slope, correction);
    }
  }
}
