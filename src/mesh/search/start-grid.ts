// The jump of jump-and-walk point location: a triangle to start from, for each cell of a grid.

import type { StartGrid } from '../computed.ts';
import { NONE, type Triangulation, triangleOf } from '../triangulation.ts';
import { everyItem } from './box-tree.ts';
import { walk } from './walk.ts';

const VERTICES_PER_CELL = 2;
/** A cell with more vertices than this gets a grid of its own, so that clusters cost no more than even data. */
const CROWDED = 32;
const MAX_DEPTH = 8;

/** A walk of this many steps costs about as much as a search of the trees. */
const EVEN_WALK = 32;
/** Past this many, a walk is long. */
export const LONG_WALK = 96;
/** In a slivered mesh, a walk gives way to the trees after this many steps. */
export const SHORT_WALK = 4;
/** A mesh is slivered if there is more than one long walk from cell to cell for this many vertices. */
const VERTICES_PER_LONG_WALK = 32;
/** A mesh is also slivered if over a quarter of this many trial walks cost more than a search. */
const TRIALS = 64;

/** The fields of a grid's record. */
const X0 = 0;
const Y0 = 1;
const COLUMNS_PER_UNIT = 2;
const ROWS_PER_UNIT = 3;
const COLUMNS = 4;
const ROWS = 5;
const FIRST_CELL = 6;
const GRID_LENGTH = 7;

export function startNear({ grids, cells }: StartGrid, x: number, y: number): number {
  let entry = ~0;
  while (entry < 0) entry = cells[(grids[~entry + FIRST_CELL] | 0) + cellAt(grids, ~entry, x, y)];
  return entry;
}

export function buildStartGrid(mesh: Triangulation): StartGrid {
  const { xy, triangles, twins } = mesh;
  const triangleAt = new Int32Array(xy.length / 2);
  for (let h = 0; h < triangles.length; h++) triangleAt[triangles[h]] = triangleOf(h);
  const barycentric = new Float64Array(2);
  let longWalksLeft = triangleAt.length / VERTICES_PER_LONG_WALK;
  const walkToward = (start: number, x: number, y: number) => {
    let end = walk(mesh, start, x, y, barycentric, longWalksLeft >= 0 ? LONG_WALK : SHORT_WALK);
    if (end < 0 && twins[~end] !== NONE && --longWalksLeft >= 0) end = walk(mesh, start, x, y, barycentric);
    return end >= 0 ? end : triangleOf(~end);
  };

  const parts: { grid: Float64Array; cells: Int32Array }[] = [];
  let cellCount = 0;
  const add = (vertices: Int32Array, depth: number) => {
    const grid = gridOver(mesh, vertices);
    const cells = new Int32Array(grid[COLUMNS] * grid[ROWS]).fill(NONE);
    grid[FIRST_CELL] = cellCount;
    cellCount += cells.length;
    parts.push({ grid, cells });
    const counts = seedCells(xy, vertices, triangleAt, grid, cells);
    aimAtCentres(grid, cells, triangleAt[vertices[0]], walkToward);
    if (depth === MAX_DEPTH) return;
    for (const [cell, crowd] of crowdsOf(xy, vertices, grid, counts)) {
      cells[cell] = ~(GRID_LENGTH * parts.length);
      add(Int32Array.from(crowd), depth + 1);
    }
  };
  add(everyItem(triangleAt.length), 0);

  const grids = new Float64Array(GRID_LENGTH * parts.length);
  const cells = new Int32Array(cellCount);
  parts.forEach((part, n) => {
    grids.set(part.grid, GRID_LENGTH * n);
    cells.set(part.cells, part.grid[FIRST_CELL]);
  });
  return { grids, cells, isSlivered: longWalksLeft < 0 || failsTrials(mesh, { grids, cells, isSlivered: false }) };
}

