// A spline as plain data, which can be posted to or from a worker. Unpacking computes nothing.

import { demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Notice } from '../core/notices.ts';
import type { Field } from '../elements/element.ts';
import type { FitDescription, Smoothing } from '../fit/description.ts';
import { type Domain, domainOf } from '../fit/domain.ts';
import { fitSurface } from '../fit/fit.ts';
import { smooth } from '../fit/smoothing/smooth.ts';
import { buildMesh } from '../mesh/build/build-mesh.ts';
import { Mesh, type MeshParts, partsOf } from '../mesh/mesh.ts';
import { alteredMesh, type Triangulation } from '../mesh/triangulation.ts';
import { type Patches, patchLength } from '../patches/patches.ts';
import { checkSpline, Spline } from './spline.ts';

/** Each triangle's coefficients and, if they move, the points of its split. */
export interface PackedPatches extends Omit<Patches, 'write' | 'placeSplit'> {
  readonly coefficients: Float64Array;
  readonly places?: Float64Array;
}

/** A field's `mesh` is there only if it is a rescaled or cut copy of the spline's. */
type PackedField = Omit<Field, 'mesh'> & Partial<Pick<Field, 'mesh'>>;

/** Raise this when the members of `PackedSpline` change, so that a page and a worker of two releases do not misread them. */
const LAYOUT = 2;

/** A spline as data that `postMessage` can copy. Only `unpackSpline` reads it; to keep a spline, write a file. */
export interface PackedSpline {
  readonly packedBy: 'trispline';
  /** @internal */
  readonly layout: number;
  /** @internal */
  readonly description: FitDescription;
  /** @internal */
  readonly notices: readonly Notice[];
  /** @internal */
  readonly smoothing?: Smoothing;
  /** @internal */
  readonly mesh?: MeshParts;
  /** @internal Absent if it is the mesh's own. */
  readonly domain?: Omit<Domain, 'build' | 'meshes'>;
  /** @internal */
  readonly surface: { readonly field: PackedField } | { readonly patches: PackedPatches };
}

/** Makes a spline ready for `postMessage`. The result shares the spline's arrays, so transferring them ends the spline. */
export function packSpline(spline: Spline): PackedSpline;
/** @internal Leaves the mesh out, for a receiver that has it already. */
export function packSpline(spline: Spline, withMesh: boolean): PackedSpline;
export function packSpline(spline: Spline, withMesh?: unknown): PackedSpline {
  const { description, domain, mesh, field, patches, smoothing } = checkSpline(spline).fit;
  const { build, meshes, ...plainDomain } = domain;
  return {
    packedBy: 'trispline',
    layout: LAYOUT,
    description,
    notices: spline.notices,
    smoothing,
    // `splines.map(packSpline)` passes an index here.
    mesh: withMesh === false ? undefined : partsOf(mesh),
    domain: meshes.whole === mesh ? undefined : plainDomain,
    // A spline from a file has only its patches, which are far larger than a field.
    surface: field
      ? { field: { ...field, mesh: field.mesh === mesh.triangulation ? undefined : alteredMesh(field.mesh, {}) } }
      : { patches: packPatches(mesh.triangulation, patches) },
  };
}

function checkPacked(packed: PackedSpline): void {
  demand('packed', packed, packed?.packedBy === 'trispline', 'the result of packSpline');
  if (packed.layout !== LAYOUT) {
    throw new TrisplineError(
      'unsupported',
      'Another release of trispline packed this spline. Use one release on both sides.',
    );
  }
  const { field, patches } = Object(packed.surface);
  const arrays = [field?.values ?? patches?.coefficients, ...(packed.mesh ? [packed.mesh.triangulation?.xy] : [])];
  if (arrays.every((array) => ArrayBuffer.isView(array) && array.byteLength > 0)) return;
  const message =
    'The packed spline has lost its arrays, as it does in JSON or once they are transferred. Send it with postMessage.';
  throw new TrisplineError('invalid-argument', message);
}

/** The spline that `packSpline` packed, bit for bit. Nothing is fitted again. */
export function unpackSpline(packed: PackedSpline): Spline;
/** @internal Takes the mesh that was left out. */
export function unpackSpline(packed: PackedSpline, known: Mesh | undefined): Spline;
export function unpackSpline(packed: PackedSpline, known?: unknown): Spline {
  checkPacked(packed);
  const { description, notices, smoothing, surface } = packed;
  const mesh = known instanceof Mesh ? known : packed.mesh && new Mesh(packed.mesh, buildMesh);
  if (!mesh) throw new TrisplineError('invalid-argument', 'This spline was packed without its mesh. Give the mesh.');
  const domain = packed.domain ? { ...packed.domain, build: buildMesh, meshes: {} } : domainOf(mesh);
  const made =
    'field' in surface
      ? { field: { ...surface.field, mesh: surface.field.mesh ?? mesh.triangulation } }
      : { patches: unpackPatches(surface.patches) };
  return new Spline(fitSurface(domain, description, { mesh, notices, smoothing, ...made }, smooth));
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
