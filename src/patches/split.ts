type Triple = readonly [number, number, number];

/** How an element divides a triangle into micro-triangles, called pieces. */
export interface Split {
  /** Flat barycentric (v, w) of the split's points, with u = 1 - v - w. The triangle's corners come first. */
  readonly points: Float64Array;
  /** Three points for each piece, counter-clockwise, in the order that its B-coefficients follow. */
  readonly pieces: readonly Triple[];
}

/** A split from the barycentric weights of its new points, which are numbered from 3 and need not sum to 1. */
export function defineSplit(newPoints: readonly Triple[], pieces: readonly Triple[]): Split {
  const added = newPoints.flatMap(([u, v, w]) => [v / (u + v + w), w / (u + v + w)]);
  return { points: Float64Array.of(0, 0, 1, 0, 0, 1, ...added), pieces };
}

export const UNSPLIT = defineSplit([], [[0, 1, 2]]);

/** At the centroid and the midpoints. Piece 2 k is (corner k, its edge's point, the centre); 2 k + 1 follows it. */
export const SIX_SPLIT = defineSplit(
  [
    [1, 1, 1],
    [1, 1, 0],
    [0, 1, 1],
    [1, 0, 1],
  ],
  [
    [0, 4, 3],
    [4, 1, 3],
    [1, 5, 3],
    [5, 2, 3],
    [2, 6, 3],
    [6, 0, 3],
  ],
);

/** Numbers in a piece's map m, from the triangle's (v, w) to its own: v' = m0 + m1 v + m2 w, w' = m3 + m4 v + m5 w. */
export const MAP_LENGTH = 6;

/** Writes the map of every piece, for the split's points placed as given. */
export function writePieceMaps(pieces: readonly Triple[], points: Float64Array, maps: Float64Array): void {
  for (let p = 0, at = 0; p < pieces.length; p++, at += MAP_LENGTH) {
    const piece = pieces[p];
    const v = points[2 * piece[0]];
    const w = points[2 * piece[0] + 1];
    const bv = points[2 * piece[1]] - v;
    const bw = points[2 * piece[1] + 1] - w;
    const cv = points[2 * piece[2]] - v;
    const cw = points[2 * piece[2] + 1] - w;
    const scale = 1 / (bv * cw - bw * cv);
    maps[at] = (w * cv - v * cw) * scale;
    maps[at + 1] = cw * scale;
    maps[at + 2] = -cv * scale;
    maps[at + 3] = (v * bw - w * bv) * scale;
    maps[at + 4] = -bw * scale;
    maps[at + 5] = bv * scale;
  }
}
