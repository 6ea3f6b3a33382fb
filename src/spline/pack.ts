// A spline as plain data, which can be posted to or from a worker. Unpacking computes nothing.
import { demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Notice } from '../core/notices.ts';
import type { Field } from '../elements/element.ts';
import type { FitDescription } from '../fit/description.ts';
import { type Domain, domainOf } from '../fit/domain.ts';
import { fitSurface } from '../fit/fit.ts';
import { Mesh, type MeshParts, partsOf } from '../mesh/mesh.ts';
import { alteredMesh, type Triangulation } from '../mesh/triangulation.ts';
import { type Patches, patchLength } from '../patches/patches.ts';
import { Spline } from './spline.ts';

/** Each triangle's coefficients and, if they move, the points of its split. */
export interface PackedPatches extends Omit<Patches, 'write' | 'placeSplit'> {
  readonly coefficients: Float64Array;
  readonly places?: Float64Array;
}

/** A field's `mesh` is there only if it is a rescaled or cut copy of the spline's. */
type PackedField = Omit<Field, 'mesh'> & Partial<Pick<Field, 'mesh'>>;

export type PackedSpline = {
  readonly description: FitDescription;
  readonly notices: readonly Notice[];
  readonly mesh?: MeshParts;
  /** Absent if it is the mesh's own. */
  readonly domain?: Omit<Domain, 'meshes'>;
} & ({ readonly field: PackedField } | { readonly patches: PackedPatches });

/** The result shares the spline's arrays. Leave the mesh out for a receiver that has it already. */
export function packSpline(spline: Spline, withMesh = true): PackedSpline {
  const { description, domain, mesh, field, patches } = spline.fit;
  const { meshes, ...plainDomain } = domain;
  const common = {
    description,
    notices: spline.notices,
    mesh: withMesh ? partsOf(mesh) : undefined,
    domain: meshes.whole === mesh ? undefined : plainDomain,
  };
  // A spline from a file has only its patches, which are far larger than a field.
  if (!field) return { ...common, patches: packPatches(mesh.triangulation, patches) };
  return {
    ...common,
    field: { ...field, mesh: field.mesh === mesh.triangulation ? undefined : alteredMesh(field.mesh, {}) },
  };
}

export function unpackSpline(packed: PackedSpline, known?: Mesh): Spline {
  demand('packed', packed, Boolean(packed?.description), 'the result of packSpline');
  const { description, notices } = packed;
  const mesh = known ?? (packed.mesh && new Mesh(packed.mesh));
  if (!mesh) throw new TrisplineError('invalid-argument', 'This spline was packed without its mesh. Give the mesh.');
  const domain = packed.domain ? { ...packed.domain, meshes: {} } : domainOf(mesh);
  const made =
    'field' in packed
      ? { field: { ...packed.field, mesh: packed.field.mesh ?? mesh.triangulation } }
      : { patches: unpackPatches(packed.patches) };
  return new Spline(fitSurface(domain, description, { mesh, notices, ...made }));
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
