// A smoothed spline's mesh does not hold the user's points, which new values need. They travel in the file's array of
// points, as rows that no vertex stands for, so that a reader that knows nothing of smoothing gets the same surface.

import type { FitDescription } from '../../fit/description.ts';
import { type Domain, domainOfSource } from '../../fit/domain.ts';
import type { Fit } from '../../fit/fit.ts';
import { buildMesh } from '../../mesh/build/build-mesh.ts';
import type { MeshSource } from '../../mesh/source.ts';
import { NONE } from '../../mesh/triangulation.ts';
import { damaged } from './checks.ts';
import { extraNumbers, type Header, type SmoothingHeader } from './format.ts';

/** The header's member, and the rows: the user's points, the vertices, and then any further numbers in pairs. */
export function saveSmoothing({ smoothing: chosen, description, domain: { source }, mesh }: Fit) {
  if (!chosen || !description.smoothing) return undefined;
  const { noise, robust } = description.smoothing;
  const given = source.kind === 'triangles' ? source : undefined;
  const header: SmoothingHeader = {
    chosen,
    noise: typeof noise === 'object' ? 'each' : noise,
    robust,
    points: source.points.length / 2,
    corners: given?.corners.length,
    ends: given?.breaklines?.length,
  };
  const parts = [
    source.points,
    mesh.xy,
    typeof noise === 'object' ? noise : [],
    given?.corners ?? [],
    given?.breaklines ?? [],
  ];
  const points = new Float64Array(2 * Math.ceil((source.points.length + mesh.xy.length + extraNumbers(header)) / 2));
  let at = 0;
  for (const part of parts) {
    points.set(part, at);
    at += part.length;
  }
  const vertexOfPoint = new Int32Array(points.length / 2).fill(NONE);
  vertexOfPoint.set(mesh.sites.vertexOfPoint, header.points);
  return { header, points, vertexOfPoint };
}

/** `shaped` is the source that the header's `shape` gives, if it has one. */
export function restoreSmoothing(
  saved: SmoothingHeader,
  { vertices, units }: Header,
  rows: Float64Array,
  shaped?: MeshSource,
): { domain: Domain; smoothing: FitDescription['smoothing'] } {
  const points = rows.subarray(0, 2 * saved.points);
  let end = points.length + 2 * vertices;
  const take = (length = 0) => {
    end += length;
    return rows.subarray(end - length, end);
  };
  const smoothing = { noise: saved.noise === 'each' ? take(saved.points) : saved.noise, robust: saved.robust };
  if (typeof smoothing.noise === 'object' && smoothing.noise.some((noise) => noise < 0))
    throw damaged('a noise is negative');
  if (shaped) return { domain: domainOfSource(shaped, buildMesh), smoothing };

  const [corners, ends] = [saved.corners, saved.ends].map((length) => {
    const numbers = take(length);
    if (numbers.every((p) => Number.isInteger(p) && p >= 0 && p < saved.points)) return Int32Array.from(numbers);
    throw damaged('the triangles that were smoothed over are misnumbered');
  });
  // The data of a point that no triangle uses are never read.
  const vertexOfPoint = new Int32Array(saved.points).fill(NONE);
  for (const p of corners) vertexOfPoint[p] = p;
  const breaklines = ends.length > 0 ? ends : undefined;
  const source = { kind: 'triangles', points, corners, breaklines, units } as const;
  return { domain: { ...domainOfSource(source, buildMesh), vertexOfPoint }, smoothing };
}
