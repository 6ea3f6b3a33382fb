// The smoother's own mesh, with the measurements placed in its triangles.
import { edgesByVertex } from '../../mesh/adjacency.ts';
import { remesh } from '../../mesh/build/remesh.ts';
import type { Groups } from '../../mesh/computed.ts';
import { creaseLayoutOf } from '../../mesh/creases/layout.ts';
import { rescaled } from '../../mesh/rescale.ts';
import { everyItem } from '../../mesh/search/box-tree.ts';
import { Locator } from '../../mesh/search/locator.ts';
import { Nearest } from '../../mesh/search/nearest.ts';
import { doubleArea, extentOf, NONE, type Triangulation } from '../../mesh/triangulation.ts';
import { clearancesOf } from './clearances.ts';
import { FiniteElement } from './finite-element.ts';
import { type Measurements, medianOf } from './measurements.ts';
import type { Penalty } from './penalty.ts';

/** Refinement leaves alone a triangle smaller than this share of the small clearances. */
const SMALLEST = 0.05;
const SAMPLE = 1000;

export interface Plate {
  readonly data: Measurements;
  readonly plan: MeshPlan;
  readonly mesh: Triangulation;
  /** The same triangles, cut along the breaklines. Each of its vertices has three unknowns. */
  readonly sides: Triangulation;
  readonly vertexOfSide: Int32Array;
  /** How many of the vertices are sites or on lines. */
  readonly seeds: number;
  /** The measurements in each triangle. */
  readonly contents: Groups;
  /** Each measurement's (v, w) in its triangle. */
  readonly barycentric: Float64Array;
  /** How many triangles hold a measurement. */
  readonly occupied: number;
  /** Takes lengths to shares of the domain's extent, in which the rest are given. */
  readonly scale: number;
  /** The usual length of an edge among the measurements, and their usual weight per unit of area. */
  readonly spacing: number;
  readonly density: number;
}

export interface MeshPlan {
  /** As in `clearancesOf`. */
  readonly crowd: number;
  readonly penalty?: Penalty;
  /** No triangle is much larger than in an even mesh of this many vertices. */
  readonly evenVertices: number;
  /** Whether every exact point is to be a vertex. */
  readonly keepsExact: boolean;
}

/** For each vertex of a plate's `sides`. */
export interface Solution {
  /** [value, dx, dy]. */
  readonly jets: Float64Array;
  /** [dx, dy] of the mean gradient, from which stretching is measured. */
  readonly trends: Float64Array;
}

export function emptySolution({ vertexOfSide: { length } }: Plate): Solution {
  return { jets: new Float64Array(3 * length), trends: new Float64Array(2 * length) };
}

export function buildPlate(data: Measurements, plan: MeshPlan): Plate {
  const base = rescaled(data.base);
  const clearances = clearancesOf(data, plan.crowd, plan.penalty);
  let area = 0;
  for (let t = 0; 3 * t < base.triangles.length; t++) area += areaOf(base, t);
  const largest = 0.8 * Math.sqrt(area / plan.evenVertices);
  const some = new Float64Array(SAMPLE).map(
    (_, i) => clearances[data.sites[Math.floor((i * data.sites.length) / SAMPLE)]],
  );
  const smallest = SMALLEST * Math.min(some.sort()[SAMPLE / 20], largest);
  // A site serves as well as any other vertex that the size of the triangles would call for.
  for (const site of data.sites) clearances[site] = Math.min(clearances[site], 0.8 * largest);
  for (let i = 0; plan.keepsExact && data.exact && i < data.exact.length; i++) {
    if (data.exact[i]) clearances[data.sites[i]] = 0;
  }
  const { mesh, seeds } = remesh(data.base, clearances, { smallest, largest });
  const { sides, vertexOfSide } = mesh.creases
    ? creaseLayoutOf(mesh)
    : { sides: mesh, vertexOfSide: everyItem(mesh.xy.length / 2) };
  const { owners, barycentric } = locateAll(mesh, data.xy);
  const contents = edgesByVertex(owners, mesh.triangles.length / 3);
  const scale = 1 / extentOf(base.bounds);
  return {
    data,
    plan,
    mesh,
    sides,
    vertexOfSide,
    seeds,
    contents,
    barycentric,
    scale,
    ...usualSizes(mesh, contents, data, scale),
  };
}

