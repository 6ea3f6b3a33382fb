import { toDigits } from '../core/numbers.ts';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** 1, 2 or 5 times a power of ten: whichever cuts `span` into nearest to `count` parts. */
export function roundStep(span: number, count: number): number {
  const power = Math.floor(Math.log10(span / count));
  const ratio = span / count / 10 ** power;
  const digit = [1, 2, 5, 10][[2, 10, 50].filter((square) => ratio * ratio >= square).length];
  return Number(`${digit}e${power}`);
}

/** A number with no trailing noise, in powers of ten if `magnitude` is very large or small. */
function labelOf(value: number, magnitude: number): string {
  if (value === 0 || (magnitude >= 1e-3 && magnitude < 1e7)) return String(value);
  return value.toExponential().replace('e+', 'e');
}

/** About `count` round values from `low` to `high`, with their labels. */
export function roundTicks(low: number, high: number, count = 5): Tick[] {
  const magnitude = Math.max(Math.abs(low), Math.abs(high));
  if (!Number.isFinite(high - low)) return [];
  if (high - low <= 1e-13 * magnitude) return [{ value: low, label: labelOf(toDigits(low, 7), magnitude) }];
  const step = roundStep(high - low, count);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => {
    const value = toDigits((first + k) * step, 15);
    return { value, label: labelOf(value, magnitude) };
  });
}

export const tickAt = (value: number): Tick => ({ value, label: labelOf(value, Math.abs(value)) });

/** The multiples of a step from the last at or below `low` to the first at or above `high`. */
export function multiplesAround(low: number, high: number, step: number): number[] {
  const first = Math.floor(low / step + 1e-9);
  return Array.from({ length: Math.ceil(high / step - 1e-9) - first + 1 }, (_, k) => toDigits((first + k) * step, 15));
}

const MANTISSAS = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];

/**
 * Round values that are about even on a logarithmic scale, and at most about `most` in the range. The first and last
 * enclose it. Undefined for a range so narrow that even steps serve better.
 */
export function logValues(low: number, high: number, most: number): number[] | undefined {
  const decades = Math.log10(high / low);
  if (!(decades > 0.7)) return undefined;
  const mantissas = MANTISSAS.find(({ length }) => length * decades <= most) ?? [1];
  const powers = multiplesAround(Math.log10(low), Math.log10(high), Math.max(1, Math.ceil(decades / most)));
  const values = powers.flatMap((power) => mantissas.map((mantissa) => Number(`${mantissa}e${power}`)));
  return values.filter((_, n) => !(values[n + 1] <= low || values[n - 1] >= high));
}
