// Which derivatives a call asks for, and the shape of what it gets, on the CPU and the GPU alike.
import { checkOptionNames, countPoints } from '../core/arguments.ts';
import type { DerivativeOrder } from '../formula/types.ts';

export interface DerivativeOptions {
  /** Also give flat `[dx, dy]` for each point. */
  readonly gradients?: boolean;
  /** Also give gradients, and flat `[dxx, dxy, dyy]` for each point. */
  readonly hessians?: boolean;
}

export const DERIVATIVE_OPTIONS = ['gradients', 'hessians'];

/** Values, and the derivatives that `Options` asked for. */
export type Results<Store, Options> = {
  readonly values: Store;
  readonly gradients?: Store;
  readonly hessians?: Store;
} & (Options extends { hessians: true }
  ? { readonly gradients: Store; readonly hessians: Store }
  : Options extends { gradients: true }
    ? { readonly gradients: Store }
    : unknown);

/** The values alone, unless `Options` asked for derivatives. */
export type Sampled<Store, Options> = Options extends { gradients: true } | { hessians: true }
  ? Results<Store, Options>
  : true extends Options[keyof Options]
    ? Store | Results<Store, Options>
    : Store;

/** The highest order asked for. Each order has order + 1 numbers for a point. */
export function orderOf(options?: DerivativeOptions): DerivativeOrder {
  return options?.hessians ? 2 : options?.gradients ? 1 : 0;
}

/** Results with one store for each order that was asked for, in ascending order. */
export function byOrder<Store, Options extends DerivativeOptions>(
  options: Options | undefined,
  create: (order: number) => Store,
) {
  const names = ['values', ...DERIVATIVE_OPTIONS].slice(0, orderOf(options) + 1);
  return Object.fromEntries(names.map((name, order) => [name, create(order)])) as Results<Store, Options>;
}

/** Checks the arguments of a call for scattered points, and counts the points. */
export function countQueries(xy: ArrayLike<number>, options: DerivativeOptions = {}): number {
  checkOptionNames(options, DERIVATIVE_OPTIONS);
  return countPoints('xy', xy);
}

export function sampled<Store, Options extends DerivativeOptions>(results: Results<Store, Options>, options?: Options) {
  return (orderOf(options) > 0 ? results : results.values) as Sampled<Store, Options>;
}
