// From the caller's options to the levels, each with its tolerance.

import { checkOptionNames, countRecords, shown } from '../../core/arguments.ts';
import { errorWithRemedy, TrisplineError } from '../../core/errors.ts';
import { checkLimit } from '../../core/limits.ts';
import { toDigits } from '../../core/numbers.ts';
import { copyNumbers } from '../../mesh/sites.ts';
import type { Relief } from './relief.ts';
import type { Level } from './tracer.ts';

export interface ContourOptions {
  /** Draws every multiple of this. By default, a round number that gives 8 to 20 levels over the surface's range. */
  readonly interval?: number;
  /** The levels themselves, in place of `interval`. */
  readonly levels?: ArrayLike<number>;
  /** How far the spline may be above or below the level, anywhere along a line. By default 1/2000 of its range. */
  readonly tolerance?: number;
}

const MAX_LEVELS = 100_000;
const DEFAULT_TOLERANCE = 1 / 2000;
const LEAST_TOLERANCE = 1e-10;

export function checkContourOptions(options: ContourOptions, maxLevels = MAX_LEVELS): void {
  checkOptionNames(options, ['interval', 'levels', 'tolerance']);
  for (const name of ['interval', 'tolerance'] as const) {
    const size = options[name];
    if (size === undefined || (Number.isFinite(size) && size > 0)) continue;
    throw new TrisplineError('invalid-argument', `${name} must be a number above 0, not ${shown(size)}.`);
  }
  if (options.levels === undefined) return;
  if (options.interval !== undefined)
    throw new TrisplineError('invalid-argument', 'Give interval or levels, not both.');
  checkLimit(countRecords('levels', options.levels, 1, '[z0, z1, ...]'), maxLevels, 'level');
  if (!copyNumbers(options.levels).every(Number.isFinite)) {
    throw new TrisplineError('invalid-argument', `levels must be finite numbers, not ${shown(options.levels)}.`);
  }
}

export function chooseLevels(options: ContourOptions, relief: Relief, maxLevels = MAX_LEVELS) {
  const { low, high, span, rounding } = relief;
  const least = toDigits(Math.max(LEAST_TOLERANCE * span, 4 * rounding), 1);
  const tolerance = options.tolerance ?? Math.max(toDigits(DEFAULT_TOLERANCE * span, 1), least);
  if (tolerance < least) {
    const problem = `A tolerance of ${tolerance} is too fine for values from ${toDigits(low, 4)} to ${toDigits(high, 4)}.`;
    throw errorWithRemedy('limit-exceeded', problem, {
      when: 'For the finest lines',
      option: 'tolerance',
      value: least,
    });
  }
  const interval = options.levels || !relief.interval ? undefined : (options.interval ?? relief.interval);
  const given = interval ? multiples(interval, relief, maxLevels) : Array.from(options.levels ?? []);
  const values = [...new Set(given)].sort((a, b) => a - b);
  const levels = values.map((value, i): Level => {
    // Lines that each keep nearer their own level than any other cannot cross.
    const gap = Math.min(value - (values[i - 1] ?? -Infinity), (values[i + 1] ?? Infinity) - value);
    return { value, rounding, tolerance: Math.max(Math.min(tolerance, gap / 4) - rounding, least / 2) };
  });
  return { levels, interval, tolerance };
}

function multiples(interval: number, { low, high }: Relief, maxLevels: number): number[] {
  const first = Math.floor(low / interval);
  const count = Math.ceil(high / interval) - first + 1;
  checkLimit(count, maxLevels, 'level', { option: 'interval', direction: 'higher' });
  // Fifteen digits clear the rounding from a product such as 3 * 0.1.
  return Array.from({ length: count }, (_, n) => toDigits((first + n) * interval, 15));
}
