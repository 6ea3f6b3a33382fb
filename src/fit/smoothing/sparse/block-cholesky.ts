// Supernodal Cholesky factorisation in 3 × 3 blocks. The analysis is done once, and serves any matrix of the pattern.
import type { Groups } from '../../../mesh/computed.ts';
import { dissect } from './dissection.ts';
import { neighboursIn, type Pattern } from './pattern.ts';

/** A pivot below this share of its diagonal entry is mostly rounding. */
const MIN_PIVOT = 2e-15;

/** The columns `first` to `first + width` of the factor, as a dense panel of blocks, row by row. */
interface Supernode {
  readonly first: number;
  readonly width: number;
  /** The position of each row of the panel: its own columns, and then later ones, ascending. */
  readonly rows: Int32Array;
  readonly offset: number;
}

export class BlockCholesky {
  /** Of the matrix last factorised. */
  logDeterminant = 0;
  readonly #pattern: Pattern;
  readonly #order: Int32Array;
  readonly #supernodes: Supernode[] = [];
  /** The supernode of each position. */
  readonly #owners: Int32Array;
  /** Where each block of the matrix goes in the factor; `~at` if it is transposed there. */
  readonly #slots: Int32Array;
  /** Diagonal entries are stored as reciprocals. */
  readonly #factor: Float64Array;
  readonly #targets: Int32Array;

  /** `xy` and `pieces` are as in `dissect`. */
  constructor(pattern: Pattern, xy: Float64Array, pieces: Groups) {
    const graph = neighboursIn(pattern);
    const { order, ends } = dissect(graph, xy, pieces);
    const positions = new Int32Array(order.length);
    for (let at = 0; at < order.length; at++) positions[order[at]] = at;
    this.#pattern = pattern;
    this.#order = order;
    this.#owners = new Int32Array(order.length);
    this.#targets = new Int32Array(order.length);
    for (let s = 0; s < ends.length; s++) this.#owners.fill(s, ends[s - 1] ?? 0, ends[s]);
    this.#factor = new Float64Array(this.#findRows(graph, positions, ends));
    this.#slots = this.#findSlots(positions);
  }

