// A mesh that is not simply the Delaunay triangulation of its points: bounded, trimmed, masked or rescaled.

import { errorWithRemedy, TrisplineError } from '../../core/errors.ts';
import { counted } from '../../core/notices.ts';
import type { stencilsOf } from '../constrain/added-vertices.ts';
import type { constrain, UntrimmedMesh } from '../constrain/constrained.ts';
import type { keepGaps } from '../constrain/masks.ts';
import { firstPoints, type MeshParts } from '../mesh.ts';
import { inUnits } from '../rescale.ts';
import type { Shape } from '../shape.ts';
import { findSites, gatherPoints, type Sites } from '../sites.ts';
import type { Gaps } from '../source.ts';
import { assemble, compactTriangles, NONE, roundingOf, triangleOf, type Units } from '../triangulation.ts';
import { hullMesh } from './hull-mesh.ts';
import type { leaveOutLong } from './max-edge.ts';
import type { chooseUnits } from './units.ts';

/** What only a shape can need. It is passed in, so that a page that only interpolates does not ship it. */
export interface ShapeSupport {
  readonly chooseUnits: typeof chooseUnits;
  readonly leaveOutLong: typeof leaveOutLong;
  /** For boundaries, holes and breaklines, if there are any. */
  readonly lines?: {
    readonly constrain: typeof constrain;
    readonly keepGaps: typeof keepGaps;
    readonly stencilsOf: typeof stencilsOf;
  };
}

export function shapedMesh(
  points: Float64Array,
  shape: Shape,
  gaps?: Gaps,
  support?: ShapeSupport,
): Omit<MeshParts, 'source'> {
  const { kept, masks } = gaps ?? {};
  const used = masks ? kept?.map((_, p) => +Number.isFinite(points[2 * p] + points[2 * p + 1])) : kept;
  const lines = support?.lines;
  const { units, notices: distortion = [] } = support?.chooseUnits(points, shape, used) ?? {};
  const placed = findSites(inUnits(points, units), used);
  const given = units ? gatherPoints(points, firstPoints(placed)) : placed.xy;
  const untrimmed =
    lines?.constrain(given, placed.xy, shape.lines, units) ?? unconstrained(given, placed.xy, shape.skew);
  const vertexOfPoint = placed.vertexOfPoint.map((site, p) => (kept && !kept[p] ? NONE : site));
  const sites = { ...placed, xy: given, vertexOfPoint };

  const hasData = flagSitesWithData(sites);
  const { inside, mesh } = untrimmed;
  const stays = inside.slice();
  const { chosenMaxEdge, notices: chosen = [] } = support?.leaveOutLong(mesh, stays, shape.maxEdge) ?? {};
  mesh.triangles.forEach((v, h) => {
    if (hasData[v] === 0) stays[triangleOf(h)] = 0;
  });
  if (masks) lines?.keepGaps(untrimmed, hasData, stays);
  if (!stays.includes(1)) throw emptyDomain(inside.includes(1), masks);
  const { origins, ...parts } = trim(points, sites, untrimmed, stays, units);
  const hasAdded = origins[origins.length - 1] >= hasData.length;
  const stencils = lines && hasAdded ? lines.stencilsOf(untrimmed, origins, hasData, points, kept) : [];
  const triangulation = { ...parts.triangulation, chosenMaxEdge };
  const notices = [...distortion, ...chosen, ...parts.notices];
  return { ...parts, triangulation, notices, vertexSources: { sites, origins, stencils } };
}

function flagSitesWithData({ xy, vertexOfPoint }: Sites): Uint8Array {
  const flags = new Uint8Array(xy.length / 2);
  for (const site of vertexOfPoint) if (site !== NONE) flags[site] = 1;
  return flags;
}

function unconstrained(given: Float64Array, xy: Float64Array, skew?: number): UntrimmedMesh {
  const mesh = hullMesh(xy, skew);
  return { mesh, given, inside: new Uint8Array(mesh.triangles.length / 3).fill(1), breaklines: [], notices: [] };
}

function emptyDomain(isTrimmed: boolean, masks?: boolean): TrisplineError {
  if (!isTrimmed) return new TrisplineError('invalid-outline', 'The boundary, less the holes, encloses no area.');
  const longer = { option: 'maxEdge', direction: 'higher' } as const;
  if (!masks) return errorWithRemedy('invalid-mesh', 'Every triangle has an edge that is too long.', longer);
  return errorWithRemedy('invalid-mesh', 'Every triangle touches missing data or has an edge that is too long.', {
    option: 'missing',
    value: 'drop',
    otherwise: { when: 'If the edges are the cause', ...longer },
  });
}

/** Keeps the triangles that stay, and the vertices that they use. */
function trim(points: Float64Array, sites: Sites, untrimmed: UntrimmedMesh, stays: Uint8Array, units?: Units) {
  const { mesh, given } = untrimmed;
  const siteCount = sites.xy.length / 2;
  const corners = mesh.triangles.slice();
  const vertexOf = new Int32Array(given.length / 2).fill(NONE);
  for (let h = 0; h < corners.length; h++) if (stays[triangleOf(h)]) vertexOf[corners[h]] = corners[h];
  const origins = vertexOf.filter((v) => v !== NONE);
  for (let v = 0; v < origins.length; v++) vertexOf[origins[v]] = v;

  const xy = gatherPoints(given, origins);
  const creases = mesh.creases?.slice();
  const boundaryBreaklines: number[] = [];
  for (let h = 0, kept = 0; h < corners.length; h++) {
    corners[h] = stays[triangleOf(h)] ? vertexOf[corners[h]] : NONE;
    if (!creases) continue;
    const isCrease = creases[h] & stays[triangleOf(mesh.twins[h])];
    if (corners[h] !== NONE && creases[h] && !isCrease) boundaryBreaklines.push(kept);
    creases[h] = 0;
    if (corners[h] !== NONE) creases[kept++] = isCrease;
  }
  const whole = assemble(xy, ...compactTriangles(corners, mesh.twins.slice()), mesh.convex && !stays.includes(0));
  // The longer axis must not set the tolerance along the shorter one.
  const squeeze = units ? Math.min(...units) / Math.max(...units) : 1;
  const tolerance = Math.max(whole.tolerance * squeeze, 2 * roundingOf(whole.bounds));

  const added = origins.filter((v) => v >= siteCount);
  const allPoints = new Float64Array(points.length + 2 * added.length);
  allPoints.set(points);
  allPoints.set(gatherPoints(given, added), points.length);
  const vertexOfPoint = new Int32Array(allPoints.length / 2).map((_, p) => {
    return vertexOf[sites.vertexOfPoint[p] ?? added[p - points.length / 2]] ?? NONE;
  });
  const count = sites.vertexOfPoint.filter((site, p) => site !== NONE && vertexOfPoint[p] === NONE).length;
  const unused = { code: 'outside-points', count, message: `The domain leaves out ${counted(count, 'point')}.` };
  return {
    points: allPoints,
    sites: { xy, vertexOfPoint, merged: sites.merged },
    triangulation: {
      ...whole,
      tolerance,
      units,
      creases: creases?.includes(1) ? creases.slice(0, whole.twins.length) : undefined,
      boundaryBreaklines: boundaryBreaklines.length > 0 ? Int32Array.from(boundaryBreaklines) : undefined,
    },
    origins,
    notices: count > 0 ? [...untrimmed.notices, unused] : untrimmed.notices,
  };
}
