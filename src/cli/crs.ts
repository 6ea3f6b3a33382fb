import { Option } from 'commander';
import { type CoordinateSystem, isGeographic, systemOf } from '../core/crs.ts';
import type { Bounds } from '../core/grid.ts';
import { fitsDegrees } from '../core/longitudes.ts';
import type { Notice } from '../core/notices.ts';
import { type Fit, type FitOptions, loadSpline } from './fit.ts';
import type { Inputs } from './input.ts';
import { parseEpsg, usageError } from './options.ts';
import type { Terminal } from './terminal.ts';

export function crsOption(): Option {
  const description = "the coordinate system that x and y are in (default: the input's)";
  return new Option('--crs <EPSG:n>', description).argParser(parseEpsg);
}

/** Catches a user who hopes that `--crs` will turn metres into degrees. */
export function checkCrs(crs: number | undefined, bounds: Bounds): void {
  if (crs === undefined || !isGeographic(crs) || fitsDegrees(bounds)) return;
  throw usageError(
    `EPSG:${crs} is in degrees, but x and y span ${bounds.join(', ')}. --crs names the system that x and y are in; it does not reproject.`,
  );
}

/** The system of the output: that of `--crs`, or else the input's own. */
export function outputSystem(input: CoordinateSystem, crs: number | undefined): CoordinateSystem {
  return systemOf(crs === undefined ? input : { epsg: crs, geographic: isGeographic(crs) });
}

/** For an output that can name a system only by its code. */
export function uncodedNotices({ epsg, geoKeys }: CoordinateSystem): Notice[] {
  const message = "The input's coordinate system has no EPSG code, so this format cannot name it. Give one with --crs.";
  return geoKeys && epsg === undefined ? [{ code: 'crs-not-stored', count: 1, message }] : [];
}

/** As `loadSpline`, with `--crs` in place of the input's own system. */
export async function loadSplineIn(
  input: Inputs,
  options: FitOptions & { crs?: number },
  terminal: Terminal,
): Promise<Fit> {
  const fit = await loadSpline(input, options, terminal);
  checkCrs(options.crs, fit.spline.mesh.bounds);
  return { ...fit, ...outputSystem(fit, options.crs) };
}
