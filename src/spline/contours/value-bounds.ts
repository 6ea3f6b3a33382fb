import { coefficientCount } from '../../bernstein/indexing.ts';
import type { Triangulation } from '../../mesh/triangulation.ts';
import { type Patches, patchLength } from '../../patches/patches.ts';
import { blendBound } from './rational.ts';

/** What one pass over the coefficients tells of a spline's values. */
export interface ValueBounds {
  /** One value for each vertex, so that the triangles round it agree to the last bit. */
  readonly atVertices: Float64Array;
  /** The least and greatest coefficients, which enclose the surface. */
  readonly low: number;
  readonly high: number;
  /** The same for one triangle after another. */
  readonly ofTriangles: Float64Array;
  /** The least and greatest values at the vertices. */
  readonly ofVertices: readonly [low: number, high: number];
}

/** How far rounding may move a coefficient of a surface with this range. */
export function roundingOf(low: number, high: number): number {
  return 64 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
}

/** Where each piece's three corner coefficients are, among those of a triangle. */
export function cornerIndices({ degree, split }: Patches): number[][] {
  const size = coefficientCount(degree);
  return split.pieces.map((_, piece) => [0, size - degree - 1, size - 1].map((n) => size * piece + n));
}

export function valueBoundsOf({ xy, triangles }: Triangulation, patches: Patches): ValueBounds {
  const indices = cornerIndices(patches).flat();
  const corners = [0, 1, 2].map((k) => indices[patches.split.pieces.flat().indexOf(k)]);
  const patch = new Float64Array(patchLength(patches));
  const atVertices = new Float64Array(xy.length / 2);
  const count = patches.split.pieces.length * coefficientCount(patches.degree);
  const ofTriangles = new Float64Array((2 * triangles.length) / 3);
  for (let t = 0; 3 * t < triangles.length; t++) {
    patches.write(t, patch);
    for (let k = 0; k < 3; k++) atVertices[triangles[3 * t + k]] = patch[corners[k]];
    const bound = patches.blended ? blendBound(patch) : 0;
    let low = Infinity;
    let high = -Infinity;
    for (let n = 0; n < count; n++) {
      if (patch[n] < low) low = patch[n];
      if (patch[n] > high) high = patch[n];
    }
    ofTriangles[2 * t] = low - bound;
    ofTriangles[2 * t + 1] = high + bound;
  }
  const [low, high] = rangeOf(ofTriangles);
  return { atVertices, low, high, ofTriangles, ofVertices: rangeOf(atVertices) };
}

function rangeOf(values: Float64Array): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let n = 0; n < values.length; n++) {
    if (values[n] < low) low = values[n];
    if (values[n] > high) high = values[n];
  }
  return [low, high];
}
