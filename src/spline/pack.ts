// A spline as plain data, which a worker can post. Unpacking computes nothing.
import { TrisplineError } from '../core/errors.ts';
import type { Field } from '../elements/element.ts';
import type { Method } from '../elements/methods.ts';
import { type Patches, patchLength } from '../elements/patches.ts';
import { Mesh, type MeshParts } from '../mesh/mesh.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { interpolate } from './interpolate.ts';
import { splineOfField } from './of-field.ts';
import { Spline } from './spline.ts';

/** Each triangle's coefficients and, if they move, the points of its split. */
export interface PackedPatches extends Omit<Patches, 'write' | 'placeSplit'> {
  readonly coefficients: Float64Array;
  readonly places?: Float64Array;
}

/** A field's `mesh` is there only if it is a rescaled or cut copy of the spline's. */
type PackedField = Omit<Field, 'mesh'> & Partial<Pick<Field, 'mesh'>>;

export type PackedSpline = { readonly method: Method; readonly mesh?: Omit<MeshParts, 'keeping' | 'notices'> } & (
  | { readonly field: PackedField }
  | { readonly patches: PackedPatches }
);

/** The result shares the spline's arrays. Leave the mesh out for a receiver that has it already. */
export function packSpline({ mesh, method, field, patches }: Spline, withMesh = true): PackedSpline {
  const { xy: points, sites, triangulation, sources, shape } = mesh;
  const common = { method, mesh: withMesh ? { points, sites, triangulation, sources, shape } : undefined };
  // A spline from a file has only its patches, which are far larger than a field.
  if (!field) return { ...common, patches: packPatches(triangulation, patches) };
  return { ...common, field: { ...field, mesh: field.mesh === triangulation ? undefined : field.mesh } };
}

export function unpackSpline(packed: PackedSpline, known?: Mesh): Spline {
  const { method } = packed;
  const mesh = known ?? (packed.mesh && new Mesh({ ...packed.mesh, keeping }));
  if (!mesh) throw new TrisplineError('invalid-argument', 'This spline was packed without its mesh. Give the mesh.');
  if ('field' in packed) {
    return splineOfField(mesh, { ...packed.field, mesh: packed.field.mesh ?? mesh.triangulation }, method);
  }
  const patches = unpackPatches(packed.patches);
  const options = { method, range: patches.range, outside: patches.isExtended ? 'nearest' : 'nan' } as const;
  return new Spline({
    mesh,
    method,
    patches,
    notices: mesh.notices,
    refit: (data) => interpolate(mesh, data, options),
  });
}

export function packPatches(mesh: Triangulation, patches: Patches): PackedPatches {
  const { degree, split, blended, range, isExtended, placeSplit } = patches;
  const count = mesh.triangles.length / 3;
  const tabulate = (row: Float64Array, write: (t: number, row: Float64Array) => void) => {
    const table = new Float64Array(count * row.length);
    for (let t = 0; t < count; t++) {
      write(t, row);
      table.set(row, t * row.length);
    }
    return table;
  };
  const coefficients = tabulate(new Float64Array(patchLength(patches)), (t, row) => patches.write(t, row));
  const places = placeSplit && tabulate(split.points.slice(), (t, row) => placeSplit(mesh, t, row));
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

function keeping(): never {
  throw new TrisplineError('unsupported', 'An unpacked mesh cannot leave points out. Triangulate them again.');
}
