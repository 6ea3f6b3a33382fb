// What the CPU knows of a surface that is drawn:
// its values for the probe, and their sizes for the colours and the camera.

import { coefficientCount } from '../../bernstein/indexing.ts';
import type { Bounds } from '../../core/grid.ts';
import { memo } from '../../core/memo.ts';
import { drawnExtentOf, stretchOf } from '../../gpu/search/lattice.ts';
import { Locator } from '../../mesh/search/locator.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';
import { type Patches, patchLength } from '../../patches/patches.ts';
import { Evaluator } from '../../spline/evaluator.ts';
import type { Spline } from '../../spline/spline.ts';

export type Range = readonly [low: number, high: number];

/** Ranges of what can be shaded. Those of derivatives leave out the few largest, which slivers make huge. */
export interface SurfaceRanges {
  readonly value: Range;
  readonly slope: number;
  readonly curvature: number;
  /** The usual slope, with y stretched as it is drawn. */
  readonly relief: number;
}

interface Known {
  readonly heights?: Float64Array;
  readonly range?: Range;
  readonly source?: SurfaceSampler;
}

const SAMPLES = 1000;
/** Steps of the R2 sequence, whose points are even but never in step with a regular mesh. */
const SAMPLE_STEPS = [0.7548776662466927, 0.5698402909980532];
/** How far past the data, as a share of its range, the colours follow a surface that overshoots. */
const OVERSHOOT = 0.25;

export const samplerOf = memo(({ mesh: { triangulation }, patches, field }: Spline) => {
  return new SurfaceSampler(triangulation, patches, {
    heights: field?.mesh === triangulation ? field.values : undefined,
  });
});

export class SurfaceSampler {
  readonly mesh: Triangulation;
  readonly patches: Patches;
  /** For an error: the spline whose error it is. */
  readonly source?: SurfaceSampler;
  private readonly range?: Range;
  private readonly evaluator: Evaluator;
  private vertexHeights?: Float64Array;
  private visited = NONE;
  private whole?: SurfaceRanges;

  constructor(mesh: Triangulation, patches: Patches, { heights, range, source }: Known) {
    this.mesh = mesh;
    this.patches = patches;
    this.evaluator = new Evaluator(mesh, patches);
    this.vertexHeights = heights;
    this.range = range;
    this.source = source;
  }

  get extent(): number {
    return drawnExtentOf(this.mesh);
  }

  /** The size of the largest value. */
  get magnitude(): number {
    return Math.max(...this.ranges.value.map(Math.abs));
  }

  /** A value this near a contour's level is on it. Two f32s hold a level no better. */
  get rounding(): number {
    return 2 ** -44 * this.magnitude;
  }

  /** How near a level a whole piece must be for `contours` to miss a loop in it: a hundredth of its tolerance. */
  faintness(interval: number): number {
    const [low, high] = this.ranges.value;
    return Math.min((high - low) / 2000, interval / 4) / 100;
  }

  /** The value at each vertex. */
  get heights(): Float64Array {
    if (!this.vertexHeights) {
      const { xy, triangles } = this.mesh;
      const heights = new Float64Array(xy.length / 2).fill(Number.NaN);
      for (let h = 0; h < triangles.length; h++) {
        if (!Number.isNaN(heights[triangles[h]])) continue;
        this.evaluator.load(Math.floor(h / 3));
        heights[triangles[h]] = this.evaluator.value(h % 3 === 1 ? 1 : 0, h % 3 === 2 ? 1 : 0);
      }
      this.vertexHeights = heights;
    }
    return this.vertexHeights;
  }

  /** NaN outside the mesh. */
  value(x: number, y: number): number {
    const place = this.visit(x, y);
    return place ? this.evaluator.value(place[0], place[1]) : Number.NaN;
  }

  /** [s, s_x, s_y, s_xx, s_xy, s_yy], in an array that the next call overwrites. */
  jet(x: number, y: number): Float64Array | undefined {
    const place = this.visit(x, y);
    return place && this.evaluator.differentiate(place[0], place[1]);
  }

