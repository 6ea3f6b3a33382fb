// How areas in x and y become areas on the ground.

import { demand, shown } from '../../core/arguments.ts';
import { metresPerDegree } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { doubleArea, type Triangulation } from '../../mesh/triangulation.ts';

export interface Ground {
  /** The tallest triangle over which the scale may be taken as constant. */
  readonly span: number;
  /** The ground's area for a unit of area at this y. */
  scaleAt(y: number): number;
  areaOfTriangle(mesh: Triangulation, t: number): number;
}

/** In degrees of latitude, and as a share of the domain's height if that is more. */
const [MIN_SPAN, SPAN_SHARE] = [0.01, 1 / 128];

const planeArea = ({ xy, triangles }: Triangulation, t: number) =>
  doubleArea(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) / 2;

const PLANE: Ground = { span: Infinity, scaleAt: () => 1, areaOfTriangle: planeArea };

export function groundOf({ bounds }: Mesh, geographic: unknown): Ground {
  demand('geographic', geographic, typeof geographic === 'boolean', 'true or false');
  if (!geographic) return PLANE;
  if (bounds[1] < -90.5 || bounds[3] > 90.5) {
    throw new TrisplineError('invalid-argument', `y cannot be a latitude, since the points span ${shown(bounds)}.`);
  }
  const scaleAt = (latitude: number) => {
    const [east, north] = metresPerDegree(latitude);
    return Math.abs(east * north);
  };
  const areaOfTriangle = (mesh: Triangulation, t: number) => {
    const [a, b, c] = [0, 1, 2].map((k) => mesh.xy[2 * mesh.triangles[3 * t + k] + 1]);
    // The midpoints of the sides integrate a quadratic exactly.
    return (planeArea(mesh, t) * (scaleAt((a + b) / 2) + scaleAt((b + c) / 2) + scaleAt((c + a) / 2))) / 3;
  };
  return { span: Math.max(MIN_SPAN, SPAN_SHARE * (bounds[3] - bounds[1])), scaleAt, areaOfTriangle };
}

export function areaOf(mesh: Triangulation, ground: Ground): number {
  let area = 0;
  for (let t = 0; 3 * t < mesh.triangles.length; t++) area += ground.areaOfTriangle(mesh, t);
  return area;
}
