// `--margin`, and the options whose effect is not local, which a part cannot reproduce.
import { type Command, Option } from 'commander';
import { toDigits } from '../../core/numbers.ts';
import type { FitOptions } from '../fit.ts';
import { parsePositive, usageError } from '../options.ts';
import { asksToSmooth } from '../smooth.ts';

export interface MarginOptions {
  readonly margin?: number;
  readonly unsure?: 'gap' | 'keep';
}

const LOCAL_METHODS = ['linear', 'clough-tocher', 'powell-sabin', 'powell-sabin-12', 'goodman-said'];

export function addMarginOptions(command: Command): Command {
  const unsure = 'a node that the margin leaves in doubt: a gap and exit status 3 (default), or its value in this part';
  return command
    .option(
      '--margin <distance>',
      'keep only the points this near to the nodes; needs --max-edge and --bounds',
      parsePositive,
    )
    .addOption(new Option('--unsure <rule>', unsure).choices(['gap', 'keep']));
}

export function refusal(what: string, reason: string): Error {
  return usageError(`--margin cannot go with ${what}: ${reason}.`);
}

/** Returns the longest edge. */
export function checkMarginOptions(options: FitOptions & { margin: number; quantity: string }): number {
  const { margin, maxEdge, method = 'clough-tocher', quantity } = options;
  if (typeof maxEdge !== 'number') {
    throw usageError('--margin needs a length for --max-edge, so that no triangle reaches far beyond a part.');
  }
  if (margin < maxEdge)
    throw usageError(`--margin must be at least --max-edge, ${maxEdge}. Try ${toDigits(10 * maxEdge, 12)}.`);
  const [units, lines] = ['its units follow the extent of all the points', 'a line changes the triangles all along it'];
  const refused: [isAsked: unknown, what: string, reason: string][] = [
    [asksToSmooth(options), 'smoothing', 'it is chosen for all the points together'],
    [!LOCAL_METHODS.includes(method), `--method ${method}`, 'a quintic corrects the worst overshoots of the whole'],
    [options.derivatives === 'minimum-energy', '--derivatives minimum-energy', 'every point bears on every slope'],
    [method === 'linear' && quantity !== 'value', `--method linear for ${quantity}`, 'a node on an edge has two'],
    [options.outside === 'nearest', '--outside nearest', 'the nearest boundary may be at any distance'],
    [options.geographic, '--geographic', `${units}. Project them first`],
    [options.rescale, '--rescale', units],
    [options.boundary, '--boundary', `${lines}. Clip the joined grid instead`],
    [options.holes, '--holes', `${lines}. Clip the joined grid instead`],
    [options.breaklines, '--breaklines', lines],
    [options.triangles, '--triangles', 'they number all the points'],
    [options.values, '--values', 'it has a row for every point'],
  ];
  for (const [isAsked, what, reason] of refused) if (isAsked) throw refusal(what, reason);
  return maxEdge;
}
