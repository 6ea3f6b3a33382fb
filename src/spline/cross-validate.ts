// k-fold cross-validation: each way of fitting predicts points that it was not given.
import { checkCallback, checkChoice, checkOptionNames, checkWhole, demand, isArrayLike } from '../core/arguments.ts';
import { errorWithRemedy, TrisplineError } from '../core/errors.ts';
import type { Notice } from '../core/notices.ts';
import { ESTIMATOR_NAMES, type EstimatorName } from '../derivatives/estimators.ts';
import { DATA_METHODS, ELEMENTS, type Method } from '../elements/methods.ts';
import { asDoubles, type PointData } from '../fit/data.ts';
import type { InterpolateOptions } from '../fit/description.ts';
import type { ApproximateOptions } from '../fit/smoothing/options.ts';
import { buildMesh } from '../mesh/build/build-mesh.ts';
import { Mesh } from '../mesh/mesh.ts';
import { PLAIN } from '../mesh/shape.ts';
import { NONE } from '../mesh/triangulation.ts';
import { approximate } from './approximate.ts';
import { interpolate } from './interpolate.ts';
import type { Spline } from './spline.ts';

type Rules = Pick<InterpolateOptions, 'duplicates' | 'missing' | 'range'> &
  Pick<ApproximateOptions, 'noise' | 'robust'>;

export interface CrossValidateOptions extends Rules {
  /** The methods to rank. By default all that need only data at points, and `'smooth'`, which is `approximate`. */
  readonly methods?: readonly (Method | 'smooth')[];
  /** The estimators to try with each method. By default the data's own derivatives, or else `'auto'`. */
  readonly derivatives?: readonly EstimatorName[];
  /** How many parts the sites are dealt into, from 2 to 1000. Default 10. */
  readonly folds?: number;
  /** Called after each fit, with the share of the work that is done. */
  readonly onProgress?: (share: number) => void;
}

/** One way of fitting, and the sizes of its errors at the points that were held out. */
export interface CrossValidationScore {
  readonly method: Method | 'smooth';
  /** The estimator; `'given'` for the data's own derivatives; null if the method reads none. */
  readonly derivatives: EstimatorName | 'given' | null;
  readonly rms: number;
  readonly mean: number;
  readonly max: number;
}

export interface CrossValidation {
  /** Least `rms` first. */
  readonly ranking: readonly CrossValidationScore[];
  /** Fewer than were asked for, if there are fewer sites. */
  readonly folds: number;
  /** How many points were predicted. One that lies outside the surface of the others is not. */
  readonly tested: number;
  readonly notices: readonly Notice[];
}

type Candidate = Pick<CrossValidationScore, 'method' | 'derivatives'>;
type Columns = Exclude<PointData, ArrayLike<number>>;

export const MAX_FOLDS = 1000;
export const RANKED_METHODS = /* @__PURE__ */ (DATA_METHODS as Candidate['method'][]).concat('smooth');
const LINEAR: Candidate = { method: 'linear', derivatives: null };

/** Ranks ways of fitting by how well they predict points that are held out of the data. */
export function crossValidate(
  meshOrXy: Mesh | ArrayLike<number>,
  data: PointData,
  options: CrossValidateOptions = {},
): CrossValidation {
  checkOptionNames(options, [
    'methods',
    'derivatives',
    'folds',
    'duplicates',
    'missing',
    'range',
    'noise',
    'robust',
    'onProgress',
  ]);
  const { duplicates, missing, range, noise, robust, onProgress } = options;
  const rules = { duplicates, missing, range, noise, robust };
  const wantedFolds = checkWhole('folds', options.folds ?? 10, 2, MAX_FOLDS);
  checkCallback('onProgress', onProgress);
  const columns = isArrayLike(data) ? { values: data } : data;
  const wanted = candidatesOf(options, Boolean(columns?.gradients));

  const { points, notices: setAside } = withoutOwnTriangles(meshOrXy);
  const whole = splineOf(points, columns, LINEAR, rules);
  const { candidates, notices: skipped } = usable(wanted, whole.mesh, columns, rules);
  const { xy, vertexOfPoint } = whole.mesh.dataSites;
  const folds = Math.min(wantedFolds, xy.length / 2);
  // Sites run along a space-filling curve, so dealing them out spreads each fold evenly. Repeated points share a site.
  const foldOfPoint = vertexOfPoint.map((site) => (site === NONE ? NONE : site % folds));

  const values = asDoubles(columns.values);
  const sums = candidates.map(() => ({ squares: 0, sizes: 0, max: 0 }));
  const dropping = { ...rules, missing: 'drop' } as const;
  let tested = 0;
  for (let fold = 0; fold < folds; fold++) {
    const rest = { ...columns, values: values.map((value, p) => (foldOfPoint[p] === fold ? Number.NaN : value)) };
    const mesh = foldOfPoint.includes(fold) ? meshOf(points, rest, dropping) : undefined;
    if (!mesh) continue;
    const held = Uint32Array.from(values.keys()).filter(
      (p) =>
        foldOfPoint[p] === fold &&
        Number.isFinite(values[p]) &&
        mesh.locate(mesh.xy[2 * p], mesh.xy[2 * p + 1]).kind !== 'outside',
    );
    const queries = new Float64Array(2 * held.length).map((_, i) => mesh.xy[2 * held[i >> 1] + (i & 1)]);
    tested += held.length;
    candidates.forEach((candidate, c) => {
      const predicted = splineOf(mesh, rest, candidate, dropping).sample(queries);
      for (let i = 0; i < held.length; i++) {
        const error = Math.abs(predicted[i] - values[held[i]]);
        sums[c].squares += error * error;
        sums[c].sizes += error;
        sums[c].max = Math.max(sums[c].max, error);
      }
      onProgress?.((fold + (c + 1) / candidates.length) / folds);
    });
  }
  if (tested === 0) {
    const message = 'No point lies inside the surface of the others, so none can be tested. Give more points.';
    throw new TrisplineError('too-few-points', message);
  }
  const ranking = sums
    .map(({ squares, sizes, max }, c) => ({
      ...candidates[c],
      rms: Math.sqrt(squares / tested),
      mean: sizes / tested,
      max,
    }))
    .sort((a, b) => a.rms - b.rms);
  return { ranking, folds, tested, notices: [...setAside, ...whole.notices, ...skipped] };
}

