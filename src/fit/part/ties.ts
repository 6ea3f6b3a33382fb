// The places where a mesh hangs on a tolerance: near-circles, flat triangles, and points that nearly coincide.
import type { Crop } from '../../core/crop.ts';
import { boundsOf } from '../../core/grid.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import { delaunay, skewFor } from '../../mesh/build/delaunay.ts';
import { convexHull } from '../../mesh/convex-hull.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { inCircle } from '../../mesh/predicates.ts';
import { gatherPoints } from '../../mesh/sites.ts';
import {
  compactTriangles,
  distanceBetween,
  doubleArea,
  extentOf,
  NONE,
  nextEdge,
  previousEdge,
  roundingOf,
  type Triangulation,
  toleranceOf,
  triangleOf,
} from '../../mesh/triangulation.ts';

type Triangles = Pick<Triangulation, 'xy' | 'triangles' | 'twins'>;
type Skews = readonly [least: number, most: number];

/** The most that the metric of `inCircle` changes a squared length, for a skew of 1. */
export const DISTORTION = 1000;

/** The skew that every part uses. It is the whole's own, unless many points are repeated or of another class. */
export const skewOf = ({ bounds, count }: Crop) => skewFor(bounds, count);

/** The skews that the whole could have: its sites are at least the part's, and at most all the points. */
export function possibleSkews(sites: Float64Array, { bounds, count }: Crop): Skews {
  const own = boundsOf(sites);
  return [
    skewFor(bounds, (sites.length / 2) * (roundingOf(own) / roundingOf(bounds)) ** 2),
    skewFor(bounds, count * (extentOf(bounds) / extentOf(own)) ** 2),
  ];
}

/** Whether the four corners round half-edge h are so nearly on a circle that the skew could decide. */
function isNearCircle({ xy, triangles, twins }: Triangles, h: number, skew: number): boolean {
  const d = 2 * triangles[previousEdge(twins[h])];
  const a = 2 * triangles[h];
  const b = 2 * triangles[nextEdge(h)];
  const c = 2 * triangles[previousEdge(h)];
  const ax = xy[a] - xy[d];
  const ay = xy[a + 1] - xy[d + 1];
  const bx = xy[b] - xy[d];
  const by = xy[b + 1] - xy[d + 1];
  const cx = xy[c] - xy[d];
  const cy = xy[c + 1] - xy[d + 1];
  const first = (ax * ax + ay * ay) * (bx * cy - by * cx);
  const second = (bx * bx + by * by) * (cx * ay - cy * ax);
  const third = (cx * cx + cy * cy) * (ax * by - ay * bx);
  return Math.abs(first + second + third) <= DISTORTION * skew * (Math.abs(first) + Math.abs(second) + Math.abs(third));
}

/** The triangles that another skew would replace. The test is linear in the skew, so the two extremes are enough. */
function flipping(mesh: Triangles, skews: Skews): Set<number> {
  const { xy, triangles, twins } = mesh;
  const found = new Set<number>();
  if (skews[0] === skews[1]) return found;
  const flips = (h: number, skew: number) =>
    inCircle(
      xy,
      triangles[h],
      triangles[nextEdge(h)],
      triangles[previousEdge(h)],
      triangles[previousEdge(twins[h])],
      skew,
    );
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] > h && isNearCircle(mesh, h, skews[1]) && (flips(h, skews[0]) || flips(h, skews[1])))
      found.add(triangleOf(h));
  }
  // One flip may lead to others on the same circle.
  for (const t of found) {
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      if (twins[h] !== NONE && isNearCircle(mesh, h, skews[1])) found.add(triangleOf(twins[h]));
    }
  }
  return found;
}

/**
 * The Delaunay triangles of the sites on or beyond the mesh's boundary, and of those that face it. They include every
 * triangle that was trimmed away, and its neighbours.
 */
