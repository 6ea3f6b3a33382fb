// A spline as plain data, which a worker can post. Unpacking computes nothing.
import { TrisplineError } from '../core/errors.ts';
import type { Field } from '../elements/element.ts';
import type { Method } from '../elements/methods.ts';
import { Mesh, type MeshParts } from '../mesh/mesh.ts';
import { splineOfField } from './of-field.ts';
import type { Spline } from './spline.ts';

/** @internal */
export interface PackedSpline {
  readonly method: Method;
  readonly mesh?: Omit<MeshParts, 'keeping' | 'notices'>;
  /** Its `mesh` is there only if it is a rescaled or cut copy of the spline's. */
  readonly field: Omit<Field, 'mesh'> & Partial<Pick<Field, 'mesh'>>;
}

/** @internal The result shares the spline's arrays. Leave the mesh out for a receiver that has it already. */
export function packSpline({ mesh, method, field }: Spline, withMesh = true): PackedSpline {
  if (!field) throw new TrisplineError('unsupported', 'Only a spline that was fitted to data can be packed.');
  const { xy: points, sites, triangulation, sources } = mesh;
  return {
    method,
    mesh: withMesh ? { points, sites, triangulation, sources } : undefined,
    field: { ...field, mesh: field.mesh === triangulation ? undefined : field.mesh },
  };
}

/** @internal */
export function unpackSpline({ method, mesh: parts, field }: PackedSpline, known?: Mesh): Spline {
  const mesh = known ?? (parts && new Mesh({ ...parts, keeping }));
  if (!mesh) throw new TrisplineError('invalid-argument', 'This spline was packed without its mesh. Give the mesh.');
  return splineOfField(mesh, { ...field, mesh: field.mesh ?? mesh.triangulation }, method);
}

function keeping(): never {
  throw new TrisplineError('unsupported', 'An unpacked mesh cannot leave points out. Triangulate them again.');
}
