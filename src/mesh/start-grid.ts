import { NONE, type Triangulation, triangleOf } from './triangulation.ts';
import { walk } from './walk.ts';

const VERTICES_PER_CELL = 2;
/** A cell with more vertices than this gets a grid of its own, so that clusters cost no more than even data. */
const CROWDED = 32;
const MAX_DEPTH = 8;

/** A triangle to start walking from, for each cell of a grid over some of a mesh's vertices. */
export class StartGrid {
  private readonly x0: number;
  private readonly y0: number;
  private readonly columnsPerUnit: number;
  private readonly rowsPerUnit: number;
  private readonly columns: number;
  private readonly rows: number;
  /** A triangle, or `~i` for `children[i]`. */
  private readonly cells: Int32Array;
  readonly children: StartGrid[] = [];

  constructor(mesh: Triangulation, vertices = allVertices(mesh), triangleAt = trianglesAtVertices(mesh), depth = 0) {
    const { xy } = mesh;
    let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const v of vertices) {
      x0 = Math.min(x0, xy[2 * v]);
      x1 = Math.max(x1, xy[2 * v]);
      y0 = Math.min(y0, xy[2 * v + 1]);
      y1 = Math.max(y1, xy[2 * v + 1]);
    }
    const width = Math.max(x1 - x0, mesh.tolerance);
    const height = Math.max(y1 - y0, mesh.tolerance);
    const wanted = Math.ceil(vertices.length / VERTICES_PER_CELL);
    this.columns = Math.min(Math.ceil(Math.sqrt((wanted * width) / height)), wanted);
    this.rows = Math.ceil(wanted / this.columns);
    this.x0 = x0;
    this.y0 = y0;
    this.columnsPerUnit = this.columns / width;
    this.rowsPerUnit = this.rows / height;
    this.cells = new Int32Array(this.columns * this.rows).fill(NONE);

    const counts = new Int32Array(this.cells.length);
    for (const v of vertices) {
      const cell = this.cellAt(xy[2 * v], xy[2 * v + 1]);
      counts[cell]++;
      this.cells[cell] = triangleAt[v];
    }
    this.aimAtCentres(mesh, triangleAt[vertices[0]]);
    if (depth === MAX_DEPTH) return;
    for (const [cell, crowd] of this.crowds(xy, vertices, counts)) {
      this.cells[cell] = ~this.children.length;
      this.children.push(new StartGrid(mesh, Int32Array.from(crowd), triangleAt, depth + 1));
    }
  }

  near(x: number, y: number): number {
    let grid: StartGrid = this;
    for (;;) {
      const entry = grid.cells[grid.cellAt(x, y)];
      if (entry >= 0) return entry;
      grid = grid.children[~entry];
    }
  }

  private cellAt(x: number, y: number): number {
    const column = Math.min(Math.max((x - this.x0) * this.columnsPerUnit, 0), this.columns - 1) | 0;
    const row = Math.min(Math.max((y - this.y0) * this.rowsPerUnit, 0), this.rows - 1) | 0;
    return row * this.columns + column;
  }

  /** Moves each cell's triangle to the cell's centre. An empty cell sets out from the one before it. */
  private aimAtCentres(mesh: Triangulation, first: number): void {
    const { cells, columns } = this;
    const place = new Float64Array(2);
    let last = first;
    for (let row = 0; row < this.rows; row++) {
      const y = this.y0 + (row + 0.5) / this.rowsPerUnit;
      for (let step = 0; step < columns; step++) {
        const column = row % 2 === 0 ? step : columns - 1 - step;
        const cell = row * columns + column;
        const x = this.x0 + (column + 0.5) / this.columnsPerUnit;
        const end = walk(mesh, cells[cell] === NONE ? last : cells[cell], x, y, place);
        last = cells[cell] = end >= 0 ? end : triangleOf(~end);
      }
    }
  }

  private crowds(xy: Float64Array, vertices: Int32Array, counts: Int32Array): Map<number, number[]> {
    const crowds = new Map<number, number[]>();
    for (const v of vertices) {
      const cell = this.cellAt(xy[2 * v], xy[2 * v + 1]);
      if (counts[cell] <= CROWDED) continue;
      if (!crowds.has(cell)) crowds.set(cell, []);
      crowds.get(cell)?.push(v);
    }
    return crowds;
  }
}

function allVertices({ xy }: Triangulation): Int32Array {
  return new Int32Array(xy.length / 2).map((_, v) => v);
}

function trianglesAtVertices({ xy, triangles }: Triangulation): Int32Array {
  const triangleAt = new Int32Array(xy.length / 2);
  for (let h = 0; h < triangles.length; h++) triangleAt[triangles[h]] = triangleOf(h);
  return triangleAt;
}
