import { isArrayLike, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import {
  DERIVATIVE_COUNTS,
  type DerivativeOrder,
  type FunctionCallback,
  type FunctionResult,
  type ResolvedFunction,
} from './types.ts';

export const CALLBACK_FORMS =
  '{ value, gradient: [fx, fy], hessian: [fxx, fxy, fyy] } or [f, fx, fy, fxx, fxy, fyy], as far as it knows them';

export function wrapCallback(callback: FunctionCallback): ResolvedFunction {
  const all = new Float64Array(6);
  const read = (result: FunctionResult, x: number, y: number): DerivativeOrder => {
    const order = unpack(result, all);
    if (order !== undefined) return order;
    const found = `At (${x}, ${y}) the callback returned ${described(result)}`;
    throw new TrisplineError('invalid-argument', `${found}. It must return a number, ${CALLBACK_FORMS}.`);
  };
  const value = (x: number, y: number) => {
    const result = callback(x, y);
    if (typeof result === 'number') return result;
    read(result, x, y);
    return all[0];
  };
  return {
    label: callback.name || 'callback',
    value,
    values(xy, count, out) {
      for (let i = 0; i < count; i++) out[i] = value(xy[2 * i], xy[2 * i + 1]);
    },
    derivatives(x, y, out, order = 2) {
      const reached = Math.min(order, read(callback(x, y), x, y)) as DerivativeOrder;
      for (let k = 0; k < DERIVATIVE_COUNTS[reached]; k++) out[k] = all[k];
      return reached;
    },
  };
}

/** Copies a result to `out` and returns its order, or undefined if it has none of the forms. */
function unpack(result: FunctionResult, out: Float64Array): DerivativeOrder | undefined {
  const copy = (list: unknown, length: number, offset: number) => {
    if (!isArrayLike(list) || list.length !== length) return false;
    for (let k = 0; k < length; k++) {
      if (typeof list[k] !== 'number') return false;
      out[offset + k] = list[k];
    }
    return true;
  };
  if (isArrayLike(result)) return ([0, 1, 2] as const).find((order) => copy(result, DERIVATIVE_COUNTS[order], 0));
  const { value, gradient, hessian } = typeof result === 'number' ? { value: result } : (result ?? {});
  if (typeof value !== 'number') return undefined;
  out[0] = value;
  if (gradient === undefined) return 0;
  if (!copy(gradient, 2, 1)) return undefined;
  if (hessian === undefined) return 1;
  return copy(hessian, 3, 3) ? 2 : undefined;
}

function described(result: unknown): string {
  if (result instanceof Promise) return 'a promise';
  if (typeof result !== 'object' || result === null || isArrayLike(result)) return shown(result);
  const fields = Object.entries(result).slice(0, 4);
  return `{ ${fields.map(([key, field]) => `${key}: ${shown(field)}`).join(', ')} }`;
}
