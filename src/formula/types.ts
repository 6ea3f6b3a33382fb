import type { Bounds } from '../core/grid.ts';
import type { TestFunctionName } from './named.ts';

/** A value, alone or with derivatives: `{ value, gradient, hessian }` or `[f, fx, fy, fxx, fxy, fyy]`. */
export type FunctionResult =
  | number
  | ArrayLike<number>
  | { readonly value: number; readonly gradient?: ArrayLike<number>; readonly hessian?: ArrayLike<number> };

export type FunctionCallback = (x: number, y: number) => FunctionResult;

/** A formula in x and y such as `'x^3 * y^2'`, the name of a test function such as `'franke'`, or a callback. */
export type FunctionInput = TestFunctionName | (string & {}) | FunctionCallback;

/** 0 for values alone, 1 with gradients, 2 with Hessians. */
export type DerivativeOrder = 0 | 1 | 2;

/** How many of f, fx, fy, fxx, fxy, fyy there are up to each order. */
export const DERIVATIVE_COUNTS = [1, 3, 6] as const;

/** A function as the library calls it. Where it is undefined it gives NaN or infinity, and does not throw. */
export interface ResolvedFunction {
  /** The formula, the name, or the callback's name. */
  readonly label: string;
  value(x: number, y: number): number;
  /** The values at the first `count` points of flat `xy`. For a formula, much faster than `value`. */
  values(xy: ArrayLike<number>, count: number, out: Float64Array): void;
  /**
   * Writes f, fx, fy, fxx, fxy, fyy to `out`, up to `order` (by default 2). Returns the order it reached, which for
   * a callback may be lower: only calling one, at a point of its domain, shows what it supplies.
   */
  derivatives(x: number, y: number, out: Float64Array, order?: DerivativeOrder): DerivativeOrder;
  /** For a formula: false if it may have a kink, a jump, a gap or a narrow spike within a box. */
  readonly isSmoothOver?: (box: Bounds) => boolean;
}
