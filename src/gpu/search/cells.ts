// Where the GPU's walks start: a grid over the lattice, whose cells are cut 4 by 4 wherever the triangles are small.

import { clamp } from '../../core/numbers.ts';
import type { GpuCells } from '../../mesh/computed.ts';
import { Locator } from '../../mesh/search/locator.ts';
import { walk } from '../../mesh/search/walk.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';
import { type Lattice, sizeOf } from './lattice.ts';
import { findSliverRegions, type SliverRegions } from './sliver-regions.ts';

const MIN_CELLS = 2 ** 12;
const MAX_CELLS = 2 ** 22;
/** A cell is cut if it holds more vertices than this, or is this many times as wide as the triangle at its centre. */
const CROWDED = 4;
const MIN_SHIFT = 3;
/** Sliver regions are looked for in blocks that are 2^BLOCK_SHIFT cells wide. */
const BLOCK_SHIFT = 3;

/** The entry of a cell in a sliver region. It cannot be mistaken for `-n`, since entry 2 belongs to the top grid. */
export const IN_PARTITION = -2;

export function buildCells(mesh: Triangulation, lattice: Lattice, points: Int32Array, perTriangle: number): GpuCells {
  const wanted = clamp((perTriangle * mesh.triangles.length) / 3, MIN_CELLS, MAX_CELLS);
  const along = (axis: number, shift: number) => (lattice.end[axis] >> shift) + 1;
  let shift = MIN_SHIFT;
  while (along(0, shift) * along(1, shift) > wanted) shift++;
  const [columns, rows] = [along(0, shift), along(1, shift)];

  const builder = new Builder(mesh, lattice, points, columns * rows + 4 * Math.min(wanted, 2 ** 19));
  const sliverRegions = findSliverRegions(mesh, lattice, points, shift + BLOCK_SHIFT);
  builder.fillTop(shift, columns, rows, sliverRegions);
  for (let level = shift; level >= MIN_SHIFT && builder.cutCrowded(level); level -= 2);
  return { shift, columns, entries: builder.entries.slice(0, builder.length), partition: sliverRegions?.partition };
}

class Builder {
  readonly entries: Int32Array;
  length = 0;
  private readonly mesh: Triangulation;
  private readonly lattice: Lattice;
  private readonly points: Int32Array;
  /** The column and row of each cell, in the grid of its level. */
  private readonly positions: Int32Array;
  /** The smallest cell so far around each vertex. */
  private readonly cellOfVertex: Int32Array;
  private readonly scratch = new Float64Array(2);
  /** The first cell of the finest level so far. */
  private finest = 0;
  /** The triangle from which the next walk starts. */
  private last = 0;
  private locator?: Locator;

  constructor(mesh: Triangulation, lattice: Lattice, points: Int32Array, capacity: number) {
    this.mesh = mesh;
    this.lattice = lattice;
    this.points = points;
    this.entries = new Int32Array(capacity);
    this.positions = new Int32Array(2 * capacity);
    this.cellOfVertex = new Int32Array(points.length / 2);
  }

  fillTop(shift: number, columns: number, rows: number, sliverRegions?: SliverRegions): void {
    const { points, cellOfVertex } = this;
    this.fill(shift, 0, 0, columns, rows, sliverRegions);
    for (let v = 0; v < cellOfVertex.length; v++)
      cellOfVertex[v] = (points[2 * v + 1] >> shift) * columns + (points[2 * v] >> shift);
  }

  /** Cuts the crowded cells of the finest level, while there is room. Returns whether it cut any. */
  cutCrowded(shift: number): boolean {
    const { entries, points, positions, cellOfVertex, finest, length } = this;
    const counts = new Int32Array(length - finest);
    for (const cell of cellOfVertex) if (cell >= finest) counts[cell - finest]++;
    const narrow = 2 ** shift / CROWDED;
    const cut = (cell: number) => {
      if (this.length + 16 > entries.length || entries[cell] === IN_PARTITION) return;
      if (entries[cell] !== NONE) this.last = entries[cell];
      entries[cell] = -this.length;
      this.fill(shift - 2, 4 * positions[2 * cell], 4 * positions[2 * cell + 1], 4, 4);
    };
    for (let cell = finest; cell < length; cell++) if (counts[cell - finest] > CROWDED) cut(cell);
    // Cells along slivers could be cut for ever, so they get only half the room, and finer clusters keep the rest.
    const allowed = (this.length + entries.length) / 2;
    for (let cell = finest; cell < length && this.length < allowed; cell++) {
      if (entries[cell] >= 0 && sizeOf(this.mesh, points, entries[cell]).width < narrow) cut(cell);
    }
    const part = (n: number) => (points[n] >> (shift - 2)) & 3;
    for (let v = 0; v < cellOfVertex.length; v++) {
      if (entries[cellOfVertex[v]] < IN_PARTITION)
        cellOfVertex[v] = 4 * part(2 * v + 1) + part(2 * v) - entries[cellOfVertex[v]];
    }
    this.finest = length;
    return this.length > length;
  }

  /** Appends a block of cells. Rows are visited in alternate directions, so that each walk is short. */
  private fill(
    shift: number,
    left: number,
    bottom: number,
    columns: number,
    rows: number,
    sliverRegions?: SliverRegions,
  ): void {
    const { lattice, entries, positions } = this;
    const size = 2 ** shift;
    for (let row = 0; row < rows; row++) {
      const y = lattice.coordinate((bottom + row + 0.5) * size, 1);
      for (let step = 0; step < columns; step++) {
        const column = row % 2 === 0 ? step : columns - 1 - step;
        const cell = this.length + row * columns + column;
        entries[cell] = sliverRegions?.has(column * size, row * size)
          ? IN_PARTITION
          : this.triangleAt(lattice.coordinate((left + column + 0.5) * size, 0), y);
        positions[2 * cell] = left + column;
        positions[2 * cell + 1] = bottom + row;
      }
    }
    this.length += columns * rows;
  }

  private triangleAt(x: number, y: number): number {
    const end = walk(this.mesh, this.last, x, y, this.scratch, 64);
    const found = end >= 0 ? end : this.locate(x, y);
    if (found !== NONE) this.last = found;
    return found;
  }

  /** The locator is made only if a walk fails, since it costs the mesh an index of its own. */
  private locate(x: number, y: number): number {
    this.locator ??= new Locator(this.mesh);
    return this.locator.locate(x, y);
  }
}
