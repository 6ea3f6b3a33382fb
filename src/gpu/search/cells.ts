// Where the GPU's walks start: a grid over the lattice, whose cells are cut 4 by 4 wherever the triangles are small.

import { clamp } from '../../core/numbers.ts';
import type { GpuCells } from '../../mesh/computed.ts';
import { Locator } from '../../mesh/search/locator.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';
import { inRuns, STEP_ITEMS, type Steps } from '../device/steps.ts';
import { type Lattice, sizeOf } from './lattice.ts';
import { findSliverRegions, SLIVER } from './sliver-regions.ts';

const MIN_CELLS = 2 ** 12;
const MAX_CELLS = 2 ** 22;
/** A cell is cut if it holds more vertices than this, or is this many times as wide as the triangle at its centre. */
const CROWDED = 4;
const MIN_SHIFT = 3;
/** Sliver regions are looked for in blocks that are 2^BLOCK_SHIFT cells wide. */
const BLOCK_SHIFT = 3;

/** The entry of a cell in a sliver region. It cannot be mistaken for `-n`, since entry 2 belongs to the top grid. */
export const IN_PARTITION = -2;

export function* buildCells(
  mesh: Triangulation,
  lattice: Lattice,
  points: Int32Array,
  perTriangle: number,
): Steps<GpuCells> {
  const count = mesh.triangles.length / 3;
  const wanted = clamp(perTriangle * count, MIN_CELLS, MAX_CELLS);
  const along = (axis: number, shift: number) => (lattice.end[axis] >> shift) + 1;
  let shift = MIN_SHIFT;
  while (along(0, shift) * along(1, shift) > wanted) shift++;
  const [columns, rows] = [along(0, shift), along(1, shift)];
  const top = columns * rows;
  const entries = new Int32Array(top + 4 * Math.min(wanted, 2 ** 19));
  yield* inRuns(top, (first, end) => entries.fill(NONE, first, end), 8 * STEP_ITEMS);

  // The least height of triangle t is under 2^widths[t].
  const widths = new Uint8Array(count);
  const isSliver = new Uint8Array(count);
  yield* inRuns(count, (first, end) => {
    for (let t = first; t < end; t++) {
      const { length, width } = sizeOf(mesh, points, t);
      widths[t] = 32 - Math.clz32(width);
      isSliver[t] = Number(length >= SLIVER * width);
      claimCentres(mesh, points, t, shift, columns, entries);
    }
  });

  const regions = yield* findSliverRegions(mesh, lattice, points, isSliver, shift + BLOCK_SHIFT);
  if (regions) {
    yield* inRuns(top, (first, end) => {
      for (let cell = first; cell < end; cell++)
        if (regions.has((cell % columns) << shift, (cell / columns) << shift)) entries[cell] = IN_PARTITION;
    });
  }
  const cells = { shift, columns, entries, partition: regions?.partition };
  return { ...cells, entries: entries.slice(0, yield* cutCrowded(mesh, lattice, points, widths, cells, top)) };
}

/** Gives triangle t the cells whose centres it holds. Neighbours cross a row at one number, so they leave no gap. */
function claimCentres(
  { triangles }: Triangulation,
  points: Int32Array,
  t: number,
  shift: number,
  columns: number,
  entries: Int32Array,
): void {
  const a = 2 * triangles[3 * t];
  const b = 2 * triangles[3 * t + 1];
  const c = 2 * triangles[3 * t + 2];
  // The corners are ranked by height without a branch, since their order cannot be predicted.
  const lower = a + (b - a) * +(points[b + 1] < points[a + 1]);
  const upper = a + b - lower;
  const low = lower + (c - lower) * +(points[c + 1] < points[lower + 1]);
  const high = upper + (c - upper) * +(points[c + 1] >= points[upper + 1]);
  const middle = a + b + c - low - high;
  const half = 1 << (shift - 1);
  const longRun = (points[high] - points[low]) / (points[high + 1] - points[low + 1]);
  let row = (points[low + 1] + half - 1) >> shift;
  for (let from = low, to = middle, part = 0; part < 2; from = middle, to = high, part++) {
    const run = (points[to] - points[from]) / (points[to + 1] - points[from + 1]);
    for (let y = (row << shift) + half; y < points[to + 1]; y += 2 * half, row++) {
      const long = (points[low] + (y - points[low + 1]) * longRun + half) >> shift;
      const short = (points[from] + (y - points[from + 1]) * run + half) >> shift;
      const end = row * columns + Math.max(long, short);
      for (let cell = row * columns + Math.min(long, short); cell < end; cell++) entries[cell] = t;
    }
  }
}

