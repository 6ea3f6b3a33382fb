// The choice of a file's columns, and a preview of its first rows where that choice was a guess.
import type { FileColumn } from '../io/index.ts';
import { byId, element, onClick } from './dom.ts';
import { writeControls } from './form.ts';
import { state, update } from './state.ts';

const ROLES = ['x', 'y', 'z'] as const;
const ROLE_NAMES = ['x', 'y', 'value'];
/** The preview shows this many columns, and any later one that is in use. */
const PREVIEWED = 12;

const titleOf = ({ number, name }: FileColumn) => name || `Column ${number}`;

function preview(all: readonly FileColumn[], inUse: readonly number[]): void {
  const columns = all.filter(({ number }) => number <= PREVIEWED || inUse.includes(number));
  const classOf = ({ number }: FileColumn) => (inUse.includes(number) ? 'is-used' : '');
  const heads = columns.map((column) => {
    const role = element('b', {}, ROLE_NAMES[inUse.indexOf(column.number)] ?? '');
    return element('th', { scope: 'col', className: classOf(column) }, role, titleOf(column));
  });
  const rows = (columns[0]?.examples ?? []).map((_, row) =>
    columns.map((column) => element('td', { className: classOf(column) }, column.examples[row] ?? '')),
  );
  byId('preview-rows').replaceChildren(...[heads, ...rows].map((cells) => element('tr', {}, ...cells)));
  byId('preview-title').textContent = `Check the columns of ${state.file?.name}`;
}

/** Lists a file's columns in the choosers. `used` are the numbers of those that were taken. */
export function offerColumns(columns: readonly FileColumn[], used: readonly number[] = []): void {
  ROLES.forEach((role, k) => {
    const taken = !state[role] && columns.find(({ number }) => number === used[k]);
    const fill = (id: string, describe: (column: FileColumn) => string) =>
      byId(id).replaceChildren(
        new Option(taken ? `${titleOf(taken)} (automatic)` : 'Automatic', '0'),
        ...columns.map((column) => new Option(describe(column), `${column.number}`)),
      );
    fill(`column-${role}`, (column) => `${titleOf(column)}: ${column.examples.join(', ')}`);
    fill(`preview-${role}`, ({ number, name }) => name || `${number}`);
    writeControls(role, String(state[role]));
  });
  const [x, y, z] = ROLES.map((role, k) => state[role] || used[k] || 0);
  preview(columns, [x, y, z]);
  byId('swap-columns').onclick = () => update({ x: y, y: x, camera: null });
}

export function startColumns(): void {
  onClick('keep-columns', () => {
    update({ areColumnsGuessed: false });
    byId('surface').focus();
  });
}
