// Chooses the length for `maxEdge: 'auto'`. A triangle's length is that of its longest edge.

import { larger, toDigits } from '../../core/numbers.ts';
import { newArray, runPass } from '../../core/passes.ts';
import { doubleArea, NONE, nextEdge, type Triangulation, triangleOf, type Units } from '../triangulation.ts';

export interface EdgeLimit {
  readonly length: number;
  /** How many triangles are longer, and their share of the area. */
  readonly count: number;
  readonly share: number;
}

/** Lengths are tallied in bins, this many to an octave, down from twice the mesh's extent. */
const BINS_PER_OCTAVE = 32;
const BINS = 48 * BINS_PER_OCTAVE;
/** Areas are summed in blocks of this many triangles, so that the sums cannot depend on the threads. */
const BLOCK = 2 ** 15;
/** Tukey's fence on the logarithms of the lengths: this many interquartile ranges above the upper quartile. */
const FENCE = 0.82;
/** A region is more than slivers if 2 area / perimeter, which is the width of a strip, is this share of the limit. */
const MIN_WIDTH = 0.4;

/**
 * The least length that keeps nearly every point, and that is an outlier among the triangles within it. Undefined if
 * only slivers are longer, such as those along the hull of random points. `inside` flags the triangles to consider.
 * A limit that surely leaves out no more than `minShare` of the area is not sought.
 */
export function chooseEdgeLimit(mesh: Triangulation, inside?: Uint8Array, minShare = 0): EdgeLimit | undefined {
  const { xy, triangles, bounds, units = [1, 1] } = mesh;
  const edgeLength = (h: number) => Math.sqrt(squareLength(xy, triangles[h], triangles[nextEdge(h)], units));
  const areaOf = (t: number) =>
    doubleArea(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) / (2 * units[0] * units[1]);
  const top = 2 * Math.max((bounds[2] - bounds[0]) / units[0], (bounds[3] - bounds[1]) / units[1]);
  const bins = newArray(Uint16Array, triangles.length / 3);
  const blocks = Math.ceil(bins.length / BLOCK);
  const areas = newArray(Float64Array, blocks * BINS);
  runPass(binLengths, { xy, triangles, inside, units, top, bins, areas }, blocks, 1);
  const areaUpTo = new Float64Array(BINS);
  for (let n = 0; n < areas.length; n++) areaUpTo[n % BINS] += areas[n];
  for (let bin = 1; bin < BINS; bin++) areaUpTo[bin] += areaUpTo[bin - 1];

  const total = areaUpTo[BINS - 1];
  const lengthOf = (bin: number) => top * 2 ** ((bin + 1 - BINS) / BINS_PER_OCTAVE);
  const median = areaUpTo.findIndex((area) => area >= total / 2);
  // Gaps that fill most of the domain, yet are each far narrower than it, are the ground between tracks.
  const least = lengthOf(median) < Math.sqrt(total) / 3 ? median : 0;
  const limitFrom = (start: number) => toDigits(lengthOf(fenceFrom(start, areaUpTo, xy.length / 2)), 2);
  if (least > 0 && areaUpTo[binOf((limitFrom(least) / top) ** 2) - 1] > (1 - minShare) * total) return undefined;
  const length = limitFrom(Math.max(binKeepingPoints(mesh, bins, inside), least));
  let [count, area, shore, isReal] = [0, 0, 0, false];
  const isSeen = new Uint8Array(bins.length);
  const leastLongBin = binOf((length / top) ** 2);
  for (let first = 0; first < bins.length; first++) {
    if (bins[first] < leastLongBin || isSeen[first] || inside?.[first] === 0) continue;
    if (Math.max(edgeLength(3 * first), edgeLength(3 * first + 1), edgeLength(3 * first + 2)) <= length) continue;
    // A gap is the triangles that long edges join.
    const gap = [first];
    isSeen[first] = 1;
    let [gapArea, perimeter] = [0, 0];
    for (const t of gap) {
      gapArea += areaOf(t);
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const beyond = mesh.twins[h] === NONE ? NONE : triangleOf(mesh.twins[h]);
        if (edgeLength(h) <= length) shore += edgeLength(h);
        if (edgeLength(h) <= length || beyond === NONE || inside?.[beyond] === 0) perimeter += edgeLength(h);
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

function squareLength(xy: Float64Array, a: number, b: number, units: Units): number {
  const x = (xy[2 * a] - xy[2 * b]) / units[0];
  const y = (xy[2 * a + 1] - xy[2 * b + 1]) / units[1];
  return x * x + y * y;
}

/** From the square of a length, as a share of the top bin's. */
function binOf(square: number): number {
  const bin = BINS - 1 + Math.ceil((BINS_PER_OCTAVE / 2) * Math.log2(square));
  return bin < 0 ? 0 : bin < BINS ? bin | 0 : BINS - 1;
}

/** Writes each triangle's bin, and each block's area by bin. */
export function binLengths(
  input: Pick<Triangulation, 'xy' | 'triangles'> & {
    inside?: Uint8Array;
    units: Units;
    top: number;
    bins: Uint16Array;
    areas: Float64Array;
  },
  first: number,
  end: number,
): void {
  const { xy, triangles, inside, units, top, bins, areas } = input;
  const perX = 1 / (units[0] * top);
  const perY = 1 / (units[1] * top);
  for (let t = first * BLOCK, stop = Math.min(end * BLOCK, bins.length); t < stop; t++) {
    if (inside?.[t] === 0) continue;
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    const bx = (xy[2 * b] - xy[2 * a]) * perX;
    const by = (xy[2 * b + 1] - xy[2 * a + 1]) * perY;
    const cx = (xy[2 * c] - xy[2 * a]) * perX;
    const cy = (xy[2 * c + 1] - xy[2 * a + 1]) * perY;
    const bin = binOf(larger(larger(bx * bx + by * by, cx * cx + cy * cy), (cx - bx) ** 2 + (cy - by) ** 2));
    bins[t] = bin;
    areas[((t / BLOCK) | 0) * BINS + bin] += ((bx * cy - by * cx) * top * top) / 2;
  }
}

function binKeepingPoints({ xy, triangles }: Triangulation, bins: Uint16Array, inside?: Uint8Array): number {
  // The bin of the shortest triangle at each vertex.
  const leastBins = new Uint16Array(xy.length / 2).fill(BINS);
  for (let t = 0; t < bins.length; t++) {
    if (inside?.[t] === 0) continue;
    for (let h = 3 * t; h < 3 * t + 3; h++) leastBins[triangles[h]] = Math.min(leastBins[triangles[h]], bins[t]);
  }
  const tally = new Int32Array(BINS + 1);
  for (let v = 0; v < leastBins.length; v++) tally[leastBins[v]]++;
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
