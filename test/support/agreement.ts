import { rangeOf } from './points.ts';

/**
 * The worst disagreement of f32 results with f64 ones, beyond the rounding of the number itself,
 * as a share of the range.
 * It is infinite if they differ on what is inside, or if nothing is. This file runs in a page too.
 */
export function disagreement(gpu, cpu, [low, high] = rangeOf(cpu)) {
  let worst = gpu.length === cpu.length && low <= high ? 0 : Infinity;
  for (let n = 0; n < cpu.length; n++) {
    if (Number.isNaN(gpu[n]) !== Number.isNaN(cpu[n])) return Infinity;
    const excess = Math.abs(gpu[n] - cpu[n]) - 2 ** -24 * Math.abs(cpu[n]);
    if (excess > worst) worst = excess;
  }
  return worst === 0 ? 0 : worst / (high - low);
}