  /** Returns false if the matrix is not positive definite to working precision. */
  factorise(matrix: Float64Array): boolean {
    const [factor, slots] = [this.#factor.fill(0), this.#slots];
    for (let e = 0; e < slots.length; e++) {
      const at = slots[e] < 0 ? ~slots[e] : slots[e];
      const down = slots[e] < 0 ? 1 : 3;
      for (let row = 0; row < 3; row++) {
        for (let k = 0; k < 3; k++) factor[at + row * down + k * (4 - down)] = matrix[9 * e + 3 * row + k];
      }
    }
    this.logDeterminant = 0;
    for (const supernode of this.#supernodes) {
      if (!this.#factorisePanel(supernode, matrix)) return false;
      this.#updateLater(supernode);
    }
    return true;
  }

  solve(rightSide: Float64Array): Float64Array {
    const order = this.#order;
    const x = new Float64Array(rightSide.length);
    for (let at = 0; at < order.length; at++) for (let k = 0; k < 3; k++) x[3 * at + k] = rightSide[3 * order[at] + k];
    for (const supernode of this.#supernodes) substituteForward(this.#factor, supernode, x);
    for (const supernode of this.#supernodes.toReversed()) substituteBack(this.#factor, supernode, x);
    const solution = new Float64Array(x.length);
    for (let at = 0; at < order.length; at++) for (let k = 0; k < 3; k++) solution[3 * order[at] + k] = x[3 * at + k];
    return solution;
  }

  /** A supernode's rows are its neighbours and the rows of its children. Returns the length of the factor. */
  #findRows({ starts, members }: Groups, positions: Int32Array, ends: readonly number[]): number {
    const [order, found] = [this.#order, this.#targets];
    const children = ends.map((): Int32Array[] => []);
    const lastMet = new Int32Array(order.length).fill(-1);
    let offset = 0;
    ends.forEach((end, s) => {
      const first = ends[s - 1] ?? 0;
      const width = end - first;
      let count = 0;
      const meet = (row: number) => {
        if (row < first || lastMet[row] === s) return;
        lastMet[row] = s;
        found[count++] = row;
      };
      for (let at = first; at < end; at++) {
        meet(at);
        for (let e = starts[order[at]]; e < starts[order[at] + 1]; e++) meet(positions[members[e]]);
      }
      for (const rows of children[s]) for (let i = 0; i < rows.length; i++) meet(rows[i]);
      const rows = found.slice(0, count).sort();
      if (count > width) children[this.#owners[rows[width]]].push(rows);
      this.#supernodes.push({ first, width, rows, offset });
      offset += 9 * width * count;
    });
    return offset;
  }

  #findSlots(positions: Int32Array): Int32Array {
    const { starts, members } = this.#pattern;
    const slots = new Int32Array(members.length);
    for (let node = 0; node < positions.length; node++) {
      for (let e = starts[node]; e < starts[node + 1]; e++) {
        const row = Math.max(positions[node], positions[members[e]]);
        const column = Math.min(positions[node], positions[members[e]]);
        const { first, width, rows, offset } = this.#supernodes[this.#owners[column]];
        let i = column - first;
        while (rows[i] !== row) i++;
        const at = offset + 9 * (i * width + column - first);
        slots[e] = row === positions[node] ? at : ~at;
      }
    }
    return slots;
  }

  #factorisePanel({ first, width, rows, offset }: Supernode, matrix: Float64Array): boolean {
    const factor = this.#factor;
    for (let i = 0; i < rows.length; i++) {
      const row = offset + 9 * width * i;
      for (let j = 0; j <= i && j < width; j++) {
        const pivotRow = offset + 9 * width * j;
        if (j > 0) subtractProduct(factor, row + 9 * j, row, pivotRow, j);
        if (j < i) divideBlock(factor, row + 9 * j, pivotRow + 9 * j);
      }
      if (i >= width) continue;
      const original = 9 * this.#pattern.starts[this.#order[first + i]];
      const logarithm = factoriseBlock(factor, row + 9 * i, matrix, original);
      if (Number.isNaN(logarithm)) return false;
      this.logDeterminant += logarithm;
    }
    return true;
  }

  /** Subtracts the panel's products from the panels of its later rows. */
  #updateLater({ width, rows, offset }: Supernode): void {
    const [factor, targets] = [this.#factor, this.#targets];
    for (let start = width, end = width; start < rows.length; start = end) {
      const target = this.#supernodes[this.#owners[rows[start]]];
      while (end < rows.length && rows[end] < target.first + target.width) end++;
      for (let i = start, at = 0; i < rows.length; i++) {
        while (target.rows[at] !== rows[i]) at++;
        targets[i] = at;
        const row = target.offset + 9 * target.width * at;
        for (let j = start; j < end && j <= i; j++) {
          subtractProduct(factor, row + 9 * targets[j], offset + 9 * width * i, offset + 9 * width * j, width);
        }
      }
    }
  }
}

/** Subtracts A Bᵀ from the block at `to`, for two rows of `count` blocks. Nearly all the time is spent here. */
function subtractProduct(f: Float64Array, to: number, a: number, b: number, count: number): void {
  let s0 = f[to];
  let s1 = f[to + 1];
  let s2 = f[to + 2];
  let s3 = f[to + 3];
  let s4 = f[to + 4];
  let s5 = f[to + 5];
  let s6 = f[to + 6];
  let s7 = f[to + 7];
  let s8 = f[to + 8];
  // The `| 0` spares a check for overflow at each index.
  for (let p = a, q = b, end = a + 9 * count; p < end; p = (p + 9) | 0, q = (q + 9) | 0) {
    for (let k = 0; k < 3; k++) {
      const a0 = f[(p + k) | 0];
      const a1 = f[(p + k + 3) | 0];
      const a2 = f[(p + k + 6) | 0];
      const b0 = f[(q + k) | 0];
      const b1 = f[(q + k + 3) | 0];
      const b2 = f[(q + k + 6) | 0];
      s0 -= a0 * b0;
      s1 -= a0 * b1;
      s2 -= a0 * b2;
      s3 -= a1 * b0;
      s4 -= a1 * b1;
      s5 -= a1 * b2;
      s6 -= a2 * b0;
      s7 -= a2 * b1;
      s8 -= a2 * b2;
    }
  }
  f[to] = s0;
  f[to + 1] = s1;
  f[to + 2] = s2;
  f[to + 3] = s3;
  f[to + 4] = s4;
  f[to + 5] = s5;
  f[to + 6] = s6;
  f[to + 7] = s7;
  f[to + 8] = s8;
}

/** Solves X Lᵀ = B in place, for the factorised block L at `pivot`. */
function divideBlock(f: Float64Array, at: number, pivot: number): void {
  for (let row = at; row < at + 9; row += 3) {
    const x = f[row] * f[pivot];
    const y = (f[row + 1] - x * f[pivot + 3]) * f[pivot + 4];
    f[row] = x;
    f[row + 1] = y;
    f[row + 2] = (f[row + 2] - x * f[pivot + 6] - y * f[pivot + 7]) * f[pivot + 8];
  }
}

/** Returns the logarithm of the block's determinant, or NaN if a pivot is lost. */
function factoriseBlock(f: Float64Array, at: number, matrix: Float64Array, original: number): number {
  const first = f[at];
  f[at] = 1 / Math.sqrt(first);
  f[at + 3] *= f[at];
  f[at + 6] *= f[at];
  const second = f[at + 4] - f[at + 3] * f[at + 3];
  f[at + 4] = 1 / Math.sqrt(second);
  f[at + 7] = (f[at + 7] - f[at + 6] * f[at + 3]) * f[at + 4];
  const third = f[at + 8] - f[at + 6] * f[at + 6] - f[at + 7] * f[at + 7];
  f[at + 8] = 1 / Math.sqrt(third);
  const isSound =
    first > MIN_PIVOT * matrix[original] &&
    second > MIN_PIVOT * matrix[original + 4] &&
    third > MIN_PIVOT * matrix[original + 8];
  return isSound ? Math.log(first * second * third) : Number.NaN;
}

function substituteForward(f: Float64Array, { first, width, rows, offset }: Supernode, x: Float64Array): void {
  for (let i = 0; i < rows.length; i++) {
    const row = 3 * rows[i];
    let at = offset + 9 * width * i;
    let a = x[row];
    let b = x[row + 1];
    let c = x[row + 2];
    for (let j = 3 * first, end = j + 3 * Math.min(i, width); j < end; j += 3, at += 9) {
      a -= f[at] * x[j] + f[at + 1] * x[j + 1] + f[at + 2] * x[j + 2];
      b -= f[at + 3] * x[j] + f[at + 4] * x[j + 1] + f[at + 5] * x[j + 2];
      c -= f[at + 6] * x[j] + f[at + 7] * x[j + 1] + f[at + 8] * x[j + 2];
    }
    if (i < width) {
      a *= f[at];
      b = (b - f[at + 3] * a) * f[at + 4];
      c = (c - f[at + 6] * a - f[at + 7] * b) * f[at + 8];
    }
    x[row] = a;
    x[row + 1] = b;
    x[row + 2] = c;
  }
}

function substituteBack(f: Float64Array, { first, width, rows, offset }: Supernode, x: Float64Array): void {
  for (let i = rows.length - 1; i >= 0; i--) {
    const row = 3 * rows[i];
    let at = offset + 9 * width * i;
    if (i < width) {
      const pivot = at + 9 * i;
      x[row + 2] *= f[pivot + 8];
      x[row + 1] = (x[row + 1] - f[pivot + 7] * x[row + 2]) * f[pivot + 4];
      x[row] = (x[row] - f[pivot + 3] * x[row + 1] - f[pivot + 6] * x[row + 2]) * f[pivot];
    }
    const a = x[row];
    const b = x[row + 1];
    const c = x[row + 2];
    for (let j = 3 * first, end = j + 3 * Math.min(i, width); j < end; j += 3, at += 9) {
      x[j] -= f[at] * a + f[at + 3] * b + f[at + 6] * c;
      x[j + 1] -= f[at + 1] * a + f[at + 4] * b + f[at + 7] * c;
      x[j + 2] -= f[at + 2] * a + f[at + 5] * b + f[at + 8] * c;
    }
  }
}
