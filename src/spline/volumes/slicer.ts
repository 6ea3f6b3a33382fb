// The positive part of a polynomial on a triangle: exactly along each slice parallel to one side, and by Gauss-Kronrod
// quadrature across the slices. That integrand is smooth between the roots on the other two sides. See Saye,
// "High-order quadrature methods for implicitly defined surfaces and volumes in hyperrectangles".

import { multiIndices } from '../../bernstein/indexing.ts';
import { MAX_DEGREE, risingRoot } from '../contours/cell.ts';

/** The 7-point Kronrod rule on [-1, 1], and the 3-point Gauss rule within it. */
const NODES = [0, 0.43424374934680254, 0.7745966692414834, 0.9604912687080203];
const KRONROD = [0.45091653865847414, 0.40139741477596225, 0.26848808986833345, 0.10465622602646726];
const GAUSS = [8 / 9, 0, 5 / 9, 0];
/** How far the two rules may differ, as a share of the smaller part. Kronrod's error is then about the square of it. */
const AGREEMENT = 1e-5;
const LEAST_AREA = 1e-10;
const MAX_STRIP_HALVINGS = 9;
const MAX_ROOT_HALVINGS = 48;

export class Slicer {
  /** The share of the triangle where the polynomial is positive, and the integral there on a triangle of area 1. */
  area = 0;
  volume = 0;
  /** Heights within this of zero mean nothing. */
  noise = 0;
  private readonly degree: number;
  /** For each corner as the apex: the coefficients' places, in rows that run parallel to the opposite side. */
  private readonly orders: Int32Array[];
  private order: Int32Array;
  private readonly rows: Float64Array;
  private readonly curve = new Float64Array(MAX_DEGREE + 1);
  private readonly work = new Float64Array(MAX_DEGREE + 2);
  private readonly roots = new Float64Array(4 * MAX_DEGREE);
  private readonly stops = new Float64Array(4 * MAX_DEGREE + 2);
  private rootCount = 0;
  private sliceLength = 0;
  private sliceIntegral = 0;

  constructor(degree: number) {
    const indices = multiIndices(degree);
    this.degree = degree;
    this.orders = [0, 1, 2].map((apex) =>
      Int32Array.from(indices, (turned) =>
        indices.findIndex((index) => turned.every((i, k) => index[(apex + k) % 3] === i)),
      ),
    );
    this.order = this.orders[0];
    this.rows = new Float64Array(indices.length);
  }

  /** Chooses the side along which the polynomial rises most steadily, or else changes most. True for the first. */
  chooseSide(heights: Float64Array): boolean {
    let best = -Infinity;
    let isSteady = false;
    for (const order of this.orders) {
      let least = Infinity;
      let most = -Infinity;
      for (let row = 1, n = 1; row <= this.degree; row++, n++) {
        for (let k = 0; k < row; k++, n++) {
          const rise = heights[order[n + 1]] - heights[order[n]];
          if (rise < least) least = rise;
          if (rise > most) most = rise;
        }
      }
      const margin = Math.max(least, -most);
      const rises = margin >= -this.noise && Math.max(most, -least) > 16 * this.noise;
      const score = rises ? margin : most - least;
      if (rises === isSteady ? score <= best : isSteady) continue;
      best = score;
      isSteady = rises;
      this.order = order;
    }
    return isSteady;
  }

  /** Sets `area` and `volume`, by slices along the chosen side. */
  integrate(heights: Float64Array): void {
    const { degree, rows, curve, order, stops } = this;
    for (let n = 0; n < rows.length; n++) rows[n] = heights[order[n]];
    this.rootCount = 0;
    for (let side = 0; side < 2; side++) {
      for (let row = 0; row <= degree; row++) curve[row] = rows[((row * (row + 1)) >> 1) + side * row];
      this.findRoots(curve, 0, 1, 0);
    }
    stops[0] = 0;
    // Insertion sort, with 1 as the last stop.
    for (let count = 1; count <= this.rootCount + 1; count++) {
      const stop = count <= this.rootCount ? this.roots[count - 1] : 1;
      let i = count;
      for (; stops[i - 1] > stop; i--) stops[i] = stops[i - 1];
      stops[i] = stop;
    }
    this.area = this.volume = 0;
    for (let i = 0, last = this.rootCount; i <= last; i++)
      if (stops[i + 1] > stops[i]) this.addStrip(stops[i], stops[i + 1], 0);
    this.area = Math.min(this.area, 1);
  }

