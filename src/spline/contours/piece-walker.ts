// Hands each piece of a triangle to the tracer, once for every level within its coefficients' range.
import { sidesOf } from '../../mesh/build/subdivision.ts';
import { NONE } from '../../mesh/triangulation.ts';
import { Evaluator } from '../evaluator.ts';
import type { Spline } from '../spline.ts';
import { blendBound } from './rational.ts';
import type { Segments } from './segments.ts';
import { type Level, Tracer } from './tracer.ts';
import { cornerIndices } from './value-bounds.ts';

export class PieceWalker {
  private readonly spline: Spline;
  private readonly atVertices: Float64Array;
  private readonly levels: readonly Level[];
  private readonly segments: Segments;
  private readonly evaluator: Evaluator;
  private readonly tracer: Tracer;
  /** For each corner of one piece after another: its point of the split, its coefficient, and the side it starts. */
  private readonly points: Int32Array;
  private readonly indices: Int32Array;
  private readonly sides: Int32Array;
  private readonly sideCount: number;
  private readonly atPoints: Float64Array;
  private readonly seams: Int32Array;

  constructor(spline: Spline, atVertices: Float64Array, levels: readonly Level[], segments: Segments) {
    const { patches } = spline;
    const mesh = spline.mesh.triangulation;
    this.spline = spline;
    this.atVertices = atVertices;
    this.levels = levels;
    this.segments = segments;
    this.evaluator = new Evaluator(mesh, patches);
    this.tracer = new Tracer(mesh, patches.degree, this.evaluator, segments);
    this.points = Int32Array.from(patches.split.pieces.flat());
    this.indices = Int32Array.from(cornerIndices(patches).flat());
    this.sides = numberSides(spline);
    this.sideCount = Math.max(...this.sides) + 1;
    this.atPoints = new Float64Array(patches.split.points.length / 2);
    this.seams = new Int32Array(this.sideCount);
  }

  trace(t: number): void {
    const { evaluator, levels } = this;
    const { coefficients } = evaluator;
    evaluator.load(t);
    this.shareCorners(t);
    const { blended, split } = this.spline.patches;
    const size = this.tracer.root.heights.length;
    const bound = blended ? blendBound(coefficients) : 0;
    let hasSeams = false;
    for (let piece = 0, at = 0; piece < split.pieces.length; piece++, at += size) {
      let low = Infinity;
      let high = -Infinity;
      for (let n = at; n < at + size; n++) {
        if (coefficients[n] < low) low = coefficients[n];
        if (coefficients[n] > high) high = coefficients[n];
      }
      for (let i = firstLevelFrom(levels, low - bound); i < levels.length && levels[i].value < high + bound; i++) {
        if (!hasSeams) this.numberSeams(t);
        hasSeams = true;
        this.loadRoot(piece, at, levels[i].value);
        this.tracer.trace(t, levels[i], bound);
      }
    }
  }

  /** Gives all pieces at a point one value there, since lines join only if all agree on which side of a level it is. */
  private shareCorners(t: number): void {
    const { points, indices, atPoints } = this;
    const { coefficients } = this.evaluator;
    const { triangles } = this.spline.mesh.triangulation;
    for (let n = 0; n < points.length; n++) atPoints[points[n]] = coefficients[indices[n]];
    for (let k = 0; k < 3; k++) atPoints[k] = this.atVertices[triangles[3 * t + k]];
    for (let n = 0; n < points.length; n++) coefficients[indices[n]] = atPoints[points[n]];
  }

  private numberSeams(t: number): void {
    const { twins } = this.spline.mesh.triangulation;
    const first = this.segments.newSeams(this.sideCount - 3);
    for (let k = 0, h = 3 * t; k < 3; k++, h++) {
      this.seams[k] = twins[h] === NONE ? h : Math.min(h, twins[h]);
    }
    for (let side = 3; side < this.sideCount; side++) this.seams[side] = first + side - 3;
  }

  private loadRoot(piece: number, at: number, level: number): void {
    const { heights, corners, seams } = this.tracer.root;
    const { coefficients, pieces } = this.evaluator;
    for (let n = 0; n < heights.length; n++) heights[n] = coefficients[at + n] - level;
    for (let k = 0, n = 3 * piece; k < 3; k++, n++) {
      corners[2 * k] = pieces.points[2 * this.points[n]];
      corners[2 * k + 1] = pieces.points[2 * this.points[n] + 1];
      seams[k] = this.seams[this.sides[n]];
    }
  }
}

/** Numbers the sides of one piece after another: 0 to 2 on the triangle's own edges, and on from 3 within it. */
function numberSides({ patches: { split } }: Spline): Int32Array {
  const { outer, inner } = sidesOf(split);
  const numbers = new Int32Array(3 * split.pieces.length);
  for (const [number, sides] of [...outer, ...inner].entries()) for (const side of sides) numbers[side] = number;
  return numbers;
}

/** The first level that a value is not clearly above. */
export function firstLevelFrom(levels: readonly Level[], value: number): number {
  let first = 0;
  for (let end = levels.length; first < end; ) {
    const middle = (first + end) >> 1;
    if (value - levels[middle].value > levels[middle].rounding) first = middle + 1;
    else end = middle;
  }
  return first;
}
