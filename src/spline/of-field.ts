import type { Field } from '../elements/element.ts';
import type { Method } from '../elements/methods.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { patchesOf } from './field-patches.ts';
import { interpolate } from './interpolate.ts';
import { Spline } from './spline.ts';

/** The spline of a finished field, such as one from a worker. It takes no time, since patches are made on demand. */
export function splineOfField(mesh: Mesh, field: Field, method: Method): Spline {
  return new Spline({
    mesh,
    method,
    field,
    patches: patchesOf(mesh.triangulation, field, method),
    notices: mesh.notices,
    refit: (data) =>
      interpolate(mesh, data, { method, range: field.range, outside: field.isExtended ? 'nearest' : 'nan' }),
  });
}
