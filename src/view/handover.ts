// Sends a spline from a worker with the slow parts of drawing it already done, so that the page has only to upload.

import { keepIndexData } from '../gpu/search/index-data.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { startGridOf } from '../mesh/search/locator.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { packSpline, unpackSpline } from '../spline/pack.ts';
import { packPatches, unpackPatches } from '../spline/pack-surface.ts';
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

/** Builds the indexes for point location. They stay in `mesh.computed`, and so travel with the mesh. */
function indexed(mesh: Triangulation, withIndex: boolean): Triangulation {
  startGridOf(mesh);
  if (withIndex) keepIndexData(mesh);
  return mesh;
}

export function packForView(spline: Spline, { withMesh, withIndex, reference }: HandoverOptions) {
  if (withMesh) indexed(spline.mesh.triangulation, withIndex);
  const packed = packSpline(spline, withMesh);
  if (reference === undefined) return { packed };
  const { mesh, patches, ranges } = errorSampler(spline, reference);
  const error = {
    reference,
    mesh: indexed(mesh, withIndex),
    patches: packPatches(mesh, patches),
    reach: ranges.value[1],
  };
  return { packed, error };
}

export function unpackForView({ packed, error }: ReturnType<typeof packForView>, known?: Mesh): Spline {
  const spline = unpackSpline(packed, known);
  if (error) holdError(spline, error.reference, { ...error, patches: unpackPatches(error.patches) });
  return spline;
}
