// Cuts every triangle by one pattern, so that neighbours share the points on their common edge.
import { countEdges } from '../adjacency.ts';
import { NONE, nextEdge } from '../triangulation.ts';

/** How to cut a triangle. Each edge has equally many points, and neighbours agree on where they are. */
export interface Pattern {
  /** Flat barycentric (v, w) of the points, the three corners first. */
  readonly points: Float64Array;
  readonly pieces: readonly (readonly [number, number, number])[];
}

export interface Subdivision {
  /** The old points, then the new. */
  readonly xy: Float64Array;
  /** Triangle after triangle, and within each, piece after piece. */
  readonly triangles: Int32Array;
}

/** For the edge from each corner to the next, the pattern's points strictly within it, in that direction. */
function pointsOnEdges({ points }: Pattern): number[][] {
  const weight = (p: number, corner: number) =>
    corner === 0 ? 1 - points[2 * p] - points[2 * p + 1] : points[2 * p + corner - 1];
  const added = Array.from({ length: points.length / 2 - 3 }, (_, p) => p + 3);
  return [0, 1, 2].map((k) =>
    added.filter((p) => Math.abs(weight(p, (k + 2) % 3)) < 1e-12).sort((p, q) => weight(q, k) - weight(p, k)),
  );
}

/** Side 3 p + k runs from corner k of piece p to its next corner. */
interface Sides {
  /** For each of the triangle's edges, the sides along it in order. */
  readonly outer: readonly number[][];
  /** The pairs of sides that meet within the triangle. */
  readonly inner: readonly number[][];
}

export function sidesOf(pattern: Pattern): Sides {
  const starts = pattern.pieces.flat();
  const side = (from: number, to: number) => starts.findIndex((p, s) => p === from && starts[nextEdge(s)] === to);
  const outer = pointsOnEdges(pattern).map((within, k) =>
    [k, ...within].map((from, n) => side(from, within[n] ?? (k + 1) % 3)),
  );
  const inner = starts.map((from, s) => [s, side(starts[nextEdge(s)], from)]).filter(([s, other]) => s < other);
  return { outer, inner };
}

/** `place` overwrites a copy of the pattern's points with triangle t's. */
export function subdivideTriangles(
  oldXy: Float64Array,
  corners: Int32Array | Uint32Array,
  twins: Int32Array,
  pattern: Pattern,
  place?: (t: number, points: Float64Array) => void,
): Subdivision {
  const points = pattern.points.slice();
  const pieces = pattern.pieces.flat();
  const onEdges = pointsOnEdges(pattern);
  const perEdge = onEdges[0].length;
  const inner = [...Array(points.length / 2).keys()].filter((p) => p >= 3 && !onEdges.flat().includes(p));
  const edgeCount = countEdges(twins);
  const xy = new Float64Array(oldXy.length + 2 * (edgeCount * perEdge + (corners.length / 3) * inner.length));
  xy.set(oldXy);
  const triangles = new Int32Array((corners.length / 3) * pieces.length);
  const firstOnEdge = new Int32Array(corners.length);
  const numbers = new Int32Array(points.length / 2);
  let count = oldXy.length / 2;

  const add = (p: number) => {
    for (let axis = 0; axis < 2; axis++) {
      const origin = xy[2 * numbers[0] + axis];
      const alongV = xy[2 * numbers[1] + axis] - origin;
      const alongW = xy[2 * numbers[2] + axis] - origin;
      xy[2 * count + axis] = origin + (points[2 * p] * alongV + points[2 * p + 1] * alongW);
    }
    numbers[p] = count++;
  };
  // From the edge's own ends, so that a level or upright edge stays exactly so.
  const addOnEdge = (p: number, k: number) => {
    const share = k === 2 ? 1 - points[2 * p + 1] : points[2 * p + k];
    for (let axis = 0; axis < 2; axis++) {
      const start = xy[2 * numbers[k] + axis];
      xy[2 * count + axis] = start + share * (xy[2 * numbers[(k + 1) % 3] + axis] - start);
    }
    numbers[p] = count++;
  };

  for (let t = 0; 3 * t < corners.length; t++) {
    place?.(t, points);
    for (let k = 0; k < 3; k++) numbers[k] = corners[3 * t + k];
    for (let k = 0, h = 3 * t; k < 3; k++, h++) {
      firstOnEdge[h] = count;
      for (let i = 0; i < perEdge; i++) {
        if (twins[h] === NONE || twins[h] > h) addOnEdge(onEdges[k][i], k);
        else numbers[onEdges[k][i]] = firstOnEdge[twins[h]] + perEdge - 1 - i;
      }
    }
    for (const p of inner) add(p);
    for (let n = 0; n < pieces.length; n++) triangles[t * pieces.length + n] = numbers[pieces[n]];
  }
  return { xy, triangles };
}
