// Subtracting in f32 leaves nothing of an error under 1e-7. So the error itself is interpolated, in f64, by a
// polynomial on each cell. Its coefficients are as small as the error, and f32 holds them to seven digits.
import { bernsteinAt } from '../bernstein/basis.ts';
import { interpolationMatrix } from '../bernstein/dual.ts';
import { coefficientCount, multiIndices } from '../bernstein/indexing.ts';
import { boundsOf } from '../core/grid.ts';
import { applySparse, type SparseMatrix, sparseRows } from '../elements/shared/sparse.ts';
import { checkedDerivatives, type ResolvedFunction } from '../formula/index.ts';
import { roundingOf, type Triangulation } from '../mesh/triangulation.ts';
import { Evaluator } from '../spline/evaluator.ts';
import type { Spline } from '../spline/spline.ts';
import { type Cell, toCartesian } from './cells.ts';
import type { ErrorOrder } from './job.ts';
import { GRADIENT_NEEDED_BY } from './node-queue.ts';

export const FIT_DEGREE = 8;
export const FIT_LENGTH = coefficientCount(FIT_DEGREE);

/** How far a fit may miss a check point, as a share of the usual error there. */
const TOLERANCE = 2e-4;

/** Check points lie between the domain points and near the cell's sides, where the interpolation error is largest. */
const CHECK_POINTS = [
  [1 / 3, 1 / 3, 1 / 3],
  ...[
    [0.96, 0.04, 0],
    [0.96, 0, 0.04],
    [0.92, 0.04, 0.04],
    [0.69, 0.27, 0.04],
    [0.69, 0.04, 0.27],
    [0.48, 0.48, 0.04],
  ].flatMap(([u, v, w]) => [
    [u, v, w],
    [w, u, v],
    [v, w, u],
  ]),
];
const SAMPLES = FIT_LENGTH + CHECK_POINTS.length;

interface Stencil {
  /** Flat barycentric (u, v, w) of the domain points, then of the check points. */
  readonly weights: Float64Array;
  readonly toCoefficients: SparseMatrix;
  /** Maps the samples to the interpolant's residual at each check point. */
  readonly toMisses: SparseMatrix;
}

let stencil: Stencil | undefined;

function makeStencil(): Stencil {
  const exponents = multiIndices(FIT_DEGREE);
  const matrix = interpolationMatrix(FIT_DEGREE);
  const misses = CHECK_POINTS.flatMap((point, check) => {
    const basis = exponents.map((exponent) => bernsteinAt(exponent, point));
    const weightOf = (sample: number) => basis.reduce((sum, b, n) => sum + b * matrix[n * FIT_LENGTH + sample], 0);
    return [...exponents.map((_, sample) => weightOf(sample)), ...CHECK_POINTS.map((_, k) => (k === check ? -1 : 0))];
  });
  return {
    weights: Float64Array.of(...exponents.flat().map((exponent) => exponent / FIT_DEGREE), ...CHECK_POINTS.flat()),
    toCoefficients: sparseRows(matrix, FIT_LENGTH),
    toMisses: sparseRows(misses, SAMPLES),
  };
}

/** Fits the error on one cell at a time. A value has one part, and a gradient two. */
export class CellFit {
  /** Load a triangle before looking at its cells. */
  readonly evaluator: Evaluator;
  /** The xy of the corners of the cell that was last framed. */
  readonly corners = new Float64Array(6);
  /** The samples of the last fit. */
  readonly xy = new Float64Array(2 * SAMPLES);
  /** For each part, the error at those samples, domain points first. */
  readonly errors: Float64Array[];
  /** How far the last fit missed its check points, and how far it was allowed to. */
  misfit = 0;
  tolerance = 0;
  private readonly mesh: Triangulation;
  private readonly f: ResolvedFunction;
  private readonly floor: number;
  private readonly stencil: Stencil;
  private readonly exact: Float64Array[];
  private readonly barycentric = new Float64Array(2 * SAMPLES);
  private readonly scratch = new Float64Array(SAMPLES);

