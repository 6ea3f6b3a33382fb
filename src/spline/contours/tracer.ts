// Traces one level through one polynomial piece by recursive bisection, until each cell's arc is within the tolerance
// of its chord.
import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Evaluator } from '../evaluator.ts';
import { Cell } from './cell.ts';
import { BLEND_ERROR, blendFan, fitCubic } from './rational.ts';
import type { Segments } from './segments.ts';

/** A cell is searched for loops until it is this share of the tolerance from a plane. */
const FLATNESS = 1 / 2000;
/** A cell that is all within this share of the tolerance of the level is faint. */
const FAINT = 1 / 100;
/** The share of the tolerance that goes to replacing a rational patch by cubics. */
const RATIONAL_SHARE = 1 / 4;

export interface Level {
  readonly value: number;
  readonly tolerance: number;
  /** A coefficient this near the level is on it, or rounding would draw lines all over a plateau. */
  readonly rounding: number;
}

export class Tracer {
  /** The piece to trace. The caller fills it. */
  readonly root: Cell;
  /** Two for each depth. */
  private readonly halves: Cell[] = [];
  private readonly mesh: Triangulation;
  private readonly evaluator: Evaluator;
  private readonly segments: Segments;
  private readonly start = new Float64Array(3);
  private readonly end = new Float64Array(3);
  private readonly ends = new Float64Array(4);
  private triangle = 0;

  constructor(mesh: Triangulation, degree: number, evaluator: Evaluator, segments: Segments) {
    this.root = new Cell(degree);
    this.mesh = mesh;
    this.evaluator = evaluator;
    this.segments = segments;
  }

  /** `bound` bounds the patch's rational term, if it has one. */
  trace(triangle: number, level: Level, bound: number): void {
    this.triangle = triangle;
    let cell = this.root;
    snap(cell.heights, level.rounding);
    if (!(bound > level.rounding)) {
      this.visit(cell, 0, level, 0);
      return;
    }
    const { side, halvings } = blendFan(this.evaluator.coefficients);
    for (let k = 0; k < side; k++) cell.turn();
    let depth = 0;
    for (; depth < halvings; depth++) {
      this.halve(cell, depth, level, true);
      this.visit(this.halves[2 * depth + 1], depth + 1, level, BLEND_ERROR * bound);
      cell = this.halves[2 * depth];
      cell.turn();
    }
    this.refit(cell, level);
    this.visit(cell, depth, level, BLEND_ERROR * bound);
  }

  /** `slack` bounds how far the spline is from the cell's polynomial. */
  private visit(cell: Cell, depth: number, level: Level, slack: number): void {
    const { heights } = cell;
    const isRough = slack > RATIONAL_SHARE * level.tolerance;
    let low = heights[0];
    let high = low;
    for (let n = 1; n < heights.length; n++) {
      if (heights[n] < low) low = heights[n];
      if (heights[n] > high) high = heights[n];
    }
    const margin = isRough ? 2 * slack : 0;
    if (!(low <= margin && high > -margin)) return;
    if (!isRough) {
      // With nothing below the level, the contour can only touch corners and run along sides.
      const hasOneArc = cell.hasPlainSides() && (low === 0 || cell.isMonotone());
      const isFaint = Math.max(high, -low) <= FAINT * level.tolerance;
      if (hasOneArc && this.addChord(cell, level.value, level.tolerance - slack, isFaint)) return;
      if (cell.isFlat(FLATNESS * level.tolerance) && this.addChord(cell, level.value, Infinity, isFaint)) return;
    }
    this.halve(cell, depth, level, isRough);
    this.visit(this.halves[2 * depth], depth + 1, level, isRough ? slack / 2 : slack);
    this.visit(this.halves[2 * depth + 1], depth + 1, level, isRough ? slack / 2 : slack);
  }

  private halve(cell: Cell, depth: number, level: Level, refits: boolean): void {
    if (this.halves.length === 2 * depth) this.halves.push(new Cell(cell.degree), new Cell(cell.degree));
    const left = this.halves[2 * depth];
    const right = this.halves[2 * depth + 1];
    cell.bisect(left, right, this.segments.newSeams(1));
    if (!refits) return;
    left.heights[0] = right.heights[0] = this.evaluator.value(left.corners[0], left.corners[1]) - level.value;
    this.refit(left, level);
    this.refit(right, level);
  }

  private refit(cell: Cell, { value, rounding }: Level): void {
    fitCubic(cell, this.evaluator, value);
    snap(cell.heights, rounding);
  }

  /** Adds the chord that parts the corners above the level from the others, if any. False if it strays too far. */
  private addChord(cell: Cell, level: number, tolerance: number, isFaint: boolean): boolean {
    let falling = -1;
    let rising = -1;
    for (let k = 0; k < 3; k++) {
      const isAbove = cell.cornerHeight(k) > 0;
      if (isAbove === cell.cornerHeight((k + 1) % 3) > 0) continue;
      if (isAbove) falling = k;
      else rising = k;
    }
    if (falling < 0) return true;
    cell.findCrossing(falling, this.start);
    cell.findCrossing(rising, this.end);
    if (cell.chordError(this.start, this.end) > tolerance) return false;
    this.writeEnd(cell, this.start, 0);
    this.writeEnd(cell, this.end, 2);
    this.segments.add(level, this.ends, cell.seams[falling], cell.seams[rising], isFaint);
    return true;
  }

  private writeEnd({ corners }: Cell, point: Float64Array, at: number): void {
    const { xy, triangles, bounds } = this.mesh;
    const v = point[0] * corners[0] + point[1] * corners[2] + point[2] * corners[4];
    const w = point[0] * corners[1] + point[1] * corners[3] + point[2] * corners[5];
    for (let axis = 0, h = 3 * this.triangle; axis < 2; axis++) {
      const a = xy[2 * triangles[h] + axis];
      const offset = v * (xy[2 * triangles[h + 1] + axis] - a) + w * (xy[2 * triangles[h + 2] + axis] - a);
      this.ends[at + axis] = Math.min(Math.max(a + offset, bounds[axis]), bounds[2 + axis]);
    }
  }
}

function snap(heights: Float64Array, rounding: number): void {
  for (let n = 0; n < heights.length; n++) if (Math.abs(heights[n]) <= rounding) heights[n] = 0;
}
