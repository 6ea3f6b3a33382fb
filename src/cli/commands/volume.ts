import { extname } from 'node:path';
import type { Command } from 'commander';
import { findResults } from '../../core/companion-names.ts';
import { horizontalOf } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { fitsDegrees } from '../../core/longitudes.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { toDigits } from '../../core/numbers.ts';
import { type Volumes, volumes } from '../../index.ts';
import { checkBeside } from '../../internal.ts';
import { readShapes } from '../../io/index.ts';
import { checkCrs, crsOption, loadSplineIn, outputSystem } from '../crs.ts';
import { companionsOf, inputName, readInput, STANDARD_STREAM } from '../files.ts';
import { addFitOptions, type Fit, type FitOptions, fitLoaded } from '../fit.ts';
import { type Inputs, loadPoints } from '../input.ts';
import { examples, numbersIn, usageError } from '../options.ts';
import { parseStep } from '../parts.ts';
import { asksToSmooth } from '../smooth.ts';
import type { Terminal } from '../terminal.ts';

interface VolumeCommandOptions extends FitOptions {
  readonly base: string;
  readonly baseX?: string;
  readonly baseY?: string;
  readonly baseZ?: string;
  readonly baseLayer?: string;
  readonly baseSheet?: string;
  readonly baseStep?: FitOptions['step'];
  readonly baseBreaklines?: string;
  readonly within?: string;
  readonly withinLayer?: string;
  readonly crs?: number;
  readonly json?: boolean;
}

/** What describes the input alone, even if the base is a file of the same kind. */
const INPUT_ONLY = ['values', 'function', 'triangles', 'breaklinesLayer', 'dx', 'dy', 'dxx', 'dxy', 'dyy', 'fitFlags'];
/** With less of the ground in common, the result may be taken for more than it is. */
const NEARLY_ALL = 0.95;

export function volumeCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('volume')
    .description('Fit a surface, and measure cut and fill against a level or a second surface.')
    .requiredOption('--base <level|file>', 'a height, or the surface to measure from, in any input format')
    .option('--base-x <column>', "the base's column of x (default: as --x, in a file of the input's kind)")
    .option('--base-y <column>', 'its column of y')
    .option('--base-z <column>', 'its column of values')
    .option('--base-layer <name>', 'its layer or surface, in a file that has several')
    .option('--base-sheet <name>', 'its sheet, in a workbook')
    .option('--base-step <number>', "its time step, from 1, or last (default: the mesh's own heights)", parseStep)
    .option('--base-breaklines <file>', 'its own breaklines')
    .option('--within <file>', 'measure only within these polygons')
    .option('--within-layer <name>', 'their layer, in a file that has several')
    .addOption(crsOption());
  addFitOptions(command)
    .addHelpText(
      'after',
      examples(
        'volume after.csv --base before.csv',
        'volume ground.csv --base 120 --within pad.geojson',
        'volume depths.xyz --base=-10 --json',
      ),
    )
    .action((input: Inputs, options: VolumeCommandOptions) => runVolume(input, options, terminal));
}

/** A file of the input's kind is read and fitted as the input is. Another kind takes only the manner of fitting. */
function baseOptions(input: Inputs, top: Fit, options: VolumeCommandOptions): FitOptions {
  const { base, method, duplicates, missing, geographic, crs, baseStep: step } = options;
  const inputs = [input].flat();
  const isAlike = extname(inputs[0]).toLowerCase() === extname(base).toLowerCase();
  const shared: FitOptions = isAlike
    ? Object.fromEntries(Object.entries(options).filter(([name]) => !INPUT_ONLY.includes(name)))
    : { method, duplicates, missing, geographic };
  const { baseX: x = shared.x, baseY: y = shared.y, baseZ: z = shared.z, baseBreaklines: breaklines } = options;
  const { baseLayer: layer = shared.layer, baseSheet: sheet = shared.sheet } = options;
  const results =
    step !== undefined && inputs.includes(base) ? (options.results ?? findResults(inputs)?.results) : undefined;
  const beside = top.geographic || top.spline.mesh.isGeographic ? top.spline.mesh.bounds : undefined;
  return { ...shared, x, y, z, breaklines, crs, layer, sheet, step, results, beside };
}

async function fitBase(input: Inputs, top: Fit, options: VolumeCommandOptions, terminal: Terminal): Promise<Fit> {
  const { base, smooth = true, robust } = options;
  const own = baseOptions(input, top, options);
  const read = (noise?: string) => loadPoints(base, { ...own, noise }, terminal);
  const points = await read(own.noiseColumn).catch((error) => {
    if (error?.cause?.remedy?.option !== 'noise' || base === STANDARD_STREAM) throw error;
    return read();
  });
  // Another kind of file with its own triangles is a design, not a survey.
  const isSmoothed = asksToSmooth(own) || (asksToSmooth(options) && !points.mesh);
  const smoothing = isSmoothed && { smooth, robust, noiseColumn: points.noise && own.noiseColumn };
  const fit = await fitLoaded(base, points, { ...own, ...smoothing }, terminal);
  checkCrs(options.crs, fit.spline.mesh.bounds);
  return { ...fit, ...outputSystem(fit, options.crs) };
}

