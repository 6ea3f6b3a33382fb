// The error on a small triangle, without a fit of its own. A quadratic q that follows the formula there is taken from
// both sides in f64: s - f = (s - q) - (f - q). The first remainder is a spline like s, and the second comes from a fit
// that many triangles share. Both are so small that f32 can subtract them.
import { gridSpacing } from '../core/grid.ts';
import type { ResolvedFunction } from '../formula/index.ts';
import { boundaryEdges } from '../mesh/adjacency.ts';
import type { Window } from '../mesh/search/scan-converter.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { type Patches, patchLength } from '../patches/patches.ts';
import { Evaluator } from '../spline/evaluator.ts';
import { CornerRemainder, cornerFieldOf } from './corner-remainder.ts';
import type { Job } from './job.ts';
import { greater, PatchRemainder, remainderPatchesOf } from './patch-remainder.ts';
import { type ReferenceFit, referenceAt } from './reference-fit.ts';
import { MAX_MARGIN, ROUNDING, SQUARE_SIDES, type Square, Squares } from './squares.ts';

/** How far a node may be wrong, as a share of the largest error that has been seen in its square. */
const TOLERANCE = 8e-4;
/** Halving a square divides a smooth formula's misfit by no more than this. */
const BEST_GAIN = 2 ** 9;
/** A triangle with less area than this, in nodes, is as quick to compute node by node. So is a grid of fewer nodes. */
const [LEAST_AREA, LEAST_GRID] = [4, 2 ** 19];
/** The same for a triangle whose patch the GPU makes. */
const LEAST_AREA_BY_CORNERS = 1;
/** How many times a triangle's box may magnify the rounding of barycentric coordinates. */
const MAX_MAGNIFICATION = 64;
/** The rounding of a barycentric coordinate: at most, and as it adds up. */
const [MOST_SLIP, USUAL_SLIP] = [2 ** -21, 2 ** -23];
/** The remainders reach the GPU unscaled, so they must be well within f32. */
const [LEAST, GREATEST] = [1e-25, 1e25];
/** Barycentric (v, w), where no element's error vanishes by symmetry. */
const PROBES = [0.21, 0.34, 0.58, 0.13];
const MAX_PROBES = 24;

const lesser = (a: number, b: number) => 0.5 * (a + b - Math.abs(a - b));

/** A callback must be sampled more finely than a square is, and a gradient may jump where two triangles meet. */
export function hasRemainders({ spline: { patches }, reference, order, shape }: Job): boolean {
  const isLarge = shape.width * shape.height >= LEAST_GRID && Math.min(shape.width, shape.height) > 1;
  const isPolynomial = !patches.blended && (patches.degree > 1 || patchLength(patches) === 3);
  return reference.f?.isSmoothOver !== undefined && order === 0 && isLarge && isPolynomial;
}

/** Works out the remainders of one triangle at a time. All positions are in columns and rows of the grid. */
export class Remainders {
  readonly patches: Patches;
  readonly ofSpline: PatchRemainder | CornerRemainder;
  /** The triangle's corners, and the derivatives [v_i, w_i, v_j, w_j] of its barycentric coordinates. */
  readonly corners = new Float64Array(6);
  readonly slopes = new Float64Array(4);
  /** The nodes of its box that are in the window. */
  readonly box = { left: 0, right: 0, bottom: 0, top: 0 };
  /** Where q is the Taylor quadratic of the fit's terms up to degree 3: the middle of the box. Then half its longer side. */
  readonly anchor = new Float64Array(3);
  square!: Square;
  /** How far rounding may move a barycentric coordinate, how far a node may be wrong, and a bound on its error. */
  slack = 0.5;
  uncertainty = 0.5;
  bound = 0.5;
  private readonly job: Job;
  private readonly mesh: Triangulation;
  private readonly squares: Squares;
  private readonly leastArea: number;
  private readonly evaluator: Evaluator;
  /** The first node's x and y, and the nodes in one unit of each. */
  private readonly frame: Float64Array;
  private readonly isOnBoundary: Uint8Array;
  private readonly offsets = new Float64Array(6);
  private readonly quadratic = new Float64Array(6);

