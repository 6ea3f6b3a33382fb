// Polynomials up to degree 3, in powers of the barycentric coordinates v and w.

/** The factors of 1, v, w, v², vw, w², v³, v²w, vw² and w³. */
export const CUBIC_LENGTH = 10;

/** From the B-coefficients at `b[from]`, to `out[to]`. Factors past the degree are left as they are. */
export function writePowers(b: Float64Array, from: number, degree: number, out: Float64Array, to: number): void {
  // Each factor is a forward difference, times a multinomial.
  const byV = b[from + 1] - b[from];
  const byW = b[from + 2] - b[from];
  out[to] = b[from];
  out[to + 1] = degree * byV;
  out[to + 2] = degree * byW;
  if (degree < 2) return;
  const byVV = b[from + 3] - b[from + 1] - byV;
  const byVW = b[from + 4] - b[from + 2] - byV;
  const byWW = b[from + 5] - b[from + 2] - byW;
  const pairs = (degree * (degree - 1)) >> 1;
  out[to + 3] = pairs * byVV;
  out[to + 4] = 2 * pairs * byVW;
  out[to + 5] = pairs * byWW;
  if (degree < 3) return;
  out[to + 6] = b[from + 6] - 2 * b[from + 3] + b[from + 1] - byVV;
  out[to + 7] = 3 * (b[from + 7] - 2 * b[from + 4] + b[from + 2] - byVV);
  out[to + 8] = 3 * (b[from + 8] - 2 * b[from + 4] + b[from + 1] - byWW);
  out[to + 9] = b[from + 9] - 2 * b[from + 5] + b[from + 2] - byWW;
}