function shoreOf(mesh: Mesh, origins: Int32Array, skew: number): Triangles & { sites: Int32Array } {
  const { triangles } = mesh.triangulation;
  const isInland = new Uint8Array(mesh.dataSites.xy.length / 2);
  for (const site of origins) isInland[site] = 1;
  for (const h of boundaryEdges(mesh.triangulation)) {
    for (const corner of [h, nextEdge(h), previousEdge(h)]) isInland[origins[triangles[corner]]] = 0;
  }
  const list: number[] = [];
  for (let site = isInland.indexOf(0); site !== -1; site = isInland.indexOf(0, site + 1)) list.push(site);
  const sites = Int32Array.from(list);
  const xy = gatherPoints(mesh.dataSites.xy, sites);
  const [corners, twins] = compactTriangles(...delaunay(xy, skew));
  return { xy, triangles: corners, twins, sites };
}

const cornersOf = ({ triangles }: Triangles, t: number) => triangles.subarray(3 * t, 3 * t + 3);

function isFlat({ xy, triangles }: Triangles, t: number, maxEdge: number, tolerance: number): boolean {
  const a = triangles[3 * t];
  const b = triangles[3 * t + 1];
  const c = triangles[3 * t + 2];
  const area = doubleArea(xy, a, b, c);
  if (area > 2 * tolerance * maxEdge) return false;
  const longest = Math.max(distanceBetween(xy, a, b), distanceBetween(xy, b, c), distanceBetween(xy, c, a));
  return longest <= maxEdge && area <= 2 * tolerance * longest;
}

/** Whether some corners all lie along one edge of a hull. */
function areOnHull(hull: Float64Array, corners: Float64Array, tolerance: number): boolean {
  for (let i = 0, last = hull.length - 2; i < hull.length; last = i, i += 2) {
    const [ex, ey] = [hull[i] - hull[last], hull[i + 1] - hull[last + 1]];
    const depth = (k: number) => ex * (corners[k + 1] - hull[last + 1]) - ey * (corners[k] - hull[last]);
    if (Math.max(depth(0), depth(2), depth(4)) <= tolerance * Math.hypot(ex, ey)) return true;
  }
  return false;
}

export interface Ties {
  /** The vertices whose values or stars could differ. */
  readonly vertices: number[];
  /** Six coordinates for each triangle, in the mesh or not, whose ground could be covered otherwise. */
  readonly ground: number[];
}

export function findTies(mesh: Mesh, crop: Crop, maxEdge: number, skews: Skews): Ties {
  const { triangulation, dataSites, xy: points } = mesh;
  const origins = mesh.vertexSources?.origins ?? new Int32Array(0);
  const tolerance = toleranceOf(crop.bounds);
  const [sites, ground] = [new Set<number>(), [] as number[]];
  const add = (on: Triangles, siteOf: Int32Array, t: number) => {
    for (const v of cornersOf(on, t)) sites.add(siteOf[v]);
    ground.push(...gatherPoints(on.xy, cornersOf(on, t)));
  };

  for (const t of flipping(triangulation, skews)) add(triangulation, origins, t);
  // Flat triangles go if they are on the hull, and so does a needle between two points that the whole merges.
  for (let t = 0; 3 * t < triangulation.triangles.length; t++) {
    if (isFlat(triangulation, t, maxEdge, tolerance)) add(triangulation, origins, t);
  }

  const shore = shoreOf(mesh, origins, skewOf(crop));
  for (const t of flipping(shore, skews)) add(shore, shore.sites, t);
  const hull = convexHull(Float64Array.from([convexHull(shore.xy), ...crop.outlines].flatMap((each) => [...each])));
  const leastTolerance = toleranceOf(boundsOf(shore.xy));
  for (let t = 0; 3 * t < shore.triangles.length; t++) {
    if (!isFlat(shore, t, maxEdge, tolerance)) continue;
    if (!areOnHull(hull, gatherPoints(shore.xy, cornersOf(shore, t)), leastTolerance / 2)) add(shore, shore.sites, t);
  }

  for (let p = 0; dataSites.merged > 0 && p < dataSites.vertexOfPoint.length; p++) {
    const site = dataSites.vertexOfPoint[p];
    const isMoved = points[2 * p] !== dataSites.xy[2 * site] || points[2 * p + 1] !== dataSites.xy[2 * site + 1];
    if (site !== NONE && isMoved) sites.add(site);
  }
  const vertices: number[] = [];
  for (let v = 0; sites.size > 0 && v < origins.length; v++) if (sites.has(origins[v])) vertices.push(v);
  return { vertices, ground };
}