  constructor(job: Job, f: ResolvedFunction) {
    const { triangulation: mesh } = job.spline.mesh;
    this.job = job;
    this.mesh = mesh;
    this.patches = remainderPatchesOf(job.spline.patches);
    const field = cornerFieldOf(job.spline);
    this.ofSpline = field ? new CornerRemainder(field) : new PatchRemainder(mesh, this.patches);
    this.leastArea = field ? LEAST_AREA_BY_CORNERS : LEAST_AREA;
    this.squares = new Squares(f, job.shape);
    this.evaluator = new Evaluator(mesh, job.spline.patches);
    const [dx, dy] = gridSpacing(job.shape);
    this.frame = Float64Array.of(job.shape.bounds[0], job.shape.bounds[1], 1 / dx, 1 / dy);
    this.isOnBoundary = new Uint8Array(mesh.xy.length / 2);
    for (const h of boundaryEdges(mesh)) this.isOnBoundary[mesh.triangles[h]] = 1;
  }

  /**
   * Fills in the members for triangle t. `'none'` means that it has no node in the window. `'refused'` leaves it to be
   * scanned, as is every triangle at the boundary, where only f64 can say which nodes are inside.
   */
  load(t: number, window: Window): 'loaded' | 'none' | 'refused' {
    const { corners, box, anchor, frame, isOnBoundary } = this;
    const { xy, triangles } = this.mesh;
    for (let k = 0; k < 3; k++) {
      const v = triangles[3 * t + k];
      if (isOnBoundary[v]) return 'refused';
      corners[2 * k] = (xy[2 * v] - frame[0]) * frame[2];
      corners[2 * k + 1] = (xy[2 * v + 1] - frame[1]) * frame[3];
    }
    const left = lesser(corners[0], lesser(corners[2], corners[4]));
    const right = greater(corners[0], greater(corners[2], corners[4]));
    const bottom = lesser(corners[1], lesser(corners[3], corners[5]));
    const top = greater(corners[1], greater(corners[3], corners[5]));
    const half = greater(right - left, top - bottom) / 2;
    if (!(half <= MAX_MARGIN)) return 'refused';
    if (left > window.right || right < window.left - 1 || bottom > window.top || top < window.bottom - 1) return 'none';
    // A node that rounding has put just past a corner may still be this triangle's.
    box.left = Math.max(Math.ceil(left - 1e-6) | 0, window.left);
    box.right = Math.min((Math.floor(right + 1e-6) | 0) + 1, window.right);
    box.bottom = Math.max(Math.ceil(bottom - 1e-6) | 0, window.bottom);
    box.top = Math.min((Math.floor(top + 1e-6) | 0) + 1, window.top);
    if (box.left >= box.right || box.bottom >= box.top) return 'none';
    if (!this.measure(right - left, top - bottom)) return 'refused';
    anchor[0] = (left + right) / 2;
    anchor[1] = (bottom + top) / 2;
    anchor[2] = half;

    for (let level = 0; level < SQUARE_SIDES.length; level++) {
      const square = this.squares.around(anchor, level);
      this.square = square;
      if (!square.fit) continue;
      if (this.subtractIn(t, square, square.fit)) return 'loaded';
      if (!(this.uncertainty < BEST_GAIN * this.toleranceIn(square))) break;
    }
    return 'refused';
  }

  /** Fills in the slopes and the slack, and tells whether the triangle is large enough, and thick enough for f32. */
  private measure(width: number, height: number): boolean {
    const { corners, slopes } = this;
    const bi = corners[2] - corners[0];
    const bj = corners[3] - corners[1];
    const ci = corners[4] - corners[0];
    const cj = corners[5] - corners[1];
    const perArea = 1 / (bi * cj - bj * ci);
    slopes[0] = cj * perArea;
    slopes[1] = -bj * perArea;
    slopes[2] = -ci * perArea;
    slopes[3] = bi * perArea;
    const magnification = ((Math.abs(bj) + Math.abs(cj)) * width + (Math.abs(bi) + Math.abs(ci)) * height) * perArea;
    this.slack = MOST_SLIP * (magnification + 2);
    return perArea > 0 && 2 * this.leastArea * perArea <= 1 && magnification <= MAX_MAGNIFICATION;
  }

