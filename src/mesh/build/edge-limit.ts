// Chooses the length for `maxEdge: 'auto'`. A triangle's length is that of its longest edge.

import { toDigits } from '../../core/numbers.ts';
import { doubleArea, NONE, nextEdge, type Triangulation, triangleOf } from '../triangulation.ts';

export interface EdgeLimit {
  readonly length: number;
  /** How many triangles are longer, and their share of the area. */
  readonly count: number;
  readonly share: number;
}

/** Lengths are tallied in bins, this many to an octave, down from twice the mesh's extent. */
const BINS_PER_OCTAVE = 32;
const BINS = 48 * BINS_PER_OCTAVE;
/** Tukey's fence on the logarithms of the lengths: this many interquartile ranges above the upper quartile. */
const FENCE = 0.82;
/** A region is more than slivers if 2 area / perimeter, which is the width of a strip, is this share of the limit. */
const MIN_WIDTH = 0.4;

/**
 * The least length that keeps nearly every point, and that is an outlier among the triangles within it. Undefined if
 * only slivers are longer, such as those along the hull of random points. `inside` flags the triangles to consider.
 */
export function chooseEdgeLimit(mesh: Triangulation, inside?: Uint8Array): EdgeLimit | undefined {
  const { xy, triangles, bounds, units = [1, 1] } = mesh;
  const edgeLength = (h: number) => {
    const a = 2 * triangles[h];
    const b = 2 * triangles[nextEdge(h)];
    return Math.sqrt(((xy[a] - xy[b]) / units[0]) ** 2 + ((xy[a + 1] - xy[b + 1]) / units[1]) ** 2);
  };
  const top = 2 * Math.max((bounds[2] - bounds[0]) / units[0], (bounds[3] - bounds[1]) / units[1]);
  const lengths = new Float64Array(triangles.length / 3);
  const areas = new Float64Array(lengths.length);
  const areaUpTo = new Float64Array(BINS);
  const leastBins = new Uint16Array(xy.length / 2).fill(BINS);
  for (let t = 0, h = 0; t < lengths.length; t++, h += 3) {
    if (inside?.[t] === 0) continue;
    lengths[t] = Math.max(edgeLength(h), edgeLength(h + 1), edgeLength(h + 2));
    areas[t] = doubleArea(xy, triangles[h], triangles[h + 1], triangles[h + 2]) / (2 * units[0] * units[1]);
    const bin = Math.max(BINS - 1 + Math.min(Math.ceil(BINS_PER_OCTAVE * Math.log2(lengths[t] / top)), 0), 0);
    areaUpTo[bin] += areas[t];
    for (let k = h; k < h + 3; k++) if (bin < leastBins[triangles[k]]) leastBins[triangles[k]] = bin;
  }
  for (let bin = 1; bin < BINS; bin++) areaUpTo[bin] += areaUpTo[bin - 1];

  const total = areaUpTo[BINS - 1];
  const lengthOf = (bin: number) => top * 2 ** ((bin + 1 - BINS) / BINS_PER_OCTAVE);
  const median = areaUpTo.findIndex((area) => area >= total / 2);
  // Gaps that fill most of the domain, yet are each far narrower than it, are the ground between tracks.
  const start = Math.max(binKeepingPoints(leastBins), lengthOf(median) < Math.sqrt(total) / 3 ? median : 0);
  const length = toDigits(lengthOf(fenceFrom(start, areaUpTo, leastBins.length)), 2);
  let [count, area, shore, isReal] = [0, 0, 0, false];
  const isSeen = new Uint8Array(lengths.length);
  for (let first = 0; first < lengths.length; first++) {
    if (isSeen[first] || !(lengths[first] > length)) continue;
    // A gap is the triangles that long edges join.
    const gap = [first];
    isSeen[first] = 1;
    let [gapArea, perimeter] = [0, 0];
    for (const t of gap) {
      gapArea += areas[t];
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const beyond = mesh.twins[h] === NONE ? NONE : triangleOf(mesh.twins[h]);
        if (edgeLength(h) <= length) shore += edgeLength(h);
        if (edgeLength(h) <= length || !(lengths[beyond] > 0)) perimeter += edgeLength(h);
        else if (!isSeen[beyond]) {
          isSeen[beyond] = 1;
          gap.push(beyond);
        }
      }
    }
    count += gap.length;
    area += gapArea;
    isReal ||= 2 * gapArea > MIN_WIDTH * length * perimeter;
  }
  const leavesGround = 2 * (total - area) > MIN_WIDTH * length * shore;
  return isReal && leavesGround ? { length, count, share: area / total } : undefined;
}

/** `leastBins` has the bin of the shortest triangle at each vertex. */
function binKeepingPoints(leastBins: Uint16Array): number {
  const tally = new Int32Array(BINS + 1);
  for (const bin of leastBins) tally[bin]++;
  const points = leastBins.length - tally[BINS];
  // A few stray points may go, but not a sparse survey round a dense one.
  let limit = BINS - 1;
  for (let lost = tally[limit]; limit > 0 && lost <= Math.sqrt(points) / 4; ) lost += tally[--limit];
  return limit;
}

/** The first bin from `start` on that is an outlier among the bins up to it. */
function fenceFrom(start: number, areaUpTo: Float64Array, points: number): number {
  // Among n random points, the widest empty circle grows as sqrt(ln n). It seldom reaches this many median lengths.
  const byChance = BINS_PER_OCTAVE * Math.log2(0.72 * Math.sqrt(Math.log(points) + 8));
  for (let limit = start; ; ) {
    // Quantiles go by area, so that close points along a track count for no more than the ground beside them.
    const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) =>
      areaUpTo.findIndex((area) => area >= share * areaUpTo[limit]),
    );
    const fence = Math.min(Math.round(Math.max(upper + FENCE * (upper - lower), median + byChance)), BINS - 1);
    if (fence <= limit) return limit;
    limit = fence;
  }
}

/** "21% of the area", for notices. */
export function shareOfArea({ share }: EdgeLimit): string {
  return `${toDigits(100 * share, 2)}% of the area`;
}
