import { countRecords, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { boundsOf } from '../core/grid.ts';
import { checkLimit, MAX_TRIANGLES } from '../core/limits.ts';
import { counted, type Notice } from '../core/notices.ts';
import { edgesByVertex } from './adjacency.ts';
import { Mesh } from './mesh.ts';
import { findOverlap } from './overlaps.ts';
import { copyPoints, findSites } from './sites.ts';
import { assemble, distanceBetween, doubleArea, NONE, nextEdge, roundingOf, triangleOf } from './triangulation.ts';

/**
 * A mesh of the user's own triangles: three 0-based point indices each, in either winding.
 * Repeated points are merged and flat triangles dropped, each with a notice. Triangles that overlap are an error.
 */
export function createMesh(xy: ArrayLike<number>, triangles: ArrayLike<number>): Mesh {
  const points = copyPoints(xy);
  const corners = copyCorners(triangles, points.length / 2);
  return meshOfTriangles(
    points,
    corners,
    new Int32Array(corners.length / 3).map((_, t) => t),
  );
}

function copyCorners(triangles: ArrayLike<number>, pointCount: number): Int32Array {
  checkLimit(countRecords('triangles', triangles, 3, '[a0, b0, c0, a1, ...]'), MAX_TRIANGLES, 'triangle');
  const corners = new Int32Array(triangles.length);
  for (let h = 0; h < corners.length; h++) {
    corners[h] = triangles[h];
    if (corners[h] === triangles[h] && corners[h] >= 0 && corners[h] < pointCount) continue;
    throw new TrisplineError(
      'invalid-mesh',
      `Triangle ${triangleOf(h)} has the index ${shown(triangles[h])}, but the points are numbered from 0 to ${pointCount - 1}.`,
    );
  }
  return corners;
}

/** Builds the mesh from the `chosen` triangles, which messages call by the user's numbers. */
function meshOfTriangles(points: Float64Array, corners: Int32Array, chosen: Int32Array, notices: Notice[] = []): Mesh {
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
    const solid = chosen.filter((_, t) => !isFlat[t]);
    return meshOfTriangles(points, corners, solid, [flatNotice(chosen.filter((_, t) => isFlat[t]))]);
  }
  const overlapError = (s: number, t: number) => {
    const overlap = `Triangles ${chosen[Math.min(s, t)]} and ${chosen[Math.max(s, t)]} overlap`;
    const advice = 'the mesh is folded or repeats a triangle. Repair it, or triangulate its points afresh.';
    return new TrisplineError('invalid-mesh', `${overlap}: ${advice}`, { cause: { overlap } });
  };
  const triangulation = assemble(sites.xy, triangles, pairEdges(triangles, sites.xy.length / 2, overlapError));
  const overlap = findOverlap(triangulation);
  if (overlap) throw overlapError(...overlap);

  const keeping = (kept: Uint8Array) => {
    const isWhole = (t: number) => kept[corners[3 * t]] && kept[corners[3 * t + 1]] && kept[corners[3 * t + 2]];
    return meshOfTriangles(points, corners, chosen.filter(isWhole), notices);
  };
  return new Mesh({ points, sites, triangulation, notices, keeping });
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
