// How far apart the vertices of the smoother's mesh are to be, from a quadtree over the sites.
import { rescaled } from '../../mesh/rescale.ts';
import { extentOf } from '../../mesh/triangulation.ts';
import type { Measurements } from './measurements.ts';
import { type Penalty, stiffness } from './penalty.ts';

/** The least `crowd`. Nearly every site is then a vertex, bar those that all but coincide with another. */
export const FINEST = 4;
/** A site's clearance, as a share of the side of a square that holds `crowd` sites. */
const CROWD_SHARE = 0.1713;
/** Vertices are about this many radians apart on the shortest wave that the fit keeps. */
export const RESOLUTION = 1.5;
/** The clearance that gives a spacing of 1. */
const CLEARANCE = 0.7131;

/**
 * One for each vertex of the base mesh, as `remesh` takes them. About 20 vertices are kept for every `crowd` sites, and
 * fewer where the penalty would smooth away what they could show.
 */
export function clearancesOf(data: Measurements, crowd: number, penalty?: Penalty): Float64Array {
  const { xy, bounds } = rescaled(data.base);
  const extent = extentOf(bounds);
  const weights = new Float64Array(xy.length / 2);
  for (let i = 0; i < data.sites.length; i++) weights[data.sites[i]] += data.weights[i];
  const sites = new Int32Array(weights.length);
  let count = 0;
  for (let site = 0; site < weights.length; site++) if (weights[site] > 0) sites[count++] = site;
  const clearances = new Float64Array(weights.length).fill(Infinity);

  /** Puts the sites below a line first, and returns where the others start. */
  const partition = (first: number, end: number, axis: number, line: number) => {
    let middle = first;
    for (let i = first; i < end; i++) {
      const site = sites[i];
      if (xy[2 * site + axis] >= line) continue;
      sites[i] = sites[middle];
      sites[middle++] = site;
    }
    return middle;
  };
  const visit = (first: number, end: number, x: number, y: number, side: number): void => {
    if (first === end) return;
    let weight = 0;
    for (let i = first; i < end; i++) weight += weights[sites[i]];
    const share = side / extent;
    // Each is 1 in a cell of just the right size, and grows in proportion to the side.
    const crowding = Math.sqrt((end - first) / crowd);
    const detail = penalty ? (weight / (share * share * stiffness(penalty, RESOLUTION / share))) ** 0.25 : Infinity;
    const byCrowd = (CROWD_SHARE * side) / Math.max(crowding, 0.5);
    const byDetail = (CLEARANCE * side) / Math.max(detail, 0.5);
    if (crowding <= 1 || detail <= 1) {
      for (let i = first; i < end; i++) clearances[sites[i]] = Math.max(byCrowd, byDetail);
      return;
    }
    const half = side / 2;
    const right = partition(first, end, 0, x + half);
    const [upperLeft, upperRight] = [partition(first, right, 1, y + half), partition(right, end, 1, y + half)];
    visit(first, upperLeft, x, y, half);
    visit(upperLeft, right, x, y + half, half);
    visit(right, upperRight, x + half, y, half);
    visit(upperRight, end, x + half, y + half, half);
  };
  visit(0, count, bounds[0] - 0.00382 * extent, bounds[1] - 0.00382 * extent, 1.0137 * extent);
  return clearances;
}
