// The one way from a domain, a description and data to the patches of a surface.
import type { Notice } from '../core/notices.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS } from '../elements/methods.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Patches } from '../patches/patches.ts';
import { checkData, gatherColumn, type PointData } from './data.ts';
import type { FitDescription } from './description.ts';
import { type Domain, meshOver, offerMesh } from './domain.ts';
import { patchesOf } from './field-patches.ts';
import { findGaps } from './missing.ts';
import { fitNotices } from './notices/fit-notices.ts';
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
}

/** Work that was already done on a mesh: by sampling a function, in a worker, or before a file was saved. */
export type Fitted = { readonly mesh: Mesh; readonly notices?: readonly Notice[] } & (
  | { readonly field: Field }
  | { readonly patches: Patches }
);

/** Takes its input from whatever stage that has reached: the user's data, a field, or patches. */
export function fitSurface(
  domain: Domain,
  description: FitDescription,
  input: { readonly data: PointData } | Fitted,
): Fit {
  if (!('data' in input)) {
    const { mesh, notices = mesh.notices } = input;
    const field = 'field' in input ? input.field : undefined;
    const patches = 'field' in input ? patchesOf(mesh.triangulation, input.field, description) : input.patches;
    return { domain, description, mesh, field, patches, findNotices: () => notices };
  }
  const { mesh, atSites, notices } = placeData(domain, description, input.data);
  const field = vertexField(mesh, atSites, description);
  const patches = patchesOf(mesh.triangulation, field, description);
  const findNotices = () => [...notices, ...fitNotices(mesh, atSites, field, patches, description)];
  return { domain, description, mesh, field, patches, findNotices };
}

/** New data at the same points. The mesh is used again if they have the same gaps. */
export function refit({ domain, description, mesh }: Fit, data: PointData): Fit {
  offerMesh(domain, mesh);
  return fitSurface(domain, description, { data });
}

/** Checks the data, finds the mesh that suits their gaps, and puts each column in the order of that mesh's sites. */
function placeData(domain: Domain, { method, missing, duplicates, range }: FitDescription, data: PointData) {
  const { points, vertexOfPoint } = domain;
  const columns = checkData(data, points.length / 2, ELEMENTS[method].order);
  const checked = missing === 'error' ? columns : [...columns, { name: 'xy', stride: 2, numbers: points }];
  const found = findGaps(checked, missing, vertexOfPoint);
  const mesh = meshOver(domain, found?.gaps);
  if (range) checkValues(columns[0].numbers, mesh.sites.vertexOfPoint, range);
  const atSites = columns.map((column) => gatherColumn(column, mesh.dataSites, duplicates));
  return { mesh, atSites, notices: found ? [found.notice, ...mesh.notices] : mesh.notices };
}