/** Cuts the crowded cells, level by level, while there is room after the `top` grid. Returns how many there are then. */
function* cutCrowded(
  mesh: Triangulation,
  lattice: Lattice,
  points: Int32Array,
  widths: Uint8Array,
  { shift, columns, entries }: GpuCells,
  top: number,
): Steps<number> {
  const locator = new Locator(mesh);
  // The column and row of each cell that a cut made, in the grid of its level.
  const positions = new Int32Array(2 * (entries.length - top));
  const counts = new Uint8ClampedArray(entries.length);
  // The smallest cell so far around each vertex.
  const cellOfVertex = new Int32Array(points.length / 2);
  let length = top;
  let last = 0;

  const cut = (cell: number) => {
    const left = 4 * (cell < top ? cell % columns : positions[2 * (cell - top)]);
    const bottom = 4 * (cell < top ? Math.floor(cell / columns) : positions[2 * (cell - top) + 1]);
    const size = 1 << (shift - 2);
    if (entries[cell] !== NONE) last = entries[cell];
    entries[cell] = -length;
    for (let step = 0; step < 16; step++) {
      // Rows are visited in alternate directions, so that each walk is short.
      const part = step & 4 ? step ^ 3 : step;
      const column = left + (part & 3);
      const row = bottom + (part >> 2);
      const found = locator.locateFrom(
        last,
        lattice.coordinate((column + 0.5) * size, 0),
        lattice.coordinate((row + 0.5) * size, 1),
      );
      if (found !== NONE) last = found;
      entries[length + part] = found;
      positions[2 * (length + part - top)] = column;
      positions[2 * (length + part - top) + 1] = row;
    }
    length += 16;
  };

  /** A step ends after so many cells, or so many walks. */
  function* cutEach(cell: number, end: number, room: number, isWanted: (cell: number) => boolean): Steps {
    const step = () => {
      const [stop, full] = [Math.min(cell + 8 * STEP_ITEMS, end), Math.min(length + STEP_ITEMS / 4, room)];
      for (; cell < stop && length < full; cell++) if (isWanted(cell)) cut(cell);
    };
    while (cell < end && length < room) {
      step();
      yield;
    }
  }

  for (let finest = 0; shift >= MIN_SHIFT && finest < length; shift -= 2) {
    const end = length;
    yield* inRuns(cellOfVertex.length, (first, stop) => {
      for (let v = first; v < stop; v++) {
        const entry = entries[cellOfVertex[v]];
        if (finest > 0 && entry >= IN_PARTITION) continue;
        const [column, row] = [points[2 * v] >> shift, points[2 * v + 1] >> shift];
        cellOfVertex[v] = finest > 0 ? 4 * (row & 3) + (column & 3) - entry : row * columns + column;
        counts[cellOfVertex[v]]++;
      }
    });
    const room = entries.length - 15;
    yield* cutEach(finest, end, room, (cell) => counts[cell] > CROWDED && entries[cell] !== IN_PARTITION);
    // Cells along slivers could be cut for ever, so they get only half the room, and finer clusters keep the rest.
    const narrow = shift - Math.log2(CROWDED);
    yield* cutEach(finest, end, (length + room) >> 1, (cell) => entries[cell] >= 0 && widths[entries[cell]] <= narrow);
    finest = end;
  }
  return length;
}
