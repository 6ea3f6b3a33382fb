// Finding and describing the columns of a table.

import { shown } from '../../core/arguments.ts';
import { type ErrorCode, errorWithRemedy, type TrisplineError } from '../../core/errors.ts';
import type { Suggestion } from '../../core/remedy.ts';
import { printable, quoted } from '../errors.ts';
import { folded, isIdentifierName, type Role } from './names.ts';
import type { FileColumn, Table } from './table.ts';

export type Chosen = { [R in Role]?: FileColumn };
export type UsedColumns = Readonly<Chosen & { x: FileColumn; y: FileColumn }>;

const LISTED_COLUMNS = 40;

export function describeColumn({ number, name }: FileColumn): string {
  return name ? `${quoted(name)} (column ${number})` : `column ${number}`;
}

/** An error that goes on to list the columns. */
export function refusal(
  code: ErrorCode,
  problem: string,
  suggestion: Suggestion,
  columns: readonly FileColumn[],
): TrisplineError {
  const listed = columns.slice(0, LISTED_COLUMNS);
  const nameWidth = Math.max(...listed.map(({ name }) => printable(name).length));
  const lines = listed.map(({ number, name, examples }) => {
    const label = nameWidth > 0 ? `${printable(name).padEnd(nameWidth)}  ` : '';
    return `${String(number).padStart(4)}  ${label}${examples.map(printable).join(' | ')}`;
  });
  if (columns.length > listed.length) lines.push(`      and ${columns.length - listed.length} more`);
  return errorWithRemedy(code, problem, { ...suggestion, detail: `The columns are:\n${lines.join('\n')}` });
}

export function findColumn(columns: readonly FileColumn[], role: string, wanted: string | number): FileColumn {
  const text = String(wanted).trim();
  const tests = [
    ({ number }: FileColumn) => /^\d+$/.test(text) && number === Number(text),
    ({ name }: FileColumn) => typeof wanted === 'string' && name === text,
    ({ name }: FileColumn) => folded(text) !== '' && folded(name) === folded(text),
  ];
  const matches = tests.map((test) => columns.filter(test)).find((found) => found.length > 0);
  if (!matches) {
    const problem = `There is no column ${shown(wanted)} to take ${role} from.`;
    throw refusal('invalid-argument', problem, { when: 'To choose another', option: role }, columns);
  }
  if (matches.length === 1) return matches[0];
  const problem = `Several columns are named ${shown(wanted)}.`;
  throw refusal('ambiguous-file', problem, { when: 'To choose one by its number', option: role }, columns);
}

/** The numeric columns that have no role yet. */
export function unused({ columns }: Table, chosen: Chosen): FileColumn[] {
  const taken = new Set(Object.values(chosen));
  return columns.filter((column) => column.numeric && !column.isAuxiliary && !taken.has(column));
}

/** A column's name, unless it comes from a comment that may be prose. */
export const trustedName = ({ name, isTentative }: FileColumn) => (isTentative ? '' : name);

export const isIdentifier = (column: FileColumn) =>
  trustedName(column) ? isIdentifierName(column.name) : column.isCounter;
