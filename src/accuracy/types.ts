import type { Grid, GridOptions, GridShape } from '../core/grid.ts';
import type { Notice } from '../core/notices.ts';
import type { FunctionInput } from '../formula/index.ts';
import type { Spline } from '../spline/spline.ts';

/** Known values at nodes, with NaN where there are none, and perhaps flat `[dx, dy]` gradients. */
export type ReferenceGrid = Grid & { readonly gradients?: ArrayLike<number> };

/** What a spline is measured against. */
export type ErrorReference = FunctionInput | Spline | ReferenceGrid;

export const QUANTITIES = ['value', 'gradient'] as const;
export type Quantity = (typeof QUANTITIES)[number];

export interface ErrorMapOptions extends GridOptions {
  /** `'value'`, the default, gives s - f. `'gradient'` gives the length of grad s - grad f. */
  readonly quantity?: Quantity;
  /** False keeps no map, only its figures, so that a grid of any size fits in memory. */
  readonly values?: boolean | ArrayLike<number>;
  /** Called from time to time with the fraction done. */
  readonly onProgress?: (fraction: number) => void;
  /** Once it is aborted, the call fails with the code `'cancelled'`. */
  readonly signal?: { readonly aborted: boolean };
}

/** Over the nodes inside the domain. If there are none, the figures are NaN. */
export interface ErrorFigures extends GridShape {
  readonly quantity: Quantity;
  /** The largest absolute error. */
  readonly max: number;
  /** The node that has it. */
  readonly at: [x: number, y: number];
  /** The mean absolute error. */
  readonly mean: number;
  readonly rms: number;
  /** How many nodes count. */
  readonly inside: number;
  /** How many of them a GPU evaluated from patches of the error. The others were computed one by one in f64. */
  readonly fitted: number;
  /** The smallest error that this map tells from zero: an estimate of how far any node may be from its true error. */
  readonly resolution: number;
  readonly notices: readonly Notice[];
}

/** The figures, and the map unless `Options` declined it. */
export type ErrorMap<Values, Options> = ErrorFigures &
  (Options extends { values: false } ? unknown : { readonly values: Values });
