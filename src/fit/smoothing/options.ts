// The options of `approximate`: as the user gives them, and checked and completed.
import { checkOptionNames, countRecords, demand, isArrayLike } from '../../core/arguments.ts';
import { TrisplineError } from '../../core/errors.ts';
import { SHAPE_OPTIONS } from '../../mesh/shape.ts';
import { copyNumbers } from '../../mesh/sites.ts';
import { describeFit, type FitDescription, type InterpolateOptions, type Noise } from '../description.ts';

export interface ApproximateOptions extends Pick<InterpolateOptions, 'missing' | 'range' | 'outside'> {
  /**
   * The standard deviation of the errors in the values: for all points, or one for each. The surface passes through a
   * point whose noise is 0. Default `'auto'`, which estimates it.
   */
  readonly noise?: 'auto' | number | ArrayLike<number>;
  /** Whether points far from the fit are set aside as blunders. Default false. */
  readonly robust?: boolean;
  /** Called with the share of the work that is done. */
  readonly onProgress?: (fraction: number) => void;
  /** An `AbortSignal`, which is read after each call of `onProgress`. */
  readonly signal?: { readonly aborted: boolean };
}

export function describeSmoothing(options: ApproximateOptions): FitDescription {
  const misplaced = SHAPE_OPTIONS.find((name) => name in Object(options));
  if (misplaced) {
    const advice = `Write approximate(triangulate(xy, { ${misplaced} }), values).`;
    throw new TrisplineError('invalid-argument', `${misplaced} is an option of triangulate. ${advice}`);
  }
  checkOptionNames(options, ['noise', 'robust', 'missing', 'range', 'outside', 'onProgress', 'signal']);
  const { noise = 'auto', robust = false, missing, range, outside } = options;
  demand('robust', robust, typeof robust === 'boolean', 'true or false');
  if (robust && noise === 0) {
    const problem = 'With no noise the surface passes through every point, so robust can set none aside.';
    throw new TrisplineError('invalid-argument', problem);
  }
  return { ...describeFit({ missing, range, outside }), smoothing: { noise: checkNoise(noise), robust } };
}

function checkNoise(noise: unknown): Noise {
  if (isArrayLike(noise)) {
    countRecords('noise', noise, 1, '[s0, s1, ...]');
    const list = copyNumbers(noise);
    const point = list.findIndex((deviation) => deviation < 0);
    demand(`The noise of point ${point}`, list[point], point < 0, 'a standard deviation of 0 or more');
    return list;
  }
  const isRight = noise === 'auto' || (typeof noise === 'number' && noise >= 0 && noise < Infinity);
  demand('noise', noise, isRight, "'auto', a standard deviation of 0 or more, or one for each point");
  return noise as Noise;
}
