// Scan conversion: which nodes of a grid each triangle owns. The CPU and the GPU both take their nodes from here.
import { type GridShape, gridSpacing } from '../../core/grid.ts';
import { boundaryEdges } from '../adjacency.ts';
import type { BoxTree } from '../computed.ts';
import { computedPart, extentOf, NONE, nextEdge, type Triangulation, triangleOf } from '../triangulation.ts';
import { nearestInTriangle, nearestOnEdge } from './barycentric.ts';
import { isLeaf, treeOfRuns } from './box-tree.ts';
import { Locator } from './locator.ts';

/** The nodes of a grid in columns `left` to `right` and rows `bottom` to `top`, without the last of each. */
export interface Window {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** The fields of `ScanConverter.plane`: v = V_PER_COLUMN (i - ORIGIN_I) + V_PER_ROW (j - ORIGIN_J), and w likewise. */
export const ORIGIN_I = 0;
export const ORIGIN_J = 1;
export const V_PER_COLUMN = 2;
export const V_PER_ROW = 3;
export const W_PER_COLUMN = 4;
export const W_PER_ROW = 5;

type NodeVisitor = (i: number, j: number, triangle: number, v: number, w: number) => void;

/**
 * A triangle whose box exceeds its area by more than this factor is a sliver. `plane` loses digits in proportion to the
 * factor, and a thin piece of a split loses as many again.
 */
const MAX_SLENDERNESS = 1e4;

/** Triangles are passed over in runs of this many, when the box around a run misses the window. */
const RUN = 64;

/** Locating a node costs about as much as scanning this many rows of triangles. */
const ROWS_PER_NODE = 200;
/** With fewer rows than this in each triangle, a scan costs little more than reading the mesh. */
const ROWS_PER_TRIANGLE = 32;
const SAMPLED_TRIANGLES = 256;

export const runTreeOf = computedPart('triangleRuns', ({ xy, triangles }: Triangulation) =>
  treeOfRuns(xy, triangles, 3, RUN),
);

/**
 * Steps through the triangles that own nodes of a window. A triangle owns its left and lower edges, and two neighbours
 * compute the same crossings of their shared edge, so that no node is missed or taken twice.
 */
export class ScanConverter {
  /** The current triangle, and its rows from `firstRow` up to, and without, `endRow`. */
  triangle = -1;
  firstRow = 0;
  endRow = 0;
  /** In row `firstRow + r` it owns columns `spans[2 * r]` up to, and without, `spans[2 * r + 1]`. */
  readonly spans: Int32Array;
  /** The affine map from a node (i, j) to the triangle's barycentric (v, w). Its fields are named above. */
  readonly plane = new Float64Array(6);

  private readonly mesh: Triangulation;
  private readonly window: Window;
  private readonly tree: BoxTree;
  /** The next node of the tree to look at, and the end of the run of triangles in hand. */
  private node = 0;
  private runEnd = 0;
  private readonly locatesNodes: boolean;
  private readonly x0: number;
  private readonly y0: number;
  private readonly dx: number;
  private readonly dy: number;
  /** The current triangle's corners, in columns and rows. */
  private readonly corners = new Float64Array(6);
  /** Triangles that own nodes, but are too thin for `plane` to give accurate barycentric coordinates. */
  private readonly slivers: number[] = [];

  constructor(mesh: Triangulation, grid: GridShape, window: Window) {
    this.mesh = mesh;
    this.window = window;
    this.tree = runTreeOf(mesh);
    [this.x0, this.y0] = grid.bounds;
    // Any spacing serves along a side of one node.
    [this.dx, this.dy] = gridSpacing(grid).map((spacing) => spacing || extentOf(mesh.bounds));
    this.spans = new Int32Array(2 * (window.top - window.bottom));
    this.locatesNodes = isScanWasteful(mesh, grid, this.dy);
    if (this.locatesNodes) this.node = this.tree.skips.length;
  }

