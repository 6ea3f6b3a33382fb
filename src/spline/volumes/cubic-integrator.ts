// Parts a cubic on a triangle into what is above zero and what is below. Two surveys of the same ground make millions of
// such cells, so the usual ones have a quick way: they are split until each has one sign, or has one corner cut off.

import { CornerCutter } from './corner-cutter.ts';
import { CUBIC_LENGTH } from './powers.ts';
import { SignedIntegrator } from './signed-integrator.ts';
import { Totals } from './totals.ts';

/** A cell that is still not simple, as at a saddle or a ridge on the base, goes the general way. */
const MAX_SPLITS = 7;
/**
 * The doubt that one cell may leave, and that all may leave between them, as shares of the smaller total so far. A doubt is the
 * error of a rougher rule than the one that is used.
 */
const [CELL_SHARE, DRIFT_SHARE] = [1e-8, 1e-6];

/** A cell has its B-coefficients, and then its area. */
const AREA = CUBIC_LENGTH;
const CELL = CUBIC_LENGTH + 1;
/** The places of the coefficients with each corner as the first. */
const TURNS = Uint8Array.from(
  [
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
    [6, 7, 3, 8, 4, 1, 9, 5, 2, 0],
    [9, 5, 8, 2, 4, 7, 0, 1, 3, 6],
  ].flat(),
);
/** Sets of coefficients, as bits. */
const CORNERS = (1 << 0) | (1 << 6) | (1 << 9);
const ALL = (1 << CUBIC_LENGTH) - 1;

export class CubicIntegrator {
  /** The caller fills in the first cell. The rest are those that it is split into. */
  readonly heights = new Float64Array(CELL * (MAX_SPLITS + 1));
  private readonly turned = new Float64Array(CUBIC_LENGTH);
  private readonly cutter = new CornerCutter();
  private readonly general: SignedIntegrator;
  private readonly noise: number;
  private readonly totals: Totals;
  /** Of the cells that were cut. The grand totals would not serve, since they balance only at the end. */
  private readonly seen = new Totals();
  private drift = 0;

  constructor(noise: number, totals: Totals) {
    this.general = new SignedIntegrator(3, noise, totals);
    this.noise = noise;
    this.totals = totals;
  }

  /** Adds the cubic, on a triangle of this area. */
  add(area: number): void {
    this.heights[AREA] = area;
    this.addCell(0, 0);
  }

  private addCell(at: number, depth: number): void {
    const { heights: c, noise, turned, totals } = this;
    let above = 0;
    let below = 0;
    let sum = 0;
    for (let n = 0; n < CUBIC_LENGTH; n++) {
      const height = c[at + n];
      above |= +(height > noise) << n;
      below |= +(height < -noise) << n;
      sum += height;
    }
    if (above === 0 || below === 0) {
      if (above === below) totals.area += c[at + AREA];
      else totals.add(above !== 0, (sum / CUBIC_LENGTH) * c[at + AREA], c[at + AREA]);
      return;
    }
    if (((above | below) & CORNERS) !== CORNERS || depth === MAX_SPLITS) {
      this.addGeneral(at);
      return;
    }
    const corners = above & CORNERS;
    if (corners === 0 || corners === CORNERS) {
      // Some inner coefficient has the other sign. The side that goes furthest that way is split.
      const sign = corners === 0 ? 1 : -1;
      const first = sign * (c[at + 7] + c[at + 8]) + Math.abs(c[at + 7] - c[at + 8]);
      const second = sign * (c[at + 2] + c[at + 5]) + Math.abs(c[at + 2] - c[at + 5]);
      const third = sign * (c[at + 1] + c[at + 3]) + Math.abs(c[at + 1] - c[at + 3]);
      this.turn(at, first > second && first > third ? 0 : second > third ? 1 : 2, sign);
      this.split(at, sign, depth);
      return;
    }
    const isLoneAbove = (corners & (corners - 1)) === 0;
    const lone = isLoneAbove ? corners : (ALL ^ above) & CORNERS;
    const sign = isLoneAbove ? 1 : -1;
    this.turn(at, ((lone >> 6) & 1) | ((lone >> 8) & 2), sign);
    if (turned[7] > 0 || turned[8] > 0) this.split(at, sign, depth);
    else if (meetsRaysOnce(turned)) this.addCut(at, sign);
    else if (turned[3] - turned[1] > turned[5] - turned[2]) this.splitBeside(at, 2, sign, depth);
    else this.splitBeside(at, 1, sign, depth);
  }

