// A request, cut into batches that are small enough for any buffer, dispatch or watchdog.
import { gridSpacing } from '../../core/grid.ts';
import type { Band } from '../../spline/band.ts';
import type { Pair } from '../search/placement.ts';

/** At least one row of the widest grid. Its work and results fit the default limits on bindings and dispatches. */
export const BATCH_NODES = 2 ** 20;

/** Some rows of a request. */
export interface Batch {
  readonly firstRow: number;
  readonly rows: number;
}

/** Where the nodes are. A buffer holds a vec2f for each, less `origin`. */
export type Source =
  | { readonly kind: 'grid'; readonly band: Band }
  | { readonly kind: 'array'; readonly xy: Float64Array }
  | { readonly kind: 'buffer'; readonly buffer: GPUBuffer; readonly origin: Pair };

export interface Request {
  readonly source: Source;
  /** Each scattered query is a row of one node. */
  readonly rows: number;
  /** How far apart the results of two rows are. */
  readonly rowLength: number;
  /** The distances between columns and between rows. */
  readonly spacing: Pair;
  /** Whether all must be submitted at once, which leaves the CPU no chance to settle a node. */
  readonly isImmediate: boolean;
}

export function batchesOf({ rows, rowLength }: Request): Batch[] {
  const step = Math.floor(BATCH_NODES / rowLength);
  return Array.from({ length: Math.ceil(rows / step) }, (_, n) => ({
    firstRow: n * step,
    rows: Math.min(step, rows - n * step),
  }));
}

export function gridRequest(band: Band, rowLength = band.shape.width): Request {
  const spacing = gridSpacing(band.whole);
  return { source: { kind: 'grid', band }, rows: band.shape.height, rowLength, spacing, isImmediate: false };
}

export function queryRequest(xy: Float64Array): Request {
  return { source: { kind: 'array', xy }, rows: xy.length / 2, rowLength: 1, spacing: [0, 0], isImmediate: false };
}

/** The caller may overwrite the buffer as soon as the call returns. */
export function bufferRequest(buffer: GPUBuffer, count: number, origin: Pair): Request {
  return { source: { kind: 'buffer', buffer, origin }, rows: count, rowLength: 1, spacing: [0, 0], isImmediate: true };
}
