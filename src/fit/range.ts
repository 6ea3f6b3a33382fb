import { demand, isArrayLike, shown } from '../core/arguments.ts';
import { errorWithRemedy } from '../core/errors.ts';
import { listed } from '../core/text.ts';
import type { Field } from '../elements/element.ts';
import type { Method } from '../elements/methods.ts';
import { clampTo, limitGradients, type Range } from '../elements/shared/range.ts';
import { NONE, type Triangulation } from '../mesh/triangulation.ts';

/** The methods whose coefficients can be kept in range, with their degrees. */
const DEGREES: Partial<Record<Method, number>> = { linear: 1, 'powell-sabin': 2, 'clough-tocher': 3 };

export function checkRange(range: unknown, method: Method): Range {
  const [min, max] = isArrayLike(range) && range.length === 2 ? Array.from(range) : [];
  const isRange = typeof min === 'number' && typeof max === 'number' && min <= max;
  demand('range', range, isRange, '[min, max] with min <= max');
  if (DEGREES[method]) return [min, max];
  const problem = `'${method}' cannot keep to a range: only ${listed(Object.keys(DEGREES))} can.`;
  throw errorWithRemedy('unsupported', problem, { option: 'method', value: 'clough-tocher' });
}

/** Refuses a point of the surface whose value is out of range. */
export function checkValues(values: Float64Array, vertexOfPoint: Int32Array, range: Range): void {
  const point = values.findIndex((value, p) => vertexOfPoint[p] !== NONE && clampTo(value, range) !== value);
  if (point < 0) return;
  const problem = `Point ${point} has the value ${values[point]}, outside the range ${shown(range)}.`;
  throw errorWithRemedy('out-of-range', problem, {
    when: 'If the value is right',
    option: 'range',
    direction: 'wider',
  });
}

export const boundedDegree = (method: Method) => DEGREES[method] ?? 1;

export function boundField(whole: Triangulation, field: Field, range: Range, method: Method): Field {
  const degree = boundedDegree(method);
  return { ...field, range, gradients: degree > 1 ? limitGradients(whole, field, range, degree) : field.gradients };
}

/** Clamps results that rounding has put just outside the range. */
export function clampAll(numbers: Float64Array, range?: Range): void {
  if (range) for (let i = 0; i < numbers.length; i++) numbers[i] = clampTo(numbers[i], range);
}
