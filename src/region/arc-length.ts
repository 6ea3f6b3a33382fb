import { type Degree, legWeight } from './net.ts';
import type { Outline } from './outline.ts';
import { distanceToSegment } from './ring.ts';

/**
 * A leg is an edge of the control polygon. One may span this many times the mean arc length; more widens the search.
 */
const LONGEST_LEG = 8;
/** The weight of a leg's deviation from the outline, against its squared length. More fidelity gives less even legs. */
const FIDELITY = 6;
/** The weight of a control point's distance from its partner on the opposite side. */
const ALIGNMENT = 0.3;
/** Costs this close are equal, so that rounding errors do not choose the path. */
const TIE = 1e-6;

/**
 * `steps + 1` arc-length parameters from `from` to `to`: evenly spaced, but snapped to any sharp vertex within half a
 * step.
 */
export function evenArcLengths(outline: Outline, from: number, to: number, steps: number): Float64Array {
  const step = (to - from) / steps;
  return Float64Array.from({ length: steps + 1 }, (_, k) => {
    let arcLength = k === steps ? to : from + k * step;
    if (k === 0 || k === steps) return arcLength;
    const [start, end] = [arcLength - 0.5001 * step, arcLength + 0.5001 * step];
    const vertices = outline.verticesBetween(arcLength - step / 2, arcLength + step / 2);
    const points = outline.pointsAt([start - step / 4, end + step / 4, ...vertices]);
    let sharpest = 0.04 * step;
    vertices.forEach((vertex, v) => {
      const height = distanceToSegment(points[2 * v + 4], points[2 * v + 5], points, 0, 1);
      if (height > sharpest) [arcLength, sharpest] = [vertex, height];
    });
    return arcLength;
  });
}

/**
 * Chooses the control points of one side among candidate points of the outline, as a shortest path with a given number
 * of legs, by dynamic programming.
 */
export class SidePlanner {
  readonly #count: number;
  readonly #degree: Degree;
  readonly #arcLengths: Float64Array;
  readonly #reach: number;
  /** For the leg that reaches candidate b from `back` candidates before it, at `b * reach + back - 1`. */
  readonly #fixedCosts: Float64Array;
  readonly #squaredLengths: Float64Array;
  /** The candidates' xy, in units of the mean leg. */
  readonly #points: Float64Array;
  readonly #scale: number;
  /** The point that each control point should lie across from, in the same units. */
  #partners: Float64Array | undefined;
  #path: Int32Array | undefined;

  constructor(outline: Outline, from: number, to: number, count: number, degree: Degree) {
    const spans = count - degree;
    const perSpan = spans > 64 ? 4 : spans > 8 ? 6 : 12;
    this.#count = count;
    this.#degree = degree;
    this.#arcLengths = evenArcLengths(outline, from, to, perSpan * spans);
    this.#reach = LONGEST_LEG * perSpan;
    this.#fixedCosts = new Float64Array(this.#arcLengths.length * this.#reach);
    this.#squaredLengths = new Float64Array(this.#fixedCosts.length);
    this.#scale = spans / (to - from);
    this.#points = outline.pointsAt(this.#arcLengths).map((value) => value * this.#scale);
    this.#priceLegs(perSpan);
  }

  #priceLegs(perSpan: number): void {
    const points = this.#points;
    for (let b = 1; b < this.#arcLengths.length; b++) {
      for (let a = Math.max(0, b - this.#reach); a < b; a++) {
        let deviation = 0;
        for (let k = a + 1; k < b; k++) {
          const distance = distanceToSegment(points[2 * k], points[2 * k + 1], points, a, b);
          deviation += distance * (1 + 2 * distance);
        }
        const squared = (points[2 * b] - points[2 * a]) ** 2 + (points[2 * b + 1] - points[2 * a + 1]) ** 2;
        // The last term keeps points from bunching, which would pinch the cells beside them.
        this.#fixedCosts[b * this.#reach + b - a - 1] = (FIDELITY * deviation) / perSpan + 0.01 / (squared + 1e-6);
        this.#squaredLengths[b * this.#reach + b - a - 1] = squared;
      }
    }
  }

  /** The arc-length parameter of each control point. */
  plan(): Float64Array {
    this.#path ??= this.#shortestPath();
    return Float64Array.from(this.#path, (candidate) => this.#arcLengths[candidate]);
  }

  /** Draws each control point toward a partner, and the more so the closer it can get. */
  face(partners: Float64Array): void {
    this.#partners = partners.map((value) => value * this.#scale);
    this.#path = undefined;
  }

  #partnerCost(point: number, candidate: number): number {
    if (!this.#partners) return 0;
    const dx = this.#points[2 * candidate] - this.#partners[2 * point];
    const dy = this.#points[2 * candidate + 1] - this.#partners[2 * point + 1];
    return ALIGNMENT * Math.log(0.25 + dx * dx + dy * dy);
  }

  /** Penalises some legs of the last plan, and those much like them, so that the next plan differs. */
  avoid(legs: Iterable<number>, penalty: number): void {
    const path = this.#path as Int32Array;
    for (const leg of legs) {
      for (let b = path[leg + 1] - 1; b <= path[leg + 1] + 1; b++) {
        for (let a = path[leg] - 1; a <= path[leg] + 1; a++) {
          if (a >= b || b - a > this.#reach) continue;
          const isSame = a === path[leg] && b === path[leg + 1];
          this.#fixedCosts[b * this.#reach + b - a - 1] += isSame ? penalty : penalty / 3;
        }
      }
      this.#path = undefined;
    }
  }

  #shortestPath(): Int32Array {
    const [count, reach, total] = [this.#count, this.#reach, this.#arcLengths.length];
    const [fixedCosts, squaredLengths] = [this.#fixedCosts, this.#squaredLengths];
    const steps = new Uint8Array(count * total);
    let costs = new Float64Array(total).fill(Infinity, 1);
    for (let leg = 0; leg < count - 1; leg++) {
      const weight = legWeight(leg, count, this.#degree);
      const next = new Float64Array(total).fill(Infinity);
      const legsLeft = count - 2 - leg;
      const last = Math.min(total - 1 - legsLeft, (leg + 1) * reach);
      for (let b = Math.max(leg + 1, total - 1 - legsLeft * reach); b <= last; b++) {
        for (let back = Math.min(reach, b), k = b * reach + back - 1; back > 0; back--, k--) {
          const cost = costs[b - back] + fixedCosts[k] + weight * squaredLengths[k];
          if (cost >= next[b] - TIE) continue;
          next[b] = cost;
          steps[leg * total + b] = back;
        }
        next[b] += this.#partnerCost(leg + 1, b);
      }
      costs = next;
    }
    const path = new Int32Array(count).fill(total - 1);
    for (let leg = count - 2; leg >= 0; leg--) path[leg] = path[leg + 1] - steps[leg * total + path[leg + 1]];
    return path;
  }
}
