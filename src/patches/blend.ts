// The rational term of a blended cubic: 6 u v w (d0 u² v² + d1 v² w² + d2 w² u²) / (a0 u² v² + a1 v² w² + a2 w² u²).
// At a corner it and its gradient tend to 0. Its Hessian there is bounded but has no limit, and is taken as 0.

/** After the cubic's own coefficients come the offsets d, and then the weights a. */
export const BLEND_OFFSETS = 10;
export const BLEND_WEIGHTS = 13;
export const BLEND_LENGTH = 6;

/** A denominator below this means a corner. */
const CORNER = 1e-60;

export function blendValue(c: Float64Array, v: number, w: number): number {
  const u = 1 - v - w;
  const first = u * u * v * v;
  const second = v * v * w * w;
  const third = w * w * u * u;
  const sum = c[BLEND_WEIGHTS] * first + c[BLEND_WEIGHTS + 1] * second + c[BLEND_WEIGHTS + 2] * third;
  if (sum < CORNER) return 0;
  return (
    (6 * u * v * w * (c[BLEND_OFFSETS] * first + c[BLEND_OFFSETS + 1] * second + c[BLEND_OFFSETS + 2] * third)) / sum
  );
}

const above = new Float64Array(6);
const below = new Float64Array(6);

/** The jet of d0 u² v² + d1 v² w² + d2 w² u². */
function writeSquares(d: Float64Array, at: number, v: number, w: number, jet: Float64Array): void {
  const u = 1 - v - w;
  const byU = d[at] * v * v + d[at + 2] * w * w;
  const byV = d[at] * u * u + d[at + 1] * w * w;
  const byW = d[at + 1] * v * v + d[at + 2] * u * u;
  const uv = 4 * d[at] * u * v;
  const vw = 4 * d[at + 1] * v * w;
  const wu = 4 * d[at + 2] * w * u;
  jet[0] = (u * u * byU + v * v * byV + w * w * byW) / 2;
  jet[1] = 2 * (v * byV - u * byU);
  jet[2] = 2 * (w * byW - u * byU);
  jet[3] = 2 * (byU + byV - uv);
  jet[4] = 2 * byU + vw - uv - wu;
  jet[5] = 2 * (byU + byW - wu);
}

/** Adds the term to a jet [p, p_v, p_w, p_vv, p_vw, p_ww]. */
export function addBlendJet(c: Float64Array, v: number, w: number, jet: Float64Array): void {
  writeSquares(c, BLEND_WEIGHTS, v, w, below);
  if (below[0] < CORNER) return;
  writeSquares(c, BLEND_OFFSETS, v, w, above);
  const q = above[0] / below[0];
  const qv = (above[1] - q * below[1]) / below[0];
  const qw = (above[2] - q * below[2]) / below[0];
  const qvv = (above[3] - q * below[3] - 2 * qv * below[1]) / below[0];
  const qvw = (above[4] - q * below[4] - qv * below[2] - qw * below[1]) / below[0];
  const qww = (above[5] - q * below[5] - 2 * qw * below[2]) / below[0];
  const u = 1 - v - w;
  const p = 6 * u * v * w;
  const pv = 6 * w * (u - v);
  const pw = 6 * v * (u - w);
  jet[0] += p * q;
  jet[1] += pv * q + p * qv;
  jet[2] += pw * q + p * qw;
  jet[3] += -12 * w * q + 2 * pv * qv + p * qvv;
  jet[4] += 6 * (u - v - w) * q + pv * qw + pw * qv + p * qvw;
  jet[5] += -12 * v * q + 2 * pw * qw + p * qww;
}
