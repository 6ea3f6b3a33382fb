import { Option } from 'commander';
import { isGeographic } from '../core/crs.ts';
import type { Bounds } from '../core/grid.ts';
import { type Fit, type FitOptions, loadSpline } from './fit.ts';
import { parseEpsg, usageError } from './options.ts';
import type { Terminal } from './terminal.ts';

export function crsOption(): Option {
  const description = "the coordinate system that x and y are in (default: the input's)";
  return new Option('--crs <EPSG:n>', description).argParser(parseEpsg);
}

export function fitsDegrees([xmin, ymin, xmax, ymax]: Bounds): boolean {
  return ymin >= -90.5 && ymax <= 90.5 && xmin >= -361 && xmax <= 361;
}

/** Catches a user who hopes that `--crs` will turn metres into degrees. */
export function checkCrs(crs: number | undefined, bounds: Bounds): void {
  if (crs === undefined || !isGeographic(crs) || fitsDegrees(bounds)) return;
  throw usageError(
    `EPSG:${crs} is in degrees, but x and y span ${bounds.join(', ')}. --crs names the system that x and y are in; it does not reproject.`,
  );
}

/** As `loadSpline`, with `--crs` in place of the input's own system. */
export async function loadSplineIn(
  input: string,
  options: FitOptions & { crs?: number },
  terminal: Terminal,
): Promise<Fit> {
  const fit = await loadSpline(input, options, terminal);
  checkCrs(options.crs, fit.spline.mesh.bounds);
  return { ...fit, epsg: options.crs ?? fit.epsg };
}
