import { shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { wrapCallback } from './callback.ts';
import { compileFormula } from './compile.ts';
import type { FunctionInput, ResolvedFunction } from './types.ts';

/** Turns a formula, the name of a test function or a callback into the one form that the library calls. */
export function resolveFunction(f: FunctionInput): ResolvedFunction {
  if (typeof f === 'string') return compileFormula(f);
  if (typeof f === 'function') return wrapCallback(f);
  throw new TrisplineError(
    'invalid-argument',
    `The function must be a formula such as 'x^2 * y', a name such as 'franke', or a callback; not ${shown(f)}.`,
  );
}
