import type { Command } from 'commander';
import { longitudesNear } from '../../core/longitudes.ts';
import { counted } from '../../core/notices.ts';
import { csvRows } from '../../internal.ts';
import { readData } from '../../io/index.ts';
import { type BackendOptions, type BackendSurface, backendOption, withBackend } from '../backend.ts';
import { inputName, readInput, STANDARD_STREAM } from '../files.ts';
import { addFitOptions, type FitOptions, loadSpline } from '../fit.ts';
import { DECIMAL_MARKS, decimalOption, describeColumns, type Inputs, inputFiles } from '../input.ts';
import { examples, numbersIn, usageError } from '../options.ts';
import { checkOutput, outputName, writeOutput } from '../output.ts';
import { Tally } from '../tally.ts';
import type { Terminal } from '../terminal.ts';

interface SampleOptions extends FitOptions, BackendOptions {
  readonly at: string;
  readonly atX?: string;
  readonly atY?: string;
  readonly atDecimal?: keyof typeof DECIMAL_MARKS;
  readonly output?: string;
  readonly gradients?: boolean;
  readonly json?: boolean;
}

const BATCH_POINTS = 2 ** 17;

export function sampleCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('sample')
    .description('Fit a surface, and write its values at given points as CSV.')
    .requiredOption('--at <file>', 'the points, in any input format, or one point as x,y')
    .option('--at-x <column>', 'the column of x in that file')
    .option('--at-y <column>', 'the column of y')
    .addOption(decimalOption('--at-decimal', 'its decimal mark'))
    .option('-o, --output <file>', 'a row for each point, in order, with NaN outside (default: stdout)')
    .option('--gradients', 'add the columns dzdx and dzdy')
    .addOption(backendOption());
  addFitOptions(command)
    .addHelpText(
      'after',
      examples(
        'sample points.csv --at queries.csv -o values.csv',
        'sample terrain.ply --at 120.5,80 --gradients',
        'sample soil.csv --z zinc --at wells.geojson --json',
      ),
    )
    .action((input: Inputs, options: SampleOptions) => runSample(input, options, terminal));
}

async function loadQueries(
  { at, atX, atY, atDecimal, encoding }: SampleOptions,
  terminal: Terminal,
): Promise<Float64Array> {
  const point = numbersIn(at);
  if (point.length === 2) return Float64Array.from(point);
  const choice = {
    x: atX,
    y: atY,
    z: false,
    geographic: false,
    decimal: atDecimal && DECIMAL_MARKS[atDecimal],
    encoding,
  } as const;
  const data = await readInput(at, terminal, (source) => readData(source, choice), 'at');
  terminal.say(
    `Read ${counted(data.xy.length / 2, 'query', 'queries')} from ${inputName(at)}: ${describeColumns(data)}.`,
  );
  terminal.notify(data.notices);
  return data.xy;
}

async function* csvChunks(
  surface: BackendSurface,
  xy: Float64Array,
  hasGradients: boolean,
  tally: Tally,
  terminal: Terminal,
) {
  const report = terminal.progress('Sampling');
  yield hasGradients ? 'x,y,z,dzdx,dzdy\n' : 'x,y,z\n';
  for (let at = 0; at < xy.length; at += 2 * BATCH_POINTS) {
    const batch = xy.subarray(at, at + 2 * BATCH_POINTS);
    const { values, gradients } = await surface.sample(batch, hasGradients);
    tally.add(values);
    yield csvRows(values.length, gradients ? [batch, values, gradients] : [batch, values]);
    report((at + batch.length) / xy.length);
  }
}

async function runSample(input: Inputs, options: SampleOptions, terminal: Terminal): Promise<void> {
  const { at, output, json, gradients: hasGradients = false } = options;
  if ([input].flat().includes(STANDARD_STREAM) && at === STANDARD_STREAM)
    throw usageError('Only one of the input and --at can be stdin.');
  if (output !== undefined) await checkOutput(output, [...inputFiles(input, options), at], json);
  const xy = await loadQueries(options, terminal);
  const { spline, summary, geographic } = await loadSpline(input, options, terminal);

  await withBackend(options, terminal, async (backend) => {
    const uploaded = backend.upload(spline);
    // The output repeats each longitude as it was given.
    const sample: BackendSurface['sample'] = (queries, ...rest) =>
      uploaded.sample(geographic ? longitudesNear(queries, spline.mesh.bounds) : queries, ...rest);
    const surface = { ...uploaded, sample };
    const tally = new Tally();
    let result: object = { output };
    if (json && output === undefined) {
      const { values, gradients } = await surface.sample(xy, hasGradients);
      tally.add(values);
      result = { values: Array.from(values), gradients: gradients && Array.from(gradients) };
    } else {
      const path = output ?? STANDARD_STREAM;
      await writeOutput(path, csvChunks(surface, xy, hasGradients, tally, terminal), terminal);
      terminal.say(`Wrote ${counted(tally.count, 'row')} to ${outputName(path)}: ${tally.describe('z')}.`);
    }
    if (json)
      await terminal.printJson({ ...summary, ...backend.summary, queries: tally.count, ...tally.summary(), ...result });
  });
}
