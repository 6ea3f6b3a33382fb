import { HILBERT_SIDE, hilbertKeys, radixSort } from '../hilbert.ts';
import { extentOf, type Triangulation } from '../triangulation.ts';
import { Locator } from './locator.ts';

/** Queries are sorted this many at a time, so that the extra memory stays small. */
const BATCH = 2 ** 17;
/**
 * Sorting pays only with at least this many triangles and queries. A smaller mesh stays in the cache, and fewer queries
 * seldom share triangles.
 */
const WORTH_SORTING = 4096;

/**
 * Locates every query, and reports its triangle, or `NONE`, and its (v, w) there.
 * Many queries are taken along a Hilbert curve, since in random order most of their time goes on waiting for memory.
 */
export function locateAll(
  mesh: Triangulation,
  xy: Float64Array,
  found: (query: number, triangle: number, barycentric: Float64Array) => void,
): void {
  const locator = new Locator(mesh);
  const count = xy.length / 2;
  const order = new Int32Array(Math.min(count, BATCH));
  for (let first = 0; first < count; first += BATCH) {
    const batch = order.subarray(0, Math.min(BATCH, count - first));
    for (let n = 0; n < batch.length; n++) batch[n] = first + n;
    if (Math.min(batch.length, mesh.triangles.length / 3) >= WORTH_SORTING) {
      radixSort(
        hilbertKeys(xy, batch, mesh.bounds[0], mesh.bounds[1], extentOf(mesh.bounds) / (HILBERT_SIDE - 1)),
        batch,
      );
    }
    for (let n = 0; n < batch.length; n++) {
      found(batch[n], locator.locate(xy[2 * batch[n]], xy[2 * batch[n] + 1]), locator.barycentric);
    }
  }
}
