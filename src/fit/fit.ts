// The one way from a domain, a description and data to the patches of a surface.
import type { Notice } from '../core/notices.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS } from '../elements/methods.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Patches } from '../patches/patches.ts';
import { type Column, checkData, checkLength, gatherColumn, type PointData } from './data.ts';
import type { FitDescription, Smoothing } from './description.ts';
import { type Domain, meshOver, offerMesh } from './domain.ts';
import { patchesOf } from './field-patches.ts';
import { findGaps } from './missing.ts';
import { domainNotices, fitNotices } from './notices/fit-notices.ts';
import { checkValues } from './range.ts';
import { vertexField } from './vertex-field.ts';

/** A finished surface, with all that fitting new data in the same way needs. A `Spline` is its public face. */
export interface Fit {
  readonly domain: Domain;
  readonly description: FitDescription;
  readonly mesh: Mesh;
  /** What the element made the patches from. A file holds only the patches. */
  readonly field?: Field;
  readonly patches: Patches;
  /** A function, since looking for overshoot takes a pass over the triangles. */
  readonly findNotices: () => readonly Notice[];
  readonly smoothing?: Smoothing;
  /** Kept for new data. */
  readonly smoother?: Smoother;
}

/** Fits values at the points of `base` on a mesh of its own. It is passed in, so that a page can leave it out. */
export type Smoother = (
  base: Mesh,
  values: Float64Array,
  description: FitDescription,
  report?: (fraction: number) => void,
) => Required<Fitted>;

/** Work that was already done on a mesh: by sampling a function, in a worker, or before a file was saved. */
export type Fitted = { readonly mesh: Mesh; readonly notices?: readonly Notice[]; readonly smoothing?: Smoothing } & (
  | { readonly field: Field }
  | { readonly patches: Patches }
);

/**
 * Takes its input from whatever stage that has reached: the user's data, a field, or patches. A description with
 * `smoothing` needs the `smoother`.
 */
export function fitSurface(
  domain: Domain,
  description: FitDescription,
  input: { readonly data: PointData; readonly report?: (fraction: number) => void } | Fitted,
  smoother?: Smoother,
): Fit {
  if (!('data' in input)) {
    const { mesh, notices = mesh.notices, smoothing } = input;
    const field = 'field' in input ? input.field : undefined;
    const patches = 'field' in input ? patchesOf(mesh.triangulation, input.field, description) : input.patches;
    return { domain, description, mesh, field, patches, findNotices: () => notices, smoothing, smoother };
  }
  const { mesh, columns, notices } = placeData(domain, description, input.data);
  if (description.smoothing && smoother) {
    const smoothed = smoother(mesh, columns[0].numbers, description, input.report);
    // Repeated points are not merged, but count as repeated measurements.
    const all = [
      ...notices.filter(({ code }) => code !== 'merged-points'),
      ...domainNotices(mesh, columns[0].numbers),
      ...smoothed.notices,
    ];
    return fitSurface(domain, description, { ...smoothed, notices: all }, smoother);
  }
  if (description.range) checkValues(columns[0].numbers, mesh.sites.vertexOfPoint, description.range);
  const atSites = columns.map((column) => gatherColumn(column, mesh.dataSites, description.duplicates));
  const field = vertexField(mesh, atSites, description);
  const patches = patchesOf(mesh.triangulation, field, description);
  const findNotices = () => [...notices, ...fitNotices(mesh, atSites, field, patches, description)];
  return { domain, description, mesh, field, patches, findNotices };
}

/** New data at the same points. The mesh is used again if they have the same gaps. */
export function refit({ domain, description, mesh, smoother }: Fit, data: PointData): Fit {
  offerMesh(domain, mesh);
  return fitSurface(domain, description, { data }, smoother);
}

/** Checks the data, and finds the mesh that suits their gaps. */
function placeData(domain: Domain, { method, missing, smoothing }: FitDescription, data: PointData) {
  const { points, vertexOfPoint } = domain;
  const columns = checkData(data, points.length / 2, smoothing ? 0 : ELEMENTS[method].order);
  const checked: Column[] = [...columns];
  if (typeof smoothing?.noise === 'object') {
    checkLength('noise', smoothing.noise, 1, points.length / 2);
    checked.push({ name: 'noise', stride: 1, numbers: smoothing.noise });
  }
  if (missing !== 'error') checked.push({ name: 'xy', stride: 2, numbers: points });
  const found = findGaps(checked, missing, vertexOfPoint);
  const mesh = meshOver(domain, found?.gaps);
  return { mesh, columns, notices: found ? [found.notice, ...mesh.notices] : mesh.notices };
}