function distinctChoices<Choice extends string>(name: string, list: readonly Choice[], choices: readonly Choice[]) {
  demand(name, list, Array.isArray(list) && list.length > 0, 'an array of one or more names');
  return [...new Set(list)].map((choice) => checkChoice(`Each of ${name}`, choice, choices));
}

function candidatesOf({ methods = RANKED_METHODS, derivatives }: CrossValidateOptions, hasGradients: boolean) {
  const sources: Candidate['derivatives'][] =
    derivatives === undefined
      ? [hasGradients ? 'given' : 'auto']
      : distinctChoices('derivatives', derivatives, ESTIMATOR_NAMES);
  return distinctChoices('methods', methods, RANKED_METHODS).flatMap((method): Candidate[] =>
    (method === 'smooth' || ELEMENTS[method].order === 0 ? [null] : sources).map((source) => ({
      method,
      derivatives: source,
    })),
  );
}

function splineOf(
  points: Mesh | ArrayLike<number>,
  columns: Columns,
  { method, derivatives }: Candidate,
  { noise, robust, ...rules }: Rules,
): Spline {
  const { missing, range } = rules;
  if (method === 'smooth') return approximate(points, columns.values, { noise, robust, missing, range });
  if (derivatives === null || derivatives === 'given') return interpolate(points, columns, { ...rules, method });
  return interpolate(points, columns.values, { ...rules, method, derivatives });
}

/** Holding out a corner of given triangles would leave a hole just where it is to be predicted. */
function withoutOwnTriangles(given: Mesh | ArrayLike<number>): { points: Mesh | ArrayLike<number>; notices: Notice[] } {
  if (!(given instanceof Mesh) || given.source.kind === 'points') return { points: given, notices: [] };
  const kept = Uint8Array.from(given.dataSites.vertexOfPoint, (site) => Number(site !== NONE));
  const points = buildMesh({ kind: 'points', points: given.source.points, shape: PLAIN }, { kept, masks: false });
  const message = "Set aside the mesh's triangles, since each fold needs its own.";
  return { points, notices: [{ code: 'retriangulated', count: given.triangulation.triangles.length / 3, message }] };
}

/** The candidates that can keep to the range and crease along the breaklines, and a notice for each of the others. */
function usable(wanted: Candidate[], mesh: Mesh, columns: Columns, rules: Rules) {
  const problems: string[] = [];
  const candidates = wanted.filter((candidate) => {
    try {
      if (candidate.method !== 'smooth' && (rules.range || mesh.triangulation.creases))
        splineOf(mesh, columns, candidate, rules);
      return true;
    } catch (error) {
      if (!(error instanceof TrisplineError && error.code === 'unsupported')) throw error;
      problems.push(error.remedy?.problem ?? error.message);
      return false;
    }
  });
  if (candidates.length === 0) {
    const problem = `None of these methods can serve these options. ${problems[0]}`;
    throw errorWithRemedy('unsupported', problem, { when: 'To rank others', option: 'methods' });
  }
  return {
    candidates,
    notices: problems.map((problem) => ({ code: 'skipped-method', count: 1, message: `Left out: ${problem}` })),
  };
}

/** The mesh of the points that have values, unless too few are left to make one. */
function meshOf(points: Mesh | ArrayLike<number>, columns: Columns, rules: Rules): Mesh | undefined {
  try {
    return splineOf(points, columns, LINEAR, rules).mesh;
  } catch (error) {
    if (error instanceof TrisplineError && ['too-few-points', 'collinear-points'].includes(error.code))
      return undefined;
    throw error;
  }
}
