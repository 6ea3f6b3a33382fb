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

/** The coordinates in `Split.points` that can move: those of a centre, point 3, and of `SIX_SPLIT`'s point on each edge. */
export const CENTRE_V = 6;
export const CENTRE_W = 7;
export const EDGE0_V = 8;
export const EDGE1_V = 10;
export const EDGE1_W = 11;
export const EDGE2_W = 13;

/**
 * The fields of a piece's affine map, from the triangle's (v, w) to its own (v', w'):
 * v' = V_OFFSET + V_BY_V v + V_BY_W w, and w' likewise.
 */
export const V_OFFSET = 0;
export const V_BY_V = 1;
export const V_BY_W = 2;
export const W_OFFSET = 3;
export const W_BY_V = 4;
export const W_BY_W = 5;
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
    maps[at + V_OFFSET] = (w * cv - v * cw) * scale;
    maps[at + V_BY_V] = cw * scale;
    maps[at + V_BY_W] = -cv * scale;
    maps[at + W_OFFSET] = (v * bw - w * bv) * scale;
    maps[at + W_BY_V] = -bw * scale;
    maps[at + W_BY_W] = bv * scale;
  }
}
