import { errorWithRemedy } from '../../core/errors.ts';
import { checkLimit, MAX_POINTS } from '../../core/limits.ts';
import { counted } from '../../core/notices.ts';
import { NumberList } from '../../core/number-list.ts';
import type { Cropper } from '../cropper.ts';
import { invalidFile, quoted, truncatedFile } from '../errors.ts';
import { parseDecimal } from '../text/decimal.ts';
import { Fields } from '../text/fields.ts';
import { describeColumn } from './columns.ts';
import { isCommentedRow, type Layout } from './layout.ts';
import { type RowFormat, readPlainRows, type ScannedBlock } from './plain-rows.ts';
import { isMissing, isNumber, parseSpelt, type Spelling } from './spelling.ts';
import type { ColumnGroups, FileColumn } from './table.ts';

const NINE = 57;
const SUMMARY_LABEL = /^((grand |sub)?totals?|sum|summe|suma|gesamt|mean|average|median|min(imum)?|max(imum)?):?$/i;

/** Collects the chosen columns, a record at a time. */
export class RowReader {
  readonly fields: Fields;
  /** Lines of prose, such as titles and footnotes. */
  readonly skipped: { first: number; count: number };
  /** The list that each chosen column goes to. The columns of a group share one, and so are interleaved. */
  private readonly lists: NumberList[];
  private readonly firstStride: number;
  private readonly layout: Layout;
  private readonly columns: readonly FileColumn[];
  private readonly spellings: readonly Spelling[];
  private readonly indices: Int32Array;
  private readonly marks: Int32Array;
  /** For each column of the file, its place among the chosen or -1. Absent if the fast path cannot serve. */
  private readonly slots?: Int32Array;
  private readonly row: Float64Array;
  private readonly cropper?: Cropper;

  constructor(layout: Layout, groups: ColumnGroups, spellings: readonly Spelling[], cropper?: Cropper) {
    const columns = groups.flat();
    this.layout = layout;
    this.cropper = cropper;
    this.columns = columns;
    this.fields = new Fields(layout.delimiter.charCodeAt(0));
    this.lists = groups.flatMap((group) => Array(group.length).fill(new NumberList()));
    this.firstStride = groups[0].length;
    this.skipped = { first: layout.titles[0], count: layout.titles.length };
    this.spellings = spellings;
    this.indices = Int32Array.from(columns, ({ number }) => number - 1);
    this.marks = Int32Array.from(this.spellings, ({ mark }) => mark.charCodeAt(0));
    this.row = new Float64Array(columns.length);
    const canBePlain = new Set(columns).size === columns.length && !this.marks.includes(this.fields.delimiter);
    if (canBePlain) this.slots = Int32Array.from(layout.names, (_, i) => this.indices.indexOf(i));
  }

  /** Reads the current record, and then a run of the plain rows that follow it. */
  read(): void {
    if (this.fields.line < this.layout.firstLine) return;
    this.readRecord();
    if (this.slots) readPlainRows(this.fields, this.slots, this.marks, this.row, this.lists);
    this.settle();
  }

  /** Absent if no row can be plain. */
  get format(): RowFormat | undefined {
    return this.slots && { delimiter: this.fields.delimiter, slots: this.slots, marks: this.marks };
  }

  /** Takes the plain rows of the next block, unless it starts among the titles or within quotes. */
  take({ rows, lines }: ScannedBlock): boolean {
    const { fields, lists } = this;
    if (fields.line < this.layout.firstLine || fields.offset < fields.bytes.length) return false;
    for (let at = 0; at < rows.length; ) for (let k = 0; k < lists.length; k++) lists[k].push(rows[at++]);
    fields.skipTo(fields.offset, lines);
    this.settle();
    return true;
  }

  toArrays(): Float64Array[] {
    return [...new Set(this.lists)].map((list) => list.toArray());
  }

  private settle(): void {
    this.cropper?.sift([...new Set(this.lists)]);
    checkLimit(this.lists[0].length / this.firstStride, MAX_POINTS, 'row', 'Thin or split the file.');
  }

