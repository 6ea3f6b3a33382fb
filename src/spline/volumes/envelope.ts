import { coefficientCount, multiIndices } from '../../bernstein/indexing.ts';
import { edgesByVertex } from '../../mesh/adjacency.ts';
import type { BoxIndex } from '../../mesh/computed.ts';
import { indexSorted, isLeaf } from '../../mesh/search/box-tree.ts';
import { doubleArea, type Triangulation, writeFrame } from '../../mesh/triangulation.ts';
import { blendMean } from '../../patches/blend-integral.ts';
import { patchLength } from '../../patches/patches.ts';
import { blendBound } from '../contours/rational.ts';
import { cornerIndices } from '../contours/value-bounds.ts';
import type { Spline } from '../spline.ts';
import type { Ground } from './ground.ts';

/** A slab is two parallel planes: their slope, and their heights at the triangle's first corner. */
export const [SLOPE_X, SLOPE_Y, FLOOR, CEILING, SLAB_LENGTH] = [0, 1, 2, 3, 4];

/** What one pass over a spline's coefficients tells of each triangle. Heights are measured from `datum`. */
export class Envelope {
  readonly spline: Spline;
  readonly mesh: Triangulation;
  readonly datum: number;
  /** The largest absolute height that rounding acts on. */
  readonly size: number;
  /** On the ground. */
  readonly areas: Float64Array;
  readonly means: Float64Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** Only if asked for. On a slope, a slab encloses the surface far more closely than its range does. */
  readonly slabs: Float64Array;
  /** What screening finds. */
  readonly states: Uint8Array;
  #index?: BoxIndex;

  /** With no datum, one of the spline's own heights serves. */
  constructor(spline: Spline, datum: number | undefined, hasSlabs: boolean, ground: Ground) {
    const { patches } = spline;
    const mesh = spline.mesh.triangulation;
    const count = mesh.triangles.length / 3;
    const patch = new Float64Array(patchLength(patches));
    patches.write(0, patch);
    this.spline = spline;
    this.mesh = mesh;
    this.datum = datum ?? patch[0];
    [this.areas, this.means, this.lows, this.highs] = [0, 1, 2, 3].map(() => new Float64Array(count));
    this.slabs = new Float64Array(hasSlabs ? SLAB_LENGTH * count : 0);
    this.states = new Uint8Array(count);
    this.size = this.measure(patch, ground);
  }

  get index(): BoxIndex {
    this.#index ??= indexInOrder(this.mesh);
    return this.#index;
  }

