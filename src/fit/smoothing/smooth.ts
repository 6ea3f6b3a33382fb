// A smoothing spline through measured data: a penalised least-squares fit of Clough-Tocher elements on a mesh of its
// own. See Lai and Wang, "Bivariate penalized splines for regression".
import { counted, type Notice } from '../../core/notices.ts';
import { toDigits } from '../../core/numbers.ts';
import { withRemedy } from '../../core/remedy.ts';
import { standaloneMesh } from '../../mesh/build/standalone.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { NONE } from '../../mesh/triangulation.ts';
import type { Noise, Smoothing } from '../description.ts';
import type { Smoother } from '../fit.ts';
import { checkValues } from '../range.ts';
import { chooseLevel, planarPlate } from './levels.ts';
import { type Measurements, measurementsOf, medianOf } from './measurements.ts';
import { findOutliers } from './outliers.ts';
import { partOf } from './part.ts';
import { type Penalty, stiffness } from './penalty.ts';
import { emptySolution, type Plate, residualsOf } from './plate.ts';
import { solvePlate } from './solve.ts';
import { surfaceOf } from './surface.ts';

/** The most fits for `robust`. Each can unmask blunders that larger ones hid. */
const ROBUST_FITS = 4;
/** The share of a fit's progress that choosing the penalty takes, and how much of what is left of that each step does. */
const [CHOOSING, STEP] = [0.4, 0.03];

export const smooth: Smoother = (base, values, description, report = () => {}) => {
  const { noise = 'auto', robust = false } = description.smoothing ?? {};
  if (description.range && noise !== 'auto') {
    // A noisy measurement may stray beyond the range, but the surface cannot pass through such a point.
    const isExact = (p: number) => (typeof noise === 'number' ? noise : noise[p]) === 0;
    checkValues(
      values,
      base.sites.vertexOfPoint.map((site, p) => (isExact(p) ? site : NONE)),
      description.range,
    );
  }
  const data = measurementsOf(base, values, noise);
  report(0);
  const { plate, solution, choice, outliers, residuals } =
    data.unit === 0 ? planarFit(data) : fitAll(data, robust, report);
  const { triangulation, field } = surfaceOf(plate, solution, choice?.penalty.isFaulted ?? false, description);
  const smoothing = {
    noise: noise === 'auto' ? (choice?.noise ?? 0) * data.unit : typicalNoise(noise, data),
    ...describePenalty(plate, choice?.penalty),
    outliers: outliers.length,
  };
  const notices = [...outlierNotices(base, values, data, outliers, residuals, robust), ...emptyPieceNotices(plate)];
  report(1);
  return { mesh: standaloneMesh(triangulation, base.isGeographic), field, smoothing, notices };
};

function planarFit(data: Measurements) {
  const plate = planarPlate(data);
  return { plate, solution: emptySolution(plate), choice: undefined, outliers: [], residuals: data.values };
}

function fitAll(data: Measurements, robust: boolean, report: (fraction: number) => void) {
  let aside: number[] = [];
  for (let round = 1, from = 0; ; round++) {
    const span = (robust ? 0.45 : 0.97) * (1 - from);
    const weights = data.weights.slice();
    for (const i of aside) weights[i] = 0;
    const fit = fitOnce({ ...data, weights }, (done) => report(from + span * done));
    const { plate, choice, residuals } = fit;
    const outliers = data.noise === 0 ? [] : findOutliers(plate, choice.penalty, residuals, data.weights, choice.noise);
    const isSettled = outliers.length === aside.length && outliers.every((i) => weights[i] === 0);
    if (!robust || isSettled) return { ...fit, outliers };
    if (round === ROBUST_FITS) return { ...fit, outliers: aside };
    aside = outliers;
    from += span;
  }
}

function fitOnce(data: Measurements, report: (fraction: number) => void) {
  let left = 1;
  const { plate, ...choice } = chooseLevel(data, () => {
    left *= 1 - STEP;
    report(CHOOSING * (1 - left));
  });
  const solution = solvePlate(plate, choice.penalty, (done) => report(CHOOSING + (1 - CHOOSING) * done));
  return { plate, choice, solution, residuals: residualsOf(plate, solution) };
}

function typicalNoise(noise: Exclude<Noise, 'auto'>, { points }: Measurements): number {
  return typeof noise === 'number' ? noise : medianOf(Float64Array.from(points, (p) => noise[p]));
}

function describePenalty(
  { data, spacing, density, scale }: Plate,
  penalty?: Penalty,
): Omit<Smoothing, 'noise' | 'outliers'> {
  if (!penalty) return { wavelength: 0, tension: 0, order: 2, faults: false };
  let [low, high] = [1e-3, 1e6 / spacing];
  while (high > 1.0001 * low) {
    const middle = Math.sqrt(low * high);
    if (stiffness(penalty, middle) < density) low = middle;
    else high = middle;
  }
  const wavenumber = Math.min(low, 1 / spacing);
  return {
    wavelength: data.noise === 0 ? 0 : (2 * Math.PI) / (low * scale),
    tension: (penalty.stretching * wavenumber ** 2) / stiffness(penalty, wavenumber),
    order: penalty.variation > 0 ? 3 : 2,
    faults: penalty.isFaulted,
  };
}

function outlierNotices(
  { xy }: Mesh,
  values: Float64Array,
  { points, unit }: Measurements,
  outliers: readonly number[],
  residuals: Float64Array,
  robust: boolean,
): Notice[] {
  const count = outliers.length;
  if (count === 0) return [];
  const [p, miss] = [points[outliers[0]], residuals[outliers[0]] * unit];
  const worst =
    `${count > 1 ? 'The worst' : 'It'} is point ${p}, at (${toDigits(xy[2 * p], 10)}, ${toDigits(xy[2 * p + 1], 10)}): ` +
    `its value, ${toDigits(values[p], 7)}, ` +
    `is ${toDigits(Math.abs(miss), 3)} ${miss > 0 ? 'above' : 'below'} the surface.`;
  if (robust)
    return [{ code: 'outliers', count, message: `Set aside ${counted(count, 'point')} far from the fit. ${worst}` }];
  const problem = `${counted(count, 'point lies', 'points lie')} far from what the others suggest. ${worst}`;
  return [
    {
      code: 'outliers',
      count,
      ...withRemedy(problem, { when: 'To discount blunders', option: 'robust', value: true }),
    },
  ];
}

function emptyPieceNotices(plate: Plate): Notice[] {
  if (plate.mesh.convex) return [];
  const { hubs, corners, pieces } = partOf(plate);
  const { starts } = plate.contents;
  const filled = new Set<number>();
  for (let t = 0; t + 1 < starts.length; t++) if (starts[t + 1] > starts[t]) filled.add(hubs[corners[3 * t]]);
  const count = pieces.starts.length - 1 - filled.size;
  const message = `No point lies in ${counted(count, 'separate piece')} of the domain. The surface there is the plane through all the points.`;
  return count > 0 ? [{ code: 'empty-pieces', count, message }] : [];
}
