// Divides a grid among GPU threads, by geometry alone. The CPU settles in f64 which triangle owns each node, so no
// coordinate reaches the GPU: survey offsets cost no precision, and both back ends agree on what is inside.

import type { GridShape } from '../../core/grid.ts';
import {
  ORIGIN_I,
  ORIGIN_J,
  ScanConverter,
  V_PER_COLUMN,
  V_PER_ROW,
  W_PER_COLUMN,
  W_PER_ROW,
  type Window,
} from '../../mesh/search/scan-converter.ts';
import { PieceFinder } from '../../patches/piece-finder.ts';
import { BLOCK, BLOCK_HEIGHT, BLOCK_WIDTH, ITEM_WORDS } from '../schemas.ts';
import type { PatchStore } from '../store/patch-store.ts';
import { planOutside } from './outside-plan.ts';
import { PointPlan } from './point-plan.ts';
import { type Work, WorkList } from './work-list.ts';

/**
 * How many times a block may magnify f32's rounding of barycentric coordinates. Past this, the CPU computes each node's
 * coordinates in f64.
 */
const MAX_MAGNIFICATION = 24;
/**
 * The largest entry in the map from a triangle's coordinates to a piece's, for an ordinary split such as
 * Clough-Tocher's, or Powell-Sabin's on a well-shaped triangle.
 */
const ORDINARY_STEEPNESS = 6;

/** The work that puts node (i, j) at `(j - bottom) * rowLength + i - left`. Later work overwrites earlier. */
export function planGrid(store: PatchStore, grid: GridShape, window: Window, rowLength: number): Work[] {
  const inside = new GridPlan(store, grid, window, rowLength).finish();
  return store.patches.isExtended ? [...planOutside(store, grid, window, rowLength), ...inside] : inside;
}

class GridPlan {
  private readonly store: PatchStore;
  private readonly scanner: ScanConverter;
  private readonly pieces: PieceFinder;
  private readonly blocks: WorkList[];
  private readonly points: PointPlan;
  private readonly rowLength: number;
  /** Node (i, j) goes to `origin + j * rowLength + i`. */
  private readonly origin: number;

  constructor(store: PatchStore, grid: GridShape, window: Window, rowLength: number) {
    this.store = store;
    this.scanner = new ScanConverter(store.mesh, grid, window);
    this.pieces = new PieceFinder(store.mesh, store.patches);
    this.blocks = store.chunks.map(() => new WorkList('blocks'));
    this.points = new PointPlan(store);
    this.rowLength = rowLength;
    this.origin = -window.bottom * rowLength - window.left;
  }

  finish(): Work[] {
    const { scanner } = this;
    while (scanner.next()) {
      const thinness = this.thinnessOfPieces();
      for (let row = scanner.firstRow; row < scanner.endRow; row += BLOCK_HEIGHT) {
        this.addRows(row, Math.min(row + BLOCK_HEIGHT, scanner.endRow), thinness);
      }
    }
    const blocks = this.blocks.map((list, chunk): Work => ({ kernel: 'blocks', chunk, words: sortByNodeCount(list) }));
    return [...this.planRemaining(), ...this.points.finish(), ...blocks];
  }

  /** How many times more than an ordinary split the current triangle's thinnest piece magnifies rounding. */
  private thinnessOfPieces(): number {
    if (!this.store.patches.placeSplit) return 1;
    const { maps } = this.pieces;
    this.pieces.load(this.scanner.triangle);
    let steepest = ORDINARY_STEEPNESS;
    for (let m = 0; m < maps.length; m++) if (Math.abs(maps[m]) > steepest) steepest = Math.abs(maps[m]);
    return steepest / ORDINARY_STEEPNESS;
  }

