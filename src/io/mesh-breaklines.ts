import type { Mesh } from '../index.ts';
import { buildMesh } from '../mesh/build/build-mesh.ts';
import { indexCorners, searchBoxes } from '../mesh/search/box-tree.ts';

/** Files round a line and the points on it separately, to a thousandth of their unit at worst. */
const TOLERANCE = 2e-3;

/** The points that follow each other along the lines, as pairs in both orders. */
function pairsAlong(xy: Float64Array, lines: readonly Float64Array[]): Int32Array {
  const index = indexCorners(xy, xy.length / 2, (point) => point);
  const pairs: number[] = [];
  for (const line of lines) {
    for (let at = 0; at + 4 <= line.length; at += 2) {
      const [ax, ay, bx, by] = line.subarray(at, at + 4);
      const length = Math.hypot(bx - ax, by - ay);
      const reach = Math.min(TOLERANCE, length / 100);
      const along = (p: number) => (xy[2 * p] - ax) * (bx - ax) + (xy[2 * p + 1] - ay) * (by - ay);
      const across = (p: number) => (xy[2 * p] - ax) * (by - ay) - (xy[2 * p + 1] - ay) * (bx - ax);
      const [x0, y0, x1, y1] = [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
      const points = searchBoxes(index, x0 - reach, y0 - reach, x1 + reach, y1 + reach)
        .filter((p) => Math.abs(across(p)) <= reach * length)
        .sort((p, q) => along(p) - along(q));
      for (let k = 1; k < points.length; k++) pairs.push(points[k - 1], points[k], points[k], points[k - 1]);
    }
  }
  return Int32Array.from(pairs);
}

/** The same triangles, creased at the edges that lie on the lines. */
export function creasedMesh({ xy, triangles }: Mesh, lines: readonly Float64Array[]): Mesh {
  const corners = Int32Array.from(triangles);
  return buildMesh({ kind: 'triangles', points: xy.slice(), corners, breaklines: pairsAlong(xy, lines) });
}
