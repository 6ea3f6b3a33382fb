import { countRecords, shown } from '../../core/arguments.ts';
import { TrisplineError } from '../../core/errors.ts';
import { checkLimit, MAX_TRIANGLES } from '../../core/limits.ts';
import type { Mesh } from '../mesh.ts';
import { copyPoints } from '../sites.ts';
import { triangleOf } from '../triangulation.ts';
import { buildMesh } from './build-mesh.ts';

/**
 * A mesh of the user's own triangles: three 0-based point indices each, in either winding.
 * Repeated points are merged and flat triangles dropped, each with a notice. Triangles that overlap are an error.
 */
export function createMesh(xy: ArrayLike<number>, triangles: ArrayLike<number>): Mesh {
  const points = copyPoints(xy);
  return buildMesh({ kind: 'triangles', points, corners: copyCorners(triangles, points.length / 2) });
}

function copyCorners(triangles: ArrayLike<number>, pointCount: number): Int32Array {
  checkLimit(countRecords('triangles', triangles, 3, '[a0, b0, c0, a1, ...]'), MAX_TRIANGLES, 'triangle');
  const corners = new Int32Array(triangles.length);
  for (let h = 0; h < corners.length; h++) {
    corners[h] = triangles[h];
    if (corners[h] === triangles[h] && corners[h] >= 0 && corners[h] < pointCount) continue;
    throw new TrisplineError(
      'invalid-mesh',
      `Triangle ${triangleOf(h)} has the index ${shown(triangles[h])}, but the points are numbered from 0 to ${pointCount - 1}.`,
    );
  }
  return corners;
}
