// The squares of nodes over which a formula is fitted, made when a triangle first needs them.
import { coefficientCount } from '../bernstein/indexing.ts';
import type { GridShape } from '../core/grid.ts';
import type { ResolvedFunction } from '../formula/index.ts';
import { greater } from './patch-remainder.ts';
import { partOfFit, type ReferenceFit, ReferenceFitter } from './reference-fit.ts';

/** A triangle belongs to the square that holds the middle of its box. Where its fit is too rough, a finer one is tried. */
export const SQUARE_SIDES = [48, 24];
/** A square is fitted this many nodes past its sides: the least of these that takes in a triangle's box. */
const MARGINS = [6, 12, 24, 48];
export const MAX_MARGIN = 48;
/** The squares are so large that to divide them by the smallest margin would only double the fits. */
const LEAST_MARGIN = [1, 0];
/** Where the formula is smooth enough, all the squares in a block take their polynomials from one fit. */
const [BLOCK_SIDE, BLOCK_MARGIN] = [96, 24];
/** A few megabytes of squares are kept, since each window shares some with the next. */
const MAX_SQUARES = 2 ** 13;
/** The rounding of a remainder in f32, as a share of its size. */
export const ROUNDING = 2 ** -22;
/** The first factor of degree 3, and of degree 4. */
export const CUBIC_TERMS = coefficientCount(2);
const HIGHER_TERMS = coefficientCount(3);

/** The nodes within `radius` of column i and row j. */
export interface Square {
  readonly i: number;
  readonly j: number;
  readonly radius: number;
  readonly perNode: number;
  /** Undefined where the formula may not be smooth. */
  readonly fit?: ReferenceFit;
  /** The sums of the sizes of its cubic factors, and of all higher ones. */
  readonly cubic: number;
  readonly higher: number;
  /** The largest error found by probing its triangles. */
  usual: number;
  probes: number;
}

export class Squares {
  private readonly fitter: ReferenceFitter;
  private readonly squares = new Map<number, Square>();
  private readonly blocks = new Map<number, { i: number; j: number; fit?: ReferenceFit }>();
  private lastKey = -1;
  private last?: Square;

  constructor(f: ResolvedFunction, grid: GridShape) {
    this.fitter = new ReferenceFitter(f, grid);
  }

  /** For the box whose middle column, middle row and half its longer side are in `box`. */
  around(box: Float64Array, level: number): Square {
    const side = SQUARE_SIDES[level];
    const column = Math.floor(box[0] / side);
    const row = Math.floor(box[1] / side);
    const i = (column + 0.5) * side;
    const j = (row + 0.5) * side;
    const past = greater(Math.abs(box[0] - i), Math.abs(box[1] - j)) + box[2] - 0.5 * side;
    let size = LEAST_MARGIN[level];
    while (MARGINS[size] < past && size < MARGINS.length - 1) size++;
    const key = (keyOf(column, row) << 3) | (size << 1) | level;
    let square = key === this.lastKey ? this.last : this.squares.get(key);
    if (square === undefined || square.i !== i || square.j !== j) {
      if (this.squares.size === MAX_SQUARES) for (const kept of [this.squares, this.blocks]) kept.clear();
      square = this.make(i, j, side / 2, MARGINS[size]);
      this.squares.set(key, square);
    }
    this.lastKey = key;
    this.last = square;
    return square;
  }

  private make(i: number, j: number, half: number, margin: number): Square {
    const radius = half + margin;
    const fit = (margin <= BLOCK_MARGIN ? this.fromBlock(i, j, radius) : undefined) ?? this.fitter.fit(i, j, radius);
    const cubic = fit ? sizeOf(fit.factors, CUBIC_TERMS, HIGHER_TERMS) : 0;
    const higher = fit ? sizeOf(fit.factors, HIGHER_TERMS, fit.factors.length) : 0;
    return { i, j, radius, perNode: 1 / radius, fit, cubic, higher, usual: 0, probes: 0 };
  }

  /** The block's fit serves if it misses by less than f32 would round the square's own. */
  private fromBlock(i: number, j: number, radius: number): ReferenceFit | undefined {
    const column = Math.floor(i / BLOCK_SIDE);
    const row = Math.floor(j / BLOCK_SIDE);
    const centre = { i: (column + 0.5) * BLOCK_SIDE, j: (row + 0.5) * BLOCK_SIDE };
    const reach = BLOCK_SIDE / 2 + BLOCK_MARGIN;
    let block = this.blocks.get(keyOf(column, row));
    if (block?.i !== centre.i || block.j !== centre.j) {
      block = { i: centre.i, j: centre.j, fit: this.fitter.fit(centre.i, centre.j, reach) };
      this.blocks.set(keyOf(column, row), block);
    }
    if (!block.fit) return undefined;
    const part = partOfFit(block.fit, (i - block.i) / reach, (j - block.j) / reach, radius / reach);
    return part.misfit <= ROUNDING * sizeOf(part.factors, HIGHER_TERMS, part.factors.length) ? part : undefined;
  }
}

/** Distant squares may share a key, which stays a small integer. */
function keyOf(column: number, row: number): number {
  return ((row & 4095) << 12) | (column & 4095);
}

function sizeOf(factors: readonly number[], from: number, to: number): number {
  let sum = 0;
  for (let n = from; n < to; n++) sum += Math.abs(factors[n]);
  return sum;
}