  pieceAt(x: number, y: number): [triangle: number, piece: number] | undefined {
    const place = this.visit(x, y);
    return place && [this.visited, this.evaluator.pieces.find(place[0], place[1])];
  }

  /** The B-coefficients of the piece at a point, and the values at the corners of its triangle. */
  around(x: number, y: number): { net: Float64Array; corners: number[] } | undefined {
    const place = this.pieceAt(x, y);
    if (!place) return undefined;
    const { evaluator, patches } = this;
    const start = (place[1] * patchLength(patches)) / patches.split.pieces.length;
    return {
      net: evaluator.coefficients.slice(start, start + coefficientCount(patches.degree)),
      corners: [evaluator.value(0, 0), evaluator.value(1, 0), evaluator.value(0, 1)],
    };
  }

  /** Of the whole surface. */
  get ranges(): SurfaceRanges {
    if (!this.whole) {
      const sampled = this.rangesIn(this.mesh.bounds) ?? {
        value: [this.heights[0], this.heights[0]],
        slope: 0,
        curvature: 0,
        relief: 0,
      };
      this.whole = { ...sampled, value: this.range ?? rangeOf(this.heights, sampled.value) };
    }
    return this.whole;
  }

  /** From samples across a window, if any is in the mesh. */
  rangesIn(window: Bounds): SurfaceRanges | undefined {
    const { bounds } = this.mesh;
    const [left, bottom] = [0, 1].map((n) => Math.max(window[n], bounds[n]));
    const [right, top] = [2, 3].map((n) => Math.min(window[n], bounds[n]));
    const [values, slopes, curvatures, reliefs]: number[][] = [[], [], [], []];
    for (let n = 0; n < SAMPLES && left < right && bottom < top; n++) {
      const [i, j] = n < 4 ? [n & 1, n >> 1] : SAMPLE_STEPS.map((step) => (n * step) % 1);
      const jet = this.jet(left + i * (right - left), bottom + j * (top - bottom));
      if (!jet) continue;
      values.push(jet[0]);
      slopes.push(Math.hypot(jet[1], jet[2]));
      curvatures.push(Math.abs(jet[3] + jet[5]));
      reliefs.push(Math.hypot(jet[1], jet[2] / stretchOf(this.mesh)));
    }
    if (values.length === 0) return undefined;
    return {
      value: [Math.min(...values), Math.max(...values)],
      slope: quantile(slopes, 0.98),
      curvature: quantile(curvatures, 0.93),
      relief: quantile(reliefs, 0.75),
    };
  }

  private visit(x: number, y: number): Float64Array | undefined {
    const locator = new Locator(this.mesh);
    const t = locator.locate(x, y);
    if (t === NONE) return undefined;
    this.evaluator.load(t);
    this.visited = t;
    return locator.barycentric;
  }
}

function rangeOf(heights: Float64Array, [least, most]: Range): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let v = 0; v < heights.length; v++) {
    if (heights[v] < low) low = heights[v];
    if (heights[v] > high) high = heights[v];
  }
  // A few vertices, such as a function's at the corners, may say little about the values between them.
  const margin = most - least > 2 * (high - low) ? Infinity : OVERSHOOT * (high - low);
  return [Math.min(low, Math.max(least, low - margin)), Math.max(high, Math.min(most, high + margin))];
}

/** The largest stands in when most are zero. */
function quantile(numbers: number[], share: number): number {
  const sorted = Float64Array.from(numbers).sort();
  return sorted[Math.floor(share * (sorted.length - 1))] || sorted[sorted.length - 1];
}

/** Heights that hold the surface, with room for it to overshoot its data. */
export function paddedRange({ ranges: { value } }: SurfaceSampler): Range {
  const margin = 0.5 * (value[1] - value[0]);
  return [value[0] - margin, value[1] + margin];
}