  /**
   * Moves on to the next triangle that owns a node, or returns false. Triangles come in ascending order. One for which
   * `isClaimed` holds is passed over unscanned.
   */
  next(isClaimed?: (t: number) => boolean): boolean {
    const { skips, runs } = this.tree;
    for (let t = this.triangle + 1; ; t++) {
      while (t >= this.runEnd) {
        const { node } = this;
        if (node === skips.length) return false;
        const misses = this.misses(node);
        this.node = misses ? skips[node] : node + 1;
        if (misses || !isLeaf(this.tree, node)) continue;
        t = runs[2 * node];
        this.runEnd = runs[2 * node + 1];
      }
      this.triangle = t;
      if (isClaimed?.(t) || !this.scan(t)) continue;
      if (this.fitPlane()) return true;
      this.slivers.push(t);
    }
  }

  /**
   * Once `next` has returned false, visits the nodes that it left out: those of slivers, and those within the tolerance
   * of the boundary. One of the latter may come twice, and may have had an owner too. Where scanning would be wasteful,
   * `next` leaves out every node, and they are located one by one here.
   */
  visitRemaining(visit: NodeVisitor): void {
    if (this.locatesNodes) {
      this.visitLocated(visit);
      return;
    }
    for (const t of this.slivers) this.visitSliver(t, visit);
    this.visitBoundary(visit);
  }

  private visitLocated(visit: NodeVisitor): void {
    const { left, right, bottom, top } = this.window;
    const locator = new Locator(this.mesh);
    for (let j = bottom; j < top; j++) {
      for (let i = left; i < right; i++) {
        const t = locator.locate(this.x0 + i * this.dx, this.y0 + j * this.dy);
        if (t !== NONE) visit(i, j, t, locator.barycentric[0], locator.barycentric[1]);
      }
    }
  }

  private visitSliver(t: number, visit: NodeVisitor): void {
    const { mesh, spans } = this;
    const barycentric = new Float64Array(2);
    this.scan(t);
    for (let j = this.firstRow, r = 0; j < this.endRow; j++, r += 2) {
      for (let i = spans[r]; i < spans[r + 1]; i++) {
        nearestInTriangle(mesh, t, this.x0 + i * this.dx, this.y0 + j * this.dy, barycentric);
        visit(i, j, t, barycentric[0], barycentric[1]);
      }
    }
  }

  private visitBoundary(visit: NodeVisitor): void {
    const { mesh, window, x0, y0, dx, dy } = this;
    const { xy, triangles, tolerance } = mesh;
    const barycentric = new Float64Array(2);
    const [reachX, reachY] = [tolerance / dx, tolerance / dy];
    for (const h of boundaryEdges(mesh)) {
      const ai = (xy[2 * triangles[h]] - x0) / dx;
      const aj = (xy[2 * triangles[h] + 1] - y0) / dy;
      const bi = (xy[2 * triangles[nextEdge(h)]] - x0) / dx;
      const bj = (xy[2 * triangles[nextEdge(h)] + 1] - y0) / dy;
      const columnAt = (j: number, level: number) =>
        aj === bj ? level : ai + (bi - ai) * Math.min(Math.max((j - aj) / (bj - aj), 0), 1);
      const lastRow = Math.min(Math.max(aj, bj) + reachY, window.top - 1);
      for (let j = Math.max(Math.ceil(Math.min(aj, bj) - reachY), window.bottom); j <= lastRow; j++) {
        const below = columnAt(j - reachY, ai);
        const above = columnAt(j + reachY, bi);
        const lastColumn = Math.min(Math.max(below, above) + reachX, window.right - 1);
        for (let i = Math.max(Math.ceil(Math.min(below, above) - reachX), window.left); i <= lastColumn; i++) {
          if (nearestOnEdge(mesh, h, x0 + i * dx, y0 + j * dy, barycentric) <= tolerance) {
            visit(i, j, triangleOf(h), barycentric[0], barycentric[1]);
          }
        }
      }
    }
  }

  private misses(node: number): boolean {
    const { window } = this;
    const { boxes } = this.tree;
    return (
      (boxes[4 * node] - this.x0) / this.dx > window.right ||
      (boxes[4 * node + 1] - this.y0) / this.dy > window.top ||
      (boxes[4 * node + 2] - this.x0) / this.dx < window.left - 1 ||
      (boxes[4 * node + 3] - this.y0) / this.dy < window.bottom - 1
    );
  }

