import { checkOptionNames, checkWhole } from '../core/arguments.ts';
import { type Bounds, type GridOptions, type GridShape, gridSpacing, resolveGrid } from '../core/grid.ts';
import { checkLimit, MAX_GRID_NODES } from '../core/limits.ts';
import type { Window } from '../mesh/search/scan-converter.ts';
import { DERIVATIVE_OPTIONS, type DerivativeOptions } from './results.ts';

export interface SplineGridOptions extends GridOptions, DerivativeOptions {
  /** Computes only rows `first` up to, and without, `end`: the same numbers as in the whole grid. */
  readonly rows?: readonly [first: number, end: number];
}

/** The rows of a grid that a caller asked for. */
export interface Band {
  readonly whole: GridShape;
  readonly window: Window;
  /** The band as a grid of its own. */
  readonly shape: GridShape;
}

/** Checks a request for a grid. */
export function resolveBand(options: SplineGridOptions, defaultBounds: Bounds): Band {
  // A grid may be passed as the shape of another, with whatever else it holds.
  if (!('values' in Object(options)))
    checkOptionNames(options, ['width', 'height', 'bounds', 'rows', ...DERIVATIVE_OPTIONS]);
  const whole = resolveGrid(options, defaultBounds);
  const { width, height, bounds } = whole;
  const bottom = options.rows ? checkWhole('rows[0]', options.rows[0], 0, height - 1) : 0;
  const top = options.rows ? checkWhole('rows[1]', options.rows[1], bottom + 1, height) : height;
  checkLimit(width * (top - bottom), MAX_GRID_NODES, 'grid node', 'Compute the grid in bands, with `rows`.');

  const dy = gridSpacing(whole)[1];
  const ymax = top === height ? bounds[3] : bounds[1] + (top - 1) * dy;
  const shape: GridShape = {
    width,
    height: top - bottom,
    bounds: [bounds[0], bounds[1] + bottom * dy, bounds[2], ymax],
  };
  return { whole, window: { left: 0, right: width, bottom, top }, shape };
}
