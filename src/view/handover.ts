// A spline with all that a view would work out slowly from it, as plain data.
// A worker packs it, and the page that unpacks it has only to upload.

import { indexDataOf, receivedIndexes } from '../gpu/search/index-data.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { startGridOf } from '../mesh/search/locator.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { packPatches, packSpline, unpackPatches, unpackSpline } from '../spline/pack.ts';
import type { Spline } from '../spline/spline.ts';
import { errorSampler, holdError } from './scene/error-surface.ts';

export interface HandoverOptions {
  /** False for a receiver that has the mesh already. */
  readonly withMesh: boolean;
  /** False for a receiver that will not draw on a GPU. */
  readonly withIndex: boolean;
  /** The formula, if the error is to be shaded. */
  readonly reference?: string;
}

/** What finds a point's triangle, on the CPU and on the GPU. */
function packFinders(mesh: Triangulation, withIndex: boolean) {
  return { starts: startGridOf(mesh), index: withIndex ? indexDataOf(mesh) : undefined };
}

function unpackFinders(mesh: Triangulation, { starts, index }: ReturnType<typeof packFinders>): void {
  mesh.computed.startGrid = starts;
  if (index) receivedIndexes.set(mesh, index);
}

function packError(spline: Spline, reference: string, withIndex: boolean) {
  const { mesh, patches, ranges } = errorSampler(spline, reference);
  const finders = packFinders(mesh, withIndex);
  return { reference, mesh, finders, patches: packPatches(mesh, patches), reach: ranges.value[1] };
}

export function packForView(spline: Spline, { withMesh, withIndex, reference }: HandoverOptions) {
  return {
    packed: packSpline(spline, withMesh),
    finders: withMesh ? packFinders(spline.mesh.triangulation, withIndex) : undefined,
    error: reference === undefined ? undefined : packError(spline, reference, withIndex),
  };
}

export function unpackForView({ packed, finders, error }: ReturnType<typeof packForView>, known?: Mesh): Spline {
  const spline = unpackSpline(packed, known);
  if (finders) unpackFinders(spline.mesh.triangulation, finders);
  if (!error) return spline;
  unpackFinders(error.mesh, error.finders);
  holdError(spline, error.reference, { ...error, patches: unpackPatches(error.patches) });
  return spline;
}
