/** What rounding takes from a + b (Knuth). */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

function upperHalf(a: number): number {
  const scaled = (2 ** 27 + 1) * a;
  return scaled - (scaled - a);
}

/** What rounding takes from a * b (Dekker). */
export function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}