  private readRecord(): void {
    const { fields, indices, marks, row, lists } = this;
    if (fields.count === 0) return;
    if (fields.isComment()) {
      if (isCommentedRow(fields.texts(), this.layout.isNumeric)) this.skip();
      return;
    }
    if (fields.isMultiline) this.checkQuotes();
    if (this.isSummary()) {
      this.skip();
      return;
    }
    let isPlain = fields.count === this.layout.names.length;
    for (let k = 0; k < indices.length; k++) {
      const i = indices[k];
      row[k] = i < fields.count ? parseDecimal(fields.bytes, fields.starts[i], fields.ends[i], marks[k]) : NaN;
      if (Number.isNaN(row[k])) isPlain = false;
    }
    if (!isPlain && !this.completeRow()) return;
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
    if (cells.every((cell) => /^[\p{Cc}\ufeff=_`-]*$/u.test(cell) && !cell.includes('\0'))) return true;
    const isGap = this.indices.every((i) => isMissing(cells[i] ?? 'absent'));
    const hasNumber = this.indices.some((i, k) => isNumber(cells[i] ?? '') || this.isAngle(cells[i] ?? '', k));
    if (hasNumber || !/^\ufeff?[\p{L}(*©]/u.test(cells[0])) return false;
    if (isGap && cells.length === this.layout.names.length) return false;
    this.skip();
    return true;
  }

  private isAngle(text: string, k: number): boolean {
    return /\d/.test(text) && this.spellings[k].parseOther?.(text) !== undefined;
  }

  /** A spreadsheet's row of totals would pass for a point far away. */
  private isSummary(): boolean {
    const { bytes, starts, ends } = this.fields;
    const last = bytes[ends[0] - 1];
    // Labels that end in a digit, as most do, need no decoding.
    return (
      bytes[starts[0]] > NINE && last > NINE && ends[0] - starts[0] <= 13 && SUMMARY_LABEL.test(this.fields.text(0))
    );
  }

  /** Two stray quotes, such as ditto marks, would swallow the rows between them. */
  private checkQuotes(): void {
    const { fields, layout } = this;
    const isRow = (line: string) => {
      const cells = line.trim().split(layout.delimiter === ' ' ? /\s+/ : layout.delimiter);
      return this.indices.every((i, k) => isNumber(cells[i] ?? '') || this.isAngle(cells[i] ?? '', k));
    };
    if (!fields.texts().some((cell) => cell.split(/[\r\n]+/).some(isRow))) return;
    throw invalidFile(`Line ${fields.line} opens a quote that runs over the next rows. Close or remove it.`);
  }

  private skip(): void {
    this.skipped.first ??= this.fields.line;
    this.skipped.count++;
  }

  /** A row of another width is taken only where the chosen columns cannot have shifted. */
  private checkWidth(): void {
    const { fields, layout } = this;
    const width = layout.names.length;
    const numericWidth = Math.max(...this.indices, layout.isNumeric.lastIndexOf(true)) + 1;
    if (fields.count > width) {
      const extra = fields.texts().slice(width);
      const hasRemarks = numericWidth < width && !isNumber(fields.text(numericWidth));
      if (hasRemarks || extra.every((cell) => cell === '') || extra[0].startsWith('#')) return;
      if (layout.delimiter === ' ' && /^\p{L}/u.test(extra[0]) && !layout.isNumeric.includes(false)) return;
    } else if (fields.isUnterminated && fields.count < numericWidth) {
      throw truncatedFile(`its last line, ${fields.line}, has ${fields.count} of ${width} fields`);
    } else if (fields.count >= numericWidth) return;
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
    const { mark, isCertain, parseOther } = this.spellings[k];
    const value = parseSpelt(text, mark, isCertain) ?? parseOther?.(text);
    if (value !== undefined) return value;
    const found = `Line ${this.fields.line} has ${quoted(text)} in ${describeColumn(this.columns[k])}`;
    if (!isNumber(text)) {
      throw invalidFile(
        `${found}, which is not a number. Mend it, write NA for a gap, or start the line with # to skip it.`,
      );
    }
    const problem = `${found}, but the decimal mark was taken to be '${mark}'. Use one mark throughout.`;
    throw errorWithRemedy('invalid-file', problem, { when: 'To name the mark', option: 'decimal' });
  }
}
