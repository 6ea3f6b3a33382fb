// Scan conversion: which nodes of a grid each triangle owns. The CPU and the GPU both take their nodes from here.
import { type GridShape, gridSpacing } from '../core/grid.ts';
import { memo } from '../core/memo.ts';
import { boundaryEdges } from './adjacency.ts';
import { placeInTriangle, placeOnEdge } from './locator.ts';
import { extentOf, nextEdge, type Triangulation, triangleOf } from './triangulation.ts';

/** The nodes of a grid in columns `left` to `right` and rows `bottom` to `top`, without the last of each. */
export interface Window {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

type NodeVisitor = (i: number, j: number, triangle: number, v: number, w: number) => void;

/** A plane loses digits as a triangle fills less of its box, and a thin piece of a split loses as many again. */
const MAX_SLENDERNESS = 1e4;

/** Triangles are passed over in runs of this many, when the box around a run misses the window. */
const RUN = 64;

const runBoxes = memo(({ xy, triangles }: Triangulation): Float64Array => {
  const boxes = new Float64Array(4 * Math.ceil(triangles.length / (3 * RUN)));
  for (let at = 0, h = 0; at < boxes.length; at += 4) {
    let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const end = Math.min(h + 3 * RUN, triangles.length); h < end; h++) {
      const x = xy[2 * triangles[h]];
      const y = xy[2 * triangles[h] + 1];
      if (x < x0) x0 = x;
      if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      if (y > y1) y1 = y;
    }
    boxes.set([x0, y0, x1, y1], at);
  }
  return boxes;
});

/**
 * Steps through the triangles that own nodes of a window. A triangle owns its left and lower edges, and two neighbours
 * compute the same crossings of their shared edge, so that no node is missed or taken twice.
 */
export class Raster {
  /** The current triangle, and its rows from `firstRow` up to, and without, `endRow`. */
  triangle = -1;
  firstRow = 0;
  endRow = 0;
  /** In row `firstRow + r` it owns columns `spans[2 * r]` up to, and without, `spans[2 * r + 1]`. */
  readonly spans: Int32Array;
  /** Its (v, w) at node (i, j): with di = i - p[0] and dj = j - p[1], v = p[2] di + p[3] dj and w = p[4] di + p[5] dj. */
  readonly plane = new Float64Array(6);

  private readonly mesh: Triangulation;
  private readonly window: Window;
  private readonly boxes: Float64Array;
  private readonly x0: number;
  private readonly y0: number;
  private readonly dx: number;
  private readonly dy: number;
  /** The current triangle's corners, in columns and rows. */
  private readonly corners = new Float64Array(6);
  /** Triangles that own nodes, but are too thin for a plane to place them. */
  private readonly slivers: number[] = [];

  constructor(mesh: Triangulation, grid: GridShape, window: Window) {
    this.mesh = mesh;
    this.window = window;
    this.boxes = runBoxes(mesh);
    [this.x0, this.y0] = grid.bounds;
    // Any spacing serves along a side of one node.
    [this.dx, this.dy] = gridSpacing(grid).map((spacing) => spacing || extentOf(mesh.bounds));
    this.spans = new Int32Array(2 * (window.top - window.bottom));
  }

  /** Moves on to the next triangle that owns a node, or returns false. Triangles come in ascending order. */
  next(): boolean {
    const count = this.mesh.triangles.length / 3;
    for (let t = this.triangle + 1; t < count; t++) {
      if (t % RUN === 0 && this.misses(t / RUN)) t += RUN - 1;
      else if (this.scan(t)) {
        this.triangle = t;
        if (this.fitPlane()) return true;
        this.slivers.push(t);
      }
    }
    this.triangle = count;
    return false;
  }

  /**
   * Once `next` has returned false, visits the nodes that it left out: those of slivers, and those within the tolerance
   * of the boundary. One of the latter may come twice, and may have had an owner too.
   */
  visitRim(visit: NodeVisitor): void {
    for (const t of this.slivers) this.visitSliver(t, visit);
    this.visitBoundary(visit);
  }

  private visitSliver(t: number, visit: NodeVisitor): void {
    const { mesh, spans } = this;
    const place = new Float64Array(2);
    this.scan(t);
    for (let j = this.firstRow, r = 0; j < this.endRow; j++, r += 2) {
      for (let i = spans[r]; i < spans[r + 1]; i++) {
        placeInTriangle(mesh, t, this.x0 + i * this.dx, this.y0 + j * this.dy, place);
        visit(i, j, t, place[0], place[1]);
      }
    }
  }

  private visitBoundary(visit: NodeVisitor): void {
    const { mesh, window, x0, y0, dx, dy } = this;
    const { xy, triangles, tolerance } = mesh;
    const place = new Float64Array(2);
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
          if (placeOnEdge(mesh, h, x0 + i * dx, y0 + j * dy, place) <= tolerance) {
            visit(i, j, triangleOf(h), place[0], place[1]);
          }
        }
      }
    }
  }

  private misses(run: number): boolean {
    const { boxes, window } = this;
    return (
      (boxes[4 * run] - this.x0) / this.dx > window.right ||
      (boxes[4 * run + 1] - this.y0) / this.dy > window.top ||
      (boxes[4 * run + 2] - this.x0) / this.dx < window.left - 1 ||
      (boxes[4 * run + 3] - this.y0) / this.dy < window.bottom - 1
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
    plane[0] = corners[0];
    plane[1] = corners[1];
    plane[2] = cj / area;
    plane[3] = -ci / area;
    plane[4] = -bj / area;
    plane[5] = bi / area;
    return area > Math.max(1e-14 * rounding, (width * height) / MAX_SLENDERNESS);
  }
}

function clamp(whole: number, min: number, max: number): number {
  return whole < min ? min : whole > max ? max : whole | 0;
}