  private measure(patch: Float64Array, ground: Ground): number {
    const { mesh, datum, areas, means, lows, highs, slabs } = this;
    const { patches } = this.spline;
    const { degree, split } = patches;
    const pieces = Int32Array.from(split.pieces.flat());
    const points = split.points.slice();
    const length = coefficientCount(degree);
    const [first, second, third] = [0, 1, 2].map((k) => cornerIndices(patches).flat()[pieces.indexOf(k)]);
    const [towardB, towardC] = [1, 2].map((k) => Float64Array.from(multiIndices(degree), (index) => index[k] / degree));
    const frame = new Float64Array(4);
    const isCurved = ground.span < Infinity;
    const scales = new Float64Array(3);
    let size = Math.abs(datum);
    for (let t = 0; t < means.length; t++) {
      patches.write(t, patch);
      patches.placeSplit?.(mesh, t, points);
      size = Math.max(size, Math.abs(patch[first]));
      // With no slope, a slab is the range of the coefficients.
      const byV = slabs.length > 0 ? patch[second] - patch[first] : 0;
      const byW = slabs.length > 0 ? patch[third] - patch[first] : 0;
      const blend = patches.blended ? blendMean(patch) : 0;
      let sum = blend;
      // The integrals of the height times v and w, in units of `sum` over `degree + 3`.
      let timesV = 0;
      let timesW = 0;
      let floor = Infinity;
      let ceiling = -Infinity;
      for (let p = 0, n = 0; p < pieces.length; p += 3) {
        const a = pieces[p];
        const b = pieces[p + 1];
        const c = pieces[p + 2];
        // The B-coefficients of a plane are its heights at the domain points.
        const rise = byV * points[2 * a] + byW * points[2 * a + 1];
        const toB = byV * points[2 * b] + byW * points[2 * b + 1] - rise;
        const toC = byV * points[2 * c] + byW * points[2 * c + 1] - rise;
        let part = 0;
        let partB = 0;
        let partC = 0;
        for (let k = 0; k < length; k++) {
          const height = patch[n++] - datum;
          const offset = height - (rise + towardB[k] * toB + towardC[k] * toC);
          part += height;
          partB += height * towardB[k];
          partC += height * towardC[k];
          if (offset < floor) floor = offset;
          if (offset > ceiling) ceiling = offset;
        }
        const share = doubleArea(points, a, b, c);
        sum += part * share;
        if (!isCurved) continue;
        const onA = share * (part + degree * (part - partB - partC));
        const onB = share * (part + degree * partB);
        const onC = share * (part + degree * partC);
        timesV += onA * points[2 * a] + onB * points[2 * b] + onC * points[2 * c];
        timesW += onA * points[2 * a + 1] + onB * points[2 * b + 1] + onC * points[2 * c + 1];
      }
      areas[t] = doubleArea(mesh.xy, mesh.triangles[3 * t], mesh.triangles[3 * t + 1], mesh.triangles[3 * t + 2]) / 2;
      if (isCurved) {
        // The scale varies within a triangle. Without that, two meshes would weigh the same ground differently.
        for (let k = 0; k < 3; k++) scales[k] = mesh.xy[2 * mesh.triangles[3 * t + k] + 1];
        const scale = ground.weigh(scales);
        const level = (sum - blend) / 3;
        const byScale =
          (scales[1] - scales[0]) * (timesV / (degree + 3) - level) +
          (scales[2] - scales[0]) * (timesW / (degree + 3) - level);
        sum += byScale / scale;
        areas[t] *= scale;
      }
      const bound = patches.blended ? blendBound(patch) : 0;
      means[t] = sum / length;
      lows[t] = floor - bound + Math.min(0, byV, byW);
      highs[t] = ceiling + bound + Math.max(0, byV, byW);
      if (slabs.length === 0) continue;
      writeFrame(mesh, t, frame);
      slabs[SLAB_LENGTH * t + SLOPE_X] = byV * frame[0] + byW * frame[2];
      slabs[SLAB_LENGTH * t + SLOPE_Y] = byV * frame[1] + byW * frame[3];
      slabs[SLAB_LENGTH * t + FLOOR] = floor - bound;
      slabs[SLAB_LENGTH * t + CEILING] = ceiling + bound;
    }
    return size;
  }
}

/** The vertices already lie along a Hilbert curve, so the triangles are simply grouped by their earliest. */
function indexInOrder({ xy, triangles }: Triangulation): BoxIndex {
  const itemBoxes = new Float64Array((4 * triangles.length) / 3);
  const earliest = new Int32Array(triangles.length / 3);
  for (let h = 0, at = 0; h < triangles.length; h += 3, at += 4) {
    earliest[at >> 2] = Math.min(triangles[h], triangles[h + 1], triangles[h + 2]);
    for (let k = 0; k < 2; k++) {
      const a = xy[2 * triangles[h] + k];
      const b = xy[2 * triangles[h + 1] + k];
      const c = xy[2 * triangles[h + 2] + k];
      itemBoxes[at + k] = Math.min(a, b, c);
      itemBoxes[at + k + 2] = Math.max(a, b, c);
    }
  }
  return indexSorted(itemBoxes, edgesByVertex(earliest, xy.length / 2).members);
}

/** The greatest value of the items under each node of a tree, or with a `sign` of -1 the least. */
export function boundNodes(index: BoxIndex, values: Float64Array | Uint8Array, sign: 1 | -1): Float64Array {
  const { skips, runs, items } = index;
  const bounds = new Float64Array(skips.length);
  for (let node = skips.length - 1; node >= 0; node--) {
    let most = -Infinity;
    if (!isLeaf(index, node)) most = Math.max(sign * bounds[node + 1], sign * bounds[skips[node + 1]]);
    else for (let i = runs[2 * node]; i < runs[2 * node + 1]; i++) most = Math.max(most, sign * values[items[i]]);
    bounds[node] = sign * most;
  }
  return bounds;
}
