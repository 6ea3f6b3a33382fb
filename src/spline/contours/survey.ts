import { coefficientCount } from '../../bernstein/indexing.ts';
import { patchLength } from '../../elements/patches.ts';
import type { Spline } from '../spline.ts';
import { blendReach } from './rational.ts';

/** What one pass over the coefficients tells of a spline's values. */
export interface Survey {
  /** One value for each vertex, so that the triangles round it agree to the last bit. */
  readonly atVertices: Float64Array;
  /** The least and greatest coefficients, which enclose the surface. */
  readonly low: number;
  readonly high: number;
  /** The range of the values, to scale defaults by. */
  readonly span: number;
}

/** Where each piece's three corner coefficients are, among those of a triangle. */
export function cornerPlaces({ patches: { degree, split } }: Spline): number[][] {
  const size = coefficientCount(degree);
  return split.pieces.map((_, piece) => [0, size - degree - 1, size - 1].map((n) => size * piece + n));
}

export function survey(spline: Spline): Survey {
  const { patches } = spline;
  const { xy, triangles } = spline.mesh.triangulation;
  const places = cornerPlaces(spline).flat();
  const corners = [0, 1, 2].map((k) => places[patches.split.pieces.flat().indexOf(k)]);
  const patch = new Float64Array(patchLength(patches));
  const atVertices = new Float64Array(xy.length / 2);
  const count = patches.split.pieces.length * coefficientCount(patches.degree);
  let low = Infinity;
  let high = -Infinity;
  for (let t = 0; 3 * t < triangles.length; t++) {
    patches.write(t, patch);
    for (let k = 0; k < 3; k++) atVertices[triangles[3 * t + k]] = patch[corners[k]];
    const reach = patches.blended ? blendReach(patch) : 0;
    for (let n = 0; n < count; n++) {
      if (patch[n] - reach < low) low = patch[n] - reach;
      if (patch[n] + reach > high) high = patch[n] + reach;
    }
  }
  const ofData = atVertices.reduce((a, b) => Math.max(a, b)) - atVertices.reduce((a, b) => Math.min(a, b));
  // Coefficients overstate the range, but a surface may also have all its relief between its vertices.
  return { atVertices, low, high, span: ofData > (high - low) / 1000 ? ofData : high - low };
}
