// The error on a small triangle, without a fit of its own. A quadratic q that follows the formula there is taken from
// both sides in f64: s - f = (s - q) - (f - q). The first remainder is a spline like s, and the second comes from a fit
// that many triangles share. Both are so small that f32 can subtract them.
import { coefficientCount } from '../bernstein/indexing.ts';
import { gridSpacing } from '../core/grid.ts';
import type { ResolvedFunction } from '../formula/index.ts';
import { boundaryEdges } from '../mesh/adjacency.ts';
import type { Window } from '../mesh/search/scan-converter.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { type Patches, patchLength } from '../patches/patches.ts';
import { Evaluator } from '../spline/evaluator.ts';
import type { Job } from './job.ts';
import { type ReferenceFit, ReferenceFitter, referenceAt } from './reference-fit.ts';

/** How far a node may be wrong, as a share of the largest error that has been seen in its square. */
const TOLERANCE = 8e-4;
/** A triangle belongs to the square that holds the middle of its box. Where its fit is too rough, a finer one is tried. */
const SQUARE_SIDES = [48, 24];
/** A square is fitted this many nodes past its sides: the least of these that is half a triangle's box. */
const MARGINS = [6, 12, 24, 48];
/** The squares are so large that to divide them by the smallest margin would only double the fits. */
const LEAST_MARGIN = [1, 0];
/** Halving a square divides a smooth formula's misfit by no more than this. */
const BEST_GAIN = 2 ** 9;
/** A triangle with less area than this, in nodes, is as quick to compute node by node. So is a grid of fewer nodes. */
const [LEAST_AREA, LEAST_GRID] = [4, 2 ** 19];
/** How many times a triangle's box may magnify the rounding of barycentric coordinates. */
const MAX_MAGNIFICATION = 64;
/** The rounding of a remainder, as a share of its size, and of a barycentric coordinate: at most, and as it adds up. */
const [ROUNDING, MOST_SLIP, USUAL_SLIP] = [2 ** -22, 2 ** -21, 2 ** -23];
/** A few megabytes of squares are kept, since each window shares some with the next. */
const MAX_SQUARES = 2 ** 13;
/** The remainders reach the GPU unscaled, so they must be well within f32. */
const [LEAST, GREATEST] = [1e-25, 1e25];
/** Barycentric (v, w), where no element's error vanishes by symmetry. */
const PROBES = [0.21, 0.34, 0.58, 0.13];
const MAX_PROBES = 24;
/** The first factor of degree 3, and of degree 4. */
export const CUBIC_TERMS = coefficientCount(2);
const HIGHER_TERMS = coefficientCount(3);

// These round, but have no branch, which could not be predicted here.
const lesser = (a: number, b: number) => 0.5 * (a + b - Math.abs(a - b));
const greater = (a: number, b: number) => 0.5 * (a + b + Math.abs(a - b));

/** The nodes within `radius` of column i and row j. */
export interface Square {
  readonly i: number;
  readonly j: number;
  readonly radius: number;
  /** Undefined where the formula may not be smooth. */
  readonly fit?: ReferenceFit;
  /** The sums of the sizes of its cubic factors, and of all higher ones. */
  readonly cubic: number;
  readonly higher: number;
  /** The largest error found by probing its triangles. */
  usual: number;
  probes: number;
}

/** A quadratic has no degree-1 form, so a linear spline is taken as a quadratic one. */
export function remainderPatchesOf(patches: Patches): Patches {
  if (patches.degree > 1) return patches;
  return {
    ...patches,
    degree: 2,
    write(t, out) {
      patches.write(t, out);
      const { 0: a, 1: b, 2: c } = out;
      out[1] = (a + b) / 2;
      out[2] = (a + c) / 2;
      out[3] = b;
      out[4] = (b + c) / 2;
      out[5] = c;
    },
  };
}

