import { checkCallback, demand, isArrayLike } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { domainOf } from '../fit/domain.ts';
import { fitSurface } from '../fit/fit.ts';
import { type ApproximateOptions, describeSmoothing } from '../fit/smoothing/options.ts';
import { smooth } from '../fit/smoothing/smooth.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { Spline } from './spline.ts';

/**
 * A smooth surface near measured values, at the points of a mesh or at flat coordinates `[x0, y0, x1, y1, ...]`.
 * It chooses how much to smooth, and has a mesh of its own over the same domain.
 */
export function approximate(
  meshOrXy: Mesh | ArrayLike<number>,
  values: ArrayLike<number>,
  options: ApproximateOptions = {},
): Spline {
  const description = describeSmoothing(options);
  const { onProgress, signal } = options;
  checkCallback('onProgress', onProgress);
  demand('values', values, isArrayLike(values), 'a flat array [z0, z1, ...]');
  const report = (fraction: number) => {
    onProgress?.(fraction);
    if (signal?.aborted) throw new TrisplineError('cancelled', 'The smoothing was cancelled.');
  };
  return new Spline(fitSurface(domainOf(meshOrXy), description, { data: values, report }, smooth));
}
