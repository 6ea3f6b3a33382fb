import { TrisplineError } from '../core/errors.ts';
import { CALLBACK_FORMS } from './callback.ts';
import { DERIVATIVE_COUNTS, type DerivativeOrder, type ResolvedFunction } from './types.ts';

const QUANTITIES = ['value', 'gradient', 'Hessian'];

/** The error for a function whose value (order 0), gradient or Hessian is `found`, NaN or infinite, at a point. */
export function undefinedAt(f: ResolvedFunction, x: number, y: number, found: number, order = 0): TrisplineError {
  const label = f.label.length > 60 ? `${f.label.slice(0, 57)}...` : f.label;
  return new TrisplineError(
    'not-finite',
    `The ${QUANTITIES[order]} of '${label}' is ${Number.isNaN(found) ? 'undefined' : 'infinite'} at (${x}, ${y}). ` +
      'Keep that point out of the domain, or define the function there with a conditional.',
  );
}

/** As `f.values`, but says where the function is undefined. */
export function checkedValues(f: ResolvedFunction, xy: ArrayLike<number>, count: number, out: Float64Array): void {
  f.values(xy, count, out);
  for (let i = 0; i < count; i++) {
    if (!Number.isFinite(out[i])) throw undefinedAt(f, xy[2 * i], xy[2 * i + 1], out[i]);
  }
}

/**
 * As `f.derivatives`, but insists on finite derivatives up to `order`.
 * `neededBy` starts the sentence that a callback with too few is refused with, as in "The method 'argyris'".
 */
export function checkedDerivatives(
  f: ResolvedFunction,
  x: number,
  y: number,
  out: Float64Array,
  order: DerivativeOrder,
  neededBy: string,
): void {
  const reached = f.derivatives(x, y, out, order);
  for (let k = 0; k < DERIVATIVE_COUNTS[reached]; k++) {
    if (!Number.isFinite(out[k])) throw undefinedAt(f, x, y, out[k], k === 0 ? 0 : k < 3 ? 1 : 2);
  }
  if (reached === order) return;
  throw new TrisplineError(
    'invalid-argument',
    `${neededBy} needs the function's ${QUANTITIES[order]}, but the callback returns no ${QUANTITIES[reached + 1]}. ` +
      `Pass a formula, which is differentiated exactly, or have the callback return ${CALLBACK_FORMS}.`,
  );
}
