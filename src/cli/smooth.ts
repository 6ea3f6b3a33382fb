// The options that ask for a smoothed surface, and what the user is told of it.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Notice } from '../core/notices.ts';
import { toDigits } from '../core/numbers.ts';
import { listed } from '../core/text.ts';
import type { ApproximateOptions, Smoothing } from '../index.ts';
import { describeColumn } from '../internal.ts';
import type { FileColumn } from '../io/index.ts';
import type { Points } from './input.ts';
import { numbersIn, usageError } from './options.ts';
import type { SavedOptions } from './saved.ts';

export interface SmoothOptions {
  readonly smooth?: true | 'auto' | number;
  readonly noiseColumn?: string;
  readonly robust?: boolean;
}

/** The options of an interpolant, which cannot go with smoothing. */
export const RIVALS = ['method', 'derivatives', 'duplicates'];

/** Advice to smooth, with the flags that would have to go. */
export function withRivals(notice: Notice, { fitFlags = [] }: SavedOptions): Notice {
  const typed = fitFlags.filter((flag) => RIVALS.includes(flag.slice(2)));
  if (!notice.remedy || typed.length === 0) return notice;
  return { ...notice, remedy: { ...notice.remedy, detail: `It takes the place of ${listed(typed)}.` } };
}

/** `excluded` are the command's options that mean nothing to a smoothed surface. */
export function addSmoothOptions(command: Command, excluded: string[]): Command {
  const options = [
    new Option(
      '--smooth [noise]',
      'fit measured data without passing through them; the noise is a standard deviation (default: estimated)',
    ).argParser(parseNoise),
    new Option('--noise-column <column>', "smooth, with each point's standard deviation from this column"),
    new Option('--robust', 'smooth, and set aside points far from the fit as blunders'),
  ];
  for (const option of options) command.addOption(option.conflicts(excluded));
  return command;
}

function parseNoise(text: string): 'auto' | number {
  if (text === 'auto') return text;
  const [noise, ...rest] = numbersIn(text);
  if (noise >= 0 && rest.length === 0) return noise;
  throw new InvalidArgumentError(
    'Give a standard deviation of 0 or more, or auto. With no value, put --smooth after the input.',
  );
}

export function asksToSmooth({ smooth, noiseColumn, robust }: SmoothOptions): boolean {
  return (smooth ?? noiseColumn ?? robust) !== undefined;
}

export function smoothingOf(
  { noise, values }: Points,
  { smooth, noiseColumn, robust }: SmoothOptions,
): Pick<ApproximateOptions, 'noise' | 'robust'> {
  if (noiseColumn === undefined || !noise) return { noise: smooth === true ? 'auto' : smooth, robust };
  if (typeof smooth === 'number') throw usageError('Give the noise with --smooth or with --noise-column, not both.');
  if (noise.length === values.length) return { noise, robust };
  // The heights of breaklines follow the points, and are taken to be as good as most of them.
  const known = noise.filter(Number.isFinite).sort();
  const all = new Float64Array(values.length).fill(known[known.length >> 1]);
  all.set(noise);
  return { noise: all, robust };
}

/** `column` is given if it is one of several. */
export function describeSmoothing(
  { noise, wavelength, tension, faults }: Smoothing,
  options: SmoothOptions,
  column?: FileColumn,
): string {
  const source = options.noiseColumn
    ? 'the median given'
    : typeof options.smooth === 'number'
      ? 'as given'
      : 'estimated';
  const steps = faults ? ', with steps at the breaklines' : '';
  const amount = `wavelength ${toDigits(wavelength, 3)}, tension ${tension.toFixed(2)}`;
  return `Smoothed ${column ? `${describeColumn(column)} ` : ''}with noise ${toDigits(noise, 3)} (${source}): ${amount}${steps}.`;
}
