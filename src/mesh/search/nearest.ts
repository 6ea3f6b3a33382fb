// The nearest point of the boundary: for one query through a tree, and for a grid by halving it into blocks.
import { type GridShape, gridSpacing } from '../../core/grid.ts';
import { boundaryEdges } from '../adjacency.ts';
import { rescaled } from '../rescale.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../triangulation.ts';
import { nearestOnEdge } from './barycentric.ts';
import { boundaryTreeOf, nearestEdge } from './boundary-tree.ts';
import type { Window } from './scan-converter.ts';

/** A block is not worth halving once it has this few nodes, or two edges left to choose from. */
const SMALL_BLOCK = 12;
/** With more edges than this to choose from for each node, a block's nodes are quicker to find in the tree. */
const EDGES_PER_NODE = 6;

export class Nearest {
  /** The (v, w) of the last point found, in its triangle. */
  readonly barycentric = new Float64Array(2);
  readonly #slopes = new Float64Array(4);
  readonly #mesh: Triangulation;
  readonly #unitX: number;
  readonly #unitY: number;
  #edge = NONE;

  constructor(mesh: Triangulation) {
    this.#mesh = rescaled(mesh);
    [this.#unitX, this.#unitY] = mesh.units ?? [1, 1];
  }

  /** The triangle of the nearest boundary point, or `NONE` for a query that is not finite. */
  locate(x: number, y: number): number {
    return Number.isFinite(x * x + y * y) ? this.#search(x, y) : NONE;
  }

  #search(x: number, y: number): number {
    const mesh = this.#mesh;
    this.#edge = nearestEdge(boundaryTreeOf(mesh), mesh, x / this.#unitX, y / this.#unitY, this.barycentric);
    return triangleOf(this.#edge);
  }

  /**
   * The derivatives of `barycentric` by the query's x and y, laid out as by `writeFrame`. They are zero where the
   * nearest point is a corner.
   */
  frame(): Float64Array {
    const [edge, slopes] = [this.#edge, this.#slopes];
    const { xy, triangles } = this.#mesh;
    const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
    const [ex, ey] = [xy[b] - xy[a], xy[b + 1] - xy[a + 1]];
    const corner = edge % 3;
    const along = this.barycentric[corner === 0 ? 0 : 1];
    const rate = along > 0 && along < 1 ? 1 / (ex * ex + ey * ey) : 0;
    for (let k = 0; k < 2; k++) {
      const sign = +(corner === k) - +(corner === k + 1);
      slopes[2 * k] = (sign * rate * ex) / this.#unitX;
      slopes[2 * k + 1] = (sign * rate * ey) / this.#unitY;
    }
    return slopes;
  }

  /** Locates the nodes of a window that are NaN in `values`, which holds its rows, and visits each and its triangle. */
  visitGaps(
    grid: GridShape,
    window: Window,
    values: ArrayLike<number>,
    rowLength: number,
    visit: (node: number, triangle: number) => void,
  ): void {
    const [x0, y0] = grid.bounds;
    const [dx, dy] = gridSpacing(grid);
    const visitBlock = (left: number, right: number, bottom: number, top: number, rivals: number[]): void => {
      const width = ((right - left - 1) * dx) / this.#unitX;
      const height = ((top - bottom - 1) * dy) / this.#unitY;
      const isCrowded = rivals.length > EDGES_PER_NODE * Math.max((right - left) * (top - bottom), SMALL_BLOCK);
      let edges: number[] | undefined;
      for (let j = bottom; j < top; j++) {
        for (let i = left, node = (j - window.bottom) * rowLength + left - window.left; i < right; i++, node++) {
          if (!Number.isNaN(values[node])) continue;
          if (isCrowded) {
            visit(node, this.#search(x0 + i * dx, y0 + j * dy));
            continue;
          }
          edges ??= this.#shortlist(
            rivals,
            x0 + ((left + right - 1) / 2) * dx,
            y0 + ((bottom + top - 1) / 2) * dy,
            Math.sqrt(width * width + height * height),
          );
          if (edges.length <= 2 || (right - left) * (top - j) <= SMALL_BLOCK) {
            visit(node, this.#choose(edges, x0 + i * dx, y0 + j * dy));
            continue;
          }
          const isWide = width > height || top - j === 1;
          const [column, row] = [(left + right) >> 1, (j + top) >> 1];
          visitBlock(left, isWide ? column : right, j, isWide ? top : row, edges);
          visitBlock(isWide ? column : left, right, isWide ? j : row, top, edges);
          return;
        }
      }
    };
    visitBlock(window.left, window.right, window.bottom, window.top, Array.from(boundaryEdges(this.#mesh)));
  }

  /** The edges that may be nearest to some point of a block, given its centre and its diameter. */
  #shortlist(edges: number[], x: number, y: number, diameter: number): number[] {
    const distances = edges.map((h) => this.#distanceTo(h, x, y));
    const reach = distances.reduce((least, distance) => Math.min(least, distance)) + diameter + this.#mesh.tolerance;
    return edges.filter((_, i) => distances[i] <= reach);
  }

  /** Of edges that are equally near, the first half-edge wins, in whatever order they come. */
  #choose(edges: number[], x: number, y: number): number {
    let nearest = edges[0];
    for (let i = 0, least = Infinity; i < edges.length; i++) {
      const distance = this.#distanceTo(edges[i], x, y);
      if (distance > least || (distance === least && edges[i] > nearest)) continue;
      least = distance;
      nearest = edges[i];
    }
    if (nearest !== edges[edges.length - 1]) this.#distanceTo(nearest, x, y);
    this.#edge = nearest;
    return triangleOf(nearest);
  }

  #distanceTo(h: number, x: number, y: number): number {
    return nearestOnEdge(this.#mesh, h, x / this.#unitX, y / this.#unitY, this.barycentric);
  }
}
