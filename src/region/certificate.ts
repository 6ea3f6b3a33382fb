import { jacobianPatches } from './jacobian.ts';
import type { RegionNet } from './net.ts';

/** Subdivision stops once the bound is this close, relatively, to a value that the Jacobian takes. */
const TIGHTNESS = 1e-3;
const MAX_DEPTH = 24;
/** Without a limit, a Jacobian that touches zero along a curve would be subdivided for ever. */
const MAX_SPLITS_PER_PATCH = 4096;
/**
 * In units of a patch's magnitude and of 2^-53, a coefficient carries under 16 roundings and each level of
 * subdivision adds 6. This allows 512, which also covers the error of evaluating the Jacobian at a point.
 */
const ROUNDING = 2 ** -44;
/** Covers products that underflow. */
const UNDERFLOW = 2 ** -1000;

export interface JacobianBound {
  /** No value of the Jacobian is lower. */
  readonly minimum: number;
  /** For each patch that is not proved positive, the `[u, v]` of the lowest value found. */
  readonly unproved: [u: number, v: number][];
}

/** Bounds the Jacobian from below by its Bézier coefficients, subdividing where they are not tight. */
export function boundJacobian(net: RegionNet): JacobianBound {
  const { columns, rows, order, coefficients, magnitudes } = jacobianPatches(net);
  const unproved: [number, number][] = [];
  let minimum = Infinity;
  let lowestValue = Infinity;
  for (let patch = 0; patch < columns * rows; patch++) {
    const margin = ROUNDING * magnitudes[patch] + UNDERFLOW;
    const own = coefficients.subarray(patch * order * order, (patch + 1) * order * order);
    const { bound, value, s, t } = searchPatch(own, order, margin, lowestValue);
    lowestValue = Math.min(lowestValue, value);
    minimum = Math.min(minimum, bound);
    if (!(bound > 0)) unproved.push([((patch % columns) + s) / columns, (Math.floor(patch / columns) + t) / rows]);
  }
  return { minimum, unproved };
}

/** Branch and bound on one patch. `elsewhere` is the lowest value on other patches: no bound need be above it. */
function searchPatch(coefficients: Float64Array, order: number, margin: number, elsewhere: number) {
  const found = { bound: Infinity, value: Infinity, s: 0, t: 0 };
  let splits = 0;
  const visit = (piece: Float64Array, s: number, t: number, depth: number) => {
    const width = 2 ** -depth;
    for (let corner = 0; corner < 4; corner++) {
      const value = piece[(order - 1) * ((corner & 1) + order * (corner >> 1))];
      if (value < found.value)
        Object.assign(found, { value, s: s + width * (corner & 1), t: t + width * (corner >> 1) });
    }
    const least = smallest(piece);
    const goal = least > margin ? Math.min(found.value, elsewhere) : found.value;
    const isTight = least >= goal - TIGHTNESS * Math.abs(goal) - margin;
    if (isTight || depth === MAX_DEPTH || splits++ >= MAX_SPLITS_PER_PATCH) {
      found.bound = Math.min(found.bound, least - margin);
      return;
    }
    const quarters = halve(piece, order, 1, order).flatMap((half) => halve(half, order, order, 1));
    const lowestFirst = [0, 1, 2, 3].sort((a, b) => smallest(quarters[a]) - smallest(quarters[b]));
    for (const k of lowestFirst) visit(quarters[k], s + (width / 2) * (k >> 1), t + (width / 2) * (k & 1), depth + 1);
  };
  visit(coefficients, 0, 0, 0);
  return found;
}

function smallest(values: Float64Array): number {
  let least = Infinity;
  for (const value of values) least = Math.min(least, value);
  return least;
}

/** De Casteljau's algorithm at 1/2 on every line of a square of coefficients. */
function halve(piece: Float64Array, order: number, step: number, lineStep: number): Float64Array[] {
  const low = piece.slice();
  const high = piece.slice();
  for (let start = 0; start < order * lineStep; start += lineStep) {
    for (let level = 1; level < order; level++) {
      for (let k = start; k < start + (order - level) * step; k += step) high[k] = (high[k] + high[k + step]) / 2;
      low[start + level * step] = high[start];
    }
  }
  return [low, high];
}
