import { checkOptionNames } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { createMesh } from '../mesh/build/create-mesh.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { orientation } from '../mesh/predicates.ts';
import { findCrossings } from './crossings.ts';
import { checkRegionMap } from './region-map.ts';
import type { RegionMap } from './types.ts';

const MAX_CHOSEN_POINTS = 4_000_000;

/**
 * Triangles over the points of `map.grid(shape)`. Straight edges can fold where the map does not, so without a
 * `shape` it takes the knots, and halves their spacing until nothing folds.
 */
export function regionToMesh(map: RegionMap, shape?: { width: number; height: number }): Mesh {
  if (shape !== undefined) checkOptionNames(shape, ['width', 'height']);
  if (!checkRegionMap(map).injective)
    throw new TrisplineError('invalid-mesh', 'The map is not proved one-to-one, so it gives no mesh.');
  let { width, height } = shape ?? { width: map.size[0] - map.degree + 1, height: map.size[1] - map.degree + 1 };
  // One chord to a curved span would lose area.
  for (let isRough = map.degree === 2; ; isRough = false) {
    const mesh = isRough && !shape ? undefined : meshOfGrid(map.grid({ width, height }).xy, width, height);
    if (mesh) return mesh;
    if (shape || 4 * width * height > MAX_CHOSEN_POINTS) {
      throw new TrisplineError('invalid-mesh', `Straight edges fold on ${width} x ${height} points. Ask for more.`);
    }
    [width, height] = [2 * width - 1, 2 * height - 1];
  }
}

/** Cuts each cell by the diagonal that leaves its smaller triangle larger. Gives nothing if the grid folds. */
function meshOfGrid(xy: Float64Array, width: number, height: number): Mesh | undefined {
  const triangles = new Int32Array(6 * (width - 1) * (height - 1));
  for (let a = 0, next = 0; next < triangles.length; a++) {
    if (a % width === width - 1) continue;
    const [b, c, d] = [a + 1, a + width + 1, a + width];
    const rising = Math.min(orientation(xy, a, b, c), orientation(xy, a, c, d));
    const falling = Math.min(orientation(xy, a, b, d), orientation(xy, b, c, d));
    if (Math.max(rising, falling) <= 0) return undefined;
    triangles.set(rising >= falling ? [a, b, c, a, c, d] : [a, b, d, b, c, d], next);
    next += 6;
  }
  return findCrossings({ size: [width, height], degree: 1, control: xy }).length > 0
    ? undefined
    : createMesh(xy, triangles);
}
