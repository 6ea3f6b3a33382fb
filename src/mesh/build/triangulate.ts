import { checkOptionNames } from '../../core/arguments.ts';
import { joinLongitudes } from '../../core/longitudes.ts';
import type { Mesh } from '../mesh.ts';
import { resolveShape, SHAPE_OPTIONS, type TriangulateOptions } from '../shape.ts';
import { copyPoints } from '../sites.ts';
import type { PointSource } from '../source.ts';
import { buildMesh } from './build-mesh.ts';

/** The constrained Delaunay triangulation of flat coordinates `[x0, y0, x1, y1, ...]`. Repeated points are merged. */
export function triangulate(xy: ArrayLike<number>, options: TriangulateOptions = {}): Mesh {
  return buildMesh(pointSource(xy, options));
}

/** Checks and copies the arguments of `triangulate`. */
export function pointSource(xy: ArrayLike<number>, options: TriangulateOptions): PointSource {
  checkOptionNames(options, options?.skew ? [...SHAPE_OPTIONS, 'skew'] : SHAPE_OPTIONS);
  const points = options.geographic ? joinLongitudes(copyPoints(xy)) : copyPoints(xy);
  return { kind: 'points', points, shape: resolveShape(options, points) };
}
