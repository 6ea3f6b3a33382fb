import type { ErrorMapOptions, Quantity } from '../accuracy/types.ts';
import type { GridShape } from '../core/grid.ts';
import type { Notice } from '../core/notices.ts';
import type { EstimatorName } from '../derivatives/estimators.ts';
import type { Method } from '../elements/methods.ts';
import type { FunctionInput } from '../formula/index.ts';
import type { Gpu } from '../gpu/index.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Spline } from '../spline/spline.ts';

/**
 * `'exact'` takes all that an element reads from the function. `'vertices'` takes derivatives at the vertices alone.
 * `'estimated'`, or the name of an estimator, takes only values.
 */
export type DerivativeSource = 'exact' | 'vertices' | 'estimated' | EstimatorName;

export interface SweepOptions extends Pick<ErrorMapOptions, 'quantity' | 'onProgress' | 'signal'> {
  /** By default every method that can use the derivatives. */
  readonly methods?: readonly Method[];
  /** Default `['franke']`. */
  readonly functions?: readonly FunctionInput[];
  /** The mesh of level 1. By default the unit square, with 2 cells a side. */
  readonly mesh?: Mesh;
  /** Each level after the first cuts every triangle into four. Default 5. */
  readonly levels?: number;
  /** Default `'exact'`. */
  readonly derivatives?: DerivativeSource;
  /** For `'lagrange'`. Default 3. */
  readonly degree?: number;
  /** The nodes at which errors are measured. By default 500 a side, and more if the finest mesh needs it. */
  readonly width?: number;
  readonly height?: number;
  readonly bounds?: ArrayLike<number>;
  /** Measures on this GPU, and not on the CPU. */
  readonly gpu?: Gpu;
  /** Called with each row as it is finished, coarse levels first, and with its spline. A promise is waited for. */
  readonly onRow?: (row: SweepRow, spline: Spline) => unknown;
}

export interface SweepRow {
  readonly function: string;
  readonly method: Method;
  readonly level: number;
  readonly triangles: number;
  /** The longest edge. */
  readonly h: number;
  /** Degrees of freedom: how many numbers were taken from the function. */
  readonly dofs: number;
  readonly max: number;
  readonly at: [x: number, y: number];
  readonly mean: number;
  readonly rms: number;
  /** log2 of the last level's figure over this one's; null on level 1, and where either is lost in rounding. */
  readonly maxOrder: number | null;
  readonly meanOrder: number | null;
  readonly rmsOrder: number | null;
  readonly resolution: number;
  /** To sample the function and estimate derivatives. */
  readonly fitSeconds: number;
  /** To make the patches and measure their error. */
  readonly errorSeconds: number;
}

/** Plain data, which can be sent from a worker or stored as JSON. */
export interface Sweep extends GridShape {
  readonly quantity: Quantity;
  readonly derivatives: DerivativeSource;
  /** Function after function, then method after method, then level after level. */
  readonly rows: readonly SweepRow[];
  readonly notices: readonly Notice[];
}
