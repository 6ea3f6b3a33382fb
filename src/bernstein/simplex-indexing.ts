// The lexicographic order of indexing.ts, for a simplex with any number of corners.

export function binomial(n: number, k: number): number {
  let result = 1;
  for (let i = 1; i <= k; i++) result = (result * (n - k + i)) / i;
  return result;
}

/** (a + b + ...)! / (a! b! ...) */
export function multinomial(exponents: readonly number[]): number {
  let sum = 0;
  let result = 1;
  for (const exponent of exponents) {
    sum += exponent;
    result *= binomial(sum, exponent);
  }
  return result;
}

/** How many B-coefficients a polynomial of this degree has. */
export function simplexCount(corners: number, degree: number): number {
  return binomial(degree + corners - 1, corners - 1);
}

/** Where the coefficient with these exponents is stored. */
export function simplexIndex(exponents: readonly number[]): number {
  let index = 0;
  for (let length = 1, tail = 0; length < exponents.length; length++) {
    tail += exponents[exponents.length - length];
    index += binomial(tail + length - 1, length);
  }
  return index;
}

/** Where the coefficient is stored whose exponent at `corner` is one higher. */
export function raisedIndex(exponents: readonly number[], corner: number): number {
  return simplexIndex(exponents.with(corner, exponents[corner] + 1));
}

/** Every list of exponents that sums to `degree`, in storage order. */
export function simplexIndices(corners: number, degree: number): number[][] {
  if (corners === 1) return [[degree]];
  const byTail = (tail: number) => simplexIndices(corners - 1, tail).map((rest) => [degree - tail, ...rest]);
  return Array.from({ length: degree + 1 }, (_, tail) => byTail(tail)).flat();
}