async function loadBase(input: Inputs, top: Fit, options: VolumeCommandOptions, terminal: Terminal): Promise<Fit> {
  const { base } = options;
  const fit = await fitBase(input, top, options, terminal).catch((error) => {
    // Advice on the base's columns must name the base's flags.
    if (error instanceof TrisplineError)
      error.message = error.message.replaceAll(/ --([xyz]|layer|sheet|step)\b/g, ' --base-$1');
    throw error;
  });
  if (top.epsg && fit.epsg && horizontalOf(top.epsg) !== horizontalOf(fit.epsg)) {
    const message = `${inputName(base)} is in EPSG:${fit.epsg}, but the input is in EPSG:${top.epsg}. Reproject one of them.`;
    throw new TrisplineError('invalid-file', message);
  }
  return fit;
}

async function loadWithin(
  path: string,
  layer: string | undefined,
  { spline, ...system }: Fit,
  terminal: Terminal,
): Promise<Float64Array[]> {
  const choice = { layer, companions: companionsOf(path, terminal) };
  const shapes = await readInput(path, terminal, (source) => readShapes(source, choice), 'within');
  terminal.say(`Read ${counted(shapes.polygons.length + shapes.lines.length, 'outline')} from ${inputName(path)}.`);
  terminal.notify(checkBeside(shapes, inputName(path), { ...system, xy: spline.mesh.xy }));
  return [...shapes.polygons.flat(), ...shapes.lines];
}

const percent = (share: number) => `${share < 0.9995 ? toDigits(100 * share, 3) : 100}%`;

function describeShares({ spline, base, within }: Volumes['shares']): string {
  const parts = [
    [spline, 'the input'],
    [base, 'the base'],
    [within, 'the outline'],
  ] as const;
  return parts.flatMap(([share, name]) => (share === undefined ? [] : `${percent(share)} of ${name}`)).join(', ');
}

function noticesOf({ shares }: Volumes, fits: readonly Fit[], geographic: boolean): Notice[] {
  const isNamed = fits.some(({ epsg, geoKeys }) => epsg !== undefined || geoKeys !== undefined);
  const messages = {
    'metres-assumed': geographic && 'x and y are in degrees, so the values were taken to be in metres.',
    'one-unit-assumed':
      !geographic &&
      !isNamed &&
      fitsDegrees(fits[0].spline.mesh.bounds) &&
      'x, y and z were taken to have one unit. If x and y are longitude and latitude, pass --crs EPSG:4326.',
    'partial-overlap':
      (shares.within ?? shares.spline) < NEARLY_ALL &&
      `Only the shared ground was measured: ${describeShares(shares)}.`,
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, count: 1, message }] : []));
}

/** A level is a height to grade the input to. A second surface is the ground before the work, so the words swap. */
function tableOf(result: Volumes, level: number | undefined, geographic: boolean): string {
  const figure = (value: number) => value.toLocaleString('en-US', { maximumSignificantDigits: 7 });
  const [above, below] =
    level === undefined
      ? ['Fill (above the base)', 'Cut (below the base)']
      : [`Cut (above ${level})`, `Fill (below ${level})`];
  const rows = [
    ['', geographic ? 'Volume, m³' : 'Volume', geographic ? 'Area, m²' : 'Area'],
    [above, figure(result.above), figure(result.areaAbove)],
    [below, figure(result.below), figure(result.areaBelow)],
    ['Net (above less below)', figure(result.net), figure(result.area)],
  ];
  const widths = [0, 1, 2].map((k) => Math.max(...rows.map((row) => row[k].length)));
  const lines = rows.map((row) => row.map((cell, k) => (k ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))));
  return `${lines.map((cells) => cells.join('  ')).join('\n')}\nThe area is ${describeShares(result.shares)}.\n`;
}

async function runVolume(input: Inputs, options: VolumeCommandOptions, terminal: Terminal): Promise<void> {
  if ([input, options.base, options.within].flat().filter((path) => path === STANDARD_STREAM).length > 1) {
    throw usageError('Only one file can be stdin.');
  }
  const levels = numbersIn(options.base);
  if (levels.length > 1) throw usageError('--base takes one level, with a decimal point, or a file.');
  const level = levels.at(0);
  const top = await loadSplineIn(input, options, terminal);
  const base = level ?? (await loadBase(input, top, options, terminal));
  const fits = typeof base === 'number' ? [top] : [top, base];
  const within =
    options.within === undefined ? undefined : await loadWithin(options.within, options.withinLayer, top, terminal);
  const geographic = fits.some((fit) => fit.geographic || fit.spline.mesh.isGeographic);
  terminal.status('Measuring…');
  const result = volumes(top.spline, typeof base === 'number' ? base : base.spline, { within, geographic });
  if (result.area === 0) {
    const spans = fits.map(({ spline }, i) => `${i ? 'the base' : 'The input'} spans ${spline.mesh.bounds.join(',')}`);
    const [own, other = own] = fits.map(({ spline }) => spline.mesh.bounds);
    const isTurned = geographic && Math.abs(own[0] - other[0]) > 180;
    const advice = isTurned
      ? "If they are one place, give the base's points, since a saved spline keeps its longitudes."
      : "Check the files' axes and units.";
    const message = `There is no shared ground${within ? ' within the outline' : ''}. ${spans.join(', and ')}. ${advice}`;
    throw new TrisplineError('invalid-file', message);
  }
  terminal.notify(noticesOf(result, fits, geographic));
  if (!options.json) return terminal.print(tableOf(result, level, geographic));
  await terminal.printJson({ ...top.summary, backend: 'cpu', base: level ?? options.base, geographic, ...result });
}
