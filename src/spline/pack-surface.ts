// What a spline has beyond its mesh and its description, as plain data.
import type { Field } from '../elements/element.ts';
import type { Fit } from '../fit/fit.ts';
import { alteredMesh, type Triangulation } from '../mesh/triangulation.ts';
import { type Patches, patchLength, writePatches } from '../patches/patches.ts';

/** Each triangle's coefficients and, if they move, the points of its split. */
export interface PackedPatches extends Omit<Patches, 'write' | 'placeSplit'> {
  readonly coefficients: Float64Array;
  readonly places?: Float64Array;
}

/** A field's `mesh` is there only if it is a rescaled or cut copy of the spline's. */
type PackedField = Omit<Field, 'mesh'> & Partial<Pick<Field, 'mesh'>>;

export type PackedSurface = { readonly field: PackedField } | { readonly patches: PackedPatches };

export function packSurface({ mesh, field, patches }: Fit): PackedSurface {
  // A spline from a file has only its patches, which are far larger than a field.
  if (!field) return { patches: packPatches(mesh.triangulation, patches) };
  return { field: { ...field, mesh: field.mesh === mesh.triangulation ? undefined : alteredMesh(field.mesh, {}) } };
}

export function unpackSurface(surface: PackedSurface, mesh: Triangulation): { field: Field } | { patches: Patches } {
  if ('patches' in surface) return { patches: unpackPatches(surface.patches) };
  return { field: { ...surface.field, mesh: surface.field.mesh ?? mesh } };
}

export function packPatches(mesh: Triangulation, patches: Patches): PackedPatches {
  const { degree, split, blended, range, isExtended, placeSplit } = patches;
  const count = mesh.triangles.length / 3;
  const coefficients = new Float64Array(count * patchLength(patches));
  writePatches(patches, coefficients, 0, count);
  const row = split.points.slice();
  const places = placeSplit && new Float64Array(count * row.length);
  for (let t = 0; places && t < count; t++) {
    placeSplit(mesh, t, row);
    places.set(row, t * row.length);
  }
  return { degree, split, blended, range, isExtended, coefficients, places };
}

export function unpackPatches({ coefficients, places, ...rest }: PackedPatches): Patches {
  const copy = (table: Float64Array, length: number, t: number, out: Float64Array) => {
    for (let n = 0; n < length; n++) out[n] = table[t * length + n];
  };
  const length = patchLength(rest);
  return {
    ...rest,
    write: (t, out) => copy(coefficients, length, t, out),
    placeSplit: places && ((_, t, points) => copy(places, rest.split.points.length, t, points)),
  };
}
