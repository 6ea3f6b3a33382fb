// The options of a fit: as the user gives them, and checked and completed.
import { checkChoice, checkOptionNames } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { ESTIMATOR_NAMES, type EstimatorName } from '../derivatives/estimators.ts';
import { METHODS, type Method } from '../elements/methods.ts';
import type { Range } from '../elements/shared/range.ts';
import { SHAPE_OPTIONS } from '../mesh/shape.ts';
import { DUPLICATE_RULES, type DuplicateRule } from './data.ts';
import { MISSING_RULES, type MissingRule } from './missing.ts';
import { checkRange } from './range.ts';

export const OUTSIDE_RULES = ['nan', 'nearest'] as const;

export interface InterpolateOptions {
  /** The element on each triangle. Default `'clough-tocher'`. */
  readonly method?: Method;
  /** How derivatives that the data lack are estimated. Default `'auto'`. */
  readonly derivatives?: EstimatorName;
  /** What a repeated site takes. Default `'mean'`. */
  readonly duplicates?: DuplicateRule;
  /** What becomes of a point whose data are NaN or infinite. Default `'error'`. */
  readonly missing?: MissingRule;
  /** `[min, max]`, which the surface stays within. Either may be infinite. */
  readonly range?: ArrayLike<number>;
  /** The surface outside the domain: NaN, or the value at the nearest point of the boundary. Default `'nan'`. */
  readonly outside?: 'nan' | 'nearest';
}

/** All that decides how data become a surface, apart from the mesh. It is plain data. */
export interface FitDescription extends Required<Omit<InterpolateOptions, 'range'>> {
  readonly range?: Range;
  /** Set if the surface came from a function. Its rules for data are then only defaults, and a file leaves them out. */
  readonly isFromFunction?: boolean;
  /** Set if the data are smoothed. The rules for derivatives and duplicates are then not used. */
  readonly smoothing?: { readonly noise: Noise; readonly robust: boolean };
}

/** The standard deviation of the values' errors: to be estimated, for all points, or for each. */
export type Noise = 'auto' | number | Float64Array;

/** What the smoother chose. */
export interface Smoothing {
  /** The standard deviation of the noise: as estimated, as given, or the median of those given. */
  readonly noise: number;
  /** The amount of smoothing: where the points have their usual density, a wave this long keeps half its height. */
  readonly wavelength: number;
  /** From 0 for a stiff plate to 1 for a stretched membrane. */
  readonly tension: number;
  /** The highest derivative that is penalised: 2, or 3 for very smooth data. */
  readonly order: 2 | 3;
  /** Whether the surface steps at its breaklines, and does not only crease. */
  readonly faults: boolean;
  /** How many points lie far from the fit. */
  readonly outliers: number;
}

export function describeFit(options: InterpolateOptions): FitDescription {
  const misplaced = SHAPE_OPTIONS.find((name) => name in Object(options));
  if (misplaced) {
    const advice = `Write interpolate(triangulate(xy, { ${misplaced} }), data).`;
    throw new TrisplineError('invalid-argument', `${misplaced} is an option of triangulate. ${advice}`);
  }
  checkOptionNames(options, ['method', 'derivatives', 'duplicates', 'missing', 'range', 'outside']);
  const method = checkChoice('method', options.method ?? 'clough-tocher', METHODS);
  return {
    method,
    derivatives: checkChoice('derivatives', options.derivatives ?? 'auto', ESTIMATOR_NAMES),
    duplicates: checkChoice('duplicates', options.duplicates ?? 'mean', DUPLICATE_RULES),
    missing: checkChoice('missing', options.missing ?? 'error', MISSING_RULES),
    range: options.range === undefined ? undefined : checkRange(options.range, method),
    outside: checkChoice('outside', options.outside ?? 'nan', OUTSIDE_RULES),
  };
}
