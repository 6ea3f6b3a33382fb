import { NONE, type Triangulation } from '../mesh/triangulation.ts';
import type { Patches } from './patches.ts';
import { CENTRE_V, MAP_LENGTH, V_BY_V, V_BY_W, V_OFFSET, W_BY_V, W_BY_W, W_OFFSET, writePieceMaps } from './split.ts';

/** How far outside a piece, in its own coordinates, rounding may put a point that belongs to it. */
const MARGIN = 1e-13;

/** Tells which piece of one triangle at a time holds a point. */
export class PieceFinder {
  /** The triangle's split points. */
  readonly points: Float64Array;
  /** The maps from the triangle's (v, w) to each piece's. */
  readonly maps: Float64Array;
  /** The (v, w) in the piece that `find` chose. */
  readonly local = new Float64Array(2);
  private readonly mesh: Triangulation;
  private readonly patches: Patches;
  /** The points that `maps` were made for. */
  private readonly mapped: Float64Array;
  private triangle = NONE;

  constructor(mesh: Triangulation, patches: Patches) {
    this.mesh = mesh;
    this.patches = patches;
    this.points = patches.split.points.slice();
    this.mapped = this.points.slice();
    this.maps = new Float64Array(MAP_LENGTH * patches.split.pieces.length);
    writePieceMaps(patches.split.pieces, this.points, this.maps);
  }

  load(t: number): void {
    const { placeSplit, split } = this.patches;
    if (!placeSplit || t === this.triangle) return;
    const { points, mapped } = this;
    placeSplit(this.mesh, t, points);
    this.triangle = t;
    // Most triangles are split just as the last one was.
    let same = CENTRE_V;
    while (same < points.length && points[same] === mapped[same]) same++;
    if (same === points.length) return;
    for (; same < points.length; same++) mapped[same] = points[same];
    writePieceMaps(split.pieces, points, this.maps);
  }

  /** The first piece that holds the point, or else the one that misses it by least. */
  find(v: number, w: number): number {
    const { maps, local } = this;
    for (let piece = 0, m = 0; m < maps.length; piece++, m += MAP_LENGTH) {
      const localV = maps[m + V_OFFSET] + maps[m + V_BY_V] * v + maps[m + V_BY_W] * w;
      const localW = maps[m + W_OFFSET] + maps[m + W_BY_V] * v + maps[m + W_BY_W] * w;
      if (localV < -MARGIN || localW < -MARGIN || localV + localW > 1 + MARGIN) continue;
      local[0] = localV;
      local[1] = localW;
      return piece;
    }
    return this.findNearest(v, w);
  }

  private findNearest(v: number, w: number): number {
    const { maps, local } = this;
    let best = 0;
    let bestDepth = -Infinity;
    for (let piece = 0, m = 0; m < maps.length; piece++, m += MAP_LENGTH) {
      const localV = maps[m + V_OFFSET] + maps[m + V_BY_V] * v + maps[m + V_BY_W] * w;
      const localW = maps[m + W_OFFSET] + maps[m + W_BY_V] * v + maps[m + W_BY_W] * w;
      // A thin piece magnifies rounding, so each piece gets a margin in proportion to the size of its map.
      const rounding =
        1e-15 *
        (Math.abs(maps[m + V_BY_V]) +
          Math.abs(maps[m + V_BY_W]) +
          Math.abs(maps[m + W_BY_V]) +
          Math.abs(maps[m + W_BY_W]));
      const depth = Math.min(localV, localW, 1 - localV - localW) + rounding;
      if (depth <= bestDepth) continue;
      best = piece;
      bestDepth = depth;
      local[0] = localV;
      local[1] = localW;
    }
    return best;
  }
}
