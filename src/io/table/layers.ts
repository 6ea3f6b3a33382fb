// Several columns of values at the same points, named in one list such as "u,v".

import { TrisplineError } from '../../core/errors.ts';
import { describeColumn, findColumn } from './columns.ts';
import { folded } from './names.ts';
import type { FileColumn, Table } from './table.ts';

export interface Layer {
  readonly column: FileColumn;
  readonly values: Float64Array;
}

/** The columns of a list. There are none if the text names one column, whose name may hold a comma. */
export function findLayers({ columns }: Table, text: unknown): FileColumn[] {
  if (typeof text !== 'string' || !text.includes(',')) return [];
  const parts = text.split(',');
  const matches = (wanted: string) => columns.filter(({ name }) => folded(name) === folded(wanted));
  const whole = matches(text);
  if (whole.some(({ name }) => name.includes(','))) return [];
  if (whole.length > 0 && !parts.every((part) => /^\s*\d+\s*$/.test(part) || matches(part).length > 0)) return [];
  const found = parts.map((part) => findColumn(columns, 'z', part));
  const repeated = found.find((column, i) => found.indexOf(column) < i);
  if (!repeated) return found;
  throw new TrisplineError('invalid-argument', `The list of values has ${describeColumn(repeated)} twice.`);
}

/** The table in which to choose the other columns, where no layer can be taken for x, y or a derivative. */
export function besideLayers(table: Table, layers: readonly FileColumn[]): Table {
  const columns = table.columns.map((column) =>
    layers.indexOf(column) > 0 ? { ...column, isAuxiliary: true } : column,
  );
  return layers.length > 0 ? { ...table, columns } : table;
}
