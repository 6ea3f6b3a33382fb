import { checkOptionNames } from '../core/arguments.ts';
import { stencilsOf } from './added-vertices.ts';
import { meshBuilder } from './builder.ts';
import { constrain } from './constrained.ts';
import { keepGaps } from './masks.ts';
import type { Mesh } from './mesh.ts';
import { resolveShape, SHAPE_OPTIONS, type Shape, type TriangulateOptions } from './shape.ts';
import { copyPoints } from './sites.ts';

/** The constrained Delaunay triangulation of flat coordinates `[x0, y0, x1, y1, ...]`. Repeated points are merged. */
export function triangulate(xy: ArrayLike<number>, options: TriangulateOptions = {}): Mesh {
  checkOptionNames(options, SHAPE_OPTIONS);
  const points = copyPoints(xy);
  return shapeBuilder(points, resolveShape(options, points))();
}

/** As `meshBuilder`, for any shape. */
export function shapeBuilder(points: Float64Array, shape: Shape) {
  return meshBuilder(points, shape, shape.lines.length > 0 ? { constrain, keepGaps, stencilsOf } : undefined);
}
