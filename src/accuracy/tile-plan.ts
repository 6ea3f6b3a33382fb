// The errors in one window of a grid, made ready for a GPU. A cell is halved until its fit passes the checks. Once it
// owns fewer nodes than a fit would cost, as happens along every kink and jump, their errors are computed in f64
// instead.
import { gridSpacing } from '../core/grid.ts';
import { counted, type Notice } from '../core/notices.ts';
import type { ResolvedFunction } from '../formula/index.ts';
import {
  ScanConverter,
  V_PER_COLUMN,
  V_PER_ROW,
  W_PER_COLUMN,
  W_PER_ROW,
  type Window,
} from '../mesh/search/scan-converter.ts';
import { extentOf } from '../mesh/triangulation.ts';
import { MAP_LENGTH, UNSPLIT, V_BY_V, V_BY_W, W_BY_V, W_BY_W, writePieceMaps } from '../patches/split.ts';
import { CellFit, FIT_LENGTH } from './cell-fit.ts';
import { type Cell, cellOfPiece, halve } from './cells.ts';
import type { Job } from './job.ts';
import { NodeQueue } from './node-queue.ts';
import { countNodes, halveRuns, type Runs, runsOfPieces, vAt, wAt } from './runs.ts';

export const TILE_NODES = 2 ** 20;
/** A fit costs about as much as this many nodes. */
const MIN_NODES = 96;
/** A rational triangle takes dozens of fits, most of them near its corners. */
const MIN_RATIONAL_NODES = 5000;
const WHOLE: Cell = [0, 0, 1, 0, 0, 1];
/** A callback is sampled every 3 nodes, or 512 times along a side of the grid if that is less often. */
const [MIN_SAMPLE_GAP, SAMPLES_A_SIDE, GAPS_A_CELL] = [3, 512, 8];
/**
 * A callback counts as not smooth once a fit misses by this many times the tolerance. A smooth function on a cell that
 * is slightly too large misses by less.
 */
const ROUGHNESS = 64;

/** Nodes that one polynomial serves. */
export interface FittedCell {
  readonly runs: Runs;
  /** The cell's own (v, w) at node (i, j), as in `ScanConverter.plane`. */
  readonly plane: Float64Array;
}

/** One planned window. Its arrays are overwritten when the next is planned. */
export interface Tile {
  /** The errors that were computed in f64, at `nodes`, which count row by row. Without those, at every node. */
  readonly errors: Float64Array;
  readonly nodes?: Int32Array;
  readonly cells: readonly FittedCell[];
  /** Cell after cell, and within each, part after part. */
  readonly coefficients: Float64Array;
  /** The furthest that any of the fits missed a check point. */
  readonly misfit: number;
}

export class TilePlanner {
  private readonly job: Job;
  private readonly f: ResolvedFunction;
  private readonly fit: CellFit;
  private readonly queue: NodeQueue;
  private readonly errors: Float64Array;
  private readonly nodes: Int32Array;
  /** 1 for each node that is among `nodes`. */
  private readonly isListed: Uint8Array;
  private readonly coefficients: Float64Array;
  private readonly spacing: number[];
  /** The greatest width and height of a cell. */
  private readonly limits: number[];
  /** For a callback, the most nodes from one sample to the next. */
  private readonly sampleGap: number;
  private cells: FittedCell[] = [];
  private listed = 0;
  private misfit = 0;
  private isRough = false;
  private rowLength = 0;
  /** Node (i, j) is number `origin + j * rowLength + i` of the tile. */
  private origin = 0;

  /** No window will have more than `tileNodes`. */
  constructor(job: Job, f: ResolvedFunction, tileNodes: number) {
    const { spline, shape, order } = job;
    const nodes = Math.min(tileNodes, shape.width * shape.height);
    this.job = job;
    this.f = f;
    this.fit = new CellFit(spline, f, order, job.floor);
    this.errors = new Float64Array(nodes);
    this.nodes = new Int32Array(nodes);
    this.isListed = new Uint8Array(nodes);
    this.coefficients = new Float64Array(Math.floor(nodes / MIN_NODES) * (order + 1) * FIT_LENGTH);
    this.queue = new NodeQueue(f, order, this.errors);
    this.spacing = gridSpacing(shape).map((spacing) => spacing || extentOf(spline.mesh.bounds));
    this.sampleGap = Math.max(MIN_SAMPLE_GAP, Math.ceil(Math.max(shape.width, shape.height) / SAMPLES_A_SIDE));
    const longest = f.isSmoothOver ? Infinity : GAPS_A_CELL * this.sampleGap;
    this.limits = [shape.width, shape.height].map((side, axis) => Math.min(side / 2, longest) * this.spacing[axis]);
  }

  /**
   * Returns undefined if a callback proves not to be smooth. Its behaviour between samples is then unknown, so none of
   * its fits can be trusted, in any tile. Triangles for which `isClaimed` holds are left to the caller.
   */
  plan(window: Window, isClaimed?: (t: number) => boolean): Tile | undefined {
    const { evaluator } = this.fit;
    const { mesh, patches } = this.job.spline;
    this.rowLength = window.right - window.left;
    this.origin = -window.bottom * this.rowLength - window.left;
    this.cells = [];
    this.misfit = 0;
    this.listed = 0;
    this.isListed.fill(0, 0, this.rowLength * (window.top - window.bottom));

    const scanner = new ScanConverter(mesh.triangulation, this.job.shape, window);
    while (scanner.next(isClaimed)) {
      evaluator.load(scanner.triangle);
      if (this.addSmallTriangle(scanner)) continue;
      for (const [piece, runs] of runsOfPieces(scanner, evaluator.pieces).entries()) {
        this.cover(scanner, cellOfPiece(patches.split, evaluator.pieces, piece), runs, 0);
      }
      if (this.isRough) return undefined;
    }
    scanner.visitRemaining((i, j, t, v, w) => {
      if (this.isListed[this.origin + j * this.rowLength + i]) return;
      evaluator.load(t);
      this.addNode(i, j, v, w);
    });
    this.queue.flush();
    const coefficients = this.coefficients.subarray(0, this.cells.length * this.fit.errors.length * FIT_LENGTH);
    const errors = this.errors.subarray(0, this.listed);
    return { errors, nodes: this.nodes, cells: this.cells, coefficients, misfit: this.misfit };
  }

