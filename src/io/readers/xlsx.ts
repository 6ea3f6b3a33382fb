// A sheet of a workbook. It is turned into delimited text, so that titles, notes and gaps follow the same rules.
import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { TrisplineError } from '../../core/errors.ts';
import { checkLimit } from '../../core/limits.ts';
import { type Input, peek, utf8 } from '../bytes.ts';
import { invalidFile } from '../errors.ts';
import { MAX_JSON_BYTES, TOO_LARGE, tooLong } from '../limits.ts';
import type { DecimalMark } from '../table/spelling.ts';
import type { Table } from '../table/table.ts';
import { latin1 } from '../text/encoding.ts';
import { openDelimited } from './delimited.ts';
import { choosePart, type PartChoice } from './parts.ts';
import type { Archive } from './zip.ts';

const MAX_ROWS = 2 ** 20;
const MAX_CELLS = 100_000_000;
const NEEDED_PART = /^xl\/(?!drawings|charts|theme|pivot|externalLinks|calcChain).*\.(xml|rels)$/;

type Row = readonly unknown[];

/** The library fills the rectangle from A1 to the furthest cell, however few cells there are. */
function checkExtent(sheet: Uint8Array): void {
  let [rows, columns] = [0, 0];
  for (const [tag, letters, row] of latin1(sheet).matchAll(
    /<(?:\w+:)?(?:c|row)\b[^<>]*?\sr=["']([A-Z]*)(\d+)[^<>]*>/g,
  )) {
    checkLimit(Number(row), MAX_ROWS, 'row', TOO_LARGE);
    if (!letters || tag.endsWith('/>')) continue;
    let column = 0;
    for (let k = 0; k < letters.length; k++) column = 26 * column + letters.charCodeAt(k) - 64;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  checkLimit(rows * columns, MAX_CELLS, 'spreadsheet cell', 'Delete any stray cell far from the table.');
}

async function readSheets(archive: Archive) {
  const parts: Record<string, Uint8Array> = {};
  let length = 0;
  for (const name of archive.names.filter((each) => NEEDED_PART.test(each))) {
    parts[name] = archive.unpack(name, MAX_JSON_BYTES);
    length += parts[name].length;
    if (length > MAX_JSON_BYTES) throw tooLong('The unpacked workbook', MAX_JSON_BYTES, 'Save the sheet as CSV.');
    checkExtent(parts[name]);
  }
  try {
    // The checked parts are handed over uncompressed, so that nothing is unpacked twice.
    const sheets = await readWorkbook(new Blob([zipSync(parts, { level: 0 }) as Uint8Array<ArrayBuffer>]));
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: (data ?? []) as Row[] }));
  } catch (error) {
    throw invalidFile(`The XLSX workbook is damaged (${String((error as Error).message).slice(0, 200)}).`, error);
  }
}

function cellText(cell: unknown, mark: DecimalMark): string {
  // With three decimals, a number could be taken for thousands.
  if (typeof cell === 'number') return `${cell}`.replace(/\.\d{3}$/, '$&0').replace('.', mark);
  const text = cell instanceof Date ? (cell.toJSON() ?? '') : String(cell ?? '').replace(/[\t\r\n]+/g, ' ');
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

function asText(rows: readonly Row[], mark: DecimalMark): Promise<Input> {
  // As in a spreadsheet's own export, the table starts at the first column that has anything.
  const first = rows[0]?.findIndex((_, k) => rows.some((row) => row[k] !== null));
  async function* chunks() {
    for (let at = 0; at < rows.length; at += 1000) {
      const lines = rows.slice(at, at + 1000).map(
        (row) =>
          `${row
            .slice(first)
            .map((cell) => cellText(cell, mark))
            .join('\t')}\n`,
      );
      yield utf8(lines.join(''));
    }
  }
  return peek(chunks());
}

export async function openWorkbook(archive: Archive, options: { sheet?: PartChoice; decimal?: DecimalMark }) {
  const { sheet, decimal } = options;
  const sheets = await readSheets(archive);
  if (sheets.length === 0) throw new TrisplineError('too-few-points', 'The workbook has no sheets.');
  const hasTable = ({ rows }: { rows: Row[] }) =>
    rows.filter((row) => row.filter((cell) => /^[-+\d.,]*\d/.test(`${cell}`)).length >= 2).length >= 2;
  const { rows } = choosePart(sheets, { option: 'sheet', wanted: sheet }, hasTable);
  const table: Table = openDelimited(await asText(rows, decimal ?? '.'), { delimiter: '\t', decimal });
  return { ...table, format: 'xlsx' } satisfies Table;
}
