// Decides which column supplies what, and stops where a guess could be wrong.

import { shown } from '../../core/arguments.ts';
import { type ErrorCode, errorWithRemedy, type TrisplineError } from '../../core/errors.ts';
import type { Advice, Suggestion } from '../../core/remedy.ts';
import { printable, quoted } from '../errors.ts';
import { folded, isIdentifierName, ROLES, type Role, roleOf } from './names.ts';
import type { FileColumn, Table } from './table.ts';

/** Columns by name, or by number from 1. `z: false` reads positions alone. */
export type ColumnChoice = { readonly [R in Exclude<Role, 'z'>]?: string | number } & {
  readonly z?: string | number | false;
};

type Chosen = { [R in Role]?: FileColumn };
export type UsedColumns = Readonly<Chosen & { x: FileColumn; y: FileColumn }>;

const LISTED_COLUMNS = 40;
const GRADIENT = ['dx', 'dy'] as const;
const HESSIAN = ['dxx', 'dxy', 'dyy'] as const;

export function describeColumn({ number, name }: FileColumn): string {
  return name ? `${quoted(name)} (column ${number})` : `column ${number}`;
}

/** An error that goes on to list the columns. */
function refusal(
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

function unused({ columns }: Table, chosen: Chosen): FileColumn[] {
  const taken = new Set(Object.values(chosen));
  return columns.filter((column) => column.numeric && !taken.has(column));
}

const isIdentifier = ({ name, isCounter }: FileColumn) => (name ? isIdentifierName(name) : isCounter);

function unclearCoordinates(table: Table, wantsValue: boolean): TrisplineError {
  const { columns } = table;
  const isSurvey = columns[0].isCounter && !columns[1].name && unused(table, {}).length >= 4;
  const choose = (when: string, ...numbers: number[]): Advice => {
    const [x, ...along] = (wantsValue ? ['x', 'y', 'z'] : ['x', 'y']).map((option, k) =>
      numbers.length > 0 ? { option, value: numbers[k] } : { option },
    );
    return { when, ...x, along };
  };
  const suggestion = isSurvey
    ? {
        ...choose('For point, northing, easting, height', 3, 2, 4),
        otherwise: choose('For point, easting, northing, height', 2, 3, 4),
      }
    : choose('To choose them by name or number');
  return refusal('ambiguous-file', 'It is not clear which columns are x and y.', suggestion, columns);
}

function chooseCoordinates(table: Table, chosen: Chosen, wantsValue: boolean): void {
  if (table.fixed > 0) {
    chosen.x ??= table.columns[0];
    chosen.y ??= table.columns[1];
    return;
  }
  for (const role of ['x', 'y'] as const) {
    if (chosen[role]) continue;
    const named = table.columns.filter(
      (column) => roleOf(column.name) === role && !Object.values(chosen).includes(column),
    );
    // A lone E or N may as well be a modulus or a count, so it yields to any other name.
    const strong = named.length > 1 ? named.filter(({ name }) => !/^[en]$/i.test(name)) : named;
    if (named.length > 0 && strong.length !== 1) throw unclearCoordinates(table, wantsValue);
    chosen[role] = strong[0];
  }
  if (chosen.x && chosen.y) return;

  // Without names, only the plain order x, y, z is safe.
  const hasHeader = table.columns.some(({ name }) => name);
  const free = unused(table, chosen).filter((column) => !(hasHeader && isIdentifier(column)));
  const isOrdered = free.length === 2 || (free.length === 3 && !chosen.z);
  if (
    chosen.x ||
    chosen.y ||
    !isOrdered ||
    free.slice(0, 2).some((column) => column.isCounter || roleOf(column.name))
  ) {
    throw unclearCoordinates(table, wantsValue);
  }
  [chosen.x, chosen.y] = free;
}

/** The column of values among `candidates`: the one called z, the one with a usual name, or the only one. */
export function chooseValue(table: Table, candidates: readonly FileColumn[]): FileColumn | undefined {
  const data = candidates.filter(({ name }) => (roleOf(name) ?? 'z') === 'z');
  const ranks = [
    data.filter(({ name }) => folded(name) === 'z'),
    data.filter(({ name }) => roleOf(name) === 'z'),
    data.filter((column) => !isIdentifier(column)),
  ];
  const best = ranks.find((rank) => rank.length > 0) ?? [];
  if (best.length < 2) return best[0];
  throw refusal(
    'ambiguous-file',
    'Several columns could be the value.',
    { when: 'To choose one by name or number', option: 'z' },
    table.columns,
  );
}

/** Derivatives count only as a whole set. By name they are taken only for a value called z or the like. */
function chooseDerivatives(table: Table, chosen: Chosen, roles: readonly Role[]): void {
  const isAsked = roles.some((role) => chosen[role]);
  if (!isAsked && !/^(z|f|value)$/.test(folded(chosen.z?.name ?? ''))) return;
  const free = unused(table, chosen);
  const found = roles.map((role) => chosen[role] ?? free.find(({ name }) => roleOf(name) === role));
  if (found.every(Boolean)) for (const [i, role] of roles.entries()) chosen[role] = found[i];
  else if (isAsked) {
    const [first, ...along] = roles.map((option) => ({ option }));
    throw errorWithRemedy('invalid-argument', 'Derivatives come as a set.', { ...first, along });
  }
}

export function chooseColumns(table: Table, choice: ColumnChoice): UsedColumns {
  const chosen: Chosen = {};
  for (const role of ROLES) {
    const wanted = choice[role];
    if (wanted !== undefined && wanted !== false) chosen[role] = findColumn(table.columns, role, wanted);
  }
  const wantsValue = choice.z !== false;
  chooseCoordinates(table, chosen, wantsValue);
  if (chosen.x === chosen.y) {
    const suggestion = { when: 'To choose them', option: 'x', along: [{ option: 'y' }] };
    throw refusal('invalid-argument', 'x and y must be different columns.', suggestion, table.columns);
  }
  if (wantsValue) {
    const free = unused(table, chosen);
    // A column called z that holds text is still the value: reading it names the line at fault.
    const unreadable = table.columns.find(({ name, numeric }) => !numeric && roleOf(name) === 'z');
    const isNamed = free.some(({ name }) => roleOf(name) === 'z');
    const own = table.fixed === 3 ? free.find(({ number }) => number <= 3) : isNamed ? undefined : unreadable;
    chosen.z ??= own ?? chooseValue(table, free);
    chooseDerivatives(table, chosen, GRADIENT);
    chooseDerivatives(table, chosen, HESSIAN);
  }
  return Object.fromEntries(ROLES.flatMap((role) => (chosen[role] ? [[role, chosen[role]]] : []))) as UsedColumns;
}
