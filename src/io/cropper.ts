// Keeps the points in a window as they are read, and outlines the ground of the rest in little memory.
import { type Crop, unionOf } from '../core/crop.ts';
import { type Bounds, boundsOf } from '../core/grid.ts';
import { NumberList } from '../core/number-list.ts';
import { convexHull } from '../mesh/convex-hull.ts';

/** The plane is cut into cells, each with one outline: this many along a side of the window, and beyond either end. */
const [ALONG, BEYOND] = [32, 16];
const SIDE = ALONG + 2 * BEYOND;
/** A cell's points give way to their hull after this many more. */
const BATCH = 2048;
/** Enough points to tell how coordinates are written. */
const LEADING = 100;

/** Cells double in size with their distance from the window, and none lies across the line of its edge. */
function cellOf(c: number, low: number, high: number, unit: number): number {
  if (c >= low && c <= high) return BEYOND + Math.min((ALONG * (c - low)) / (high - low), ALONG - 1);
  const octave = 32 - Math.clz32(Math.min(Math.max(low - c, c - high) / unit, 2 ** (BEYOND - 2)));
  return c < low ? BEYOND - 1 - octave : BEYOND + ALONG + octave;
}

export class Cropper {
  /** The first points that came, kept or not. */
  readonly leading: number[] = [];
  private count = 0;
  /** How many rows of the lists have been sifted and kept. */
  private sifted = 0;
  private readonly window: Bounds;
  private readonly unit: number;
  private readonly cells = new Array<{ points: NumberList; limit: number } | undefined>(SIDE * SIDE);

  constructor(window: Bounds) {
    this.window = window;
    this.unit = Math.min(window[2] - window[0], window[3] - window[1]) / ALONG;
  }

  /** Whether to keep a point. One with no position is kept, to be reported as it always is. */
  takes(x: number, y: number): boolean {
    const { window } = this;
    if (!Number.isFinite(x + y)) return true;
    if (this.count++ < LEADING) this.leading.push(x, y);
    if (x >= window[0] && y >= window[1] && x <= window[2] && y <= window[3]) return true;
    this.leaveOut(x, y);
    return false;
  }

  /** Forgets the points so far. */
  restart(): void {
    this.count = this.sifted = this.leading.length = 0;
    this.cells.fill(undefined);
  }

  /** Drops, in place, the rows outside that were added since the last call. The first list has x and y. */
  sift(lists: readonly NumberList[]): void {
    const arrays = lists.map((list) => list.toArray());
    const rows = arrays[0].length / 2;
    if (rows === this.sifted) return;
    this.sifted = this.compact(arrays, this.sifted);
    for (const list of lists) list.length = (list.length / rows) * this.sifted;
  }

  /** The rows in the window, of arrays that were read whole. */
  filter(arrays: readonly Float64Array[]): Float64Array[] {
    const rows = arrays[0].length / 2;
    // One column may serve two roles.
    const copies = arrays.map((array, k) => (arrays.indexOf(array) < k ? array.slice() : array));
    const kept = this.compact(copies, 0);
    return copies.map((array) => array.slice(0, (array.length / rows) * kept));
  }

  /** `kept` is the positions that were taken. */
  finish(kept: Float64Array): Crop {
    const outlines = this.cells.flatMap((cell) => (cell ? [convexHull(cell.points.toArray())] : []));
    return { bounds: unionOf([kept, ...outlines].map(boundsOf)), count: this.count, outlines, skippedFiles: 0 };
  }

  private compact(arrays: readonly Float64Array[], first: number): number {
    const [xy] = arrays;
    const rows = xy.length / 2;
    const strides = arrays.map((array) => Math.round(array.length / rows));
    let kept = first;
    for (let row = first; row < rows; row++) {
      if (!this.takes(xy[2 * row], xy[2 * row + 1])) continue;
      for (let a = 0; a < arrays.length; a++) {
        for (let k = 0, stride = strides[a]; k < stride; k++)
          arrays[a][stride * kept + k] = arrays[a][stride * row + k];
      }
      kept++;
    }
    return kept;
  }

  private leaveOut(x: number, y: number): void {
    const { window, unit, cells } = this;
    const at = SIDE * (cellOf(y, window[1], window[3], unit) | 0) + (cellOf(x, window[0], window[2], unit) | 0);
    cells[at] ??= { points: new NumberList(), limit: 2 * BATCH };
    const cell = cells[at];
    const { points } = cell;
    points.push(x);
    points.push(y);
    if (points.length < cell.limit) return;
    const hull = convexHull(points.toArray());
    points.length = 0;
    for (const coordinate of hull) points.push(coordinate);
    cell.limit = Math.max(2 * BATCH, 2 * hull.length);
  }
}