/** A callback must be sampled more finely than a square is, and a gradient may jump where two triangles meet. */
export function hasRemainders({ spline: { patches }, reference, order, shape }: Job): boolean {
  const isLarge = shape.width * shape.height >= LEAST_GRID && Math.min(shape.width, shape.height) > 1;
  const isPolynomial = !patches.blended && (patches.degree > 1 || patchLength(patches) === 3);
  return reference.f?.isSmoothOver !== undefined && order === 0 && isLarge && isPolynomial;
}

/** Works out the remainders of one triangle at a time. All positions are in columns and rows of the grid. */
export class Remainders {
  readonly patches: Patches;
  /** The B-coefficients of s - q, and the points of the split. */
  readonly coefficients: Float64Array;
  readonly points: Float64Array;
  /** The triangle's corners, and the derivatives [v_i, w_i, v_j, w_j] of its barycentric coordinates. */
  readonly corners = new Float64Array(6);
  readonly slopes = new Float64Array(4);
  /** The nodes of its box that are in the window. */
  readonly box = { left: 0, right: 0, bottom: 0, top: 0 };
  /** Where q is the Taylor quadratic of the fit's terms up to degree 3. */
  readonly anchor = new Float64Array(2);
  square!: Square;
  /** How far rounding may move a barycentric coordinate, how far a node may be wrong, and a bound on its error. */
  slack = 0.5;
  uncertainty = 0.5;
  bound = 0.5;
  private readonly job: Job;
  private readonly mesh: Triangulation;
  private readonly fitter: ReferenceFitter;
  private readonly evaluator: Evaluator;
  /** The first node's x and y, and the nodes in one unit of each. */
  private readonly frame: Float64Array;
  private readonly isOnBoundary: Uint8Array;
  private readonly squares = new Map<number, Square>();
  private lastKey = -1;
  /** Half the longer side of the box, and how far the coefficients are from the first. */
  private half = 0.5;
  private spread = 0.5;
  /** For each point of the split: its offset from the anchor, and q there. */
  private readonly atPoints: Float64Array;
  private readonly pieceCorners: Int32Array;

