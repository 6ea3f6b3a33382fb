import { type Command, Option } from 'commander';
import { type CoordinateSystem, systemOf } from '../core/crs.ts';
import { TrisplineError } from '../core/errors.ts';
import { counted } from '../core/notices.ts';
import { approximate, type InterpolateOptions, interpolate, type Mesh, type Spline, triangulate } from '../index.ts';
import {
  DATA_METHODS,
  DUPLICATE_RULES,
  ESTIMATOR_NAMES,
  MISSING_RULES,
  noisyNotices,
  sliverNotices,
} from '../internal.ts';
import type { Pool } from '../parallel/index.ts';
import { addInputOptions, type InputOptions, type Inputs, loadPoints, type Points } from './input.ts';
import { jsonOption } from './options.ts';
import { refuseFitFlags, type SavedOptions, trackFitFlags } from './saved.ts';
import { addShapeOptions, loadShape, type ShapedPoints, type ShapeOptions } from './shape.ts';
import {
  addSmoothOptions,
  asksToSmooth,
  describeSmoothing,
  RIVALS,
  type SmoothOptions,
  smoothingOf,
  withRivals,
} from './smooth.ts';
import type { Terminal } from './terminal.ts';
import { threadsOption } from './threads.ts';

export type FitOptions = InputOptions &
  SavedOptions &
  ShapeOptions &
  SmoothOptions &
  Omit<InterpolateOptions, keyof ShapeOptions>;

/** A spline with what a command reports about its source. */
export interface Fit extends CoordinateSystem {
  readonly spline: Spline;
  /** The name of the values' column, if it has one. */
  readonly valueName?: string;
  /** The names of the columns of x and y, where they have them. */
  readonly axisNames?: readonly (string | undefined)[];
  /** The start of a `--json` result. */
  readonly summary: { readonly points: number; readonly [member: string]: unknown };
  /** Each column's values, if `--z` named several. The spline is that of the first. */
  readonly layers?: ShapedPoints['layers'];
}

const LONG_FIT_POINTS = 100_000;

function methodOptions(): [method: Option, derivatives: Option] {
  return [
    new Option('--method <name>', 'the element on each triangle').choices(DATA_METHODS).default('clough-tocher'),
    new Option('--derivatives <name>', 'estimate derivatives this way, even if the input has its own').choices(
      ESTIMATOR_NAMES,
    ),
  ];
}

/** Ends a command's own options with `--threads`, `--json` and `--help`, then adds `<input>` and how to read and fit it. */
export function addFitOptions(command: Command, [method, derivatives] = methodOptions()): Command {
  command.addOption(threadsOption()).addOption(jsonOption()).helpOption('-h, --help');
  addInputOptions(trackFitFlags(command))
    .optionsGroup('Surface:')
    .addOption(method)
    .addOption(derivatives)
    .addOption(new Option('--duplicates <rule>', 'what a repeated site takes').choices(DUPLICATE_RULES).default('mean'))
    .addOption(
      new Option('--missing <rule>', 'what becomes of a point with no value').choices(MISSING_RULES).default('drop'),
    );
  // A command that takes several methods smooths beside them.
  return addShapeOptions(addSmoothOptions(command, method.argChoices ? RIVALS : []));
}

/** What the library is to fit: the file's mesh, a shaped one, or the bare points. */
export async function meshOrXyOf(
  points: ShapedPoints,
  { missing }: Pick<FitOptions, 'missing'>,
  pool?: Pool,
): Promise<Mesh | Float64Array> {
  const unplaced = points.notices.find(({ code }) => code === 'unplaced-rows');
  if (unplaced && missing === 'error') {
    throw new TrisplineError(
      'not-finite',
      `There is no x or y in ${counted(unplaced.count, 'row')}. Mend the file, or pass --missing drop.`,
    );
  }
  return points.mesh ?? (points.shape ? (pool ?? { triangulate }).triangulate(points.xy, points.shape) : points.xy);
}

async function fitPoints(points: ShapedPoints, options: FitOptions, terminal: Terminal): Promise<Spline> {
  const { values, gradients, hessians } = points;
  const { method, derivatives, duplicates, missing, range, outside } = options;
  if (asksToSmooth(options)) {
    const settings = {
      ...smoothingOf(points, options),
      missing,
      range,
      outside,
      onProgress: terminal.progress('Smoothing'),
    };
    return approximate(await meshOrXyOf(points, options), values, settings);
  }
  const data = derivatives ? values : { values, gradients, hessians };
  const pool = await terminal.threads.for('points', values.length);
  if (pool) setImmediate(() => terminal.threads.whileFitting?.());
  return (pool ?? { interpolate }).interpolate(await meshOrXyOf(points, options, pool), data, {
    method,
    derivatives,
    duplicates,
    missing,
    range,
    outside,
  });
}

/** Reads the input and fits it, unless it is a spline file, and tells what was chosen, merged or dropped. */
export async function loadSpline(input: Inputs, options: FitOptions, terminal: Terminal): Promise<Fit> {
  const loaded = await loadPoints(input, { ...options, noise: options.noiseColumn }, terminal);
  return fitLoaded(input, loaded, options, terminal);
}

/** The part of `loadSpline` that follows reading. */
export async function fitLoaded(input: Inputs, loaded: Points, options: FitOptions, terminal: Terminal): Promise<Fit> {
  if (loaded.spline) {
    refuseFitFlags(options);
    const { spline, values } = loaded;
    return {
      spline,
      ...systemOf(loaded),
      summary: { input, points: values.length, method: spline.method, smoothing: spline.smoothing },
    };
  }
  const points = await loadShape(input, loaded, options, terminal);
  const count = points.values.length;
  if (count >= LONG_FIT_POINTS) terminal.status(`Fitting ${counted(count, 'point')}…`);
  const spline = await fitPoints(points, options, terminal);
  const { smoothing } = spline;
  if (smoothing) terminal.say(describeSmoothing(smoothing, options, points.layers?.[0]?.column));
  if (smoothing && points.gradients && !options.function) {
    const message = 'Set aside the derivatives of the input, since smoothing takes values alone.';
    terminal.notify([{ code: 'unused-columns', count: points.hessians ? 5 : 2, message }]);
  }
  terminal.notify([...spline.notices, ...(points.mesh && !smoothing ? sliverNotices(points.mesh) : [])]);
  if (!points.gradients) terminal.notify(noisyNotices(spline.fit).map((notice) => withRivals(notice, options)));
  const columns = Object.fromEntries(
    Object.entries(points.used).map(([role, { number, name }]) => [role, { number, name }]),
  );
  return {
    spline,
    ...systemOf(points),
    valueName: points.used.z?.name,
    axisNames: [points.used.x?.name, points.used.y?.name],
    layers: points.layers,
    summary: { input, points: count, columns, method: spline.method, smoothing },
  };
}
