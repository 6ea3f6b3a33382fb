import { type Command, InvalidArgumentError, Option } from 'commander';
import { counted } from '../../core/notices.ts';
import { alignedAmong } from '../../core/text.ts';
import { type CrossValidateOptions, type CrossValidation, crossValidate } from '../../index.ts';
import { ESTIMATOR_NAMES, MAX_FOLDS, RANKED_METHODS } from '../../internal.ts';
import { addFitOptions, type FitOptions, meshOrXyOf } from '../fit.ts';
import { type Inputs, loadPoints } from '../input.ts';
import { examples, parseNumber, usageError } from '../options.ts';
import { loadShape } from '../shape.ts';
import { asksToSmooth, smoothingOf } from '../smooth.ts';
import type { Terminal } from '../terminal.ts';

interface CompareOptions extends Omit<FitOptions, 'method' | 'derivatives'> {
  readonly method?: CrossValidateOptions['methods'];
  readonly derivatives?: CrossValidateOptions['derivatives'];
  readonly folds: number;
  readonly json?: boolean;
}

export function compareCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('compare')
    .description('Rank the methods by how well they predict points that are held out of your data.')
    .option('--folds <count>', 'hold out one part in this many, each in turn', parseFolds, 10);
  addFitOptions(command, [
    listOption('--method <names>', 'the methods to rank (default: all)', RANKED_METHODS),
    listOption(
      '--derivatives <names>',
      "the estimators to try (default: the input's own derivatives, or auto)",
      ESTIMATOR_NAMES,
    ),
  ])
    .addHelpText(
      'after',
      examples(
        'compare points.csv',
        'compare soil.csv --z zinc --derivatives all',
        'compare points.csv --method linear,argyris --folds 5 --json',
      ),
    )
    .action((input: Inputs, options: CompareOptions) => runCompare(input, options, terminal));
}

function parseFolds(text: string): number {
  const folds = parseNumber(text);
  if (Number.isInteger(folds) && folds >= 2 && folds <= MAX_FOLDS) return folds;
  throw new InvalidArgumentError(`Give a whole number from 2 to ${MAX_FOLDS}.`);
}

function listOption(flags: string, description: string, choices: readonly string[]): Option {
  const advice = `all, or some of ${choices.join(', ')}, parted by commas`;
  return new Option(flags, `${description}: ${advice}`).argParser((text, earlier: string[] = []) => {
    const names = text === 'all' ? choices : text.split(',').map((name) => name.trim());
    if (names.every((name) => choices.includes(name))) return [...new Set([...earlier, ...names])];
    throw new InvalidArgumentError(`Give ${advice}.`);
  });
}

function tableOf(scores: CrossValidation['ranking']): string {
  const rows = [
    ['Method', 'Derivatives', 'RMS error', 'Mean error', 'Max error', 'RMS / best'],
    ...scores.map((score) => [
      score.method,
      score.derivatives ?? '-',
      ...[score.rms, score.mean, score.max].map((error) =>
        error < 1e-3 || error >= 1e4 ? error.toExponential(3) : error.toPrecision(4),
      ),
      scores[0].rms > 0 ? (score.rms / scores[0].rms).toFixed(2) : '-',
    ]),
  ];
  return rows.map(alignedAmong(rows, 2)).join('');
}

async function runCompare(input: Inputs, options: CompareOptions, terminal: Terminal): Promise<void> {
  const read = await loadPoints(input, { ...options, noise: options.noiseColumn }, terminal);
  if (read.spline?.smoothing)
    throw usageError('A smoothed spline does not hold its measurements, so none can be held out. Give the points.');
  if (read.mesh) terminal.say("The input's triangles are set aside, since each fold needs its own.");
  const points = await loadShape(input, { ...read, mesh: undefined }, options, terminal);
  const { values, gradients, hessians } = points;
  const { method, derivatives, duplicates, missing, range } = options;
  const { ranking, folds, tested, notices } = crossValidate(
    await meshOrXyOf(points, options),
    { values, gradients, hessians },
    {
      methods: method && asksToSmooth(options) ? [...method, 'smooth'] : method,
      ...smoothingOf(points, options),
      derivatives,
      folds: options.folds,
      duplicates,
      missing,
      range,
      onProgress: terminal.progress('Comparing'),
    },
  );
  terminal.notify(notices);
  terminal.say(`Predicted ${counted(tested, 'point')} in ${folds} folds: all that lie inside the surface of the rest.`);
  if (!options.json) return terminal.print(tableOf(ranking));
  await terminal.printJson({ input, points: values.length, folds, tested, backend: 'cpu', ranking });
}
