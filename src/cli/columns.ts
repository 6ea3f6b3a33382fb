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

export async function loadColumns(input: Inputs, options: FitOptions, terminal: Terminal): Promise<Columns> {
  const fit = await loadSpline(input, { ...options, zList: true }, terminal);
  const { spline, layers = [] } = fit;
  if (layers.length === 0) return { ...fit, splines: [spline], names: ['z'], bounds: spline.mesh.bounds };
  if (options.dx ?? options.dxx) throw usageError('Derivatives belong to one column. Give --z one, or leave them out.');
  if (layers[0].values.length < fit.summary.points) {
    throw usageError('The heights of breaklines belong to one column. Give --z one, or lines without heights.');
  }
  const names = layers.map(({ column }) => column.name || `column${column.number}`);
  const told = new Set(spline.notices.map(({ message }) => message));
  const others = layers.slice(1).map(({ column, values }, i) => {
    const named = (text: string) => `${names[i + 1]}: ${text}`;
    let other: Spline;
    try {
      other = spline.withValues(values);
    } catch (error) {
      if (!(error instanceof TrisplineError)) throw error;
      throw new TrisplineError(error.code, named(terminal.word(error)), { cause: error });
    }
    if (other.smoothing) terminal.say(describeSmoothing(other.smoothing, options, column));
    const fresh = other.notices.filter(({ message }) => !told.has(message));
    terminal.notify(
      fresh.map(({ remedy, ...notice }) => ({
        ...notice,
        message: named(notice.message),
        remedy: remedy && { ...remedy, problem: named(remedy.problem) },
      })),
    );
    return other;
  });
  const splines = [spline, ...others];
  return { ...fit, splines, names, bounds: boundsOf(splines.flatMap(({ mesh }) => [...mesh.bounds])) };
}

export function describeTallies(tallies: readonly Tally[], names: readonly string[]): string {
  return tallies.map((tally, i) => tally.describe(names[i])).join('; ');
}

/** For a `--json` result: the first column's figures, and with several, each one's under `bands`. */
export function summariseTallies(
  tallies: readonly Tally[],
  names: readonly string[],
  splines: readonly Spline[],
  extras: readonly object[] = [],
): object {
  const each = tallies.map((tally, i) => ({ ...tally.summary(), smoothing: splines[i].smoothing, ...extras[i] }));
  return { ...each[0], bands: each.length > 1 ? each.map((band, i) => ({ name: names[i], ...band })) : undefined };
}
