import { TrisplineError } from '../../core/errors.ts';
import { checkLimit, MAX_POINTS } from '../../core/limits.ts';
import { counted, type Notice } from '../../core/notices.ts';
import type { Input } from '../bytes.ts';
import { invalidFile, quoted, truncatedFile } from '../errors.ts';
import { NumberList } from '../number-list.ts';
import { describeColumn } from '../table/choose.ts';
import { findLayout, type Layout } from '../table/layout.ts';
import {
  type DecimalMark,
  isMissing,
  isNumber,
  parseSpelt,
  provenMark,
  type Spelling,
  unprovenSpelling,
} from '../table/spelling.ts';
import { type Column, EXAMPLE_COUNT, type Table } from '../table/table.ts';
import { parseDecimal } from '../text/decimal.ts';
import { Fields, forEachRecord } from '../text/fields.ts';

export interface Dialect {
  /** What parts the columns of a table: one character, where a space means any run of blanks. Found by default. */
  readonly delimiter?: string;
  /** A table's decimal mark. Found by default. */
  readonly decimal?: DecimalMark;
}

const entriesOf = (layout: Layout, index: number) => layout.rows.map((row) => row[index] ?? '');

/** Whole numbers that rise, mostly by one. The first row of a grid does too, but beside a constant. */
function isCounter(layout: Layout, index: number): boolean {
  const numbers = entriesOf(layout, index).map(Number);
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  const rises = steps.length >= 5 && steps.every((step) => step > 0 && Number.isInteger(step));
  const mostlyByOne = 2 * steps.filter((step) => step === 1).length > steps.length;
  return rises && mostlyByOne && new Set(entriesOf(layout, index + 1)).size > 1;
}

function spellingOf(layout: Layout, column: Column, given?: DecimalMark): Spelling {
  const entries = entriesOf(layout, column.number - 1);
  // Between commas a point is never a thousands mark, and a comma is only seen in quotes.
  const isPlainCsv = layout.delimiter === ',' && !layout.rows.some((row) => row.some((cell) => /\d,\d/.test(cell)));
  const numericCells = () => layout.rows.flatMap((row) => row.filter((_, i) => layout.isNumeric[i]));
  const mark = given ?? provenMark(entries) ?? provenMark(numericCells());
  if (mark) return { mark, isCertain: true };
  if (isPlainCsv) return { mark: '.', isCertain: false };
  const spelling = unprovenSpelling(entries, layout.delimiter);
  if (spelling.doubtful === undefined) return spelling;
  throw new TrisplineError(
    'ambiguous-file',
    `In ${describeColumn(column)}, ${quoted(spelling.doubtful)} may have decimals or thousands. ` +
      'Name the decimal mark with --decimal point or --decimal comma.',
  );
}

/** Collects the chosen columns, a record at a time. */
class RowReader {
  readonly fields: Fields;
  readonly lists: NumberList[];
  /** Lines of prose, such as titles and footnotes. */
  readonly skipped: { first: number; count: number };
  private readonly layout: Layout;
  private readonly columns: readonly Column[];
  private readonly spellings: readonly Spelling[];
  private readonly indices: Int32Array;
  private readonly marks: Int32Array;
  private readonly row: Float64Array;

  constructor(layout: Layout, columns: readonly Column[], decimal?: DecimalMark) {
    this.layout = layout;
    this.columns = columns;
    this.fields = new Fields(layout.delimiter.charCodeAt(0));
    this.lists = columns.map(() => new NumberList());
    this.skipped = { first: layout.titles[0], count: layout.titles.length };
    this.spellings = columns.map((column) => spellingOf(layout, column, decimal));
    this.indices = Int32Array.from(columns, ({ number }) => number - 1);
    this.marks = Int32Array.from(this.spellings, ({ mark }) => mark.charCodeAt(0));
    this.row = new Float64Array(columns.length);
  }

  readRecord(): void {
    const { fields, indices, marks, row, lists } = this;
    if (fields.line < this.layout.firstLine || fields.count === 0 || fields.isComment()) return;
    let isPlain = fields.count === this.layout.names.length;
    for (let k = 0; k < indices.length; k++) {
      const i = indices[k];
      row[k] = i < fields.count ? parseDecimal(fields.bytes, fields.starts[i], fields.ends[i], marks[k]) : NaN;
      if (Number.isNaN(row[k])) isPlain = false;
    }
    if (!isPlain && !this.completeRow()) return;
    if (lists[0].length === MAX_POINTS) checkLimit(MAX_POINTS + 1, MAX_POINTS, 'row', 'Thin or split the file.');
    for (let k = 0; k < indices.length; k++) lists[k].push(row[k]);
  }