  constructor(job: Job, f: ResolvedFunction) {
    const { triangulation: mesh } = job.spline.mesh;
    this.job = job;
    this.mesh = mesh;
    this.patches = remainderPatchesOf(job.spline.patches);
    const { split } = this.patches;
    this.coefficients = new Float64Array(patchLength(this.patches));
    this.points = split.points.slice();
    this.atPoints = new Float64Array(1.5 * split.points.length);
    this.pieceCorners = Int32Array.from(split.pieces.flat(), (point) => 3 * point);
    this.fitter = new ReferenceFitter(f, job.shape);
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
    if (!(half <= MARGINS[MARGINS.length - 1])) return 'refused';
    if (left > window.right || right < window.left - 1 || bottom > window.top || top < window.bottom - 1) return 'none';
    // A node that rounding has put just past a corner may still be this triangle's.
    box.left = Math.max(Math.ceil(left - 1e-6), window.left) | 0;
    box.right = Math.min(Math.floor(right + 1e-6) + 1, window.right) | 0;
    box.bottom = Math.max(Math.ceil(bottom - 1e-6), window.bottom) | 0;
    box.top = Math.min(Math.floor(top + 1e-6) + 1, window.top) | 0;
    if (box.left >= box.right || box.bottom >= box.top) return 'none';
    if (!this.measure(right - left, top - bottom)) return 'refused';
    this.half = half;
    anchor[0] = (left + right) / 2;
    anchor[1] = (bottom + top) / 2;

    let size = 0;
    while (MARGINS[size] < half) size++;
    for (let level = 0; level < SQUARE_SIDES.length; level++) {
      const square = this.squareAt(level, Math.max(size, LEAST_MARGIN[level]));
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
    return perArea > 0 && 2 * LEAST_AREA * perArea <= 1 && magnification <= MAX_MAGNIFICATION;
  }

  private squareAt(level: number, size: number): Square {
    const side = SQUARE_SIDES[level];
    const column = Math.floor(this.anchor[0] / side);
    const row = Math.floor(this.anchor[1] / side);
    const i = (column + 0.5) * side;
    const j = (row + 0.5) * side;
    // Distant squares may share a key, which stays a small integer.
    const key = ((row & 4095) << 15) | ((column & 4095) << 3) | (size << 1) | level;
    let square = key === this.lastKey ? this.square : this.squares.get(key);
    this.lastKey = key;
    if (square?.i !== i || square.j !== j) {
      if (this.squares.size === MAX_SQUARES) this.squares.clear();
      const radius = side / 2 + MARGINS[size];
      const fit = this.fitter.fit(i, j, radius);
      const cubic = fit ? sizeOf(fit.factors, CUBIC_TERMS, HIGHER_TERMS) : 0;
      const higher = fit ? sizeOf(fit.factors, HIGHER_TERMS, fit.factors.length) : 0;
      square = { i, j, radius, fit, cubic, higher, usual: 0, probes: 0 };
      this.squares.set(key, square);
    }
    this.square = square;
    return square;
  }

  private toleranceIn({ usual }: Square): number {
    return TOLERANCE * usual + this.job.floor;
  }

  /** Tells whether the remainders are accurate enough. The formula's is judged first, since that takes no patch. */
  private subtractIn(t: number, square: Square, fit: ReferenceFit): boolean {
    const reach = this.half / square.radius;
    const ofFormula = square.cubic * reach * reach * reach + square.higher;
    const besides = fit.misfit + ROUNDING * ofFormula;
    this.uncertainty = besides + ROUNDING * ofFormula;
    if (!this.isTolerated(t, square, fit)) return false;
    this.subtractQuadratic(t, square, fit.factors);
    const ofSpline = Math.abs(this.coefficients[0]) + this.spread;
    // A slip in position shifts only what varies within the triangle.
    this.uncertainty = besides + ROUNDING * ofSpline + (USUAL_SLIP / MOST_SLIP) * this.slack * this.spread;
    this.bound = ofSpline + ofFormula;
    return this.bound > LEAST && this.bound < GREATEST && this.isTolerated(t, square, fit);
  }

  /** Looks for a larger error in the square only when that is needed, and only within the grid. */
  private isTolerated(t: number, square: Square, fit: ReferenceFit): boolean {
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

  /** Writes the coefficients of s - q and their spread. */
  private subtractQuadratic(t: number, square: Square, factors: readonly number[]): void {
    const { coefficients, corners, points, atPoints, pieceCorners, anchor, patches } = this;
    const perNode = 1 / square.radius;
    const x = (anchor[0] - square.i) * perNode;
    const y = (anchor[1] - square.j) * perNode;
    const { 0: f, 1: fx, 2: fy, 3: fxx, 4: fxy, 5: fyy, 6: fxxx, 7: fxxy, 8: fxyy, 9: fyyy } = factors;
    const q = f + (x * (fx + x * (fxx + x * fxxx + y * fxxy) + y * fxy) + y * (fy + y * (fyy + y * fyyy + x * fxyy)));
    const qx = fx + x * (2 * fxx + 3 * x * fxxx + 2 * y * fxxy) + y * (fxy + y * fxyy);
    const qy = fy + y * (2 * fyy + 3 * y * fyyy + 2 * x * fxyy) + x * (fxy + x * fxxy);
    const qxx = fxx + 3 * x * fxxx + y * fxxy;
    const qxy = fxy + 2 * (x * fxxy + y * fxyy);
    const qyy = fyy + 3 * y * fyyy + x * fxyy;

    patches.write(t, coefficients);
    patches.placeSplit?.(this.mesh, t, points);
    for (let p = 0, at = 0; p < points.length; p += 2, at += 3) {
      const v = points[p];
      const w = points[p + 1];
      const dx = (corners[0] - anchor[0] + v * (corners[2] - corners[0]) + w * (corners[4] - corners[0])) * perNode;
      const dy = (corners[1] - anchor[1] + v * (corners[3] - corners[1]) + w * (corners[5] - corners[1])) * perNode;
      atPoints[at] = dx;
      atPoints[at + 1] = dy;
      atPoints[at + 2] = dx * (qx + dx * qxx + dy * qxy) + dy * (qy + dy * qyy);
    }
    // At degree n, q has the coefficients (i qa + j qb + k qc) / n - (i j ab + j k bc + k i ca) / (n (n - 1)), where ab is
    // its part of degree 2 at the vector from a to b.
    const { degree } = patches;
    const perStep = 1 / degree;
    const perPair = perStep / (degree - 1);
    const first = coefficients[0] - q - atPoints[pieceCorners[0] + 2];
    let spread = 0;
    for (let piece = 0, n = 0; piece < pieceCorners.length; piece += 3) {
      const a = pieceCorners[piece];
      const b = pieceCorners[piece + 1];
      const c = pieceCorners[piece + 2];
      const bx = atPoints[b] - atPoints[a];
      const by = atPoints[b + 1] - atPoints[a + 1];
      const cx = atPoints[c] - atPoints[a];
      const cy = atPoints[c + 1] - atPoints[a + 1];
      const ab = perPair * (bx * (bx * qxx + by * qxy) + by * by * qyy);
      const ca = perPair * (cx * (cx * qxx + cy * qxy) + cy * cy * qyy);
      const bc = perPair * ((cx - bx) * ((cx - bx) * qxx + (cy - by) * qxy) + (cy - by) * (cy - by) * qyy);
      const qa = atPoints[a + 2];
      const towardB = perStep * (atPoints[b + 2] - qa);
      const towardC = perStep * (atPoints[c + 2] - atPoints[b + 2]);
      if (degree === 3 && pieceCorners.length === 9) {
        // Clough-Tocher is written out, since loops this short cost more than their sums.
        const one = qa + towardB - 2 * ab;
        const two = one + towardB;
        const three = qa + 3 * towardB;
        const across = towardC + ab - ca - bc;
        const onSide = towardC - 2 * bc;
        coefficients[n] = coefficients[n] - q - qa;
        coefficients[n + 1] = coefficients[n + 1] - q - one;
        coefficients[n + 2] = coefficients[n + 2] - q - (one + towardC + 2 * (ab - ca));
        coefficients[n + 3] = coefficients[n + 3] - q - two;
        coefficients[n + 4] = coefficients[n + 4] - q - (two + across);
        coefficients[n + 5] = coefficients[n + 5] - q - (two + 2 * (across + bc));
        coefficients[n + 6] = coefficients[n + 6] - q - three;
        coefficients[n + 7] = coefficients[n + 7] - q - (three + onSide);
        coefficients[n + 8] = coefficients[n + 8] - q - (three + onSide + towardC);
        coefficients[n + 9] = coefficients[n + 9] - q - (three + 3 * towardC);
        // The coefficients on the outer edge and beside it decide those further in.
        const onEdge = greater(Math.abs(coefficients[n + 1] - first), Math.abs(coefficients[n + 3] - first));
        const others = greater(Math.abs(coefficients[n] - first), Math.abs(coefficients[n + 4] - first));
        spread = greater(spread, greater(onEdge, others));
        n += 10;
        continue;
      }
      for (let row = 0; row <= degree; row++) {
        const start = qa + row * (towardB - (degree - row) * ab);
        const slope = towardC - (degree - row) * (ca - ab) - row * bc;
        for (let k = 0; k <= row; k++, n++) {
          const remainder = coefficients[n] - q - (start + k * (slope + k * bc));
          coefficients[n] = remainder;
          const away = Math.abs(remainder - first);
          if (away > spread) spread = away;
        }
      }
    }
    this.spread = spread;
  }
}

function sizeOf(factors: readonly number[], from: number, to: number): number {
  let sum = 0;
  for (let n = from; n < to; n++) sum += Math.abs(factors[n]);
  return sum;
}
