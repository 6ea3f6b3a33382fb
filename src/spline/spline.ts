import { checkOptionNames, countPoints } from '../core/arguments.ts';
import type { Grid } from '../core/grid.ts';
import type { Notice } from '../core/notices.ts';
import type { Field } from '../elements/element.ts';
import type { Method } from '../elements/methods.ts';
import type { Patches } from '../elements/patches.ts';
import { locatorOf } from '../mesh/locator.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { NONE } from '../mesh/triangulation.ts';
import { resolveBand, type SplineGridOptions } from './band.ts';
import { asDoubles, type Data } from './data.ts';
import { Evaluator } from './evaluator.ts';
import { type Samples, sampleBand, samplePoints } from './sampling.ts';

/** @internal */
export interface SplineParts {
  readonly mesh: Mesh;
  readonly method: Method;
  readonly field?: Field;
  readonly patches: Patches;
  readonly notices: readonly Notice[];
  readonly refit: (data: Data) => Spline;
}

const OUTSIDE = new Float64Array(6).fill(Number.NaN);

/** A surface of polynomial patches, evaluated in f64 on the CPU. It never changes. Outside its mesh it is NaN. */
export class Spline {
  readonly mesh: Mesh;
  readonly method: Method;
  /** What was merged, dropped or repaired on the way, in the mesh too. */
  readonly notices: readonly Notice[];
  /** @internal What the method's element made the patches from, if it did. */
  readonly field?: Field;
  /** @internal */
  readonly patches: Patches;
  readonly #refit: (data: Data) => Spline;
  readonly #evaluator: Evaluator;

  /** @internal */
  constructor({ mesh, method, field, patches, notices, refit }: SplineParts) {
    this.mesh = mesh;
    this.method = method;
    this.notices = notices;
    this.field = field;
    this.patches = patches;
    this.#refit = refit;
    this.#evaluator = new Evaluator(mesh.triangulation, patches);
  }

  value(x: number, y: number): number {
    const place = this.#visit(x, y);
    return place ? this.#evaluator.value(place[0], place[1]) : Number.NaN;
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

  /** The values at flat coordinates `[x0, y0, x1, y1, ...]`. */
  sample(xy: ArrayLike<number>, options?: { gradients?: false }): Float64Array;
  sample(xy: ArrayLike<number>, options: { gradients: true }): { values: Float64Array; gradients: Float64Array };
  sample(xy: ArrayLike<number>, options: { gradients?: boolean } = {}): Float64Array | Samples {
    countPoints('xy', xy);
    checkOptionNames(options, ['gradients']);
    const samples = samplePoints(this.mesh.triangulation, this.#evaluator, asDoubles(xy), Boolean(options.gradients));
    return options.gradients ? samples : samples.values;
  }

  /** The values at evenly spaced nodes, and on request flat `[dx, dy]` for each. */
  grid(options: SplineGridOptions & { gradients: true }): Grid<Float64Array> & { gradients: Float64Array };
  grid(options: SplineGridOptions & { gradients?: boolean }): Grid<Float64Array> & { gradients?: Float64Array };
  grid(options: SplineGridOptions & { gradients?: boolean }): Grid<Float64Array> {
    const band = resolveBand(options, this.mesh.bounds, ['gradients']);
    return { ...sampleBand(this.mesh.triangulation, this.#evaluator, band, Boolean(options.gradients)), ...band.shape };
  }

  /** A spline through new data at the same points, with the same options. It reuses all that depends on geometry alone. */
  withValues(data: Data): Spline {
    return this.#refit(data);
  }

  /** Loads the triangle under a point, and returns the point's (v, w) in it. */
  #visit(x: number, y: number): Float64Array | undefined {
    const locator = locatorOf(this.mesh.triangulation);
    const t = locator.locate(x, y);
    if (t === NONE) return undefined;
    this.#evaluator.load(t);
    return locator.place;
  }

  #jet(x: number, y: number): Float64Array {
    const place = this.#visit(x, y);
    return place ? this.#evaluator.differentiate(place[0], place[1]) : OUTSIDE;
  }
}
