import type { Notice } from '../core/notices.ts';
import type { ClassicalFunctional } from './functionals.ts';
import type { Misfit } from './misfit.ts';
import type { Degree, RegionNet } from './net.ts';

/** Four quadratic B-spline curves that meet end to end, each as flat control points on uniform clamped knots. */
export interface BoundaryCurves {
  readonly curves: readonly ArrayLike<number>[];
}

export type Functional = 'distortion' | ClassicalFunctional;

export interface ParametrizeOptions {
  /** `[n, m]` control points. Needed for an outline; four curves bring their own. */
  readonly size?: ArrayLike<number>;
  /** 1 for a bilinear map, 2 (the default) for a biquadratic one. */
  readonly degree?: Degree;
  /** The indices of four points of the outline. The first is the image of (0, 0). Chosen for you if left out. */
  readonly corners?: ArrayLike<number>;
  /** What the inner control points minimise; `'distortion'` by default. */
  readonly functional?: Functional;
  /** How far the net may grow when it is too coarse; by default to four times `size`. */
  readonly maxSize?: ArrayLike<number>;
  /** Called as the net moves. To stop the work, throw. */
  readonly onProgress?: (progress: RegionProgress) => void;
}

export interface RegionProgress {
  /** Trying corners on coarse nets; the Coons start; making the net convex; making the Jacobian positive. */
  readonly stage: 'corners' | 'start' | 'convex' | 'certify';
  /** A copy, in your coordinates. It can be posted from a worker, and `createRegionMap` takes it. */
  readonly net: RegionNet;
}

/** A place that stands in the way of the proof. */
export interface Fold {
  /** Either the Jacobian is not proved positive here, or the boundary is not proved clear of itself. */
  readonly kind: 'jacobian' | 'boundary';
  readonly u: number;
  readonly v: number;
  readonly x: number;
  readonly y: number;
  readonly jacobian: number;
}

/** A B-spline map from the unit square to the plane. */
export interface RegionMap extends RegionNet {
  /** True only when the map is proved one-to-one. */
  readonly injective: boolean;
  /** A proved lower bound on the Jacobian. */
  readonly minJacobian: number;
  /** Empty when the map is injective; otherwise the lowest Jacobian comes first. */
  readonly folds: readonly Fold[];
  /** Whether every cell of the control net is convex. */
  readonly convex: boolean;
  /** Whether the net meets condition (41) of Abelló and others. */
  readonly sufficientCondition: boolean;
  /** The area inside the boundary, which is also the mean of the Jacobian. */
  readonly area: number;
  /** The image of (u, v); NaN outside the unit square. */
  point(u: number, v: number): [x: number, y: number];
  /** The determinant of the map's derivative; NaN outside the unit square. */
  jacobian(u: number, v: number): number;
  /** The parameters whose image is (x, y); NaN outside the region. */
  inverse(x: number, y: number): [u: number, v: number];
  /** Points and Jacobians on an even grid of the unit square, with u running fastest. Its lines are the isolines. */
  grid(shape: { width: number; height: number }): { xy: Float64Array; jacobians: Float64Array };
  /** The map with its knots, as plain data that `createRegionMap` reads back. */
  toJSON(): object;
}

/** A map that was fitted to an outline. */
export interface FittedRegionMap extends RegionMap, Misfit {
  /** The greatest distance from the map's boundary to the outline, or from the outline to it. */
  readonly deviation: number;
  readonly notices: readonly Notice[];
}
