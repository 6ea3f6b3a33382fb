// A request for an error map, checked, for the CPU and the GPU alike.
import { checkCallback, checkChoice, checkOptionNames, isArrayLike, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { type GridShape, gridSpacing, resolveGrid } from '../core/grid.ts';
import { checkLimit, MAX_GRID_NODES } from '../core/limits.ts';
import { type ResolvedFunction, resolveFunction } from '../formula/index.ts';
import type { Window } from '../mesh/search/scan-converter.ts';
import { checkSpline, Spline } from '../spline/spline.ts';
import { roundingFloor } from './rounding.ts';
import { type ErrorMapOptions, type ErrorReference, QUANTITIES, type ReferenceGrid } from './types.ts';

/** 0 compares values, and 1 gradients. A point has order + 1 numbers. */
export type ErrorOrder = 0 | 1;

export interface Job {
  readonly spline: Spline;
  /** A function, or else values that are known only node by node. */
  readonly reference:
    | { readonly f: ResolvedFunction }
    | { readonly f?: undefined; readonly known: Spline | ReferenceGrid };
  readonly order: ErrorOrder;
  readonly shape: GridShape;
  /** The x of each column and the y of each row. */
  readonly axes: readonly [Float64Array, Float64Array];
  /** The noise floor: the error that f64 rounding alone can show where the true error is zero. */
  readonly floor: number;
  readonly keepsValues: boolean;
  /** Reports progress, and throws if the caller has cancelled. */
  readonly advance: (fraction: number) => void;
}

const OPTION_NAMES = ['width', 'height', 'bounds', 'quantity', 'values', 'onProgress', 'signal'];

export function resolveJob(spline: Spline, reference: ErrorReference, given?: Partial<ErrorMapOptions>): Job {
  checkSpline(spline);
  const options = given ?? {};
  // A grid may be passed as the shape of another, with whatever else it holds.
  if (!isArrayLike(options.values)) {
    checkOptionNames(options, OPTION_NAMES);
    checkChoice('values', String(options.values ?? true), ['true', 'false']);
  }
  const order = checkChoice('quantity', options.quantity ?? 'value', QUANTITIES) === 'value' ? 0 : 1;
  const isGrid = typeof reference === 'object' && !(reference instanceof Spline);
  const shape = isGrid
    ? shapeOfReference(reference, options, order)
    : resolveGrid(options as ErrorMapOptions, spline.mesh.bounds);
  const keepsValues = options.values !== false;
  if (keepsValues) {
    checkLimit(shape.width * shape.height, MAX_GRID_NODES, 'grid node', {
      when: 'For the figures alone',
      option: 'values',
      value: false,
    });
  }
  return {
    spline,
    reference: typeof reference === 'object' ? { known: reference } : { f: resolveFunction(reference) },
    order,
    shape,
    axes: [axisOf(shape, 0), axisOf(shape, 1)],
    floor: roundingFloor(spline, order) + floorOf(reference, order),
    keepsValues,
    advance: (fraction) => advance(options, fraction),
  };
}

export function advance({ onProgress, signal }: Pick<ErrorMapOptions, 'onProgress' | 'signal'>, fraction: number) {
  checkCallback('onProgress', onProgress);
  onProgress?.(fraction);
  if (signal?.aborted) throw new TrisplineError('cancelled', 'The measurement was cancelled.');
}

function shapeOfReference(grid: ReferenceGrid, options: Partial<ErrorMapOptions>, order: ErrorOrder): GridShape {
  const refusal = (message: string) => new TrisplineError('invalid-argument', message);
  if (!isArrayLike(grid?.values) || !grid.bounds) {
    const kinds = 'a formula, a callback, a spline or a grid { values, width, height, bounds }';
    throw refusal(`The reference must be ${kinds}; not ${shown(grid)}.`);
  }
  const shape = resolveGrid(grid, grid.bounds);
  const name = order === 0 ? 'values' : 'gradients';
  const [needed, found] = [(order + 1) * shape.width * shape.height, grid[name]?.length ?? 0];
  if (found !== needed) throw refusal(`The reference grid needs ${needed} numbers in ${name}, but has ${found}.`);
  const { width = shape.width, height = shape.height, bounds } = options;
  if (JSON.stringify(resolveGrid({ width, height, bounds }, shape.bounds)) === JSON.stringify(shape)) return shape;
  throw refusal(
    `A reference grid is compared at its own ${shape.width} x ${shape.height} nodes over ${shown(shape.bounds)}. ` +
      'Leave out width, height and bounds.',
  );
}

function floorOf(reference: ErrorReference, order: ErrorOrder): number {
  if (reference instanceof Spline) return roundingFloor(reference, order);
  const numbers = typeof reference === 'object' && (order === 0 ? reference.values : reference.gradients);
  if (!(numbers instanceof Float32Array)) return 0;
  return 2 ** -23 * numbers.reduce((largest, number) => Math.max(largest, Math.abs(number) || 0), 0);
}

/** The last node is at the bound itself, where rounding could otherwise step out of a function's domain. */
function axisOf(shape: GridShape, axis: 0 | 1): Float64Array {
  const step = gridSpacing(shape)[axis];
  const nodes = new Float64Array(axis === 0 ? shape.width : shape.height).map((_, k) => shape.bounds[axis] + k * step);
  if (nodes.length > 1) nodes[nodes.length - 1] = shape.bounds[2 + axis];
  return nodes;
}

/** Cuts a grid into windows of at most `nodes` nodes and `columns` columns, and always at least one row. */
export function* windowsOf({ width, height }: GridShape, nodes: number, columns = width): Generator<Window> {
  const across = Math.ceil(width / Math.ceil(width / columns));
  const rows = Math.max(1, Math.floor(nodes / across));
  for (let bottom = 0; bottom < height; bottom += rows) {
    for (let left = 0; left < width; left += across) {
      yield { left, right: Math.min(left + across, width), bottom, top: Math.min(bottom + rows, height) };
    }
  }
}

/** The share of a grid that is done once `windowsOf` has come to the end of a window. */
export function fractionDone({ width, height }: GridShape, { right, bottom, top }: Window): number {
  return (bottom + ((top - bottom) * right) / width) / height;
}