  private toleranceIn({ usual }: Square): number {
    return TOLERANCE * usual + this.job.floor;
  }

  /** Tells whether the remainders are accurate enough. The formula's is judged first, since that takes no patch. */
  private subtractIn(t: number, square: Square, fit: ReferenceFit): boolean {
    const reach = this.anchor[2] * square.perNode;
    const ofFormula = square.cubic * reach * reach * reach + square.higher;
    const besides = fit.misfit + ROUNDING * ofFormula;
    this.uncertainty = besides + ROUNDING * ofFormula;
    if (!this.isTolerated(t, square, fit)) return false;
    this.subtractQuadratic(t, square, fit.factors);
    const { first, spread } = this.ofSpline;
    const ofSpline = Math.abs(first) + spread;
    // A slip in position shifts only what varies within the triangle.
    this.uncertainty = besides + ROUNDING * ofSpline + (USUAL_SLIP / MOST_SLIP) * this.slack * spread;
    this.bound = ofSpline + ofFormula;
    return this.bound > LEAST && this.bound < GREATEST && this.isTolerated(t, square, fit);
  }

  private isTolerated(t: number, square: Square, fit: ReferenceFit): boolean {
    return this.uncertainty <= this.toleranceIn(square) || this.probe(t, square, fit);
  }

  /** Looks for an error in the square that makes the uncertainty tolerable, but only within the grid. */
  private probe(t: number, square: Square, fit: ReferenceFit): boolean {
    const { corners, evaluator } = this;
    const { width, height } = this.job.shape;
    for (let n = 0; !(this.uncertainty <= this.toleranceIn(square)); n += 2) {
      if (n === PROBES.length || square.probes++ >= MAX_PROBES) return false;
      const [v, w] = [PROBES[n], PROBES[n + 1]];
      const i = corners[0] + v * (corners[2] - corners[0]) + w * (corners[4] - corners[0]);
      const j = corners[1] + v * (corners[3] - corners[1]) + w * (corners[5] - corners[1]);
      if (i < 0 || j < 0 || i > width - 1 || j > height - 1) continue;
      evaluator.load(t);
      const reference = referenceAt(fit, (i - square.i) / square.radius, (j - square.j) / square.radius);
      square.usual = Math.max(square.usual, Math.abs(evaluator.value(v, w) - reference) - fit.misfit);
    }
    return true;
  }

  /** Writes q in columns and rows from the anchor, and subtracts it from the spline. */
  private subtractQuadratic(t: number, square: Square, factors: readonly number[]): void {
    const { corners, offsets, quadratic, anchor } = this;
    const { perNode } = square;
    const x = (anchor[0] - square.i) * perNode;
    const y = (anchor[1] - square.j) * perNode;
    const { 0: f, 1: fx, 2: fy, 3: fxx, 4: fxy, 5: fyy, 6: fxxx, 7: fxxy, 8: fxyy, 9: fyyy } = factors;
    quadratic[0] =
      f + (x * (fx + x * (fxx + x * fxxx + y * fxxy) + y * fxy) + y * (fy + y * (fyy + y * fyyy + x * fxyy)));
    quadratic[1] = (fx + x * (2 * fxx + 3 * x * fxxx + 2 * y * fxxy) + y * (fxy + y * fxyy)) * perNode;
    quadratic[2] = (fy + y * (2 * fyy + 3 * y * fyyy + 2 * x * fxyy) + x * (fxy + x * fxxy)) * perNode;
    quadratic[3] = (fxx + 3 * x * fxxx + y * fxxy) * perNode * perNode;
    quadratic[4] = (fxy + 2 * (x * fxxy + y * fxyy)) * perNode * perNode;
    quadratic[5] = (fyy + 3 * y * fyyy + x * fxyy) * perNode * perNode;
    for (let n = 0; n < 6; n += 2) {
      offsets[n] = corners[n] - anchor[0];
      offsets[n + 1] = corners[n + 1] - anchor[1];
    }
    this.ofSpline.subtract(t, offsets, quadratic);
  }
}
