import { productTable } from './jacobian.ts';
import type { Density, Legs } from './legs.ts';

const { target: TARGET, weight: WEIGHT } = productTable(2);

// One patch at a time: the six Bézier coefficients of each derivative, the forces on them, and the Jacobian's sixteen.
const a = new Float64Array(12);
const b = new Float64Array(12);
const onA = new Float64Array(12);
const onB = new Float64Array(12);
const jacobian = new Float64Array(16);

/**
 * Sums a density over the Bézier coefficients of a biquadratic map's Jacobian, each in place of a triangle's area. A
 * barrier then keeps positive the same numbers that the certificate tests. A patch weighs as much as four triangles.
 */
export function sumOverPatches({ size: [n, m], alongU, alongV, lowest }: Legs, density: Density): number {
  let sum = 0;
  for (let j = 0; j < m - 2; j++) {
    for (let i = 0; i < n - 2; i++) {
      const cell = j * n + i;
      const aa = gather(alongU.vectors, cell, 1, n, j > 0, j < m - 3, a);
      const bb = gather(alongV.vectors, cell, n, 1, i > 0, i < n - 3, b);
      multiply();
      let byLengths = 0;
      let curvature = 0;
      for (let k = 0; k < 16; k++) {
        if (jacobian[k] < lowest[cell]) lowest[cell] = jacobian[k];
        sum += density.at(aa + bb, jacobian[k], 0) / 4;
        jacobian[k] = density.byArea / 4;
        byLengths += density.byLengths / 12;
        curvature += density.curvature / 48;
      }
      differentiate(byLengths);
      scatter(alongU, cell, 1, n, j > 0, j < m - 3, onA, byLengths + curvature * bb);
      scatter(alongV, cell, n, 1, i > 0, i < n - 3, onB, byLengths + curvature * aa);
    }
  }
  return sum;
}

/** Turns six legs into Bézier coefficients, and returns their mean square. Rows at an inner knot are averaged. */
function gather(
  legs: Float64Array,
  cell: number,
  along: number,
  across: number,
  blendFirst: boolean,
  blendLast: boolean,
  out: Float64Array,
): number {
  let squares = 0;
  for (let k = 0; k < 4; k++) {
    const leg = 2 * (cell + (k >> 1) * along) + (k & 1);
    const middle = legs[leg + 2 * across];
    const first = blendFirst ? (legs[leg] + middle) / 2 : legs[leg];
    const last = blendLast ? (legs[leg + 4 * across] + middle) / 2 : legs[leg + 4 * across];
    out[k] = first;
    out[4 + k] = middle;
    out[8 + k] = last;
    squares += first * first + middle * middle + last * last;
  }
  return squares / 6;
}

/** The transpose of `gather`. */
function scatter(
  { forces, stiffness }: Legs['alongU'],
  cell: number,
  along: number,
  across: number,
  blendFirst: boolean,
  blendLast: boolean,
  on: Float64Array,
  stiffening: number,
): void {
  for (let k = 0; k < 4; k++) {
    const leg = 2 * (cell + (k >> 1) * along) + (k & 1);
    const first = blendFirst ? on[k] / 2 : on[k];
    const last = blendLast ? on[8 + k] / 2 : on[8 + k];
    forces[leg] += first;
    forces[leg + 2 * across] += on[k] - first + on[4 + k] + on[8 + k] - last;
    forces[leg + 4 * across] += last;
  }
  for (let s = 0; s < 3; s++) {
    stiffness[cell + s * across] += stiffening;
    stiffness[cell + s * across + along] += stiffening;
  }
}

function multiply(): void {
  for (let k = 0; k < 16; k++) jacobian[k] = 0;
  for (let p = 0, term = 0; p < 12; p += 2) {
    const ax = a[p];
    const ay = a[p + 1];
    for (let q = 0; q < 12; q += 2, term++) jacobian[TARGET[term]] += WEIGHT[term] * (ax * b[q + 1] - ay * b[q]);
  }
}

/** The forces on both derivatives, once `jacobian` holds the energy's derivative by each coefficient. */
function differentiate(byLengths: number): void {
  for (let q = 0; q < 12; q++) onB[q] = byLengths * b[q];
  for (let p = 0, term = 0; p < 12; p += 2) {
    const ax = a[p];
    const ay = a[p + 1];
    let onX = byLengths * ax;
    let onY = byLengths * ay;
    for (let q = 0; q < 12; q += 2, term++) {
      const force = WEIGHT[term] * jacobian[TARGET[term]];
      onX += force * b[q + 1];
      onY -= force * b[q];
      onB[q] -= force * ay;
      onB[q + 1] += force * ax;
    }
    onA[p] = onX;
    onA[p + 1] = onY;
  }
}
