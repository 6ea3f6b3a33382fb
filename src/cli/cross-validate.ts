import { TrisplineError } from '../core/errors.ts';
import type { EstimatorName } from '../derivatives/estimators.ts';
import type { Mesh, Method } from '../index.ts';
import { NONE } from '../mesh/triangulation.ts';
import { type FitOptions, fitPoints } from './fit.ts';
import type { ShapedPoints } from './shape.ts';

export interface Candidate {
  readonly method: Method;
  /** Absent where the method needs no estimates. */
  readonly derivatives?: EstimatorName;
}

/** The errors at the points that were held out. */
export interface Score extends Candidate {
  readonly rms: number;
  readonly mean: number;
  readonly max: number;
}

/**
 * Predicts the points of each fold from all the others. `sites` is the mesh of all points: its vertices run along a
 * space-filling curve, so dealing them out spreads each fold evenly, and a repeated site is held out as a whole.
 */
export function crossValidate(
  points: ShapedPoints,
  { dataSites }: Mesh,
  candidates: readonly Candidate[],
  options: FitOptions & { readonly folds: number },
  report: (fraction: number) => void,
): { tested: number; scores: Score[] } {
  const { folds } = options;
  const { vertexOfPoint } = dataSites;
  const sums = candidates.map(() => ({ squares: 0, sizes: 0, max: 0 }));
  let tested = 0;
  for (let fold = 0; fold < folds; fold++) {
    const isHeld = (p: number) => vertexOfPoint[p] !== NONE && vertexOfPoint[p] % folds === fold;
    const rest = { ...points, values: points.values.map((value, p) => (isHeld(p) ? Number.NaN : value)) };
    const mesh = vertexOfPoint.some((_, p) => isHeld(p)) ? meshOf(rest, options) : undefined;
    if (!mesh) continue;
    const held = Uint32Array.from(points.values.keys()).filter(
      (p) =>
        isHeld(p) &&
        Number.isFinite(points.values[p]) &&
        mesh.locate(points.xy[2 * p], points.xy[2 * p + 1]).kind !== 'outside',
    );
    const xy = new Float64Array(2 * held.length).map((_, i) => points.xy[2 * held[i >> 1] + (i & 1)]);
    tested += held.length;
    candidates.forEach((candidate, c) => {
      const spline = fitPoints({ ...rest, mesh, shape: undefined }, { ...options, ...candidate, missing: 'drop' });
      spline.sample(xy).forEach((predicted, i) => {
        const error = Math.abs(predicted - points.values[held[i]]);
        sums[c].squares += error * error;
        sums[c].sizes += error;
        sums[c].max = Math.max(sums[c].max, error);
      });
      report((fold + (c + 1) / candidates.length) / folds);
    });
  }
  const scores = sums.map(({ squares, sizes, max }, c) => ({
    ...candidates[c],
    rms: Math.sqrt(squares / tested),
    mean: sizes / tested,
    max,
  }));
  return { tested, scores: scores.sort((a, b) => a.rms - b.rms) };
}

/** The triangles of the points that have values, unless too few are left to make any. */
function meshOf(points: ShapedPoints, options: FitOptions): Mesh | undefined {
  try {
    return fitPoints(points, { ...options, method: 'linear', missing: 'drop' }).mesh;
  } catch (error) {
    if (error instanceof TrisplineError && ['too-few-points', 'collinear-points'].includes(error.code))
      return undefined;
    throw error;
  }
}
