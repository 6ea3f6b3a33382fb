// A formula as one polynomial over a square of grid nodes. It is smooth across the edges of a mesh, where the error is
// not, so one fit serves every triangle in the square.
import { coefficientIndex } from '../bernstein/indexing.ts';
import { type Bounds, type GridShape, gridSpacing } from '../core/grid.ts';
import type { ResolvedFunction } from '../formula/index.ts';

export const REFERENCE_DEGREE = 8;
/** Chebyshev points along each side, an odd number. The two degrees that they give beyond the polynomial's show what it misses. */
const SIDE = REFERENCE_DEGREE + 3;
/** The terms that were never seen are taken to be no larger than those that were seen and dropped. */
const MISFIT_MARGIN = 2;

export interface ReferenceFit {
  /** The factor of ξ^p η^q is at `coefficientIndex(p, q)`, where ξ and η run from -1 to 1 across the square. */
  readonly factors: readonly number[];
  /** How far it may be from the formula. */
  readonly misfit: number;
}

const MIDDLE = (SIDE - 1) / 2;
const angleOf = (k: number) => (Math.PI * (k + 0.5)) / SIDE;
const POINTS = /* @__PURE__ */ Float64Array.from({ length: SIDE }, (_, k) => Math.cos(angleOf(k)));
/** Row n takes the samples along a side to the coefficient of Tₙ. */
const TO_CHEBYSHEV = /* @__PURE__ */ Float64Array.from({ length: SIDE * SIDE }, (_, at) => {
  const n = Math.floor(at / SIDE);
  return ((n === 0 ? 1 : 2) * Math.cos(n * angleOf(at % SIDE))) / SIDE;
});
const TO_POWERS = /* @__PURE__ */ chebyshevToPowers();

export class ReferenceFitter {
  private readonly f: ResolvedFunction;
  private readonly grid: GridShape;
  private readonly xy = new Float64Array(2 * SIDE * SIDE);
  private readonly table = new Float64Array(SIDE * SIDE);
  private readonly turned = new Float64Array(SIDE * SIDE);

  constructor(f: ResolvedFunction, grid: GridShape) {
    this.f = f;
    this.grid = grid;
  }

  /** Over the nodes within `radius` of column i and row j. Undefined where the formula may not be smooth. */
  fit(i: number, j: number, radius: number): ReferenceFit | undefined {
    const { xy, table, turned } = this;
    const [dx, dy] = gridSpacing(this.grid);
    const [x, y] = [this.grid.bounds[0] + i * dx, this.grid.bounds[1] + j * dy];
    const box: Bounds = [x - radius * dx, y - radius * dy, x + radius * dx, y + radius * dy];
    if (!this.f.isSmoothOver?.(box)) return undefined;
    for (let a = 0, at = 0; a < SIDE; a++) {
      for (let b = 0; b < SIDE; b++, at += 2) {
        xy[at] = x + radius * dx * POINTS[a];
        xy[at + 1] = y + radius * dy * POINTS[b];
      }
    }
    this.f.values(xy, SIDE * SIDE, table);
    // Without its level, the transforms round only what varies.
    const level = table[0];
    for (let at = 0; at < table.length; at++) table[at] -= level;
    toChebyshev(table, turned);
    toChebyshev(turned, table);
    let dropped = 0;
    for (let p = 0; p < SIDE; p++) {
      for (let q = Math.max(REFERENCE_DEGREE + 1 - p, 0); q < SIDE; q++) {
        dropped += Math.abs(table[p * SIDE + q]);
        table[p * SIDE + q] = 0;
      }
    }
    toPowers(table, turned);
    toPowers(turned, table);
    const factors: number[] = [];
    for (let degree = 0; degree <= REFERENCE_DEGREE; degree++) {
      for (let q = 0; q <= degree; q++) factors.push(table[(degree - q) * SIDE + q]);
    }
    factors[0] += level;
    return Number.isFinite(dropped) ? { factors, misfit: MISFIT_MARGIN * dropped } : undefined;
  }
}

