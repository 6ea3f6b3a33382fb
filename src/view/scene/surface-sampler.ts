// What the CPU knows of a surface that is drawn: its values, for the probe, and its ranges, for the colours and camera.

import { coefficientCount } from '../../bernstein/indexing.ts';
import type { Bounds } from '../../core/grid.ts';
import { memo } from '../../core/memo.ts';
import type { FunctionInput } from '../../formula/index.ts';
import type { Context } from '../../gpu/device/context.ts';
import { drawnExtentOf, stretchOf } from '../../gpu/search/lattice.ts';
import type { PatchStore } from '../../gpu/store/patch-store.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';
import { type Patches, patchLength } from '../../patches/patches.ts';
import { reliefOf } from '../../spline/contours/relief.ts';
import { Evaluator } from '../../spline/evaluator.ts';
import type { Spline } from '../../spline/spline.ts';
import { locatorOf } from './recent-starts.ts';

export type Range = readonly [low: number, high: number];

/** Ranges of what can be shaded. Those of derivatives leave out the few largest, which slivers make huge. */
export interface SurfaceRanges {
  readonly value: Range;
  readonly slope: number;
  readonly curvature: number;
  /** The usual slope: the upper quartile, with y stretched as it is drawn. */
  readonly relief: number;
}

interface Known {
  readonly heights?: Float64Array;
  readonly range?: Range;
  readonly source?: SurfaceSampler;
  readonly isFromElement?: boolean;
}

const SAMPLES = 1000;
/** Steps of the R2 sequence, whose points are even but never in step with a regular mesh. */
const SAMPLE_STEPS = [0.7548776662466927, 0.5698402909980532];
/** How far past the data, as a share of its range, the colours follow a surface that overshoots. */
const OVERSHOOT = 0.25;

/** A spline has one sampler, which every view of it shares, and which lives as long as the spline does. */
export const samplerOf = memo(({ mesh: { triangulation }, patches, field }: Spline) => {
  return new SurfaceSampler(triangulation, patches, {
    heights: field?.mesh === triangulation ? field.values : undefined,
    isFromElement: field !== undefined,
  });
});

/** Evaluates a drawn surface on the CPU, and owns all that the view works out from it. */
export class SurfaceSampler {
  readonly mesh: Triangulation;
  readonly patches: Patches;
  /** For an error: the spline whose error it is. */
  readonly source?: SurfaceSampler;
  /** Whether an element made the patches, so that they are as smooth as it promises. A file's might not be. */
  readonly isFromElement?: boolean;
  /** This surface's error against the last reference that was shaded. */
  error?: { readonly reference: FunctionInput; readonly sampler: SurfaceSampler };
  /** For a surface that a GPU estimated: gives the work that writes it into a store there, for as long as that can. */
  writeOnGpu?: (context: Context, store: PatchStore) => (() => void) | undefined;
  /** The estimated range of heights in each tile that the 3D view has lately considered. */
  readonly tileHeights = new Map<string, Range>();
  private readonly range?: Range;
  private readonly evaluator: Evaluator;
  private vertexHeights?: Float64Array;
  private interval?: number;
  private visited = NONE;
  private whole?: SurfaceRanges;

  constructor(mesh: Triangulation, patches: Patches, { heights, range, source, isFromElement }: Known) {
    this.mesh = mesh;
    this.patches = patches;
    this.evaluator = new Evaluator(mesh, patches);
    this.vertexHeights = heights;
    this.range = range;
    this.source = source;
    this.isFromElement = isFromElement;
  }

  get extent(): number {
    return drawnExtentOf(this.mesh);
  }

  /** The size of the largest value. */
  get magnitude(): number {
    return Math.max(...this.ranges.value.map(Math.abs));
  }

  /** A value this near a contour's level counts as on it, since a sum of two f32s holds the level no more exactly. */
  get rounding(): number {
    return 2 ** -44 * this.magnitude;
  }

  /**
   * `contours` may miss a loop in a piece that stays this near a level. It is a hundredth of that function's tolerance.
   */
  faintness(interval: number): number {
    const [low, high] = this.ranges.value;
    return Math.min((high - low) / 2000, interval / 4) / 100;
  }

  /** The interval that `contours` would choose, or 0 for a flat surface. The first call reads every patch. */
  get contourInterval(): number {
    this.interval ??= reliefOf(this.mesh, this.patches).interval ?? 0;
    return this.interval;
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
    const barycentric = this.visit(x, y);
    return barycentric ? this.evaluator.value(barycentric[0], barycentric[1]) : Number.NaN;
  }

  /** [s, s_x, s_y, s_xx, s_xy, s_yy], in an array that the next call overwrites. */
  jet(x: number, y: number): Float64Array | undefined {
    const barycentric = this.visit(x, y);
    return barycentric && this.evaluator.differentiate(barycentric[0], barycentric[1]);
  }

  pieceAt(x: number, y: number): [triangle: number, piece: number] | undefined {
    const barycentric = this.visit(x, y);
    return barycentric && [this.visited, this.evaluator.pieces.find(barycentric[0], barycentric[1])];
  }

  /** The B-coefficients of the piece at a point, and the values at the corners of its triangle. */
  around(x: number, y: number): { net: Float64Array; corners: number[] } | undefined {
    const found = this.pieceAt(x, y);
    if (!found) return undefined;
    const { evaluator, patches } = this;
    const start = (found[1] * patchLength(patches)) / patches.split.pieces.length;
    return {
      net: evaluator.coefficients.slice(start, start + coefficientCount(patches.degree)),
      corners: [evaluator.value(0, 0), evaluator.value(1, 0), evaluator.value(0, 1)],
    };
  }

  /** The ranges over the whole surface. */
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

  /** The ranges of samples across a window, or `undefined` if none is in the mesh. */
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

  /** Loads the triangle under a point, and returns the point's barycentric (v, w) in it. */
  private visit(x: number, y: number): Float64Array | undefined {
    const locator = locatorOf(this.mesh);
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

/** If the quantile is zero, this gives the largest number instead. */
function quantile(numbers: number[], share: number): number {
  const sorted = Float64Array.from(numbers).sort();
  return sorted[Math.floor(share * (sorted.length - 1))] || sorted[sorted.length - 1];
}

/** Heights that hold the surface, with room for it to overshoot its data. */
export function paddedRange({ ranges: { value } }: SurfaceSampler): Range {
  const margin = 0.5 * (value[1] - value[0]);
  return [value[0] - margin, value[1] + margin];
}
