import { checkCallback, checkChoice, checkOptionNames } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Notice } from '../core/notices.ts';
import { withRemedy } from '../core/remedy.ts';
import { locateCorners } from './corners.ts';
import { CurveLoop } from './curves.ts';
import { CLASSICAL_FUNCTIONALS } from './functionals.ts';
import { deviationOf, type Misfit, misfitOf, severity } from './misfit.ts';
import { cornerTurns, type NetSize, onSide } from './net.ts';
import { Outline } from './outline.ts';
import { checkDegree, checkSize, MAX_SIDE } from './region-map.ts';
import { type Settings, searchOutline, searchWithin } from './search.ts';
import type { BoundaryCurves, FittedRegionMap, Functional, ParametrizeOptions, RegionMap } from './types.ts';

export const FUNCTIONALS = ['distortion', ...Object.keys(CLASSICAL_FUNCTIONALS)] as Functional[];
const OPTION_NAMES = ['size', 'degree', 'corners', 'functional', 'maxSize', 'onProgress'];
const DEFAULT_GROWTH = 4;

/**
 * A B-spline map from the unit square onto a region, given as a flat ring of either winding or as four curves.
 * It returns the best map that it found even without a proof, so read `injective`.
 */
export function parametrize(
  boundary: ArrayLike<number> | BoundaryCurves,
  options: ParametrizeOptions = {},
): FittedRegionMap {
  checkOptionNames(options, OPTION_NAMES);
  if (typeof boundary === 'object' && boundary !== null && 'curves' in boundary) return fromCurves(boundary, options);
  const settings = resolveSettings(options, options.size);
  const outline = new Outline(boundary, settings.size);
  const corners =
    options.corners === undefined ? undefined : locateCorners(outline, options.corners, boundary.length / 2);
  return measured(searchOutline(outline, corners, settings), outline, settings);
}

function fromCurves({ curves }: BoundaryCurves, options: ParametrizeOptions): FittedRegionMap {
  if (options.corners !== undefined) {
    throw new TrisplineError('invalid-argument', 'Four curves have their corners where they meet. Leave corners out.');
  }
  const loop = new CurveLoop(curves);
  const settings = resolveSettings(options, options.size ?? loop.size);
  const outline = new Outline(loop.ring, settings.size, true);
  const exact = settings.degree === 2 ? loop.exactNet(settings.size) : undefined;
  if (exact) {
    const map = searchWithin(exact, settings);
    const misfit = { areaError: 0, mismatch: 0 };
    return Object.assign(map, misfit, { deviation: 0, notices: noticesOf(map, misfit, settings) });
  }
  const corners = locateCorners(outline, loop.corners, loop.ring.length / 2);
  return measured(searchOutline(outline, corners, settings), outline, settings);
}

function resolveSettings(options: ParametrizeOptions, givenSize: unknown): Settings {
  const degree = checkDegree(options.degree ?? 2);
  const size = checkSize('size', givenSize, [degree + 1, degree + 1]);
  const grown = size.map((count) => Math.min(DEFAULT_GROWTH * count, MAX_SIDE));
  const maxSize: NetSize = checkSize('maxSize', options.maxSize ?? grown, size);
  const functional = checkChoice('functional', options.functional ?? 'distortion', FUNCTIONALS);
  const { onProgress } = options;
  checkCallback('onProgress', onProgress);
  return { size, maxSize, degree, functional, onProgress };
}

function measured(map: RegionMap, outline: Outline, settings: Settings): FittedRegionMap {
  const net = { size: map.size, degree: map.degree, control: outline.normalize(map.control) };
  const misfit = misfitOf(net, outline);
  const deviation = outline.scale * deviationOf(net, outline);
  return Object.assign(map, misfit, { deviation, notices: noticesOf(map, misfit, settings) });
}

function noticesOf(map: RegionMap, misfit: Misfit, asked: Settings): Notice[] {
  const { size } = map;
  const notices: Notice[] = [];
  const added = size[0] * size[1] - asked.size[0] * asked.size[1];
  if (added > 0) {
    const message = `A net of ${asked.size.join(' x ')} was too coarse, so it grew to ${size.join(' x ')}.`;
    notices.push({ code: 'net-grew', count: added, message });
  }
  if (severity(misfit) > 1) {
    const [area, mismatch] = [misfit.areaError, misfit.mismatch].map((share) => `${(100 * share).toFixed(1)}%`);
    const problem = `The map follows the outline poorly: its area is off by ${area}, and the two differ on ${mismatch} of that area.`;
    notices.push({ code: 'poor-fit', count: 1, ...withRemedy(problem, { option: 'size', direction: 'higher' }) });
  }
  const blunt = cornerTurns(map).flatMap((turn, side) =>
    turn > 0 ? [] : `(${map.point(...onSide(side, 0)).join(', ')})`,
  );
  if (blunt.length > 0) {
    const message = `The sides meet at 180 degrees or more at ${blunt.join(' and ')}, so the Jacobian cannot be positive there. Move that corner or sharpen it.`;
    notices.push({ code: 'blunt-corners', count: blunt.length, message });
  }
  return notices;
}
