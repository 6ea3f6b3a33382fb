import { type Degree, legWeight, type RegionNet } from './net.ts';

/**
 * How the Bézier coefficients of dx/du and dx/dv multiply into those of the Jacobian. Coefficient (r, s) of dx/du,
 * with r along u, is number `s * degree + r`; dx/dv is numbered likewise with the directions exchanged.
 */
export function productTable(degree: Degree): { target: Uint8Array; weight: Float64Array } {
  const choose = (n: number, k: number) => (k === 0 || k === n ? 1 : n);
  const count = degree * (degree + 1);
  const target = new Uint8Array(count * count);
  const weight = new Float64Array(count * count);
  const share = (low: number, high: number) => choose(degree, high) / choose(2 * degree - 1, low + high);
  for (let p = 0; p < count; p++) {
    for (let q = 0; q < count; q++) {
      const [au, av, bv, bu] = [p % degree, Math.floor(p / degree), q % degree, Math.floor(q / degree)];
      target[p * count + q] = (av + bv) * 2 * degree + au + bu;
      weight[p * count + q] = share(au, bu) * share(bv, av);
    }
  }
  return { target, weight };
}

/** The Jacobian of a map as one polynomial for each patch, of degree 1 or 3 in each direction. */
export interface JacobianPatches {
  readonly columns: number;
  readonly rows: number;
  /** Coefficients along a side of a patch: 2 or 4. */
  readonly order: number;
  /** Bézier coefficients, patch after patch and row after row. */
  readonly coefficients: Float64Array;
  /** For each patch, a bound on the terms that were summed, and hence the scale of the rounding errors. */
  readonly magnitudes: Float64Array;
}

export function jacobianPatches(net: RegionNet): JacobianPatches {
  const { degree } = net;
  const [columns, rows] = net.size.map((count) => count - degree);
  const { target, weight } = productTable(degree);
  const order = 2 * degree;
  const count = degree * (degree + 1);
  const coefficients = new Float64Array(columns * rows * order * order);
  const magnitudes = new Float64Array(columns * rows);
  const [ax, ay, bx, by] = Array.from({ length: 4 }, () => new Float64Array(count));
  for (let patch = 0; patch < columns * rows; patch++) {
    const at = [patch % columns, Math.floor(patch / columns)];
    magnitudes[patch] =
      derivative(net, at, 0, 0, ax) * derivative(net, at, 1, 1, by) +
      derivative(net, at, 0, 1, ay) * derivative(net, at, 1, 0, bx);
    for (let p = 0, term = 0; p < count; p++) {
      for (let q = 0; q < count; q++, term++) {
        coefficients[patch * order * order + target[term]] += weight[term] * (ax[p] * by[q] - ay[p] * bx[q]);
      }
    }
  }
  return { columns, rows, order, coefficients, magnitudes };
}

/** Writes the Bézier coefficients of one coordinate's derivative on a patch, and returns a bound on their terms. */
function derivative(net: RegionNet, at: number[], direction: number, axis: number, out: Float64Array): number {
  const { size, degree, control } = net;
  const other = 1 - direction;
  const [along, across] = direction === 0 ? [2, 2 * size[0]] : [2 * size[0], 2];
  let largest = 0;
  for (let r = 0; r < degree; r++) {
    const scale = (size[direction] - degree) * legWeight(at[direction] + r, size[direction], degree);
    for (let s = 0; s <= degree; s++) {
      const k = 2 * (at[1] * size[0] + at[0]) + axis + r * along + s * across;
      out[s * degree + r] = scale * (control[k + along] - control[k]);
      largest = Math.max(largest, Math.abs(out[s * degree + r]));
    }
    if (degree === 1) continue;
    if (at[other] > 0) out[r] = (out[r] + out[2 + r]) / 2;
    if (at[other] < size[other] - 3) out[4 + r] = (out[4 + r] + out[2 + r]) / 2;
  }
  return largest;
}
