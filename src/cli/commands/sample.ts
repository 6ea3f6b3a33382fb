import type { Command } from 'commander';
import { longitudesNear } from '../../core/longitudes.ts';
import { counted } from '../../core/notices.ts';
import { csvHeader, csvRows } from '../../internal.ts';
import { readData } from '../../io/index.ts';
import { type BackendOptions, backendOption, type Evaluated, withBackend } from '../backend.ts';
import { describeTallies, loadColumns, summariseTallies } from '../columns.ts';
import { companionsOf, inputName, readInput, STANDARD_STREAM } from '../files.ts';
import { addFitOptions, type FitOptions } from '../fit.ts';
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
        'sample soil.csv --z zinc,lead --at wells.geojson --json',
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
  const data = await readInput(
    at,
    terminal,
    (source) => readData(source, { ...choice, companions: companionsOf(at, terminal) }),
    'at',
  );
  terminal.say(
    `Read ${counted(data.xy.length / 2, 'query', 'queries')} from ${inputName(at)}: ${describeColumns(data)}.`,
  );
  terminal.notify(data.notices);
  return data.xy;
}

/** `evaluate` gives each column's results at some queries. */
async function* csvChunks(
  evaluate: (xy: Float64Array) => Promise<Evaluated[]>,
  xy: Float64Array,
  names: readonly string[],
  terminal: Terminal,
) {
  const report = terminal.progress('Sampling');
  yield csvHeader(['x', 'y', ...names]);
  for (let at = 0; at < xy.length; at += 2 * BATCH_POINTS) {
    const batch = xy.subarray(at, at + 2 * BATCH_POINTS);
    const columns = (await evaluate(batch)).flatMap(({ values, gradients }) =>
      gradients ? [values, gradients] : [values],
    );
    yield csvRows(batch.length / 2, [batch, ...columns]);
    report((at + batch.length) / xy.length);
  }
}

async function runSample(input: Inputs, options: SampleOptions, terminal: Terminal): Promise<void> {
  const { at, output, json, gradients: hasGradients = false } = options;
  if ([input].flat().includes(STANDARD_STREAM) && at === STANDARD_STREAM)
    throw usageError('Only one of the input and --at can be stdin.');
  if (output !== undefined) await checkOutput(output, [...inputFiles(input, options), at], json);
  const xy = await loadQueries(options, terminal);
  const { splines, names, bounds, summary, geographic } = await loadColumns(input, options, terminal);

  await withBackend(options, terminal, async (backend) => {
    const surfaces = splines.map((spline) => backend.upload(spline));
    const tallies = surfaces.map(() => new Tally());
    const evaluate = async (queries: Float64Array) => {
      // The output repeats each longitude as it was given.
      const placed = geographic ? longitudesNear(queries, bounds) : queries;
      const results: Evaluated[] = [];
      for (const [k, surface] of surfaces.entries()) {
        results.push(await surface.sample(placed, hasGradients));
        tallies[k].add(results[k].values);
      }
      return results;
    };
    let listed: object[] = [];
    if (json && output === undefined) {
      listed = (await evaluate(xy)).map(({ values, gradients }) => ({
        values: Array.from(values),
        gradients: gradients && Array.from(gradients),
      }));
    } else {
      const path = output ?? STANDARD_STREAM;
      const header = names.flatMap((name) => (hasGradients ? [name, `d${name}dx`, `d${name}dy`] : name));
      await writeOutput(path, csvChunks(evaluate, xy, header, terminal), terminal);
      terminal.say(
        `Wrote ${counted(xy.length / 2, 'row')} to ${outputName(path)}: ${describeTallies(tallies, names)}.`,
      );
    }
    if (!json) return;
    const result = { queries: xy.length / 2, ...summariseTallies(tallies, names, splines, listed), output };
    await terminal.printJson({ ...summary, ...backend.summary, ...result });
  });
}
