// A new, well-shaped mesh over another's domain and breaklines, with some of its vertices.
import { boundsOf } from '../../core/grid.ts';
import { boundaryEdges, boundaryWalks } from '../adjacency.ts';
import { countRings, framedMesh } from '../constrain/constrained.ts';
import { Constrainer } from '../constrain/constrainer.ts';
import { HILBERT_SIDE, hilbertKeys, radixSort } from '../hilbert.ts';
import { rescaled } from '../rescale.ts';
import { everyItem } from '../search/box-tree.ts';
import { gatherPoints } from '../sites.ts';
import {
  assemble,
  distanceBetween,
  doubleArea,
  extentOf,
  NONE,
  nextEdge,
  previousEdge,
  type Triangulation,
  triangleOf,
} from '../triangulation.ts';
import { refineShapes, type Sizes } from './delaunay-refinement.ts';
import { CREASE, EditableMesh, FREE, OUTLINE } from './editable-mesh.ts';

/** Sites are offered in rounds, each this many times denser than the last, which keeps the flips few. */
const ROUND_GROWTH = 8;
/** A site keeps this share of its clearance from the outline and the breaklines. */
const LINE_CLEARANCE = 0.7;

export interface Remeshed {
  /** In the units of the rescaled mesh. */
  readonly mesh: Triangulation;
  /** How many of its vertices were there before refinement. */
  readonly seeds: number;
}

/**
 * A vertex of `base` is kept only if no other is kept within its clearance: always if that is 0, and never if it is
 * infinite. The corners of the outline and the vertices of breaklines all stay.
 */
export function remesh(base: Triangulation, clearances: Float64Array, sizes: Sizes): Remeshed {
  const source = rescaled(base);
  const { mesh, lineCounts } = meshOfLines(source, clearances);
  const sites = new Int32Array(clearances.length);
  for (const isRequired of [true, false]) {
    let count = 0;
    for (let v = 0; v < sites.length; v++) {
      if (lineCounts[v] === 0 && clearances[v] < Infinity && (clearances[v] === 0) === isRequired) sites[count++] = v;
    }
    offerSites(mesh, source.xy, sites.subarray(0, count), clearances);
  }

  // Walks no longer cross the bays, whose slivers could keep the outline from being divided.
  for (let h = 0; h < 3 * mesh.triangleCount; h++) if (mesh.kinds[h] === OUTLINE) mesh.twins[h] = NONE;
  const seeds = mesh.vertexCount;
  // Only a domain that is itself a sliver reaches this limit.
  refineShapes(mesh, sizes, 8 * seeds + 5000);
  return { mesh: finishMesh(mesh, source).mesh, seeds };
}

/** The constrained Delaunay triangulation of the outline and the breaklines alone, in a frame. */
function meshOfLines(source: Triangulation, clearances: Float64Array) {
  const { xy, triangles, twins, creases } = source;
  const folds: number[][] = [];
  creases?.forEach((isCrease, h) => {
    if (isCrease && h < twins[h]) folds.push([triangles[h], triangles[nextEdge(h)]]);
  });
  const lineCounts = new Int32Array(xy.length / 2);
  for (const v of folds.flat()) lineCounts[v]++;
  for (const h of boundaryEdges(source)) lineCounts[triangles[h]]++;
  const outline = boundaryWalks(source).flatMap((walk) => {
    const ring = walk.map((h) => triangles[h]);
    const kept = thinnedRing(source, ring, (v) => (lineCounts[v] > 1 ? 0 : clearances[v]));
    return kept.map((v, i) => [v, kept[(i + 1) % kept.length]]);
  });

  const ends = Int32Array.from(new Set([...outline, ...folds].flat())).sort();
  const numbers = new Map(Array.from(ends, (v, i) => [v, i]));
  // The edges of a valid mesh cross nowhere, so nothing need be snapped to them.
  const framed = framedMesh(Array.from(gatherPoints(xy, ends)), source.bounds, 0);
  const constrainer = new Constrainer(framed);
  for (const [kind, edges] of [['boundary', outline] as const, ['breaklines', folds] as const]) {
    const line = { kind, name: `the ${kind}` };
    edges.forEach(([a, b], number) => {
      constrainer.insert({ a: numbers.get(a) as number, b: numbers.get(b) as number, line, number });
    });
  }
  const [rims, inner] = ['boundary', 'breaklines'].map((kind) =>
    constrainer.edges.filter(({ line }) => line.kind === kind).map((edge) => constrainer.halfEdgeOf(edge)),
  );
  const kinds = new Uint8Array(framed.twins.length);
  for (const h of inner) kinds[h] = kinds[framed.twins[h]] = CREASE;
  for (const h of rims) kinds[h] = kinds[framed.twins[h]] = OUTLINE;
  const inside = Uint8Array.from(countRings(framed, rims, 'the boundary'), (rings) => +(rings > 0));
  return { mesh: new EditableMesh(framed, kinds, inside), lineCounts };
}

