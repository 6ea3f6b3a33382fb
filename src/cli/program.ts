import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { TrisplineError } from '../core/errors.ts';
import { compareCommand } from './commands/compare.ts';
import { contourCommand } from './commands/contour.ts';
import { fitCommand } from './commands/fit.ts';
import { gridCommand } from './commands/grid.ts';
import { modelCommand } from './commands/model.ts';
import { regionCommand } from './commands/region.ts';
import { renderCommand } from './commands/render.ts';
import { sampleCommand } from './commands/sample.ts';
import { sweepCommand } from './commands/sweep.ts';
import { volumeCommand } from './commands/volume.ts';
import { type Streams, Terminal } from './terminal.ts';

/** Each adds one command to the program, in the order of the help. */
const COMMANDS: readonly ((program: Command, terminal: Terminal) => void)[] = [
  gridCommand,
  sampleCommand,
  compareCommand,
  sweepCommand,
  renderCommand,
  contourCommand,
  volumeCommand,
  modelCommand,
  fitCommand,
  regionCommand,
];

const EXIT = { done: 0, failure: 1, usage: 2, incomplete: 3 };

function createProgram(terminal: Terminal, { stdout, stderr }: Streams): Command {
  const { version } = createRequire(import.meta.url)('../../package.json');
  const program = new Command('trispline')
    .description('Smooth surfaces through scattered points or triangulations.')
    .version(version)
    .exitOverride()
    .hook('preAction', (_, command) => {
      terminal.flags = command.options;
      terminal.threads.limit = command.opts().threads;
    })
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) })
    .showHelpAfterError('Add --help for the options and examples.')
    .addHelpText('after', '\nStart with:\n  trispline grid points.csv -o surface.tif\n  trispline grid --help');
  for (const addCommand of COMMANDS) addCommand(program, terminal);
  return program;
}

function describeFailure(error: unknown, terminal: Terminal): string {
  if (error instanceof TrisplineError) return terminal.word(error);
  if (error instanceof RangeError && /allocation|array (buffer )?length/i.test(error.message)) {
    return 'There is not enough memory. Use fewer points, or a machine with more.';
  }
  return `This is a fault in trispline; please report it.\n${error instanceof Error ? error.stack : error}`;
}

/** Runs the command line and returns its exit status. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  try {
    await createProgram(terminal, streams).parseAsync(args, { from: 'user' });
    return terminal.isIncomplete ? EXIT.incomplete : EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return EXIT.done;
    terminal.say(`error: ${describeFailure(error, terminal)}`);
    return error instanceof TrisplineError && error.code === 'invalid-argument' ? EXIT.usage : EXIT.failure;
  } finally {
    terminal.clearProgress();
    await terminal.threads.stop();
  }
}
