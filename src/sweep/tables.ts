import Papa from 'papaparse';
import { demand } from '../core/arguments.ts';
import { alignedAmong, errorText } from '../core/text.ts';
import type { Sweep, SweepRow } from './types.ts';

const orderText = (order: number | null) => order?.toFixed(2) ?? '-';

const COLUMNS: readonly (readonly [heading: string, cell: (row: SweepRow) => string])[] = [
  ['method', ({ method }) => method],
  ['level', ({ level }) => String(level)],
  ['triangles', ({ triangles }) => String(triangles)],
  ['dofs', ({ dofs }) => String(dofs)],
  ['max', ({ max }) => errorText(max)],
  ['order', ({ maxOrder }) => orderText(maxOrder)],
  ['mean', ({ mean }) => errorText(mean)],
  ['order', ({ meanOrder }) => orderText(meanOrder)],
  ['rms', ({ rms }) => errorText(rms)],
  ['order', ({ rmsOrder }) => orderText(rmsOrder)],
  ['fit ms', ({ fitSeconds }) => (1000 * fitSeconds).toFixed(1)],
  ['error ms', ({ errorSeconds }) => (1000 * errorSeconds).toFixed(0)],
];

export function checkSweep(sweep: Sweep): Sweep {
  demand('sweep', sweep, Array.isArray(sweep?.rows), 'what sweep() resolves to');
  return sweep;
}

/** The rows that share each value of a key, in the order of first appearance. */
export function groupRows(rows: readonly SweepRow[], key: 'function' | 'method'): [string, SweepRow[]][] {
  return [...new Set(rows.map((row) => row[key]))].map((name) => [name, rows.filter((row) => row[key] === name)]);
}

/** What was measured, in words. */
export function describeSweep({ quantity, derivatives, width, height }: Sweep): string {
  const source = derivatives === 'vertices' ? 'derivatives at the vertices' : `${derivatives} derivatives`;
  return `Error of the ${quantity} at ${width} x ${height} nodes, from ${source}`;
}

/** Aligned columns of plain text, under a heading for each function. */
export function sweepToTable(sweep: Sweep): string {
  const headings = COLUMNS.map(([heading]) => heading);
  const cellsOf = (row: SweepRow) => COLUMNS.map(([, cell]) => cell(row));
  const line = alignedAmong([headings, ...checkSweep(sweep).rows.map(cellsOf)], 1);
  const tables = groupRows(sweep.rows, 'function').map(([name, ofFunction]) => {
    const blocks = groupRows(ofFunction, 'method').map(([, rows]) => rows.map((row) => line(cellsOf(row))).join(''));
    return `f = ${name}\n${line(headings)}${blocks.join('\n')}`;
  });
  return `${describeSweep(sweep)}\n\n${tables.join('\n')}`;
}

/** Every member of every row, at full precision. A spreadsheet takes none of the text for a formula of its own. */
export function sweepToCsv(sweep: Sweep): string {
  const records = checkSweep(sweep).rows.map(({ at: [atX, atY], ...row }) => ({ ...row, atX, atY }));
  return `${Papa.unparse(records, { newline: '\n', escapeFormulae: /^[=+\-@\t\r]/ })}\n`;
}
