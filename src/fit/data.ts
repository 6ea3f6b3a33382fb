// From the user's data, one record for each point, to data for each vertex.

import { checkOptionNames, countRecords, demand, isArrayLike } from '../core/arguments.ts';
import { errorWithRemedy, TrisplineError } from '../core/errors.ts';
import { newArray } from '../core/passes.ts';
import { firstPoints } from '../mesh/mesh.ts';
import { copyNumbers, type Sites } from '../mesh/sites.ts';
import { NONE } from '../mesh/triangulation.ts';

/** A value for each point, alone or with flat `[dx, dy]` gradients and `[dxx, dxy, dyy]` Hessians. */
export type PointData =
  | ArrayLike<number>
  | {
      readonly values: ArrayLike<number>;
      readonly gradients?: ArrayLike<number>;
      readonly hessians?: ArrayLike<number>;
    };

export const DUPLICATE_RULES = ['mean', 'first', 'last', 'error'] as const;
export type DuplicateRule = (typeof DUPLICATE_RULES)[number];

/** The data of one order of derivative, which has order + 1 numbers for each point. */
export interface Column {
  readonly name: string;
  readonly stride: number;
  readonly numbers: Float64Array;
}

const NAMES = ['values', 'gradients', 'hessians'] as const;
const LAYOUTS = ['[z0, z1, ...]', '[dx0, dy0, dx1, ...]', '[dxx0, dxy0, dyy0, dxx1, ...]'];

/** Checks the data, and returns the columns that were given, up to the order that the element reads. */
export function checkData(data: PointData, pointCount: number, order: number): Column[] {
  demand('data', data, typeof data === 'object' && data !== null, 'an array or { values, gradients }');
  const given = isArrayLike(data) ? { values: data } : data;
  checkOptionNames(given, NAMES);
  if (given.hessians && !given.gradients) {
    throw new TrisplineError('invalid-argument', 'hessians were given without gradients. Give both, or neither.');
  }
  const columns: Column[] = [];
  NAMES.forEach((name, index) => {
    const list = given[name];
    if (index > 0 && !list) return;
    checkLength(name, list, index + 1, pointCount);
    if (index <= order) columns.push({ name, stride: index + 1, numbers: asDoubles(list) });
  });
  return columns;
}

export function checkLength(
  name: string,
  list: unknown,
  stride: number,
  pointCount: number,
): asserts list is ArrayLike<number> {
  const count = countRecords(name, list, stride, LAYOUTS[stride - 1]);
  if (count === pointCount) return;
  const message = `${name} has ${count * stride} numbers, but ${pointCount} points need ${pointCount * stride}.`;
  throw new TrisplineError('invalid-argument', message);
}

/** The list itself if it is a Float64Array, for reading only. */
export function asDoubles(list: ArrayLike<number>): Float64Array {
  return list instanceof Float64Array ? list : copyNumbers(list);
}

/** One column in the order of the vertices, with repeated points settled by the rule. */
export function gatherColumn({ numbers, stride }: Column, sites: Sites, rule: DuplicateRule): Float64Array {
  const { vertexOfPoint } = sites;
  const gathered = newArray(Float64Array, (sites.xy.length / 2) * stride);
  const seen = new Int32Array(sites.merged > 0 ? sites.xy.length / 2 : 0);
  for (let p = 0; p < vertexOfPoint.length; p++) {
    const vertex = vertexOfPoint[p];
    if (vertex === NONE) continue;
    const count = sites.merged > 0 ? ++seen[vertex] : 1;
    if (count > 1 && rule === 'error') throw repeatError(sites, p);
    if (count > 1 && rule === 'first') continue;
    for (let k = 0; k < stride; k++) {
      const at = vertex * stride + k;
      const number = numbers[p * stride + k];
      gathered[at] = count > 1 && rule === 'mean' ? gathered[at] + (number - gathered[at]) / count : number;
    }
  }
  return gathered;
}

function repeatError(sites: Sites, point: number): TrisplineError {
  const vertex = sites.vertexOfPoint[point];
  return errorWithRemedy(
    'duplicate-points',
    `Points ${firstPoints(sites)[vertex]} and ${point} are both at (${sites.xy[2 * vertex]}, ${sites.xy[2 * vertex + 1]}).`,
    { when: 'To average repeated points', option: 'duplicates', value: 'mean' },
  );
}
