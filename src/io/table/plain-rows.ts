// The fast path: full rows of plain numbers, split and parsed in one pass. `RowReader` takes every other row.

import { NumberList } from '../../core/number-list.ts';
import { scanDecimal } from '../text/decimal.ts';
import { CR, Fields, LF, QUOTE, SPACE, TAB } from '../text/fields.ts';

/** V8 optimises a long loop before the code after it has run, and must then compile it again. Short runs avoid that. */
const RUN_LINES = 512;

/** Fills `row` from the line at `start`, and returns where the next line starts; -1 if the line is not plain. */
function scanRow(
  bytes: Uint8Array,
  start: number,
  delimiter: number,
  slots: Int32Array,
  marks: Int32Array,
  row: Float64Array,
): number {
  const padding = delimiter === TAB ? SPACE : TAB;
  const blank = delimiter === SPACE ? TAB : delimiter;
  let at = start;
  let byte = bytes[at];
  for (let column = 0; column < slots.length; column++) {
    if (column > 0 && byte !== delimiter && byte !== blank) return -1;
    if (column > 0) byte = bytes[++at];
    while (byte === SPACE || byte === padding) byte = bytes[++at];
    const slot = slots[column];
    if (slot >= 0) {
      at = scanDecimal(bytes, at, marks[slot], row, slot);
      if (Number.isNaN(row[slot])) return -1;
      byte = bytes[at];
      continue;
    }
    // A line that starts with anything but a digit may be a comment or a total.
    if (byte === QUOTE || (column === 0 && (byte < 48 || byte > 57))) return -1;
    while (byte !== delimiter && byte !== blank && byte !== LF && byte !== CR) byte = bytes[++at];
  }
  while (byte === SPACE) byte = bytes[++at];
  if (byte === CR) return bytes[at + 1] === LF ? at + 2 : at + 1;
  return byte === LF ? at + 1 : -1;
}

/** Reads on from `fields` while the rows are plain, for one run at most. */
export function readPlainRows(
  fields: Fields,
  slots: Int32Array,
  marks: Int32Array,
  row: Float64Array,
  lists: readonly NumberList[],
): void {
  const { bytes, delimiter } = fields;
  let offset = fields.offset;
  let lines = 0;
  for (; offset < bytes.length && lines < RUN_LINES; lines++) {
    const next = scanRow(bytes, offset, delimiter, slots, marks, row);
    if (next < 0) break;
    offset = next;
    for (let k = 0; k < lists.length; k++) lists[k].push(row[k]);
  }
  fields.skipTo(offset, lines);
}

/** How a table's plain rows are written, and which of their columns are wanted. */
export interface RowFormat {
  readonly delimiter: number;
  readonly slots: Int32Array;
  readonly marks: Int32Array;
}

/** The first `lines` of a block of whole lines were plain rows. They end at `end`, and `rows` has their numbers. */
export interface ScannedBlock {
  readonly end: number;
  readonly lines: number;
  readonly rows: Float64Array;
}

/** Needs nothing of the lines before, so blocks can be scanned on several threads at once. */
export function scanBlock(bytes: Uint8Array, { delimiter, slots, marks }: RowFormat): ScannedBlock {
  const fields = new Fields(delimiter);
  const [row, rows] = [new Float64Array(marks.length), new NumberList()];
  const lists = Array(marks.length).fill(rows);
  fields.load(bytes);
  for (let line = -1; line < fields.line; ) {
    line = fields.line;
    readPlainRows(fields, slots, marks, row, lists);
  }
  return { end: fields.offset, lines: fields.line, rows: rows.toArray().slice() };
}
