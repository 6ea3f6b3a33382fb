/** The exact rounding error of a + b, by Knuth's two-sum. */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

function upperHalf(a: number): number {
  const scaled = (2 ** 27 + 1) * a;
  return scaled - (scaled - a);
}

/**
 * The exact rounding error of a * b. See Dekker, "A floating-point technique for extending the available precision".
 */
export function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}
