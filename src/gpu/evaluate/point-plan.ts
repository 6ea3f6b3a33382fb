import { Nearest } from '../../mesh/search/nearest.ts';
import { locateAll } from '../../mesh/search/queries.ts';
import { extentOf, NONE, writeFrame } from '../../mesh/triangulation.ts';
import { PieceFinder } from '../../patches/piece-finder.ts';
import { MAP_LENGTH } from '../../patches/split.ts';
import { PIECE_BITS, POINT } from '../schemas.ts';
import type { PatchStore } from '../store/patch-store.ts';
import { type Work, WorkList } from './work-list.ts';

/** Collects points for the points kernel. It finds each one's piece, and its coordinates there, in f64. */
export class PointPlan {
  private readonly store: PatchStore;
  private readonly pieces: PieceFinder;
  private readonly lists: WorkList[];
  private readonly frame = new Float64Array(4);
  private readonly extent: number;

  constructor(store: PatchStore) {
    this.store = store;
    this.pieces = new PieceFinder(store.mesh, store.patches);
    this.lists = store.chunks.map(() => new WorkList('points'));
    this.extent = extentOf(store.mesh.bounds);
  }

  /** Asks for the point (v, w) of triangle t to be evaluated into `node`. `frame` may replace the triangle's. */
  add(node: number, t: number, v: number, w: number, frame: Float64Array = this.frame): void {
    const { store, pieces, extent } = this;
    const { maps, local } = pieces;
    pieces.load(t);
    const piece = pieces.find(v, w);
    writeFrame(store.mesh, t, this.frame);

    const list = this.lists[Math.floor(t / store.chunkTriangles)];
    const at = list.add();
    const m = piece * MAP_LENGTH;
    list.words[at + POINT.recordAndPiece] = (((t % store.chunkTriangles) * store.recordLength) << PIECE_BITS) | piece;
    list.words[at + POINT.node] = node;
    list.floats[at + POINT.barycentric] = local[0];
    list.floats[at + POINT.barycentric + 1] = local[1];
    for (let axis = 0; axis < 2; axis++) {
      const slope = at + POINT.slopes + 2 * axis;
      list.floats[slope] = (maps[m + 1] * frame[axis] + maps[m + 2] * frame[2 + axis]) * extent;
      list.floats[slope + 1] = (maps[m + 4] * frame[axis] + maps[m + 5] * frame[2 + axis]) * extent;
    }
  }

  /** Asks for the boundary point that `nearest` has just found, in triangle t, if it found one. */
  addNearest(node: number, t: number, nearest: Nearest): void {
    if (t !== NONE) this.add(node, t, nearest.barycentric[0], nearest.barycentric[1], nearest.frame());
  }

  finish(): Work[] {
    return this.lists.map(({ words, length }, chunk) => ({
      kernel: 'points',
      chunk,
      words: words.subarray(0, length),
    }));
  }
}

/** The work that evaluates query q into `nodes[q]`, or without that list into node q. */
export function planQueries(store: PatchStore, xy: Float64Array, nodes?: Uint32Array): Work[] {
  const plan = new PointPlan(store);
  const nearest = store.patches.isExtended && new Nearest(store.mesh);
  locateAll(store.mesh, xy, (q, t, barycentric) => {
    const node = nodes ? nodes[q] : q;
    if (t !== NONE) plan.add(node, t, barycentric[0], barycentric[1]);
    else if (nearest) plan.addNearest(node, nearest.locate(xy[2 * q], xy[2 * q + 1]), nearest);
  });
  return plan.finish();
}
