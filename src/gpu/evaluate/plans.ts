// Batches whose nodes the CPU locates, in f64: on a software adapter, and where the GPU was in doubt.
import type { PatchStore } from '../store/patch-store.ts';
import type { Batch, Request } from './batches.ts';
import { planGrid } from './grid-plan.ts';
import { planQueries } from './point-plan.ts';
import type { Work } from './work-list.ts';

/** Plans are kept for a grid of at most this many nodes; they take about a byte a node, and 50 a triangle. */
const MAX_KEPT_NODES = 2 ** 25;

export interface Plan {
  /** Requests with the same key have the same plan for each `firstRow`. Without one, plans are not kept. */
  readonly key?: string;
  readonly firstRow: number;
  list(store: PatchStore): Work[];
}

/** The plan for a whole batch, or only for some of its `nodes`. */
export function planOf({ source, rows, rowLength, spacing }: Request, batch: Batch, nodes?: Uint32Array): Plan {
  const { firstRow } = batch;
  const forPoints = (xy: Float64Array): Plan => ({ firstRow, list: (store) => planQueries(store, xy, nodes) });
  const gathered = (listed: Uint32Array, coordinate: (node: number, axis: number) => number) =>
    new Float64Array(2 * listed.length).map((_, n) => coordinate(listed[n >> 1], n & 1));
  if (source.kind === 'buffer') throw new Error('The CPU cannot locate the points of a buffer.');
  if (source.kind === 'array') {
    const xy = source.xy.subarray(2 * firstRow, 2 * (firstRow + batch.rows));
    return forPoints(nodes ? gathered(nodes, (node, axis) => xy[2 * node + axis]) : xy);
  }
  const { whole, window } = source.band;
  const bottom = window.bottom + firstRow;
  if (nodes) {
    const count = (node: number, axis: number) => (axis ? bottom + Math.floor(node / rowLength) : node % rowLength);
    return forPoints(gathered(nodes, (node, axis) => whole.bounds[axis] + count(node, axis) * spacing[axis]));
  }
  return {
    key: rowLength * rows <= MAX_KEPT_NODES ? JSON.stringify([whole, window, rowLength]) : undefined,
    firstRow,
    list: (store) => planGrid(store, whole, { ...window, bottom, top: bottom + batch.rows }, rowLength),
  };
}
