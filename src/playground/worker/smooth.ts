// A smoothed surface, with the noise that the slider asks for.
import { type ApproximateOptions, approximate, type Mesh, type Spline } from '../../index.ts';
import type { Report } from './progress.ts';
import type { SurfaceSpec } from './surface-spec.ts';

/** The slider runs from 0, which passes through the data, by the estimated noise here, to twice this. */
const AS_ESTIMATED = 10;
/** The least noise that the slider's upper half starts from, as a share of the values' spread. Exact data have none. */
const LEAST_NOISE = 1e-3;

/** The latest fit with the estimated noise, which every position of the slider starts from. */
let estimated: { key: string; spline: Spline } | undefined;

export function smoothed(
  mesh: Mesh,
  values: Float64Array,
  spec: SurfaceSpec,
  options: ApproximateOptions,
  report: Report,
): Spline {
  const { noise: position, compare, ...rest } = spec;
  const withNoise = (noise: number | 'auto') =>
    approximate(mesh, values, {
      ...options,
      noise,
      robust: spec.robust && noise !== 0,
      onProgress: (share) => report({ label: 'Smoothing', share }),
    });
  if (position === 0) return withNoise(0);
  const key = JSON.stringify(rest);
  if (estimated?.key !== key) estimated = { key, spline: withNoise('auto') };
  const noise = estimated.spline.smoothing?.noise ?? 0;
  const share = position / AS_ESTIMATED;
  if (share <= 1) return share === 1 ? estimated.spline : withNoise(share * noise);
  // The top of the slider takes all the values' spread for noise, and then some.
  const top = 2 * spreadOf(values);
  return withNoise(Math.max(noise, LEAST_NOISE * top) ** (2 - share) * top ** (share - 1));
}

function spreadOf(values: Float64Array): number {
  const known = values.filter(Number.isFinite);
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  return Math.sqrt(known.reduce((sum, value) => sum + (value - mean) ** 2, 0) / known.length);
}
