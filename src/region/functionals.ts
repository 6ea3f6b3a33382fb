import type { Density } from './legs.ts';

/** The classical functionals, as weights of the squared lengths, the squared area and the squared dot product. */
export const CLASSICAL_FUNCTIONALS = {
  length: [1, 0, 0],
  area: [0, 1, 0],
  orthogonality: [0, 0, 1],
  'area-length': [0.5, 0.5, 0],
  'area-orthogonality': [0, 0.5, 0.5],
} as const;

export type ClassicalFunctional = keyof typeof CLASSICAL_FUNCTIONALS;

/** A net is epsilon-convex when no corner triangle has less than this share of the mean area. */
export const EPSILON = 0.01;

/**
 * Functional (57) of Abelló and others, "B-spline parametrization of planar regions with irregular boundary", with
 * sigma = 1/2: a classical functional plus the epsilon-convex one, f(omega (area - epsilon)), whose minimum is an
 * epsilon-convex net once omega is large enough.
 */
export class ConvexFunctional implements Density {
  omega = 1;
  byLengths = 0;
  byArea = 0;
  bySkew = 0;
  curvature = 0;
  readonly #ofArea: number;
  readonly #ofSkew: number;

  constructor(classical: ClassicalFunctional) {
    [this.byLengths, this.#ofArea, this.#ofSkew] = CLASSICAL_FUNCTIONALS[classical];
  }

  at(lengths: number, area: number, skew: number): number {
    const { omega } = this;
    const x = omega * (area - EPSILON);
    const barrier = x < 1 ? (x - 1) * (x - 2) + 1 : 1 / x;
    this.byArea = omega * (x < 1 ? 2 * x - 3 : -barrier * barrier) + 2 * this.#ofArea * area;
    this.bySkew = 2 * this.#ofSkew * skew;
    this.curvature = 2 * (omega * omega * (x < 1 ? 1 : barrier * barrier * barrier) + this.#ofArea + this.#ofSkew);
    return barrier + this.byLengths * lengths + this.#ofArea * area * area + this.#ofSkew * skew * skew;
  }
}

/** θ in the distortion. Nearer 1 it favours cells of equal area, and nearer 0 cells with right angles. */
const AREA_SHARE = 0.5;

/**
 * The distortion ((1 - θ) (|a|² + |b|²) + θ (J² + 1)) / χ, where J = a × b and χ = (J + √(softness² + J²)) / 2. The
 * regularised Jacobian χ stays positive in a fold, and makes a barrier as `softness` falls to zero. From Garanzha and
 * others, "Foldover-free maps in 50 lines of code".
 */
export class Distortion implements Density {
  softness = 1;
  byLengths = 0;
  byArea = 0;
  readonly bySkew = 0;
  curvature = 0;

  at(lengths: number, area: number): number {
    const squared = this.softness * this.softness;
    const root = Math.sqrt(squared + area * area);
    const inverse = area > 0 ? 2 / (area + root) : (2 * (root - area)) / squared;
    const perRoot = 1 / root;
    const value = ((1 - AREA_SHARE) * lengths + AREA_SHARE * (area * area + 1)) * inverse;
    this.byLengths = (1 - AREA_SHARE) * inverse;
    this.byArea = 2 * AREA_SHARE * area * inverse - value * perRoot;
    this.curvature = value * perRoot * perRoot;
    return value;
  }

  /** Lowers `softness`, so that χ of the worst Jacobian shrinks by `factor`. */
  harden(worst: number, factor: number): void {
    const target = (factor * (worst + Math.hypot(this.softness, worst))) / 2;
    this.softness = worst < target ? 2 * Math.sqrt(target * (target - worst)) : 1e-9;
  }
}
