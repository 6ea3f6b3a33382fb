import { checkPlace, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { GridShape } from '../core/grid.ts';
import { longitudeNear } from '../core/longitudes.ts';
import type { Notice } from '../core/notices.ts';
import type { Field } from '../elements/element.ts';
import type { Method } from '../elements/methods.ts';
import { clampTo } from '../elements/shared/range.ts';
import { asDoubles, type PointData } from '../fit/data.ts';
import type { Smoothing } from '../fit/description.ts';
import { type Fit, refit } from '../fit/fit.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { Locator } from '../mesh/search/locator.ts';
import { NONE } from '../mesh/triangulation.ts';
import type { Patches } from '../patches/patches.ts';
import { resolveBand, type SplineGridOptions } from './band.ts';
import { Evaluator } from './evaluator.ts';
import { countQueries, type DerivativeOptions, type Results, type Sampled, sampled } from './results.ts';
import { allOutside, fillBand, fillPoints } from './sampling.ts';

const OUTSIDE = new Float64Array(6).fill(Number.NaN);

/** A surface of polynomial patches, evaluated in f64 on the CPU. It never changes. */
export class Spline {
  readonly mesh: Mesh;
  readonly method: Method;
  /** What `approximate` chose. Absent if the surface was not smoothed. */
  readonly smoothing?: Smoothing;
  /** @internal */
  readonly fit: Fit;
  /** @internal */
  readonly patches: Patches;
  readonly #evaluator: Evaluator;
  #locator?: Locator;
  #notices?: readonly Notice[];

  /** @internal */
  constructor(fit: Fit) {
    this.mesh = fit.mesh;
    this.method = fit.description.method;
    if (fit.smoothing) this.smoothing = fit.smoothing;
    this.fit = fit;
    this.patches = fit.patches;
    this.#evaluator = new Evaluator(fit.mesh.triangulation, fit.patches);
  }

  /** @internal */
  get field(): Field | undefined {
    return this.fit.field;
  }

  /** What was merged, dropped or repaired on the way, in the mesh too, and what looks wrong in the result. */
  get notices(): readonly Notice[] {
    this.#notices ??= this.fit.findNotices();
    return this.#notices;
  }

  value(x: number, y: number): number {
    const barycentric = this.#visit(x, y);
    const { range, isExtended } = this.patches;
    if (!barycentric) return isExtended ? this.sample([x, y])[0] : Number.NaN;
    const value = this.#evaluator.value(barycentric[0], barycentric[1]);
    return range ? clampTo(value, range) : value;
  }

  gradient(x: number, y: number): [dx: number, dy: number] {
    const jet = this.#jet(x, y);
    return [jet[1], jet[2]];
  }

  /** On an edge across which the second derivatives jump, these are the ones of either side. */
  hessian(x: number, y: number): [dxx: number, dxy: number, dyy: number] {
    const jet = this.#jet(x, y);
    return [jet[3], jet[4], jet[5]];
  }

  /** The values at flat coordinates `[x0, y0, x1, y1, ...]`; with derivatives, `{ values, gradients, hessians }`. */
  sample<Options extends DerivativeOptions = object>(
    xy: ArrayLike<number>,
    options?: Options,
  ): Sampled<Float64Array, Options> {
    const results = allOutside(countQueries(xy, options), options);
    fillPoints(this.mesh.triangulation, this.#evaluator, this.mesh.ownQueries(asDoubles(xy)), results);
    return sampled(results, options);
  }

  /** The values at evenly spaced nodes, and on request their derivatives. */
  grid<Options extends SplineGridOptions>(options: Options): GridShape & Results<Float64Array, Options> {
    const band = resolveBand(options, this.mesh.bounds);
    const results = allOutside(band.shape.width * band.shape.height, options);
    fillBand(this.mesh.triangulation, this.#evaluator, band, results, this.mesh.isGeographic);
    return { ...results, ...band.shape };
  }

  /**
   * A spline through new data at the same points, with the same options. It reuses what depends on geometry alone.
   * A smoothed spline chooses its smoothing and its mesh again.
   */
  withValues(data: PointData): Spline {
    return new Spline(refit(this.fit, data));
  }

  /** Loads the triangle under a point, and returns the point's (v, w) in it. */
  #visit(x: number, y: number): Float64Array | undefined {
    checkPlace(x, y);
    this.#locator ??= new Locator(this.mesh.triangulation);
    const locator = this.#locator;
    const t = locator.locate(this.mesh.isGeographic ? longitudeNear(x, this.mesh.bounds) : x, y);
    if (t === NONE) return undefined;
    this.#evaluator.load(t);
    return locator.barycentric;
  }

  #jet(x: number, y: number): Float64Array {
    const barycentric = this.#visit(x, y);
    if (barycentric) return this.#evaluator.differentiate(barycentric[0], barycentric[1]);
    if (!this.patches.isExtended) return OUTSIDE;
    const { values, gradients, hessians } = this.sample([x, y], { hessians: true });
    return Float64Array.of(...values, ...gradients, ...hessians);
  }
}

export function checkSpline(spline: Spline): Spline {
  if (spline instanceof Spline) return spline;
  throw new TrisplineError('invalid-argument', `Expected a spline from interpolate(), not ${shown(spline)}.`);
}