  /** Adds the slices from `start` to `end`, where 0 is the apex and 1 the side. */
  private addStrip(start: number, end: number, depth: number): void {
    const middle = (start + end) / 2;
    const half = (end - start) / 2;
    let area = 0;
    let rough = 0;
    let volume = 0;
    for (let i = -3; i <= 3; i++) {
      const n = Math.abs(i);
      const s = middle + half * (i < 0 ? -NODES[n] : NODES[n]);
      this.slice(s);
      area += KRONROD[n] * 2 * s * half * this.sliceLength;
      rough += GAUSS[n] * 2 * s * half * this.sliceLength;
      volume += KRONROD[n] * 2 * s * half * this.sliceIntegral;
    }
    const allowed = AGREEMENT * Math.min(area, 4 * middle * half - area) + LEAST_AREA;
    if (depth < MAX_STRIP_HALVINGS && Math.abs(area - rough) > allowed) {
      this.addStrip(start, middle, depth + 1);
      this.addStrip(middle, end, depth + 1);
      return;
    }
    this.area += area;
    this.volume += volume;
  }

  /** Finds the positive share of one slice, and the integral over it. */
  private slice(s: number): void {
    const { degree, rows, curve, roots } = this;
    // Σ B_r(s) row_r by Horner's rule, raising the degree of the sum at each row.
    curve[0] = rows[0];
    for (let row = 1, at = 1, weight = 1; row <= degree; at += ++row) {
      weight *= (s * (degree - row + 1)) / row;
      const step = (1 - s) / row;
      curve[row] = (1 - s) * curve[row - 1] + weight * rows[at + row];
      for (let k = row - 1; k > 0; k--)
        curve[k] = step * (k * curve[k - 1] + (row - k) * curve[k]) + weight * rows[at + k];
      curve[0] = (1 - s) * curve[0] + weight * rows[at];
    }
    this.rootCount = 0;
    this.findRoots(curve, 0, 1, 0);
    this.sliceLength = this.sliceIntegral = 0;
    for (let i = curve[0] > 0 ? 0 : 1; i <= this.rootCount; i += 2) {
      const from = i > 0 ? roots[i - 1] : 0;
      const to = i < this.rootCount ? roots[i] : 1;
      this.sliceLength += to - from;
      this.sliceIntegral += this.integralTo(to) - (i > 0 ? this.integralTo(from) : 0);
    }
  }

  /** The B-coefficients of an antiderivative are the running sums of the curve's. */
  private integralTo(t: number): number {
    const { degree, curve, work } = this;
    work[0] = 0;
    for (let k = 0; k <= degree; k++) work[k + 1] = work[k] + curve[k];
    if (t === 1) return work[degree + 1] / (degree + 1);
    for (let last = degree; last >= 0; last--) for (let k = 0; k <= last; k++) work[k] += t * (work[k + 1] - work[k]);
    return work[0] / (degree + 1);
  }

  /** Appends, in order, the places where a curve over [start, end] changes sign. */
  private findRoots(curve: Float64Array, start: number, end: number, depth: number): void {
    const { degree, work } = this;
    let changes = 0;
    let size = Math.abs(curve[0]);
    for (let k = 0; k < degree; k++) {
      if (curve[k] > 0 !== curve[k + 1] > 0) changes++;
      size = Math.max(size, Math.abs(curve[k + 1]));
    }
    if (changes === 1) {
      const isRising = curve[degree] > 0;
      for (let k = 0; k <= degree; k++) work[k] = curve[isRising ? k : degree - k];
      const share = risingRoot(work, degree);
      this.roots[this.rootCount++] = start + (isRising ? share : 1 - share) * (end - start);
    } else if (size <= this.noise || depth === MAX_ROOT_HALVINGS) {
      if (changes % 2) this.roots[this.rootCount++] = (start + end) / 2;
    } else if (changes > 1) {
      const [left, right] = [curve.slice(), curve.slice()];
      for (let last = degree - 1; last >= 0; last--) {
        for (let k = 0; k <= last; k++) right[k] = (right[k] + right[k + 1]) / 2;
        left[degree - last] = right[0];
      }
      this.findRoots(left, start, (start + end) / 2, depth + 1);
      this.findRoots(right, (start + end) / 2, end, depth + 1);
    }
  }
}