/** Walks to points spread evenly over the mesh's box, and then to points spread evenly among its triangles. */
function failsTrials(mesh: Triangulation, starts: StartGrid): boolean {
  const { xy, triangles, twins, bounds } = mesh;
  if (triangles.length <= 3 * LONG_WALK) return false;
  const barycentric = new Float64Array(2);
  const golden = (n: number) => (n * 0.618034) % 1;
  const inBox = (n: number, k: number) => bounds[k] + (k ? golden(n) : n / TRIALS) * (bounds[2 + k] - bounds[k]);
  const inTriangle = (n: number, k: number) => {
    const h = 3 * Math.floor((golden(n) * triangles.length) / 3);
    return (xy[2 * triangles[h] + k] + xy[2 * triangles[h + 1] + k] + xy[2 * triangles[h + 2] + k]) / 3;
  };
  return [inBox, inTriangle].some((at) => {
    let failures = 0;
    for (let n = 0.5; n < TRIALS; n++) {
      const [x, y] = [at(n, 0), at(n, 1)];
      const end = walk(mesh, startNear(starts, x, y), x, y, barycentric, EVEN_WALK);
      if (end < 0 && twins[~end] !== NONE) failures++;
    }
    return failures > TRIALS / 4;
  });
}

function cellAt(grids: Float64Array, at: number, x: number, y: number): number {
  const columns = grids[at + COLUMNS];
  const column = Math.min(Math.max((x - grids[at + X0]) * grids[at + COLUMNS_PER_UNIT], 0), columns - 1) | 0;
  const row = Math.min(Math.max((y - grids[at + Y0]) * grids[at + ROWS_PER_UNIT], 0), grids[at + ROWS] - 1) | 0;
  return (row * columns + column) | 0;
}

function gridOver({ xy, tolerance }: Triangulation, vertices: Int32Array): Float64Array {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let n = 0; n < vertices.length; n++) {
    x0 = Math.min(x0, xy[2 * vertices[n]]);
    x1 = Math.max(x1, xy[2 * vertices[n]]);
    y0 = Math.min(y0, xy[2 * vertices[n] + 1]);
    y1 = Math.max(y1, xy[2 * vertices[n] + 1]);
  }
  const width = Math.max(x1 - x0, tolerance);
  const height = Math.max(y1 - y0, tolerance);
  const wanted = Math.ceil(vertices.length / VERTICES_PER_CELL);
  const grid = new Float64Array(GRID_LENGTH);
  grid[X0] = x0;
  grid[Y0] = y0;
  grid[COLUMNS] = Math.min(Math.ceil(Math.sqrt((wanted * width) / height)), wanted);
  grid[ROWS] = Math.ceil(wanted / grid[COLUMNS]);
  grid[COLUMNS_PER_UNIT] = grid[COLUMNS] / width;
  grid[ROWS_PER_UNIT] = grid[ROWS] / height;
  return grid;
}

/** Gives each cell a triangle at one of its vertices, and returns how many vertices each has. */
function seedCells(
  xy: Float64Array,
  vertices: Int32Array,
  triangleAt: Int32Array,
  grid: Float64Array,
  cells: Int32Array,
): Int32Array {
  const counts = new Int32Array(cells.length);
  for (let n = 0; n < vertices.length; n++) {
    const cell = cellAt(grid, 0, xy[2 * vertices[n]], xy[2 * vertices[n] + 1]);
    counts[cell]++;
    cells[cell] = triangleAt[vertices[n]];
  }
  return counts;
}

/** Moves each cell's triangle to the cell's centre. An empty cell sets out from the one before it. */
function aimAtCentres(
  grid: Float64Array,
  cells: Int32Array,
  first: number,
  walkToward: (start: number, x: number, y: number) => number,
): void {
  const columns = grid[COLUMNS] | 0;
  let last = first;
  for (let row = 0; row < grid[ROWS]; row++) {
    const y = grid[Y0] + (row + 0.5) / grid[ROWS_PER_UNIT];
    for (let step = 0; step < columns; step++) {
      const column = row % 2 === 0 ? step : columns - 1 - step;
      const cell = row * columns + column;
      const x = grid[X0] + (column + 0.5) / grid[COLUMNS_PER_UNIT];
      last = cells[cell] = walkToward(cells[cell] === NONE ? last : cells[cell], x, y);
    }
  }
}

function crowdsOf(xy: Float64Array, vertices: Int32Array, grid: Float64Array, counts: Int32Array) {
  const crowds = new Map<number, number[]>();
  for (let n = 0; n < vertices.length; n++) {
    const cell = cellAt(grid, 0, xy[2 * vertices[n]], xy[2 * vertices[n] + 1]);
    if (counts[cell] <= CROWDED) continue;
    if (!crowds.has(cell)) crowds.set(cell, []);
    crowds.get(cell)?.push(vertices[n]);
  }
  return crowds;
}
