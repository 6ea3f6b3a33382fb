// The gap round points without a value stays a gap, whatever lines run through it.

import { hullMesh } from '../build/hull-mesh.ts';
import { areSeparate } from '../build/overlaps.ts';
import { indexCorners, searchBoxes, visitNear } from '../search/box-tree.ts';
import { distanceBetween, NONE } from '../triangulation.ts';
import type { UntrimmedMesh } from './constrained.ts';

/**
 * Clears `stays` for each triangle that overlaps a masked triangle of the sites' unconstrained triangulation. Beyond
 * their hull there is none, so an added vertex is also masked if its nearest site is.
 */
export function keepGaps({ mesh }: UntrimmedMesh, hasData: Uint8Array, stays: Uint8Array): void {
  const { xy, triangles, tolerance } = mesh;
  const plain = hullMesh(xy.subarray(0, 2 * hasData.length)).triangles;
  const cornersOf = (list: Int32Array, t: number) => list.subarray(3 * t, 3 * t + 3);
  const lost = new Int32Array(plain.length / 3)
    .map((_, t) => t)
    .filter((t) => cornersOf(plain, t).some((v) => !hasData[v]));
  if (lost.length === 0) return;

  const gaps = indexCorners(xy, lost.length, (i, k) => plain[3 * lost[i] + k]);
  const sites = indexCorners(xy, hasData.length, (site) => site);
  const nearestSite = (v: number) => {
    let nearest = NONE;
    visitNear(sites, xy[2 * v], xy[2 * v + 1], Infinity, (site) => {
      nearest = site;
      return distanceBetween(xy, v, site);
    });
    return nearest;
  };
  for (let t = 0; t < stays.length; t++) {
    if (!stays[t]) continue;
    const corners = cornersOf(triangles, t);
    const [xs, ys] = [0, 1].map((axis) => Array.from(corners, (v) => xy[2 * v + axis]));
    const overlaps = (i: number) => !areSeparate(xy, corners, cornersOf(plain, lost[i]), tolerance);
    const met = searchBoxes(gaps, Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys), overlaps);
    if (met.length > 0 || corners.some((v) => v >= hasData.length && !hasData[nearestSite(v)])) stays[t] = 0;
  }
}
