import { type Command, InvalidArgumentError, Option } from 'commander';
import { TrisplineError } from '../../core/errors.ts';
import { counted } from '../../core/notices.ts';
import { alignedAmong } from '../../core/text.ts';
import { ESTIMATOR_NAMES, type EstimatorName } from '../../derivatives/estimators.ts';
import { DATA_METHODS, ELEMENTS, type Method } from '../../elements/methods.ts';
import type { Mesh } from '../../index.ts';
import { type Candidate, crossValidate, type Score } from '../cross-validate.ts';
import { addFitOptions, type FitOptions, fitPoints } from '../fit.ts';
import { loadPoints } from '../input.ts';
import { examples, parseNumber } from '../options.ts';
import { loadShape, type ShapedPoints } from '../shape.ts';
import type { Terminal } from '../terminal.ts';

interface CompareOptions extends Omit<FitOptions, 'method' | 'derivatives'> {
  readonly method?: Method[];
  readonly derivatives?: EstimatorName[];
  readonly folds: number;
  readonly json?: boolean;
}

const MAX_FOLDS = 1000;

export function compareCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('compare')
    .description('Rank the methods by how well they predict points that are held out of your data.')
    .option('--folds <count>', 'hold out one part in this many, each in turn', parseFolds, 10);
  addFitOptions(command, [
    listOption('--method <names>', 'the methods to rank (default: all)', DATA_METHODS),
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
    .action((input: string, options: CompareOptions) => runCompare(input, options, terminal));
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

function candidatesOf(
  points: ShapedPoints,
  { method: methods = DATA_METHODS, derivatives }: CompareOptions,
): Candidate[] {
  return methods.flatMap((method): Candidate[] => {
    if (ELEMENTS[method].order === 0 || (points.gradients && !derivatives)) return [{ method }];
    return (derivatives ?? ['auto' as const]).map((estimator) => ({ method, derivatives: estimator }));
  });
}

/** Whether a method can serve the options, such as a range or breaklines. The user hears of one that cannot. */
function canFit(points: ShapedPoints, mesh: Mesh, options: FitOptions, terminal: Terminal): boolean {
  if (!options.range && !mesh.triangulation.creases) return true;
  try {
    fitPoints({ ...points, mesh, shape: undefined }, options);
    return true;
  } catch (error) {
    if (!(error instanceof TrisplineError && error.code === 'unsupported')) throw error;
    terminal.notify([{ code: 'skipped-method', count: 1, message: `Left out: ${error.message}` }]);
    return false;
  }
}

function estimatorOf({ method, derivatives }: Candidate): string | null {
  return derivatives ?? (ELEMENTS[method].order === 0 ? null : 'given');
}

function tableOf(scores: readonly Score[]): string {
  const rows = [
    ['Method', 'Derivatives', 'RMS error', 'Mean error', 'Max error', 'RMS / best'],
    ...scores.map((score) => [
      score.method,
      estimatorOf(score) ?? '-',
      ...[score.rms, score.mean, score.max].map((error) =>
        error < 1e-3 || error >= 1e4 ? error.toExponential(3) : error.toPrecision(4),
      ),
      scores[0].rms > 0 ? (score.rms / scores[0].rms).toFixed(2) : '-',
    ]),
  ];
  return rows.map(alignedAmong(rows, 2)).join('');
}

async function runCompare(input: string, options: CompareOptions, terminal: Terminal): Promise<void> {
  const common = { ...options, method: undefined, derivatives: undefined };
  const read = await loadPoints(input, common, terminal);
  if (read.mesh) terminal.say("The input's triangles are set aside, since each fold needs its own.");
  const points = await loadShape(input, { ...read, mesh: undefined }, common, terminal);
  const { mesh, notices } = fitPoints(points, { ...common, method: 'linear' });
  terminal.notify(notices);

  const candidates = candidatesOf(points, options).filter((candidate) =>
    canFit(points, mesh, { ...common, ...candidate }, terminal),
  );
  if (candidates.length === 0)
    throw new TrisplineError(
      'unsupported',
      'None of these methods can serve these options. Name others with --method.',
    );
  const folds = Math.min(options.folds, mesh.dataSites.xy.length / 2);
  const { tested, scores } = crossValidate(
    points,
    mesh,
    candidates,
    { ...common, folds },
    terminal.progress('Comparing'),
  );
  if (tested === 0) {
    throw new TrisplineError(
      'too-few-points',
      'No point lies inside the surface of the others, so none can be tested. Give more points.',
    );
  }
  terminal.say(`Predicted ${counted(tested, 'point')} in ${folds} folds: all that lie inside the surface of the rest.`);
  if (!options.json) return terminal.print(tableOf(scores));
  const ranking = scores.map((score) => ({ ...score, derivatives: estimatorOf(score) }));
  await terminal.printJson({
    input,
    points: points.values.length,
    folds,
    tested,
    backend: 'cpu',
    ranking,
  });
}
