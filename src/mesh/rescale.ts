import { assemble, computedPart, type Triangulation, type Units } from './triangulation.ts';

/** Divides coordinates by the units. They are not shifted, since their magnitude tells how much rounding they carry. */
export function inUnits(xy: Float64Array, units?: Units): Float64Array {
  return units ? xy.map((coordinate, i) => coordinate / units[i & 1]) : xy;
}

const rescaledCopy = computedPart(
  'rescaled',
  ({ xy, triangles, twins, convex, units, creases, boundaryBreaklines }) => {
    return { ...assemble(inUnits(xy, units), triangles, twins, convex), creases, boundaryBreaklines };
  },
);

/** The same triangles, in the units that lengths and angles are measured in. */
export function rescaled(mesh: Triangulation): Triangulation {
  return mesh.units ? rescaledCopy(mesh) : mesh;
}
