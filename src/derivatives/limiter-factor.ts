import type { Groups } from '../mesh/computed.ts';

/**
 * The largest factor, up to 1, by which the derivatives [dx, dy, dxx, dxy, dyy] at v can be scaled so that on each of
 * its edges e, |g · e| + |eᵀ H e| / 2 <= `reach` × the range of the values in its star.
 */
export function limiterFactor(
  xy: Float64Array,
  { starts, members }: Groups,
  values: Float64Array,
  v: number,
  jet: Float64Array,
  reach: number,
): number {
  let low = values[v];
  let high = low;
  let predicted = 0;
  for (let i = starts[v], end = starts[v + 1]; i < end; i++) {
    const n = members[i];
    const x = xy[2 * n] - xy[2 * v];
    const y = xy[2 * n + 1] - xy[2 * v + 1];
    const bend = x * (0.5 * jet[2] * x + jet[3] * y) + 0.5 * jet[4] * y * y;
    predicted = Math.max(predicted, Math.abs(jet[0] * x + jet[1] * y) + Math.abs(bend));
    low = Math.min(low, values[n]);
    high = Math.max(high, values[n]);
  }
  const allowed = reach * (high - low);
  return predicted > allowed ? allowed / predicted : 1;
}
