// A spline file in place of points. It is already fitted, so options for reading and fitting cannot be honoured.
import type { Command } from 'commander';
import { usageError } from './options.ts';

export interface SavedOptions {
  /** The options for reading and fitting that the user typed. */
  readonly fitFlags?: readonly string[];
}

/** Records which of the options that are added to the command from now on were typed. */
export function trackFitFlags(command: Command): Command {
  const first = command.options.length;
  return command.hook('preAction', () => {
    const typed = command.options.slice(first).filter((option) => {
      return command.getOptionValueSource(option.attributeName()) === 'cli';
    });
    // The encoding also serves a command's other files.
    const flags = typed.map(({ long }) => long).filter((flag) => flag !== '--encoding');
    command.setOptionValue('fitFlags', flags);
  });
}

export function refuseFitFlags({ fitFlags = [] }: SavedOptions): void {
  if (fitFlags.length === 0) return;
  throw usageError(`${fitFlags.join(' and ')} cannot change a saved spline. Give its points to trispline fit again.`);
}
