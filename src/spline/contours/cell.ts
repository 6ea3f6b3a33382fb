import { casteljau, casteljauStep } from '../../bernstein/casteljau.ts';
import { coefficientCount, coefficientIndex } from '../../bernstein/indexing.ts';

/** A triangle within one of the mesh's, with the spline's height above a level. Side k leaves corner k. */
export class Cell {
  readonly degree: number;
  readonly heights: Float64Array;
  /** The corners' (v, w) in the mesh's triangle. */
  readonly corners = new Float64Array(6);
  /**
   * The seam that each side lies on. A seam is a numbered straight line between cells, on which their segments are
   * joined.
   */
  readonly seams = new Int32Array(3);
  /** Where the B-coefficients of one side after another are, `degree + 1` for each. */
  readonly sideIndices: Int32Array;
  private readonly work: Float64Array;

  constructor(degree: number) {
    const steps = [...Array(degree + 1).keys()];
    this.degree = degree;
    this.heights = new Float64Array(coefficientCount(degree));
    this.work = this.heights.slice();
    this.sideIndices = Int32Array.from([
      ...steps.map((n) => coefficientIndex(n, 0)),
      ...steps.map((n) => coefficientIndex(degree - n, n)),
      ...steps.map((n) => coefficientIndex(0, degree - n)),
    ]);
  }

  cornerHeight(k: number): number {
    return this.heights[this.sideIndices[k * (this.degree + 1)]];
  }

  /** Makes corner 1 the first. Of the heights, only the corners' move along. */
  turn(): void {
    const { degree, heights, corners, seams, sideIndices } = this;
    const turned = [1, 2, 0].map((k) => this.cornerHeight(k));
    for (let k = 0; k < 3; k++) heights[sideIndices[k * (degree + 1)]] = turned[k];
    corners.set([...corners.subarray(2), corners[0], corners[1]]);
    seams.set([seams[1], seams[2], seams[0]]);
  }

  /** Halves side 1. Each half has the midpoint as its first corner, so that repeated halving shrinks every side. */
  bisect(left: Cell, right: Cell, seam: number): void {
    const { degree, heights, work, corners, seams } = this;
    for (let row = 0, at = 0; row <= degree; at += ++row) {
      for (let k = 0; k <= row; k++) work[k] = heights[at + k];
      for (let last = row; last >= 0; last--) {
        left.heights[coefficientIndex(degree - row, last)] = work[0];
        right.heights[coefficientIndex(last, degree - row)] = work[last];
        for (let k = 0; k < last; k++) work[k] = 0.5 * (work[k] + work[k + 1]);
      }
    }
    for (let axis = 0; axis < 2; axis++) {
      left.corners[axis] = right.corners[axis] = 0.5 * (corners[2 + axis] + corners[4 + axis]);
      left.corners[2 + axis] = right.corners[4 + axis] = corners[axis];
      left.corners[4 + axis] = corners[2 + axis];
      right.corners[2 + axis] = corners[4 + axis];
    }
    left.seams[0] = right.seams[2] = seam;
    left.seams[1] = seams[0];
    left.seams[2] = right.seams[0] = seams[1];
    right.seams[1] = seams[2];
  }

  /** Whether no side can pass from above the level to below, or back, more than once. */
  hasPlainSides(): boolean {
    const { degree, heights, sideIndices } = this;
    for (let at = 0; at < sideIndices.length; at += degree + 1) {
      let changes = 0;
      for (let n = at; n < at + degree; n++)
        if (heights[sideIndices[n]] > 0 !== heights[sideIndices[n + 1]] > 0) changes++;
      if (changes > 1) return false;
    }
    return true;
  }

  /** Whether the height rises everywhere along the slope of the corners' plane, which leaves no room for a loop. */
  isMonotone(): boolean {
    const { degree, heights } = this;
    const mean = (this.cornerHeight(0) + this.cornerHeight(1) + this.cornerHeight(2)) / 3;
    const v = this.cornerHeight(1) - mean;
    const w = this.cornerHeight(2) - mean;
    for (let row = 0, n = 0; row < degree; row++) {
      for (let k = 0; k <= row; k++, n++) {
        if (!(v * (heights[n + row + 1] - heights[n]) + w * (heights[n + row + 2] - heights[n]) > 0)) return false;
      }
    }
    return true;
  }

  /** Whether the height is nowhere further than `margin` from the corners' plane. */
  isFlat(margin: number): boolean {
    const { degree, heights } = this;
    const stepV = (this.cornerHeight(1) - heights[0]) / degree;
    const stepW = (this.cornerHeight(2) - heights[0]) / degree;
    for (let row = 0, n = 0; row <= degree; row++) {
      for (let k = 0; k <= row; k++, n++) {
        if (Math.abs(heights[n] - heights[0] - (row - k) * stepV - k * stepW) > margin) return false;
      }
    }
    return true;
  }

  /** Writes the barycentric coordinates of a point of height 0 on a side that has just one end above 0. */
  findCrossing(side: number, point: Float64Array): void {
    const { degree, heights, sideIndices } = this;
    const isRising = !(this.cornerHeight(side) > 0);
    const low = side * (degree + 1) + (isRising ? 0 : degree);
    for (let n = 0; n <= degree; n++) curve[n] = heights[sideIndices[isRising ? low + n : low - n]];
    const share = risingRoot(curve, degree);
    point[side] = isRising ? 1 - share : share;
    point[(side + 1) % 3] = isRising ? share : 1 - share;
    point[(side + 2) % 3] = 0;
  }

  /** A bound on the height, up or down, along the chord between two barycentric points of height 0. */
  chordError(p: Float64Array, q: Float64Array): number {
    const { degree, work } = this;
    let largest = 0;
    for (let left = degree - 1, from = this.heights; left > 0; left--, from = work) {
      casteljauStep(from, 0, left + 1, q[0], q[1], q[2], work);
      largest = Math.max(largest, Math.abs(casteljau(work, 0, left, p[0], p[1], p[2])));
    }
    // The two ends' coefficients are 0, and carry at least this much of the weight.
    return largest * (1 - 2 / (1 << degree));
  }
}

export const MAX_DEGREE = 10;
const MAX_STEPS = 100;
const curve = new Float64Array(MAX_DEGREE + 1);
const reduced = new Float64Array(MAX_DEGREE + 1);

/** Where `curve`, which starts at or below 0 and ends above, rises through 0: Newton's method within a bracket. */
export function risingRoot(curve: Float64Array, degree: number): number {
  let first = 0;
  while (curve[first] === 0) first++;
  if (curve[first] > 0) return 0;
  let low = 0;
  let high = 1;
  let t = first > 0 ? 0.5 : curve[0] / (curve[0] - curve[degree]);
  for (let step = 0; step < MAX_STEPS; step++) {
    for (let n = 0; n <= degree; n++) reduced[n] = curve[n];
    for (let d = degree; d > 1; d--) for (let n = 0; n < d; n++) reduced[n] += t * (reduced[n + 1] - reduced[n]);
    const value = reduced[0] + t * (reduced[1] - reduced[0]);
    if (value > 0) high = t;
    else low = t;
    const next = t - value / (degree * (reduced[1] - reduced[0]));
    if (value === 0 || high - low < 1e-15) break;
    if (Math.abs(next - t) < 1e-10 && next >= low && next <= high) return next;
    t = next > low && next < high ? next : 0.5 * (low + high);
  }
  return t;
}
