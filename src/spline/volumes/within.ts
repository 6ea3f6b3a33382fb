// The polygons that a volume is limited to, as a mesh.

import { demand } from '../../core/arguments.ts';
import { type Bounds, boundsOf } from '../../core/grid.ts';
import { buildMesh } from '../../mesh/build/build-mesh.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { inConventionOf, type Line, linesIn, PLAIN } from '../../mesh/shape.ts';

/** A ring lies in another if the midpoints of up to this many of its sides do. */
const PROBES = 16;

/** `degrees` are the bounds of points in longitude and latitude, whose convention the rings then follow. */
export function meshWithin(within: unknown, degrees?: Bounds): Mesh {
  const given = linesIn(within, 'boundary', 'within', new Float64Array(0));
  const rings = degrees ? given.map((ring) => inConventionOf(degrees, ring)) : given;
  demand('within', within, rings.length > 0, 'one ring or more');
  const boxes = rings.map(({ xy }) => boundsOf(xy));
  const lines = rings.map((ring, i): Line => {
    const around = rings.filter((other, j) => {
      const margins = boxes[i].map((side, k) => (k < 2 ? side - boxes[j][k] : boxes[j][k] - side));
      return Math.min(...margins) >= 0 && Math.max(...margins) > 0 && liesIn(ring.xy, other.xy);
    });
    return { ...ring, kind: around.length % 2 ? 'holes' : 'boundary' };
  });
  const points = Float64Array.from(rings.flatMap(({ xy }) => [...xy]));
  return buildMesh({ kind: 'points', points, shape: { ...PLAIN, lines } });
}

function liesIn(ring: Float64Array, other: Float64Array): boolean {
  const stride = 2 * Math.ceil(ring.length / 2 / PROBES);
  for (let i = 0; i + 2 < ring.length; i += stride) {
    const [x, y] = [(ring[i] + ring[i + 2]) / 2, (ring[i + 1] + ring[i + 3]) / 2];
    let isInside = false;
    for (let a = other.length - 2, b = 0; b < other.length; a = b, b += 2) {
      if (other[a + 1] > y === other[b + 1] > y) continue;
      const crossing = other[a] + ((y - other[a + 1]) / (other[b + 1] - other[a + 1])) * (other[b] - other[a]);
      if (crossing > x) isInside = !isInside;
    }
    if (!isInside) return false;
  }
  return true;
}
