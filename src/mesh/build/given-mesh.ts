// A mesh of triangles that were given: checked, turned counter-clockwise and joined along their edges.
import { TrisplineError } from '../../core/errors.ts';
import { boundsOf } from '../../core/grid.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { edgesByVertex } from '../adjacency.ts';
import type { MeshParts } from '../mesh.ts';
import { findSites, type Sites } from '../sites.ts';
import type { TriangleSource } from '../source.ts';
import {
  assemble,
  distanceBetween,
  doubleArea,
  NONE,
  nextEdge,
  roundingOf,
  type Triangulation,
  triangleOf,
} from '../triangulation.ts';
import { findOverlap } from './overlaps.ts';

/** Uses the triangles whose corners are all `kept`. Messages call them by the user's numbers. */
export function givenMesh(source: TriangleSource, kept?: Uint8Array): MeshParts {
  const { points, corners, solid } = source;
  const all = solid?.triangles ?? new Int32Array(corners.length / 3).map((_, t) => t);
  const chosen = kept
    ? all.filter((t) => kept[corners[3 * t]] && kept[corners[3 * t + 1]] && kept[corners[3 * t + 2]])
    : all;
  const notices = solid ? [solid.notice] : [];
  if (chosen.length === 0) {
    const cause = notices[0]?.message ?? 'Give at least one whose corners all have values.';
    throw new TrisplineError('invalid-mesh', `The mesh has no triangles. ${cause}`);
  }
  const used = new Uint8Array(points.length / 2);
  for (const t of chosen) used[corners[3 * t]] = used[corners[3 * t + 1]] = used[corners[3 * t + 2]] = 1;
  const sites = findSites(points, used);
  const triangles = new Int32Array(3 * chosen.length);
  for (let h = 0; h < triangles.length; h++) {
    triangles[h] = sites.vertexOfPoint[corners[3 * chosen[triangleOf(h)] + (h % 3)]];
  }

  const isFlat = windCounterClockwise(sites.xy, triangles);
  if (isFlat.includes(1)) {
    const notice = flatNotice(chosen.filter((_, t) => isFlat[t]));
    return givenMesh({ ...source, solid: { triangles: chosen.filter((_, t) => !isFlat[t]), notice } });
  }
  const overlapError = (s: number, t: number) => {
    const overlap = `Triangles ${chosen[Math.min(s, t)]} and ${chosen[Math.max(s, t)]} overlap`;
    const advice = 'the mesh is folded or repeats a triangle. Repair it, or triangulate its points afresh.';
    return new TrisplineError('invalid-mesh', `${overlap}: ${advice}`, { cause: { overlap } });
  };
  const triangulation = assemble(sites.xy, triangles, pairEdges(triangles, sites.xy.length / 2, overlapError));
  const overlap = findOverlap(triangulation);
  if (overlap) throw overlapError(...overlap);

  const lines = source.breaklines && flagBreaklines(triangulation, sites, source.breaklines);
  return { points, sites, triangulation: { ...triangulation, ...lines, units: source.units }, notices, source };
}

function flagBreaklines({ xy, triangles, twins }: Triangulation, { vertexOfPoint }: Sites, ends: Int32Array) {
  const keyOf = (a: number, b: number) => a * xy.length + b;
  const keys = new Set<number>();
  for (let i = 0; i < ends.length; i += 2) keys.add(keyOf(vertexOfPoint[ends[i]], vertexOfPoint[ends[i + 1]]));
  const creases = new Uint8Array(twins.length);
  const outer: number[] = [];
  for (let h = 0; h < twins.length; h++) {
    if (!keys.has(keyOf(triangles[h], triangles[nextEdge(h)]))) continue;
    if (twins[h] === NONE) outer.push(h);
    else creases[h] = 1;
  }
  return {
    creases: creases.includes(1) ? creases : undefined,
    boundaryBreaklines: outer.length > 0 ? Int32Array.from(outer) : undefined,
  };
}

/** Turns clockwise triangles round, in place, and flags those whose height is lost in rounding. */
function windCounterClockwise(xy: Float64Array, triangles: Int32Array): Uint8Array {
  const rounding = roundingOf(boundsOf(xy));
  const isFlat = new Uint8Array(triangles.length / 3);
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h];
    const b = triangles[h + 1];
    const c = triangles[h + 2];
    const area = doubleArea(xy, a, b, c);
    const longest = Math.max(distanceBetween(xy, a, b), distanceBetween(xy, b, c), distanceBetween(xy, c, a));
    if (Math.abs(area) <= rounding * longest) isFlat[h / 3] = 1;
    else if (area < 0) {
      triangles[h + 1] = c;
      triangles[h + 2] = b;
    }
  }
  return isFlat;
}

function flatNotice(flat: Int32Array): Notice {
  const named = flat.slice(0, 5).join(', ') + (flat.length > 5 ? ', ...' : '');
  const message = `Dropped ${counted(flat.length, 'flat triangle')}: triangle ${named}.`;
  return { code: 'flat-triangles', count: flat.length, message };
}

/** Finds each half-edge's twin. Two counter-clockwise triangles that run the same way along an edge overlap. */
export function pairEdges(
  triangles: Int32Array,
  vertexCount: number,
  overlap: (s: number, t: number) => Error,
): Int32Array {
  const { starts, members } = edgesByVertex(triangles, vertexCount);
  const twins = new Int32Array(triangles.length);
  // The half-edge from the current vertex to each other vertex. An entry that starts elsewhere is stale.
  const leaving = new Int32Array(vertexCount).fill(NONE);
  for (let v = 0; v < vertexCount; v++) {
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const end = triangles[nextEdge(members[i])];
      if (leaving[end] !== NONE && triangles[leaving[end]] === v) {
        throw overlap(triangleOf(leaving[end]), triangleOf(members[i]));
      }
      leaving[end] = members[i];
    }
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const arriving = nextEdge(nextEdge(members[i]));
      const twin = leaving[triangles[arriving]];
      twins[arriving] = twin !== NONE && triangles[twin] === v ? twin : NONE;
    }
  }
  return twins;
}