  /** Fills `turned` with `sign` times a cell, from one of its corners. */
  private turn(at: number, corner: number, sign: number): void {
    const { heights, turned } = this;
    for (let n = 0; n < CUBIC_LENGTH; n++) turned[n] = sign * heights[at + TURNS[CUBIC_LENGTH * corner + n]];
  }

  /** Splits the side opposite another corner of `turned` than its first. */
  private splitBeside(at: number, corner: number, sign: number, depth: number): void {
    this.heights.set(this.turned, at);
    this.turn(at, corner, 1);
    this.split(at, sign, depth);
  }

  /** Splits the far side of `turned` at its peak, or else its middle, and adds both parts. */
  private split(at: number, sign: number, depth: number): void {
    const { heights, turned } = this;
    const { 0: a, 1: b, 2: c, 3: d, 4: e, 5: f, 6: g, 7: h, 8: i, 9: j } = turned;
    const bend = i - 2 * h + g;
    const peak = (h - g) / (Math.sqrt(bend * bend - (j - 3 * (i - h) - g) * (h - g)) - bend);
    const t = peak > 0 && peak < 1 && (h > 0 || i > 0) && g < 0 && j < 0 ? 0.01 + 0.98 * peak : 0.5;
    const bc = b + t * (c - b);
    const de = d + t * (e - d);
    const ef = e + t * (f - e);
    const df = de + t * (ef - de);
    const gh = g + t * (h - g);
    const hi = h + t * (i - h);
    const ij = i + t * (j - i);
    const gi = gh + t * (hi - gh);
    const hj = hi + t * (ij - hi);
    const next = at + CELL;
    heights[next] = heights[at] = sign * a;
    heights[next + 1] = sign * b;
    heights[next + 2] = heights[at + 1] = sign * bc;
    heights[at + 2] = sign * c;
    heights[next + 3] = sign * d;
    heights[next + 4] = sign * de;
    heights[next + 5] = heights[at + 3] = sign * df;
    heights[at + 4] = sign * ef;
    heights[at + 5] = sign * f;
    heights[next + 6] = sign * g;
    heights[next + 7] = sign * gh;
    heights[next + 8] = sign * gi;
    heights[next + 9] = heights[at + 6] = sign * (gi + t * (hj - gi));
    heights[at + 7] = sign * hj;
    heights[at + 8] = sign * ij;
    heights[at + 9] = sign * j;
    heights[next + AREA] = t * heights[at + AREA];
    heights[at + AREA] *= 1 - t;
    this.addCell(next, depth + 1);
    this.addCell(at, depth + 1);
  }

  private addCut(at: number, sign: number): void {
    const { turned, cutter, seen, totals } = this;
    const area = this.heights[at + AREA];
    const perArea = 1 / area;
    const rise = 2 * turned[0] - turned[6] - turned[9];
    const leastArea = Math.min(seen.areaAbove, seen.areaBelow) * perArea;
    cutter.slack = CELL_SHARE * Math.min(leastArea, (Math.min(seen.above, seen.below) * perArea) / rise);
    cutter.maxDrift = DRIFT_SHARE * leastArea;
    cutter.drift = sign * this.drift * perArea;
    if (!cutter.cut(turned)) {
      this.addGeneral(at);
      return;
    }
    this.drift = sign * cutter.drift * area;
    let sum = 0;
    for (let n = 0; n < CUBIC_LENGTH; n++) sum += turned[n];
    const cutOff = cutter.volume * area;
    const rest = cutOff - (sum / CUBIC_LENGTH) * area;
    const above = sign > 0 ? cutOff : rest;
    const below = sign > 0 ? rest : cutOff;
    const areaAbove = (sign > 0 ? cutter.area : 1 - cutter.area) * area;
    seen.addBoth(above, below, areaAbove, area);
    totals.addBoth(above, below, areaAbove, area);
  }

  private addGeneral(at: number): void {
    const { heights, general } = this;
    for (let n = 0; n < CUBIC_LENGTH; n++) general.heights[n] = heights[at + n];
    general.add(heights[at + AREA]);
  }
}

/**
 * For a cubic that is positive at the first corner and negative on the far side. Along a ray, its B-coefficients are
 * points on the four rows, and they change sign once unless the second is negative and the third positive.
 */
function meetsRaysOnce({ 1: b, 2: c, 3: d, 4: e, 5: f }: Float64Array): boolean {
  const isFalling = +(b >= d) & +(b + c >= 2 * e) & +(c >= f);
  return (isFalling | (+(b >= 0) & +(c >= 0)) | (+(d <= 0) & +(e <= 0) & +(f <= 0))) === 1;
}
