// Parsers of option values, and the options that every command has.

import { InvalidArgumentError, Option } from 'commander';
import { MAX_EPSG, MIN_EPSG } from '../core/crs.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Bounds } from '../core/grid.ts';
import { MAX_GRID_SIDE } from '../core/limits.ts';
import { toDigits } from '../core/numbers.ts';

/** A mistake in the command line that parsing alone cannot see. It ends the run with status 2. */
export function usageError(message: string): TrisplineError {
  return new TrisplineError('invalid-argument', message);
}

export function jsonOption(): Option {
  return new Option('--json', 'print the result as one JSON object on stdout');
}

/** The text for `addHelpText('after', ...)`. */
export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  trispline ${command}`).join('\n')}`;
}

/** Finite numbers parted by commas; none if any is something else. */
export function numbersIn(text: string): number[] {
  const numbers = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  return numbers.every(Number.isFinite) ? numbers : [];
}

export function parseNumber(text: string): number {
  const numbers = numbersIn(text);
  if (numbers.length === 1) return numbers[0];
  throw new InvalidArgumentError('Give a number, such as 2.5.');
}

export function parsePositive(text: string): number {
  const number = parseNumber(text);
  if (number > 0) return number;
  throw new InvalidArgumentError('Give a number above zero.');
}

/** `1280x720`, or one number for a square. */
export function parseSize(text: string): [width: number, height: number] {
  const [, width, height = width] = /^(\d+)(?:[x×,](\d+))?$/i.exec(text) ?? [];
  const size: [number, number] = [Number(width), Number(height)];
  if (size.every((side) => side >= 1 && side <= MAX_GRID_SIDE)) return size;
  const limit = MAX_GRID_SIDE.toLocaleString('en-US');
  throw new InvalidArgumentError(`Give a width and a height, such as 1024x768, from 1 to the limit of ${limit}.`);
}

export function parseBounds(text: string): Bounds {
  const [xmin, ymin, xmax, ymax, ...rest] = numbersIn(text);
  if (rest.length === 0 && xmin <= xmax && ymin <= ymax && (xmin < xmax || ymin < ymax))
    return [xmin, ymin, xmax, ymax];
  const mayCross = xmin > 0 && xmin <= 180 && xmax < 0 && xmax >= -180 && ymin >= -90 && ymax <= 90;
  const hint = mayCross ? ` Across the antimeridian, write ${xmax} as ${toDigits(xmax + 360, 12)}.` : '';
  throw new InvalidArgumentError(`Give four numbers, xmin,ymin,xmax,ymax, with each minimum below its maximum.${hint}`);
}

export function parseEpsg(text: string): number {
  const code = Number(/^(?:EPSG:)?(\d+)$/i.exec(text)?.[1]);
  if (code >= MIN_EPSG && code <= MAX_EPSG) return code;
  throw new InvalidArgumentError(`Give a code from ${MIN_EPSG} to ${MAX_EPSG}, such as EPSG:4326 or EPSG:32633.`);
}
