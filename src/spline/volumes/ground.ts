// How areas in x and y become areas on the ground.

import { demand, shown } from '../../core/arguments.ts';
import { metresPerDegree } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { doubleArea, type Triangulation } from '../../mesh/triangulation.ts';

export interface Ground {
  /** The tallest triangle over which the scale may be taken as linear. */
  readonly span: number;
  /**
   * Turns the y of a triangle's corners into the scale there, which is the ground's area for a unit of area, and returns
   * its mean. It is the linear function that is right at the midpoints of the sides, which integrate a quadratic exactly.
   */
  weigh(corners: Float64Array): number;
  areaOfTriangle(mesh: Triangulation, t: number): number;
}

/** In degrees of latitude, and as a share of the domain's height if that is more. */
const [MIN_SPAN, SPAN_SHARE] = [0.01, 1 / 128];

const planeArea = ({ xy, triangles }: Triangulation, t: number) =>
  doubleArea(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) / 2;

const PLANE: Ground = {
  span: Infinity,
  weigh(corners) {
    corners[0] = corners[1] = corners[2] = 1;
    return 1;
  },
  areaOfTriangle: planeArea,
};

function exactScaleAt(latitude: number): number {
  const [east, north] = metresPerDegree(latitude);
  return Math.abs(east * north);
}

/** Parabolas through a table with this many rows to a degree are within 1e-12 of the scale. */
const ROWS_A_DEGREE = 64;

/** The scale as a function of latitude, which is quick from `south` to `north`. */
function tabulateScale(south: number, north: number): (latitude: number) => number {
  const rows = Math.ceil((north - south) * ROWS_A_DEGREE) + 3;
  const table = new Float64Array(rows).map((_, row) => exactScaleAt(south + (row - 1) / ROWS_A_DEGREE));
  return (latitude) => {
    const place = (latitude - south) * ROWS_A_DEGREE + 1;
    // The scale has a kink at each pole.
    if (!(place >= 0.5 && place < rows - 1.5 && Math.abs(latitude) < 89.9)) return exactScaleAt(latitude);
    const row = (place + 0.5) | 0;
    const step = place - row;
    return (
      table[row] +
      0.5 * step * (table[row + 1] - table[row - 1] + step * (table[row + 1] - 2 * table[row] + table[row - 1]))
    );
  };
}

export function groundOf({ bounds }: Mesh, geographic: unknown): Ground {
  demand('geographic', geographic, typeof geographic === 'boolean', 'true or false');
  if (!geographic) return PLANE;
  if (bounds[1] < -90.5 || bounds[3] > 90.5) {
    throw new TrisplineError('invalid-argument', `y cannot be a latitude, since the points span ${shown(bounds)}.`);
  }
  const scaleAt = tabulateScale(bounds[1], bounds[3]);
  const weigh = (corners: Float64Array) => {
    const ab = scaleAt((corners[0] + corners[1]) / 2);
    const bc = scaleAt((corners[1] + corners[2]) / 2);
    const ca = scaleAt((corners[2] + corners[0]) / 2);
    corners[0] = ca + ab - bc;
    corners[1] = ab + bc - ca;
    corners[2] = bc + ca - ab;
    return (ab + bc + ca) / 3;
  };
  const ys = new Float64Array(3);
  const areaOfTriangle = (mesh: Triangulation, t: number) => {
    for (let k = 0; k < 3; k++) ys[k] = mesh.xy[2 * mesh.triangles[3 * t + k] + 1];
    return planeArea(mesh, t) * weigh(ys);
  };
  return { span: Math.max(MIN_SPAN, SPAN_SHARE * (bounds[3] - bounds[1])), weigh, areaOfTriangle };
}

/** The mean over a triangle of the polynomial at `c[at]` times the linear function with `weights` at the corners. */
export function weightedMean(c: Float64Array, at: number, degree: number, weights: Float64Array): number {
  const all = weights[0] + weights[1] + weights[2];
  let sum = 0;
  let n = 0;
  for (let row = 0; row <= degree; row++) {
    for (let k = 0; k <= row; k++, n++) {
      sum += c[at + n] * (all + (degree - row) * weights[0] + (row - k) * weights[1] + k * weights[2]);
    }
  }
  return sum / (n * (degree + 3));
}

export function areaOf(mesh: Triangulation, ground: Ground): number {
  let area = 0;
  for (let t = 0; 3 * t < mesh.triangles.length; t++) area += ground.areaOfTriangle(mesh, t);
  return area;
}
