// Decides which column supplies what, and stops where a guess could be wrong.

import { errorWithRemedy } from '../../core/errors.ts';
import { type Chosen, findColumn, isIdentifier, refusal, trustedName, type UsedColumns, unused } from './columns.ts';
import { chooseCoordinates } from './coordinates.ts';
import { folded, isHeightName, ROLES, type Role, roleOf } from './names.ts';
import type { FileColumn, Table } from './table.ts';

/** Columns by name, or by number from 1. `z: false` reads positions alone. */
export type ColumnChoice = { readonly [R in Exclude<Role, 'z'>]?: string | number } & {
  readonly z?: string | number | false;
};

const GRADIENT = ['dx', 'dy'] as const;
const HESSIAN = ['dxx', 'dxy', 'dyy'] as const;

/** The column of values among `candidates`: the one called z, the one with a usual name, or the only one. */
export function chooseValue(table: Table, candidates: readonly FileColumn[]): FileColumn | undefined {
  const data = candidates.filter((column) => (roleOf(trustedName(column)) ?? 'z') === 'z');
  const ranks = [
    data.filter((column) => folded(trustedName(column)) === 'z'),
    data.filter((column) => roleOf(trustedName(column)) === 'z'),
    data.filter((column) => isHeightName(trustedName(column))),
    data.filter((column) => !isIdentifier(column) && !column.isAngle),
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
    const unreadable = table.columns.find((column) => !column.numeric && roleOf(trustedName(column)) === 'z');
    const isNamed = free.some(({ name }) => roleOf(name) === 'z');
    const own = table.fixed === 3 ? free.find(({ number }) => number <= 3) : isNamed ? undefined : unreadable;
    chosen.z ??= own ?? chooseValue(table, free);
    chooseDerivatives(table, chosen, GRADIENT);
    chooseDerivatives(table, chosen, HESSIAN);
  }
  return Object.fromEntries(ROLES.flatMap((role) => (chosen[role] ? [[role, chosen[role]]] : []))) as UsedColumns;
}
