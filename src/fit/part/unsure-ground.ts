// Which nodes of a grid lie on the ground that a part is unsure of.
import { type GridShape, gridSpacing } from '../../core/grid.ts';
import { clamp, distanceToVector } from '../../core/numbers.ts';
import { TIE } from './causes.ts';

export interface UnsureGround {
  /** Six coordinates for each triangle, and then its causes. */
  readonly triangles: readonly number[];
  /** Four coordinates for each edge of the surface's boundary. */
  readonly boundary: readonly number[];
  /** The whole counts a node as inside up to some distance from its boundary, which is between these. */
  readonly tolerances: readonly [least: number, most: number];
  /** A margin that would probably remove the doubts that come of the cut. */
  readonly margin: number;
}

type Rows = readonly [first: number, end: number];

/** Visits the nodes within `pad` along both axes of a triangle or a segment. */
function visitNodes(
  corners: readonly number[],
  pad: number,
  grid: GridShape,
  [first, end]: Rows,
  visit: (node: number, x: number, y: number) => void,
): void {
  const [x0, y0] = grid.bounds;
  const [dx, dy] = gridSpacing(grid).map((spacing) => spacing || 1);
  const ys = corners.filter((_, i) => i % 2);
  const lastRow = Math.min((Math.max(...ys) + pad - y0) / dy, end - 1);
  for (let j = Math.max(Math.ceil((Math.min(...ys) - pad - y0) / dy), first); j <= lastRow; j++) {
    const y = y0 + j * dy;
    let [left, right] = [Infinity, -Infinity];
    for (let i = 0, last = corners.length - 2; i < corners.length; last = i, i += 2) {
      const [ax, ay, bx, by] = [corners[last], corners[last + 1], corners[i], corners[i + 1]];
      if (Math.min(ay, by) > y + 2 * pad || Math.max(ay, by) < y - 2 * pad) continue;
      const crossing = (level: number) => ax + (bx - ax) * clamp((level - ay) / (by - ay), 0, 1);
      const [below, above] = ay === by ? [ax, bx] : [crossing(y - pad), crossing(y + pad)];
      [left, right] = [Math.min(left, below, above), Math.max(right, below, above)];
    }
    const lastColumn = Math.min((right + pad - x0) / dx, grid.width - 1);
    for (let i = Math.max(Math.ceil((left - pad - x0) / dx), 0); i <= lastColumn; i++) {
      visit((j - first) * grid.width + i, x0 + i * dx, y);
    }
  }
}

/** The causes of doubt at each node of some rows; 0 where the part is sure. */
export function doubtsAtNodes(
  { triangles, boundary, tolerances }: UnsureGround,
  grid: GridShape,
  rows: Rows,
): Uint8Array {
  const doubts = new Uint8Array(grid.width * (rows[1] - rows[0]));
  const [least, most] = tolerances;
  for (let at = 0; at < triangles.length; at += 7) {
    visitNodes(triangles.slice(at, at + 6), most, grid, rows, (node) => {
      doubts[node] |= triangles[at + 6];
    });
  }
  for (let at = 0; at < boundary.length; at += 4) {
    const [ax, ay, bx, by] = boundary.slice(at, at + 4);
    visitNodes([ax, ay, bx, by], most, grid, rows, (node, x, y) => {
      const distance = distanceToVector(x - ax, y - ay, bx - ax, by - ay);
      if (distance > least && distance <= most) doubts[node] |= TIE;
    });
  }
  return doubts;
}