/** Leaves out the vertices that crowd a straight stretch, such as the border of a grid. */
function thinnedRing({ xy, tolerance }: Triangulation, ring: number[], clearanceOf: (v: number) => number): number[] {
  const kept = [ring[0]];
  for (let i = 1; i < ring.length; i++) {
    const [last, v, next] = [kept[kept.length - 1], ring[i], ring[(i + 1) % ring.length]];
    const [behind, chord] = [distanceBetween(xy, last, v), distanceBetween(xy, last, next)];
    const isStraight = behind < chord && Math.abs(doubleArea(xy, last, v, next)) <= (tolerance / 2) * chord;
    if (!isStraight || behind >= clearanceOf(v)) kept.push(v);
  }
  return kept.length >= 3 ? kept : ring;
}

function offerSites(mesh: EditableMesh, xy: Float64Array, sites: Int32Array, clearances: Float64Array): void {
  let coarsest = 1;
  while (coarsest * ROUND_GROWTH < sites.length) coarsest *= ROUND_GROWTH;
  for (let stride = coarsest, t = 0; stride >= 1; stride /= ROUND_GROWTH) {
    for (let i = 0, step = 0; i < sites.length; i += stride | 0, step++) {
      if (stride < coarsest && step % ROUND_GROWTH === 0) continue;
      mesh.propose(xy[2 * sites[i]], xy[2 * sites[i] + 1]);
      t = mesh.walk(t, true);
      const clearance = clearances[sites[i]];
      if (!mesh.inside[t] || !isClear(mesh, t, clearance)) continue;
      if (!snapToLine(mesh, t, LINE_CLEARANCE * clearance)) mesh.insert(t);
    }
  }
}

/** Measures from the proposed vertex to the corners of its triangle and of that triangle's neighbours. */
function isClear({ xy, triangles, twins, kinds, vertexCount: v }: EditableMesh, t: number, clearance: number): boolean {
  for (let h = 3 * t; h < 3 * t + 3; h++) {
    if (distanceBetween(xy, triangles[h], v) < clearance) return false;
    if (kinds[h] !== FREE) continue;
    if (distanceBetween(xy, triangles[previousEdge(twins[h])], v) < clearance) return false;
  }
  return true;
}

/** If the proposed vertex would make a sliver against a line, the nearest point of the line stands in for it. */
function snapToLine(mesh: EditableMesh, t: number, reach: number): boolean {
  const { xy, triangles, kinds, vertexCount: v } = mesh;
  for (let h = 3 * t; h < 3 * t + 3; h++) {
    if (kinds[h] === FREE) continue;
    const [a, b] = [triangles[h], triangles[nextEdge(h)]];
    const [dx, dy] = [xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]];
    const length = Math.hypot(dx, dy);
    const share = ((xy[2 * v] - xy[2 * a]) * dx + (xy[2 * v + 1] - xy[2 * a + 1]) * dy) / (length * length);
    if (share <= 0 || share >= 1 || Math.abs(doubleArea(xy, a, b, v)) >= reach * length) continue;
    mesh.propose(xy[2 * a] + share * dx, xy[2 * a + 1] + share * dy);
    if (!mesh.canSplit(h)) return true;
    mesh.splitEdge(h);
    mesh.restoreDelaunay();
    return true;
  }
  return false;
}

/** The domain's triangles and vertices, each along a Hilbert curve. `origins` has each vertex's number before. */
export function finishMesh(editable: EditableMesh, like: Triangulation): { mesh: Triangulation; origins: Int32Array } {
  const { triangles, twins, kinds, inside } = editable;
  const kept = everyItem(editable.triangleCount).filter((t) => inside[t]);
  const numbers = new Int32Array(editable.vertexCount).fill(NONE);
  for (const t of kept) for (let h = 3 * t; h < 3 * t + 3; h++) numbers[triangles[h]] = 0;
  const origins = everyItem(numbers.length).filter((v) => numbers[v] !== NONE);
  const bounds = boundsOf(gatherPoints(editable.xy, origins));
  const cell = (1.0137 * extentOf(bounds)) / HILBERT_SIDE;
  radixSort(hilbertKeys(editable.xy, origins, bounds[0], bounds[1], cell), origins);
  for (let v = 0; v < origins.length; v++) numbers[origins[v]] = v;

  const firstCorner = (t: number) =>
    Math.min(numbers[triangles[3 * t]], numbers[triangles[3 * t + 1]], numbers[triangles[3 * t + 2]]);
  radixSort(new Uint32Array(kept).map(firstCorner), kept);
  const places = new Int32Array(editable.triangleCount);
  for (let t = 0; t < kept.length; t++) places[kept[t]] = t;
  const [corners, joined] = [new Int32Array(3 * kept.length), new Int32Array(3 * kept.length)];
  const creases = new Uint8Array(corners.length);
  for (let h = 0; h < corners.length; h++) {
    const old = 3 * kept[triangleOf(h)] + (h % 3);
    corners[h] = numbers[triangles[old]];
    joined[h] = twins[old] === NONE ? NONE : 3 * places[triangleOf(twins[old])] + (twins[old] % 3);
    creases[h] = +(kinds[old] === CREASE);
  }
  const mesh = assemble(gatherPoints(editable.xy, origins), corners, joined, like.convex);
  // Dividing the outline moves it by rounding, and a point on the old one must still be inside.
  return {
    mesh: { ...mesh, tolerance: 2 * mesh.tolerance, creases: creases.includes(1) ? creases : undefined },
    origins,
  };
}