  constructor(spline: Spline, f: ResolvedFunction, order: ErrorOrder, floor: number) {
    this.mesh = spline.mesh.triangulation;
    this.evaluator = new Evaluator(this.mesh, spline.patches);
    this.f = f;
    this.floor = floor;
    this.stencil = stencil ??= makeStencil();
    [this.errors, this.exact] = [0, 1].map(() => Array.from({ length: order + 1 }, () => new Float64Array(SAMPLES)));
  }

  /**
   * Writes the cell's corners in the plane. Returns whether its width and height are within `limits` and, for a
   * formula, whether it passes the smoothness test.
   */
  frame(t: number, cell: Cell, limits: readonly number[]): boolean {
    toCartesian(this.mesh, t, cell, this.corners);
    const box = boundsOf(this.corners);
    if (box[2] - box[0] > limits[0] || box[3] - box[1] > limits[1]) return false;
    const margin = 4 * roundingOf(box);
    return this.f.isSmoothOver?.([box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin]) ?? true;
  }

  /** Samples a cell, and tells whether the check points agree. `usual` is the size of the error nearby, if known. */
  attempt(t: number, cell: Cell, usual: number): boolean {
    const { barycentric, errors } = this;
    const { weights } = this.stencil;
    for (let n = 0, k = 0; n < barycentric.length; n += 2, k += 3) {
      barycentric[n] = weights[k] * cell[0] + weights[k + 1] * cell[2] + weights[k + 2] * cell[4];
      barycentric[n + 1] = weights[k] * cell[1] + weights[k + 1] * cell[3] + weights[k + 2] * cell[5];
    }
    toCartesian(this.mesh, t, barycentric, this.xy);
    if (errors.length === 1) this.sampleValues();
    else this.sampleGradients();

    let sum = 0;
    for (const part of errors) for (let n = 0; n < SAMPLES; n++) sum += Math.abs(part[n]);
    this.tolerance = TOLERANCE * Math.max(sum / SAMPLES, usual) + this.floor;
    this.misfit = this.misfitOf(errors);
    return Number.isFinite(sum) && this.misfit <= this.tolerance;
  }

  /** The last misfit of the function alone, without a rational spline's part. NaN if the function was undefined. */
  misfitOfFunction(): number {
    return this.misfitOf(this.exact);
  }

  /** The lower quartile of the last samples' sizes, which no spike can raise. */
  usualError(): number {
    return this.errors[0].map(Math.abs).sort()[SAMPLES >> 2] || 0;
  }

  /** Writes the B-coefficients of one part of the last fit. */
  write(part: number, out: Float64Array, at: number): void {
    applySparse(this.stencil.toCoefficients, this.errors[part], out, at);
  }

  private misfitOf(parts: Float64Array[]): number {
    let total = 0;
    for (const samples of parts) {
      applySparse(this.stencil.toMisses, samples, this.scratch, 0);
      let worst = 0;
      for (let check = 0; check < CHECK_POINTS.length; check++) worst = Math.max(worst, Math.abs(this.scratch[check]));
      total += worst;
    }
    return total;
  }

  private sampleValues(): void {
    const { evaluator, barycentric } = this;
    const [errors, exact] = [this.errors[0], this.exact[0]];
    this.f.values(this.xy, SAMPLES, exact);
    for (let n = 0; n < SAMPLES; n++)
      errors[n] = evaluator.value(barycentric[2 * n], barycentric[2 * n + 1]) - exact[n];
  }

  private sampleGradients(): void {
    const { evaluator, barycentric, xy, errors, exact, scratch, f } = this;
    for (let n = 0; n < SAMPLES; n++) {
      const isGiven = f.derivatives(xy[2 * n], xy[2 * n + 1], scratch, 1) === 1;
      if (!isGiven) checkedDerivatives(f, xy[2 * n], xy[2 * n + 1], scratch, 1, GRADIENT_NEEDED_BY);
      const jet = evaluator.differentiate(barycentric[2 * n], barycentric[2 * n + 1]);
      for (let part = 0; part < 2; part++) {
        exact[part][n] = scratch[1 + part];
        errors[part][n] = jet[1 + part] - scratch[1 + part];
      }
    }
  }
}