  private addRows(bottom: number, top: number, thinness: number): void {
    const { spans, plane, firstRow } = this.scanner;
    const [from, to] = [2 * (bottom - firstRow), 2 * (top - firstRow)];
    let left = 2 ** 30;
    let right = 0;
    for (let r = from; r < to; r += 2) {
      if (spans[r] === spans[r + 1]) continue;
      left = Math.min(left, spans[r]);
      right = Math.max(right, spans[r + 1]);
    }
    if (left >= right) return;
    const acrossColumns =
      (Math.abs(plane[V_PER_COLUMN]) + Math.abs(plane[W_PER_COLUMN])) * (Math.min(right - left, BLOCK_WIDTH) - 1);
    const acrossRows = (Math.abs(plane[V_PER_ROW]) + Math.abs(plane[W_PER_ROW])) * (top - bottom - 1);
    if ((1 + acrossColumns + acrossRows) * thinness > MAX_MAGNIFICATION) {
      this.addAsPoints(bottom, top);
      return;
    }
    for (let column = left; column < right; column += BLOCK_WIDTH) {
      let nodes = 0;
      for (let r = from, shift = 0; r < to; r += 2, shift += BLOCK_WIDTH) {
        nodes |= (bitsBelow(spans[r + 1] - column) ^ bitsBelow(spans[r] - column)) << shift;
      }
      if (nodes !== 0) this.addBlock(column, bottom, nodes);
    }
  }

  private addBlock(i: number, j: number, nodes: number): void {
    const { store } = this;
    const { plane, triangle } = this.scanner;
    const list = this.blocks[Math.floor(triangle / store.chunkTriangles)];
    const at = list.add();
    list.words[at + BLOCK.record] = (triangle % store.chunkTriangles) * store.recordLength;
    list.words[at + BLOCK.firstNode] = this.origin + j * this.rowLength + i;
    list.words[at + BLOCK.nodes] = nodes;
    list.floats[at + BLOCK.v] = plane[V_PER_COLUMN] * (i - plane[ORIGIN_I]) + plane[V_PER_ROW] * (j - plane[ORIGIN_J]);
    list.floats[at + BLOCK.w] = plane[W_PER_COLUMN] * (i - plane[ORIGIN_I]) + plane[W_PER_ROW] * (j - plane[ORIGIN_J]);
  }

  private addAsPoints(bottom: number, top: number): void {
    const { spans, plane, firstRow, triangle } = this.scanner;
    for (let j = bottom, r = 2 * (bottom - firstRow); j < top; j++, r += 2) {
      for (let i = spans[r]; i < spans[r + 1]; i++) {
        const v = plane[V_PER_COLUMN] * (i - plane[ORIGIN_I]) + plane[V_PER_ROW] * (j - plane[ORIGIN_J]);
        const w = plane[W_PER_COLUMN] * (i - plane[ORIGIN_I]) + plane[W_PER_ROW] * (j - plane[ORIGIN_J]);
        this.points.add(this.origin + j * this.rowLength + i, triangle, v, w);
      }
    }
  }

  private planRemaining(): Work[] {
    const rim = new PointPlan(this.store);
    const taken = new Set<number>();
    this.scanner.visitRemaining((i, j, t, v, w) => {
      const node = this.origin + j * this.rowLength + i;
      if (!taken.has(node)) rim.add(node, t, v, w);
      taken.add(node);
    });
    return rim.finish();
  }
}

/** A mask of the columns of a block that lie before `column`, which may be outside the block. */
function bitsBelow(column: number): number {
  const fromStart = column & ~(column >> 31);
  const beyondEnd = BLOCK_WIDTH - fromStart;
  return (1 << (fromStart + (beyondEnd & (beyondEnd >> 31)))) - 1;
}

function countBits(bits: number): number {
  const twos = bits - ((bits >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Blocks are sorted in runs of this many, which keeps neighbours in the grid close in time. */
const SORT_RUN = 4096;

/** Threads that run together wait for the one with most nodes, so a counting sort groups blocks of like count. */
function sortByNodeCount({ words, length }: WorkList): Uint32Array<ArrayBuffer> {
  const size = ITEM_WORDS.blocks;
  const { nodes } = BLOCK;
  const run = new Uint32Array(Math.min(length, SORT_RUN * size));
  const starts = new Int32Array(BLOCK_WIDTH * BLOCK_HEIGHT + 2);
  for (let start = 0; start < length; start += run.length) {
    const count = Math.min(run.length, length - start);
    run.set(words.subarray(start, start + count));
    starts.fill(0);
    for (let at = 0; at < count; at += size) starts[countBits(run[at + nodes] | 0) + 1] += size;
    for (let bits = 1; bits < starts.length; bits++) starts[bits] += starts[bits - 1];
    for (let at = 0; at < count; at += size) {
      const bits = countBits(run[at + nodes] | 0);
      for (let n = 0; n < size; n++) words[start + starts[bits] + n] = run[at + n];
      starts[bits] += size;
    }
  }
  return words.subarray(0, length);
}