  /** Deals with all that is not a full row of plain numbers. False if the line holds no data. */
  private completeRow(): boolean {
    const { fields, row } = this;
    if (row.every(Number.isNaN) && this.isBlankOrProse()) return false;
    if (fields.count !== this.layout.names.length) this.checkWidth();
    for (let k = 0; k < row.length; k++) if (Number.isNaN(row[k])) row[k] = this.parseUnusual(k);
    return true;
  }

  private isBlankOrProse(): boolean {
    const cells = this.fields.texts();
    if (cells.every((cell) => /^[\p{Cc}\ufeff=_-]*$/u.test(cell) && !cell.includes('\0'))) return true;
    const isGap = this.indices.every((i) => isMissing(cells[i] ?? 'absent'));
    const hasNumber = this.indices.some((i) => isNumber(cells[i] ?? ''));
    if (hasNumber || !/^\ufeff?[\p{L}(*©]/u.test(cells[0])) return false;
    if (isGap && (isMissing(cells[0]) || cells.some(isNumber))) return false;
    this.skipped.first ??= this.fields.line;
    this.skipped.count++;
    return true;
  }

  /** A row of another width is taken only where the chosen columns cannot have shifted. */
  private checkWidth(): void {
    const { fields, layout } = this;
    const width = layout.names.length;
    const needed = Math.max(...this.indices) + 1;
    const numericWidth = Math.max(needed, layout.isNumeric.lastIndexOf(true) + 1);
    if (fields.count > width) {
      const extra = fields.texts().slice(width);
      const hasRemarks = numericWidth < width && !isNumber(fields.text(numericWidth));
      if (hasRemarks || extra.every((cell) => cell === '') || extra[0].startsWith('#')) return;
      if (layout.delimiter === ' ' && /^\p{L}/u.test(extra[0]) && !layout.isNumeric.includes(false)) return;
    } else if (fields.isUnterminated && fields.count < numericWidth) {
      throw truncatedFile(`its last line, ${fields.line}, has ${fields.count} of ${width} fields`);
    } else if (fields.count >= (layout.delimiter === ' ' ? numericWidth : needed)) return;
    const hint =
      fields.count > width && layout.delimiter === ','
        ? 'If its numbers hold commas, quote them or save the table with semicolons.'
        : 'Mend the line, writing NA for a gap, or start it with # to skip it.';
    throw invalidFile(
      `Line ${fields.line} has ${counted(fields.count, 'field')} where the table has ${width}. ${hint}`,
    );
  }

  private parseUnusual(k: number): number {
    const text = this.fields.text(this.indices[k]);
    if (isMissing(text)) return NaN;
    const { mark, isCertain } = this.spellings[k];
    const value = parseSpelt(text, mark, isCertain);
    if (value !== undefined) return value;
    const problem = isNumber(text)
      ? `but the decimal mark was taken to be '${mark}'. Use one mark throughout, or name it with --decimal.`
      : 'which is not a number. Mend it, write NA for a gap, or start the line with # to skip it.';
    throw invalidFile(`Line ${this.fields.line} has ${quoted(text)} in ${describeColumn(this.columns[k])}, ${problem}`);
  }
}

function skippedNotices({ first, count }: RowReader['skipped']): Notice[] {
  const message = `Skipped ${counted(count, 'line')} of text (${count > 1 ? 'the first is ' : ''}line ${first}).`;
  return count > 0 ? [{ code: 'skipped-lines', count, message }] : [];
}

/** Opens CSV and its kin. `least` is the fewest numbers that make a row. */
export function openDelimited(input: Input, dialect: Dialect, least: 1 | 2 = 2): Table {
  const layout = findLayout(input, least, dialect.delimiter);
  const columns = layout.names.map((name, index) => ({
    number: index + 1,
    name,
    isNumeric: layout.isNumeric[index],
    examples: entriesOf(layout, index).slice(0, EXAMPLE_COUNT),
    isCounter: index === 0 && isCounter(layout, index),
  }));
  async function read(chosen: readonly Column[]) {
    const reader = new RowReader(layout, chosen, dialect.decimal);
    await forEachRecord(input, reader.fields, () => reader.readRecord());
    return { numbers: reader.lists.map((list) => list.toArray()), notices: skippedNotices(reader.skipped) };
  }
  return { format: 'table', columns, fixed: 0, read };
}
