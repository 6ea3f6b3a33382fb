import type { Command } from 'commander';
import { counted } from '../../core/notices.ts';
import { splineChunks } from '../../internal.ts';
import { crsOption, loadSplineIn } from '../crs.ts';
import { addFitOptions, type FitOptions } from '../fit.ts';
import { type Inputs, inputFiles } from '../input.ts';
import { examples } from '../options.ts';
import { checkOutput, outputName, refuseTerminal, writeOutput } from '../output.ts';
import type { Terminal } from '../terminal.ts';

interface FitCommandOptions extends FitOptions {
  readonly output: string;
  readonly crs?: number;
  readonly json?: boolean;
}

export function fitCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('fit')
    .description('Fit a surface, and save it for other commands to open in place of the points.')
    .requiredOption('-o, --output <file>', 'the spline file, by custom named .tspl; - for stdout')
    .addOption(crsOption());
  addFitOptions(command)
    .addHelpText(
      'after',
      examples(
        'fit survey.csv -o ground.tspl --method powell-sabin --crs EPSG:32633',
        'grid ground.tspl -o ground.tif --cell 0.5',
      ),
    )
    .action((input: Inputs, options: FitCommandOptions) => runFit(input, options, terminal));
}

async function runFit(input: Inputs, options: FitCommandOptions, terminal: Terminal): Promise<void> {
  const { output } = options;
  refuseTerminal(output, terminal);
  await checkOutput(output, inputFiles(input, options), options.json);
  const { spline, summary, ...system } = await loadSplineIn(input, options, terminal);
  let bytes = 0;
  function* chunks() {
    for (const chunk of splineChunks(spline, system)) {
      bytes += chunk.length;
      yield chunk;
    }
  }
  terminal.status('Saving…');
  await writeOutput(output, chunks(), terminal);
  const triangles = spline.mesh.triangles.length / 3;
  const what = `a ${spline.method} spline of ${counted(triangles, 'triangle')}`;
  terminal.say(`Wrote ${what} to ${outputName(output)}: ${counted(bytes, 'byte')}.`);
  if (options.json)
    await terminal.printJson({ ...summary, backend: 'cpu', output, triangles, bytes, epsg: system.epsg });
}
