// A request, cut into batches that are small enough for any buffer, dispatch or watchdog.
import { gridSpacing } from '../../core/grid.ts';
import type { Band } from '../../spline/band.ts';
import type { KernelName } from '../schemas.ts';
import type { PatchStore } from '../store/patch-store.ts';
import { planGrid } from './grid-plan.ts';
import { planQueries } from './point-plan.ts';
import type { Work } from './work-list.ts';

/** At least one row of the widest grid. Its work and results fit the default limits on bindings and dispatches. */
export const BATCH_NODES = 2 ** 20;

/** Some rows of a request. `plan` lists the work that puts their results `rowLength` apart. */
export interface Batch {
  readonly firstRow: number;
  readonly rows: number;
  plan(store: PatchStore): Work[];
}

export interface Request {
  readonly rowLength: number;
  /** The distances between columns and between rows. */
  readonly spacing: readonly [number, number];
  /** Requests with the same key have the same plans. Without one, plans are not kept. */
  readonly key?: string;
  /** The kernels that its plans may use. */
  readonly kernels: readonly KernelName[];
  readonly batches: readonly Batch[];
}

/** Plans are kept for a grid of at most this many nodes; they take about a byte a node, and 50 a triangle. */
const MAX_KEPT_NODES = 2 ** 25;

function cut(
  rows: number,
  rowLength: number,
  plan: (store: PatchStore, first: number, end: number) => Work[],
): Batch[] {
  const step = Math.floor(BATCH_NODES / rowLength);
  return Array.from({ length: Math.ceil(rows / step) }, (_, index) => {
    const [first, end] = [index * step, Math.min((index + 1) * step, rows)];
    return { firstRow: first, rows: end - first, plan: (store) => plan(store, first, end) };
  });
}

export function gridRequest({ whole, window, shape }: Band, rowLength = shape.width): Request {
  const batches = cut(shape.height, rowLength, (store, first, end) =>
    planGrid(store, whole, { ...window, bottom: window.bottom + first, top: window.bottom + end }, rowLength),
  );
  const key = rowLength * shape.height <= MAX_KEPT_NODES ? JSON.stringify([whole, window, rowLength]) : undefined;
  return { rowLength, spacing: gridSpacing(whole), key, kernels: ['blocks', 'points'], batches };
}

/** Each query is a row of one node. */
export function queryRequest(xy: Float64Array): Request {
  const batches = cut(xy.length / 2, 1, (store, first, end) => planQueries(store, xy.subarray(2 * first, 2 * end)));
  return { rowLength: 1, spacing: [0, 0], kernels: ['points'], batches };
}