  /** Fills in the rows and spans of triangle t, and tells whether it owns any node. */
  private scan(t: number): boolean {
    const { corners, spans } = this;
    const { xy, triangles } = this.mesh;
    const { left, right, bottom, top } = this.window;
    for (let k = 0; k < 3; k++) {
      corners[2 * k] = (xy[2 * triangles[3 * t + k]] - this.x0) / this.dx;
      corners[2 * k + 1] = (xy[2 * triangles[3 * t + k] + 1] - this.y0) / this.dy;
    }
    // Rank the corners by height without a branch, since their order cannot be predicted.
    const secondIsLower = +(corners[3] < corners[1]);
    const thirdUnderFirst = +(corners[5] < corners[1]);
    const thirdUnderSecond = +(corners[5] < corners[3]);
    const rankOfSecond = 1 - secondIsLower + thirdUnderSecond;
    const rankOfThird = 2 - thirdUnderFirst - thirdUnderSecond;
    const byRank = (2 << (4 * rankOfSecond)) | (4 << (4 * rankOfThird));
    const lowI = corners[byRank & 15];
    const lowJ = corners[(byRank & 15) + 1];
    const midI = corners[(byRank >> 4) & 15];
    const midJ = corners[((byRank >> 4) & 15) + 1];
    const highI = corners[byRank >> 8];
    const highJ = corners[(byRank >> 8) + 1];

    const firstRow = clamp(Math.ceil(lowJ), bottom, top);
    const endRow = clamp(Math.ceil(highJ), bottom, top);
    const longSlope = (highI - lowI) / (highJ - lowJ);
    const lowSlope = (midI - lowI) / (midJ - lowJ);
    const highSlope = (highI - midI) / (highJ - midJ);
    let owned = 0;
    for (let j = firstRow, at = 0; j < endRow; j++, at += 2) {
      const long = clamp(Math.ceil(lowI + (j - lowJ) * longSlope), left, right);
      const short = clamp(
        Math.ceil(j < midJ ? lowI + (j - lowJ) * lowSlope : midI + (j - midJ) * highSlope),
        left,
        right,
      );
      const excess = (long - short) & ((long - short) >> 31);
      spans[at] = short + excess;
      spans[at + 1] = long - excess;
      owned |= long ^ short;
    }
    this.firstRow = firstRow;
    this.endRow = endRow;
    return owned !== 0;
  }

  /** Fills in `plane`, and tells whether it can be trusted. */
  private fitPlane(): boolean {
    const { corners, plane } = this;
    const bi = corners[2] - corners[0];
    const bj = corners[3] - corners[1];
    const ci = corners[4] - corners[0];
    const cj = corners[5] - corners[1];
    const area = bi * cj - bj * ci;
    const width = Math.abs(bi) + Math.abs(ci);
    const height = Math.abs(bj) + Math.abs(cj);
    const rounding = (Math.abs(corners[0]) + width) * height + (Math.abs(corners[1]) + height) * width;
    plane[ORIGIN_I] = corners[0];
    plane[ORIGIN_J] = corners[1];
    plane[V_PER_COLUMN] = cj / area;
    plane[V_PER_ROW] = -ci / area;
    plane[W_PER_COLUMN] = -bj / area;
    plane[W_PER_ROW] = bi / area;
    return area > Math.max(1e-14 * rounding, (width * height) / MAX_SLENDERNESS);
  }
}

/** Whether a row crosses far more triangles than it has nodes. It judges the whole grid, so that all windows agree. */
function isScanWasteful({ xy, triangles, bounds }: Triangulation, grid: GridShape, dy: number): boolean {
  const count = triangles.length / 3;
  if (count < ROWS_PER_NODE * grid.width) return false;
  let heights = 0;
  for (let n = 0; n < SAMPLED_TRIANGLES; n++) {
    const h = 3 * Math.floor((n * count) / SAMPLED_TRIANGLES);
    const [a, b, c] = [xy[2 * triangles[h] + 1], xy[2 * triangles[h + 1] + 1], xy[2 * triangles[h + 2] + 1]];
    heights += Math.max(a, b, c) - Math.min(a, b, c);
  }
  const share = heights / SAMPLED_TRIANGLES / (bounds[3] - bounds[1]);
  const rows = (Math.min(bounds[3], grid.bounds[3]) - Math.max(bounds[1], grid.bounds[1])) / dy;
  return share * count > ROWS_PER_NODE * grid.width && share * rows > ROWS_PER_TRIANGLE;
}

function clamp(whole: number, min: number, max: number): number {
  return whole < min ? min : whole > max ? max : whole | 0;
}