  /** What the user should know, once `fitted` nodes have been served by fits. */
  notices(fitted: number): Notice[] {
    if (this.f.isSmoothOver || fitted === 0) return [];
    const message =
      `The callback was sampled up to ${counted(this.sampleGap, 'node')} apart, and a narrower spike could be missed. ` +
      'To rule that out, pass a formula or use the CPU.';
    return [{ code: 'sampled-callback', count: fitted, message }];
  }

  private addSmallTriangle({ spans, plane, firstRow, endRow }: ScanConverter): boolean {
    let count = 0;
    for (let r = 0; r < 2 * (endRow - firstRow); r += 2) count += spans[r + 1] - spans[r];
    const isCostly = this.job.spline.patches.blended && areaInNodes(WHOLE, plane) < MIN_RATIONAL_NODES;
    if (count >= MIN_NODES && !isCostly) return false;
    for (let j = firstRow, r = 0; j < endRow; j++, r += 2) this.addRun(plane, j, spans[r], spans[r + 1]);
    return true;
  }

  private cover(scanner: ScanConverter, cell: Cell, runs: Runs, usual: number): void {
    const { fit } = this;
    const { triangle, plane } = scanner;
    const nodes = countNodes(runs);
    const area = areaInNodes(cell, plane);
    // A sliver can own far more nodes than its area, and their barycentric coordinates are then mostly rounding.
    if (nodes < MIN_NODES || !(nodes <= 2 * area)) {
      for (let r = 0; r < runs.length; r += 3) this.addRun(plane, runs[r], runs[r + 1], runs[r + 2]);
      return;
    }
    if (fit.frame(triangle, cell, this.limits)) {
      if (fit.attempt(triangle, cell, usual)) {
        this.keep(cell, runs, plane);
        return;
      }
      this.isRough ||= !this.f.isSmoothOver && !(fit.misfitOfFunction() <= ROUGHNESS * fit.tolerance);
      // Only a cell that lies mostly within the grid may raise the tolerance, since errors outside it may be larger.
      if (nodes > 0.9 * area) usual = Math.max(usual, fit.usualError());
    }
    if (this.isRough) return;
    const halves = halve(cell, fit.corners, this.spacing);
    for (const [k, half] of halveRuns(runs, halves[0], plane).entries()) this.cover(scanner, halves[k], half, usual);
  }

  private keep(cell: Cell, runs: Runs, plane: Float64Array): void {
    const { fit, cells } = this;
    const parts = fit.errors.length;
    for (let part = 0; part < parts; part++)
      fit.write(part, this.coefficients, (cells.length * parts + part) * FIT_LENGTH);
    cells.push({ runs, plane: planeOfCell(cell, plane) });
    this.misfit = Math.max(this.misfit, fit.misfit);
  }

  private addRun(plane: Float64Array, j: number, from: number, to: number): void {
    for (let i = from; i < to; i++) this.addNode(i, j, vAt(plane, i, j), wAt(plane, i, j));
  }

  private addNode(i: number, j: number, v: number, w: number): void {
    const { evaluator } = this.fit;
    const { axes, order } = this.job;
    const node = this.origin + j * this.rowLength + i;
    const at = this.listed++;
    this.nodes[at] = node;
    this.isListed[node] = 1;
    if (order === 0) this.queue.add(at, axes[0][i], axes[1][j], evaluator.value(v, w), 0);
    else {
      const jet = evaluator.differentiate(v, w);
      this.queue.add(at, axes[0][i], axes[1][j], jet[1], jet[2]);
    }
  }
}

function areaInNodes([v0, w0, v1, w1, v2, w2]: Cell, plane: Float64Array): number {
  return (
    ((v1 - v0) * (w2 - w0) - (w1 - w0) * (v2 - v0)) /
    (2 * (plane[V_PER_COLUMN] * plane[W_PER_ROW] - plane[V_PER_ROW] * plane[W_PER_COLUMN]))
  );
}

const corners = new Float64Array(6);
const map = new Float64Array(MAP_LENGTH);

/** The map from a node (i, j) to a cell's (v, w), from the map to its triangle's. */
function planeOfCell(cell: Cell, [i, j, vi, vj, wi, wj]: Float64Array): Float64Array {
  corners.set(cell);
  writePieceMaps(UNSPLIT.pieces, corners, map);
  const determinant = vi * wj - vj * wi;
  return Float64Array.of(
    i + (cell[0] * wj - cell[1] * vj) / determinant,
    j + (cell[1] * vi - cell[0] * wi) / determinant,
    map[V_BY_V] * vi + map[V_BY_W] * wi,
    map[V_BY_V] * vj + map[V_BY_W] * wj,
    map[W_BY_V] * vi + map[W_BY_W] * wi,
    map[W_BY_V] * vj + map[W_BY_W] * wj,
  );
}
