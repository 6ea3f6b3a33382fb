import { checkOptionNames } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { clamp } from '../core/numbers.ts';
import { clampAll } from '../fit/range.ts';
import { facetsOf, type TessellateOptions } from './facets.ts';
import type { Spline } from './spline.ts';

/** An indexed triangle mesh with z up, in the arrays that a renderer takes as vertex attributes. */
export interface Tessellation {
  /** Flat `[x, y, zScale * value]` for each vertex, less `offset`. */
  readonly positions: Float32Array<ArrayBuffer>;
  /** Flat upward unit normals of the scaled surface. A point on a crease has a vertex for each side. */
  readonly normals: Float32Array<ArrayBuffer>;
  /** The spline's value at each vertex, neither scaled nor moved. */
  readonly values: Float32Array<ArrayBuffer>;
  /** Flat `[u, v]`, which run from 0 to 1 across the mesh's bounds. */
  readonly uv: Float32Array<ArrayBuffer>;
  /** Three vertices for each triangle, counter-clockwise from above. */
  readonly indices: Uint32Array<ArrayBuffer>;
  /** Round numbers near the middle of the surface. Taking them off keeps survey coordinates precise in 32 bits. */
  readonly offset: readonly [x: number, y: number, z: number];
  /** The number of parts that each edge of the mesh was cut into. */
  readonly subdivisions: number;
}

/** A spline as flat triangles whose corners lie on it and carry its exact normals. */
export function tessellate(spline: Spline, options: TessellateOptions = {}): Tessellation {
  checkOptionNames(options, ['subdivisions', 'zScale']);
  const surface = facetsOf(spline, options);
  const { points, offset, subdivisions } = surface;
  const { bounds } = spline.mesh;
  clampAll(surface.values, spline.patches.range);
  const positions = new Float32Array(3 * points.length);
  const values = new Float32Array(points.length);
  const uv = new Float32Array(2 * points.length);
  for (let vertex = 0; vertex < points.length; vertex++) {
    const point = points[vertex];
    for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = surface.positions[3 * point + axis];
    for (let axis = 0; axis < 2; axis++) {
      const along = surface.positions[3 * point + axis] + (offset[axis] - bounds[axis]);
      uv[2 * vertex + axis] = clamp(along / (bounds[2 + axis] - bounds[axis]), 0, 1);
    }
    values[vertex] = surface.values[point];
    if (!Number.isFinite(values[vertex])) {
      const message = `The surface reaches ${surface.values[point]}, too much for 32 bits. Scale the values down.`;
      throw new TrisplineError('limit-exceeded', message);
    }
  }
  return {
    positions,
    normals: new Float32Array(surface.normals),
    values,
    uv,
    indices: surface.facets,
    offset,
    subdivisions,
  };
}
