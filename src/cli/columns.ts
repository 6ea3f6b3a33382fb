// `--z u,v`: a surface for each of several columns, which share one reading of the input and one mesh.

import { TrisplineError } from '../core/errors.ts';
import { type Bounds, boundsOf } from '../core/grid.ts';
import type { Spline } from '../index.ts';
import { type Fit, type FitOptions, loadSpline } from './fit.ts';
import type { Inputs } from './input.ts';
import { usageError } from './options.ts';
import { describeSmoothing } from './smooth.ts';
import type { Tally } from './tally.ts';
import type { Terminal } from './terminal.ts';

export interface Columns extends Fit {
  readonly splines: readonly Spline[];
  /** What to call each in an output. A lone column is z. */
  readonly names: readonly string[];
  /** Round all of them, since their gaps may differ. */
  readonly bounds: Bounds;
}

type Layer = NonNullable<Fit['layers']>[number];

export function columnNames(layers: readonly Layer[], options: FitOptions): string[] {
  if (layers.length === 0) return ['z'];
  if (options.dx ?? options.dxx) throw usageError('Derivatives belong to one column. Give --z one, or leave them out.');
  return layers.map(({ column }) => column.name || `column${column.number}`);
}

/** Fits a further column as the first was, and tells what is new. */
export function fitOtherColumn(
  first: Spline,
  { column, values }: Layer,
  name: string,
  options: FitOptions,
  terminal: Terminal,
): Spline {
  const named = (text: string) => `${name}: ${text}`;
  let other: Spline;
  try {
    other = first.withValues(values);
  } catch (error) {
    if (!(error instanceof TrisplineError)) throw error;
    throw new TrisplineError(error.code, named(terminal.word(error)), { cause: error });
  }
  if (other.smoothing) terminal.say(describeSmoothing(other.smoothing, options, column));
  const told = new Set(first.notices.map(({ message }) => message));
  const fresh = other.notices.filter(({ message }) => !told.has(message));
  terminal.notify(
    fresh.map(({ remedy, ...notice }) => ({
      ...notice,
      message: named(notice.message),
      remedy: remedy && { ...remedy, problem: named(remedy.problem) },
    })),
  );
  return other;
}

export async function loadColumns(input: Inputs, options: FitOptions, terminal: Terminal): Promise<Columns> {
  const fit = await loadSpline(input, { ...options, zList: true }, terminal);
  const { spline, layers = [] } = fit;
  const names = columnNames(layers, options);
  if (layers.length === 0) return { ...fit, splines: [spline], names, bounds: spline.mesh.bounds };
  if (layers[0].values.length < fit.summary.points) {
    throw usageError('The heights of breaklines belong to one column. Give --z one, or lines without heights.');
  }
  const splines = layers.map((layer, k) =>
    k === 0 ? spline : fitOtherColumn(spline, layer, names[k], options, terminal),
  );
  return { ...fit, splines, names, bounds: boundsOf(splines.flatMap(({ mesh }) => [...mesh.bounds])) };
}

export function describeTallies(tallies: readonly Tally[], names: readonly string[]): string {
  return tallies.map((tally, i) => tally.describe(names[i])).join('; ');
}

/** For a `--json` result: the first column's figures, and with several, each one's under `bands`. */
export function summariseTallies(
  tallies: readonly Tally[],
  names: readonly string[],
  splines: readonly (Spline | undefined)[],
  extras: readonly object[] = [],
): object {
  const each = tallies.map((tally, i) => ({ ...tally.summary(), smoothing: splines[i]?.smoothing, ...extras[i] }));
  return { ...each[0], bands: each.length > 1 ? each.map((band, i) => ({ name: names[i], ...band })) : undefined };
}