export function areaOf({ xy, triangles }: Triangulation, t: number): number {
  return doubleArea(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) / 2;
}

export function weightIn({ starts, members }: Groups, weights: Float64Array, t: number): number {
  let weight = 0;
  for (let i = starts[t]; i < starts[t + 1]; i++) weight += weights[members[i]];
  return weight;
}

function usualSizes(mesh: Triangulation, contents: Groups, { weights }: Measurements, scale: number) {
  const { starts } = contents;
  const held = everyItem(starts.length - 1).filter((t) => starts[t + 1] > starts[t]);
  const area = medianOf(new Float64Array(held).map((t) => areaOf(mesh, t))) * scale * scale;
  const weight = medianOf(new Float64Array(held).map((t) => weightIn(contents, weights, t))) || 1;
  // Where the sites are the vertices, only one triangle in two or three holds any.
  return { occupied: held.length, spacing: Math.sqrt(2 * area), density: weight / (2 * area) };
}

/** The points belong to the domain, so one that rounding has put outside goes to the nearest edge. */
function locateAll(mesh: Triangulation, xy: Float64Array) {
  const [locator, nearest] = [new Locator(mesh), new Nearest(mesh)];
  const [owners, barycentric] = [new Int32Array(xy.length / 2), new Float64Array(xy.length)];
  for (let i = 0; i < owners.length; i++) {
    const t = locator.locate(xy[2 * i], xy[2 * i + 1]);
    owners[i] = t === NONE ? nearest.locate(xy[2 * i], xy[2 * i + 1]) : t;
    const found = t === NONE ? nearest.barycentric : locator.barycentric;
    barycentric[2 * i] = found[0];
    barycentric[2 * i + 1] = found[1];
  }
  return { owners, barycentric };
}

/** The sum over a triangle's nine unknowns, with weights from `basis[from]` on. */
export function combine(basis: Float64Array, from: number, jets: Float64Array, corners: Int32Array, h: number): number {
  let sum = 0;
  for (let k = 0, at = from; k < 3; k++, at += 3) {
    const v = 3 * corners[h + k];
    sum += basis[at] * jets[v] + basis[at + 1] * jets[v + 1] + basis[at + 2] * jets[v + 2];
  }
  return sum;
}

/** Each measurement less the surface there. */
export function residualsOf({ data, sides, scale, contents, barycentric }: Plate, { jets }: Solution): Float64Array {
  const { starts, members } = contents;
  const [element, basis] = [new FiniteElement(sides, scale), new Float64Array(9)];
  const residuals = data.values.slice();
  for (let t = 0; t + 1 < starts.length; t++) {
    if (starts[t] < starts[t + 1]) element.load(t);
    for (let i = starts[t]; i < starts[t + 1]; i++) {
      element.writeBasis(barycentric[2 * members[i]], barycentric[2 * members[i] + 1], basis);
      residuals[members[i]] -= combine(basis, 0, jets, sides.triangles, 3 * t);
    }
  }
  return residuals;
}

/** The solution at other points of the domain. */
export function sampleSolution({ mesh, sides, scale }: Plate, { jets, trends }: Solution, xy: Float64Array): Solution {
  const { owners, barycentric } = locateAll(mesh, xy);
  const [element, basis] = [new FiniteElement(sides, scale), new Float64Array(18)];
  const sampled = { jets: new Float64Array(3 * owners.length), trends: new Float64Array(2 * owners.length) };
  owners.forEach((t, i) => {
    element.load(t);
    element.writeBasis(barycentric[2 * i], barycentric[2 * i + 1], basis);
    sampled.jets[3 * i] = combine(basis, 0, jets, sides.triangles, 3 * t);
    element.writeGradientBasis(barycentric[2 * i], barycentric[2 * i + 1], basis);
    for (let axis = 0; axis < 2; axis++) {
      sampled.jets[3 * i + 1 + axis] = combine(basis, 9 * axis, jets, sides.triangles, 3 * t);
      sampled.trends[2 * i + axis] = trends[2 * sides.triangles[3 * t] + axis];
    }
  });
  return sampled;
}
