// The positive part of a cubic on a triangle, where its zero line cuts off the first corner and each ray from that corner
// meets it once. It is integrated exactly along the rays. Those are aimed at a chord of the line, so that their lengths
// are constant where it is straight, and summed by the Lobatto-Kronrod pair of Gander and Gautschi,
// "Adaptive quadrature, revisited".

import { CUBIC_LENGTH, writePowers } from './powers.ts';

/** The inner nodes on [0, 1], and their weights in the 7-point rule and the 4-point one. */
const NODES = Float64Array.from(
  [-Math.sqrt(2 / 3), -Math.sqrt(1 / 5), 0, Math.sqrt(1 / 5), Math.sqrt(2 / 3)],
  (x) => (1 + x) / 2,
);
const KRONROD = Float64Array.from([432, 625, 672, 625, 432], (weight) => weight / 2940);
const LOBATTO = Float64Array.of(0, 5 / 12, 0, 5 / 12, 0);
const KRONROD_END = 77 / 2940;
const LOBATTO_END = 1 / 12;
/** How far the two rules may differ, as a share of the smaller part. */
const AGREEMENT = 1e-6;
const LEAST_AREA = 1e-11;
/** A greater share than this means that the rays missed the line's shape, however small they make the area. */
const RESOLVED = 1e-3;
const MAX_HALVINGS = 24;
const MAX_STEPS = 60;

/** A ray has the (v, w) that it is aimed at, its length as a multiple of that, and the mean height over its sector. */
const V = 0;
const W = 1;
const LENGTH = 2;
const MEAN = 3;
const RAY = 4;

export class CornerCutter {
  /** The share of the triangle that is cut off, and the integral there on a triangle of area 1. */
  area = 0.5;
  volume = 0.5;
  /**
   * The rules may also differ by `slack`, as long as `drift` stays within `maxDrift`. It is the signed sum of all such
   * differences. All are shares of the triangle, and the caller sets them.
   */
  slack = 0.5;
  drift = 0.5;
  maxDrift = 0.5;
  private halvings = 0;
  private readonly powers = new Float64Array(CUBIC_LENGTH);
  private readonly rays = new Float64Array(RAY * (2 + MAX_HALVINGS + NODES.length));

  /**
   * Sets `area` and `volume`, or returns false if the line runs too nearly along the rays. The first of the B-coefficients is
   * positive, and the other corners' are negative.
   */
  cut(heights: Float64Array): boolean {
    const { rays } = this;
    writePowers(heights, 0, 3, this.powers, 0);
    rays[V] = heights[0] / (heights[0] - heights[6]);
    rays[W] = rays[RAY + V] = 0;
    rays[RAY + W] = heights[0] / (heights[0] - heights[9]);
    this.trace(0, 2 * RAY);
    this.aimAtEnd(0);
    this.aimAtEnd(RAY);
    this.area = this.volume = this.halvings = 0;
    return this.addSector(0, RAY, 2 * RAY);
  }

  /** Adds the sector between two rays that are aimed at their own ends. `free` is where unused rays start. */
  private addSector(first: number, last: number, free: number): boolean {
    const { rays } = this;
    const v = rays[first + V];
    const w = rays[first + W];
    const toV = rays[last + V] - v;
    const toW = rays[last + W] - w;
    for (let n = 0, at = free; n < NODES.length; n++, at += RAY) {
      rays[at + V] = v + NODES[n] * toV;
      rays[at + W] = w + NODES[n] * toW;
    }
    const end = free + RAY * NODES.length;
    this.trace(free, end);
    let area = 2 * KRONROD_END;
    let rough = 2 * LOBATTO_END;
    let volume = KRONROD_END * (rays[first + MEAN] + rays[last + MEAN]);
    for (let n = 0, at = free; n < NODES.length; n++, at += RAY) {
      const square = rays[at + LENGTH] * rays[at + LENGTH];
      area += KRONROD[n] * square;
      rough += LOBATTO[n] * square;
      volume += KRONROD[n] * square * rays[at + MEAN];
    }
    const underChord = v * toW - w * toV;
    const doubt = (area - rough) * underChord;
    if (!(Math.abs(area - rough) <= RESOLVED * area)) return this.addHalves(first, last, free);
    if (Math.abs(doubt) <= this.slack && Math.abs(this.drift + doubt) <= this.maxDrift) this.drift += doubt;
    else {
      const smaller = Math.min(area, 1 / ((v + w) * (v + w + toV + toW)) - area) * underChord;
      if (Math.abs(doubt) > AGREEMENT * smaller + LEAST_AREA) return this.addHalves(first, last, free);
    }
    this.area += area * underChord;
    this.volume += volume * underChord;
    return true;
  }

  /** Halves the angle. The middle of the chord would lie beside the longer ray. */
  private addHalves(first: number, last: number, middle: number): boolean {
    if (this.halvings++ === MAX_HALVINGS) return false;
    const { rays } = this;
    const toFirst = rays[first + V] + rays[first + W];
    const toLast = rays[last + V] + rays[last + W];
    const share = toFirst / (toFirst + toLast);
    rays[middle + V] = (1 - share) * rays[first + V] + share * rays[last + V];
    rays[middle + W] = (1 - share) * rays[first + W] + share * rays[last + W];
    this.trace(middle, middle + RAY);
    this.aimAtEnd(middle);
    return this.addSector(first, middle, middle + RAY) && this.addSector(middle, last, middle + RAY);
  }

  private aimAtEnd(ray: number): void {
    this.rays[ray + V] *= this.rays[ray + LENGTH];
    this.rays[ray + W] *= this.rays[ray + LENGTH];
  }

  /** Finds where some rays meet the zero line, by Halley's method within a bracket. */
  private trace(from: number, to: number): void {
    const { rays, powers: p } = this;
    const height = p[0];
    for (let at = from; at < to; at += RAY) {
      const v = rays[at + V];
      const w = rays[at + W];
      const linear = v * p[1] + w * p[2];
      const square = v * (v * p[3] + w * p[4]) + w * w * p[5];
      const cube = v * v * (v * p[6] + w * p[7]) + w * w * (v * p[8] + w * p[9]);
      const side = 1 / (v + w);
      let low = 0;
      let high = side;
      let r = Math.min(side, 1);
      for (let count = 0; count < MAX_STEPS; count++) {
        const value = height + r * (linear + r * (square + r * cube));
        const slope = linear + r * (2 * square + 3 * r * cube);
        const bend = square + 3 * r * cube;
        const step = (value * slope) / (value * bend - slope * slope);
        const next = r + step;
        // The next error is the cube of the step, times a factor that the higher derivatives give.
        const left = Math.abs(step) * step * step * (bend * bend + Math.abs(cube * slope));
        if (
          left < 1e-11 * r * slope * slope &&
          Math.abs(value * bend) < -0.1 * slope * Math.abs(slope) &&
          next > 0 &&
          next <= side
        ) {
          r = next;
          break;
        }
        if (value > 0) low = r;
        else high = r;
        if (high - low < 1e-13 * high) break;
        r = slope < 0 && next > low && next < high ? next : 0.5 * (low + high);
      }
      rays[at + LENGTH] = r;
      rays[at + MEAN] = height + r * ((2 / 3) * linear + r * (0.5 * square + 0.4 * r * cube));
    }
  }
}
