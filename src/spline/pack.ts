// A spline as plain data, which can be posted to or from a worker. Unpacking computes nothing.

import { demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Notice } from '../core/notices.ts';
import type { FitDescription, Smoothing } from '../fit/description.ts';
import { type Domain, domainOf } from '../fit/domain.ts';
import { fitSurface } from '../fit/fit.ts';
import { smooth } from '../fit/smoothing/smooth.ts';
import { buildMesh } from '../mesh/build/build-mesh.ts';
import { Mesh, type MeshParts, partsOf } from '../mesh/mesh.ts';
import { type PackedSurface, packSurface, unpackSurface } from './pack-surface.ts';
import { checkSpline, Spline } from './spline.ts';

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
  readonly surface: PackedSurface;
}

/** Makes a spline ready for `postMessage`. The result shares the spline's arrays, so transferring them ends the spline. */
export function packSpline(spline: Spline): PackedSpline;
/** @internal Leaves the mesh out, for a receiver that has it already. */
export function packSpline(spline: Spline, withMesh: boolean): PackedSpline;
export function packSpline(spline: Spline, withMesh?: unknown): PackedSpline {
  const { description, domain, mesh, smoothing } = checkSpline(spline).fit;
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
    surface: packSurface(spline.fit),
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
  const made = unpackSurface(surface, mesh.triangulation);
  return new Spline(fitSurface(domain, description, { mesh, notices, smoothing, ...made }, smooth));
}