const shifted = new Float64Array(SIDE * SIDE);

/** The same polynomial over a smaller square, whose middle is at (ξ, η) and whose side is `share` of the whole. */
export function partOfFit(whole: ReferenceFit, xi: number, eta: number, share: number): ReferenceFit {
  const factors = whole.factors.slice();
  for (let degree = 0, n = 0; degree <= REFERENCE_DEGREE; degree++) {
    for (let q = 0; q <= degree; q++) shifted[(degree - q) * SIDE + q] = factors[n++];
  }
  // Taylor shifts by Horner's rule, along each axis for each power of the other.
  for (let q = 0; q < REFERENCE_DEGREE; q++) {
    for (let done = 0; done < REFERENCE_DEGREE - q; done++) {
      for (let p = REFERENCE_DEGREE - q - 1; p >= done; p--) shifted[p * SIDE + q] += xi * shifted[(p + 1) * SIDE + q];
    }
  }
  for (let p = 0; p < REFERENCE_DEGREE; p++) {
    for (let done = 0; done < REFERENCE_DEGREE - p; done++) {
      for (let q = REFERENCE_DEGREE - p - 1; q >= done; q--) shifted[p * SIDE + q] += eta * shifted[p * SIDE + q + 1];
    }
  }
  for (let degree = 0, n = 0, scale = 1; degree <= REFERENCE_DEGREE; degree++, scale *= share) {
    for (let q = 0; q <= degree; q++) factors[n++] = shifted[(degree - q) * SIDE + q] * scale;
  }
  return { factors, misfit: whole.misfit };
}

export function referenceAt({ factors }: ReferenceFit, xi: number, eta: number): number {
  let sum = 0;
  for (let p = REFERENCE_DEGREE; p >= 0; p--) {
    let column = 0;
    for (let q = REFERENCE_DEGREE - p; q >= 0; q--) column = column * eta + factors[coefficientIndex(p, q)];
    sum = sum * xi + column;
  }
  return sum;
}

/** Transforms each row, and transposes. Even terms see only the sums of opposite samples, and odd ones the differences. */
function toChebyshev(table: Float64Array, out: Float64Array): void {
  for (let row = 0, at = 0; row < SIDE; row++, at += SIDE) {
    for (let k = 0; k < MIDDLE; k++) {
      const opposite = table[at + SIDE - 1 - k];
      table[at + SIDE - 1 - k] = opposite - table[at + k];
      table[at + k] += opposite;
    }
    for (let n = 0; n < SIDE; n++) {
      let sum = 0;
      for (let k = n & 1 ? MIDDLE + 1 : 0, end = n & 1 ? SIDE : MIDDLE + 1; k < end; k++) {
        sum += TO_CHEBYSHEV[n * SIDE + k] * table[at + k];
      }
      out[n * SIDE + row] = sum;
    }
  }
}

/** The same from Chebyshev's basis to powers, for the terms that are kept. */
function toPowers(table: Float64Array, out: Float64Array): void {
  for (let row = 0; row <= REFERENCE_DEGREE; row++) {
    for (let p = 0; p <= REFERENCE_DEGREE; p++) {
      let sum = 0;
      for (let n = p; n <= REFERENCE_DEGREE; n += 2) sum += TO_POWERS[p * SIDE + n] * table[row * SIDE + n];
      out[p * SIDE + row] = sum;
    }
  }
}

/** Column n has the powers of Tₙ, by Tₙ = 2 x Tₙ₋₁ - Tₙ₋₂. */
function chebyshevToPowers(): Float64Array {
  const matrix = new Float64Array(SIDE * SIDE);
  matrix[0] = matrix[SIDE + 1] = 1;
  for (let n = 2; n < SIDE; n++) {
    for (let p = 0; p <= n; p++) {
      matrix[p * SIDE + n] = (p > 0 ? 2 * matrix[(p - 1) * SIDE + n - 1] : 0) - matrix[p * SIDE + n - 2];
    }
  }
  return matrix;
}
