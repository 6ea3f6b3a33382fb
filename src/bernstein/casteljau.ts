// De Casteljau's algorithm on a triangle. The polynomial's coefficients start at c[at]; (u, v, w) are barycentric.
import { coefficientCount } from './indexing.ts';

let scratch = new Float64Array(coefficientCount(10));

/** One step: writes the coefficients of degree - 1 to the start of `out`, which may be `c` itself. */
export function casteljauStep(
  c: Float64Array,
  at: number,
  degree: number,
  u: number,
  v: number,
  w: number,
  out: Float64Array,
): void {
  for (let row = 0, n = 0; row < degree; row++) {
    for (let k = 0; k <= row; k++, n++) out[n] = u * c[at + n] + v * c[at + n + row + 1] + w * c[at + n + row + 2];
  }
}

/** Steps down to a lower degree. The result is in a shared array, which the next call overwrites. */
function reduce(c: Float64Array, at: number, degree: number, target: number, u: number, v: number, w: number) {
  if (scratch.length < coefficientCount(degree)) scratch = new Float64Array(coefficientCount(degree));
  const out = scratch;
  if (degree > target) casteljauStep(c, at, degree, u, v, w, out);
  else for (let n = 0; n < coefficientCount(degree); n++) out[n] = c[at + n];
  for (let d = degree - 1; d > target; d--) casteljauStep(out, 0, d, u, v, w, out);
  return out;
}

function quadratic(c: Float64Array, at: number, u: number, v: number, w: number): number {
  return (
    u * (u * c[at] + 2 * (v * c[at + 1] + w * c[at + 2])) + v * (v * c[at + 3] + 2 * w * c[at + 4]) + w * w * c[at + 5]
  );
}

// biome-ignore format: the coefficients read best as one row
export function cubic(
  u: number, v: number, w: number,
  c300: number, c210: number, c201: number, c120: number, c111: number,
  c102: number, c030: number, c021: number, c012: number, c003: number,
): number {
  return (
    u * (u * (u * c300 + 3 * (v * c210 + w * c201)) + 6 * v * w * c111) +
    v * v * (v * c030 + 3 * (u * c120 + w * c021)) +
    w * w * (w * c003 + 3 * (u * c102 + v * c012))
  );
}

function storedCubic(c: Float64Array, at: number, u: number, v: number, w: number): number {
  return cubic(
    u,
    v,
    w,
    c[at],
    c[at + 1],
    c[at + 2],
    c[at + 3],
    c[at + 4],
    c[at + 5],
    c[at + 6],
    c[at + 7],
    c[at + 8],
    c[at + 9],
  );
}

/** The polynomial's value. The last three steps are written out, since dense grids spend their time here. */
export function casteljau(c: Float64Array, at: number, degree: number, u: number, v: number, w: number): number {
  if (degree === 3) return storedCubic(c, at, u, v, w);
  if (degree > 3) return storedCubic(reduce(c, at, degree, 3, u, v, w), 0, u, v, w);
  if (degree === 2) return quadratic(c, at, u, v, w);
  return degree === 1 ? u * c[at] + v * c[at + 1] + w * c[at + 2] : c[at];
}

/** Writes the value and derivatives [p, p_v, p_w, p_vv, p_vw, p_ww], where u stands for 1 - v - w. */
export function casteljauJet(
  c: Float64Array,
  at: number,
  degree: number,
  u: number,
  v: number,
  w: number,
  jet: Float64Array,
): void {
  const b = reduce(c, at, degree, 2, u, v, w);
  if (degree >= 2) {
    const factor = degree * (degree - 1);
    jet[3] = factor * (b[0] - 2 * b[1] + b[3]);
    jet[4] = factor * (b[0] - b[1] - b[2] + b[4]);
    jet[5] = factor * (b[0] - 2 * b[2] + b[5]);
    casteljauStep(b, 0, 2, u, v, w, b);
  } else {
    jet.fill(0, 3, 6);
    if (degree === 0) b[1] = b[2] = b[0];
  }
  jet[0] = u * b[0] + v * b[1] + w * b[2];
  jet[1] = degree * (b[1] - b[0]);
  jet[2] = degree * (b[2] - b[0]);
}
