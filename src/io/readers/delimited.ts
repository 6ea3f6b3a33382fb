import { errorWithRemedy } from '../../core/errors.ts';
import { counted, type Notice } from '../../core/notices.ts';
import type { Input } from '../bytes.ts';
import { quoted } from '../errors.ts';
import { describeColumn } from '../table/choose.ts';
import { findLayout, type Layout } from '../table/layout.ts';
import { RowReader } from '../table/rows.ts';
import { type DecimalMark, provenMark, type Spelling, unprovenSpelling } from '../table/spelling.ts';
import { type ColumnGroups, EXAMPLE_COUNT, type FileColumn, type Table } from '../table/table.ts';
import { forEachRecord } from '../text/fields.ts';

export interface Dialect {
  /** What parts the columns of a table: one character, where a space means any run of blanks. Found by default. */
  readonly delimiter?: string;
  /** A table's decimal mark. Found by default. */
  readonly decimal?: DecimalMark;
}

const entriesOf = (layout: Layout, index: number) => layout.rows.map((row) => row[index] ?? '');

/** Whole numbers that rise, mostly by one. A grid's x does that too, but then the next column is constant. */
function isCounter(layout: Layout, index: number): boolean {
  const numbers = entriesOf(layout, index).map(Number);
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  const rises = steps.length >= 5 && steps.every((step) => step > 0 && Number.isInteger(step));
  const mostlyByOne = 2 * steps.filter((step) => step === 1).length > steps.length;
  return rises && mostlyByOne && new Set(entriesOf(layout, index + 1)).size > 1;
}

function spellingOf(layout: Layout, column: FileColumn, given?: DecimalMark): Spelling {
  const entries = entriesOf(layout, column.number - 1);
  // Between commas a point is never a thousands mark, and a comma is only seen in quotes.
  const isPlainCsv = layout.delimiter === ',' && !layout.rows.some((row) => row.some((cell) => /\d,\d/.test(cell)));
  const numericCells = () => layout.rows.flatMap((row) => row.filter((_, i) => layout.isNumeric[i]));
  const mark = given ?? provenMark(entries) ?? provenMark(numericCells());
  if (mark) return { mark, isCertain: true };
  if (isPlainCsv) return { mark: '.', isCertain: false };
  const spelling = unprovenSpelling(entries, layout.delimiter);
  if (spelling.doubtful === undefined) return spelling;
  const problem = `In ${describeColumn(column)}, ${quoted(spelling.doubtful)} may have decimals or thousands.`;
  throw errorWithRemedy('ambiguous-file', problem, {
    when: 'To say whether the decimal mark is a point or a comma',
    option: 'decimal',
  });
}

function skippedNotices({ first, count }: RowReader['skipped']): Notice[] {
  if (count === 0) return [];
  const message = `Skipped ${counted(count, 'line')} of titles, notes or totals (${count > 1 ? 'the first is ' : ''}line ${first}).`;
  return [{ code: 'skipped-lines', count, message }];
}

/** Opens CSV and its kin. `least` is the fewest numbers that make a row. */
export function openDelimited(input: Input, dialect: Dialect, least: 1 | 2 = 2): Table {
  const layout = findLayout(input, least, dialect.delimiter);
  const columns = layout.names.map((name, index) => ({
    number: index + 1,
    name,
    numeric: layout.isNumeric[index],
    examples: entriesOf(layout, index).slice(0, EXAMPLE_COUNT),
    isCounter: index === 0 && isCounter(layout, index),
  }));
  async function read(groups: ColumnGroups) {
    const spellings = groups.flat().map((column) => spellingOf(layout, column, dialect.decimal));
    const reader = new RowReader(layout, groups, spellings);
    await forEachRecord(input, reader.fields, () => reader.read());
    return { numbers: reader.toArrays(), notices: skippedNotices(reader.skipped) };
  }
  return { format: 'table', columns, fixed: 0, read };
}
