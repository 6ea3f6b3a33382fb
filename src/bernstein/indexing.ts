// B-coefficients are stored in lexicographic order: c300, c210, c201, c120, c111, c102, c030, ...

/** How many B-coefficients a polynomial of this degree has on a triangle. */
export function coefficientCount(degree: number): number {
  return ((degree + 1) * (degree + 2)) >> 1;
}

/** The index of c_ijk. It does not depend on i, so it is the same for every degree. */
export function coefficientIndex(j: number, k: number): number {
  return (((j + k) * (j + k + 1)) >> 1) + k;
}

/** Every (i, j, k) with i + j + k = degree, in storage order. */
export function multiIndices(degree: number): [i: number, j: number, k: number][] {
  const indices: [number, number, number][] = [];
  for (let i = degree; i >= 0; i--) {
    for (let j = degree - i; j >= 0; j--) indices.push([i, j, degree - i - j]);
  }
  return indices;
}
