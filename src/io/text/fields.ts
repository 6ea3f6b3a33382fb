import { TrisplineError } from '../../core/errors.ts';
import { enlarged } from '../../core/numbers.ts';
import type { Input } from '../bytes.ts';
import { invalidFile } from '../errors.ts';
import { MAX_LINE_BYTES, tooLong } from '../limits.ts';
import { decodeText } from './encoding.ts';

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const QUOTE = 34;
/** As a delimiter, it stands for any run of spaces and tabs. */
export const SPACE = 32;

const COMMENT_MARKS = ['#', '%', '!', '>', '//'];

/** A cursor that splits a block of whole lines into records and fields, as byte ranges. */
export class Fields {
  bytes: Uint8Array = new Uint8Array(0);
  /** Where the next record starts. */
  offset = 0;
  /** The current record's line, from 1. */
  line = 0;
  /** Whether quotes carry it over several lines. */
  isMultiline = false;
  /** Its number of fields. Spaces and quotes around a field are no part of its range. */
  count = 0;
  starts: Int32Array = new Int32Array(64);
  ends: Int32Array = new Int32Array(64);
  /** Whether the block is a last line that had no line end. */
  isUnterminated = false;
  readonly delimiter: number;
  private readonly quote: number;
  private linesRead = 0;

  constructor(delimiter: number, hasQuotes = true) {
    this.delimiter = delimiter;
    this.quote = hasQuotes ? QUOTE : -1;
  }

  /** `bytes` must end with a line end. */
  load(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.offset = 0;
  }

  /** Moves to the next record. False if the block holds no further whole one. */
  next(): boolean {
    const { bytes, delimiter } = this;
    let at = this.offset;
    if (at >= bytes.length) return false;
    this.line = this.linesRead + 1;
    let lines = 1;
    let count = 0;
    let byte: number;
    for (;;) {
      byte = bytes[at];
      while (byte === SPACE || (byte === TAB && delimiter !== TAB)) byte = bytes[++at];
      if (delimiter === SPACE && (byte === LF || byte === CR)) break;
      let start = at;
      let closingQuote = -1;
      if (byte === this.quote && !(count > 0 && this.isComment())) {
        closingQuote = this.findClosingQuote(at);
        if (closingQuote < 0) return false;
        for (; at < closingQuote; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines++;
      }
      const blank = delimiter === SPACE ? TAB : delimiter;
      while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR && byte !== blank))) byte = bytes[++at];
      let end = at;
      while (end > start && bytes[end - 1] <= SPACE && bytes[end - 1] !== 0) end--;
      if (end === closingQuote + 1 && closingQuote >= 0) {
        start++;
        end--;
      }
      if (count === this.starts.length) this.grow();
      this.starts[count] = start;
      this.ends[count++] = end;
      if (byte === LF || byte === CR) break;
      at++;
    }
    this.count = count;
    this.linesRead += lines;
    this.isMultiline = lines > 1;
    this.offset = byte === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
    return true;
  }

  /** Passes over lines that were read by other means. */
  skipTo(offset: number, lines: number): void {
    this.offset = offset;
    this.linesRead += lines;
    if (lines > 0) this.line = this.linesRead;
  }

  text(field: number): string {
    if (field >= this.count) return '';
    return decodeText(this.bytes.subarray(this.starts[field], this.ends[field])).replaceAll('""', '"').trim();
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, field) => this.text(field));
  }

  isQuoted(field: number): boolean {
    return this.bytes[this.starts[field] - 1] === QUOTE;
  }

  /** Whether the record starts with a comment mark. Spreadsheet errors such as `#N/A` are none. */
  isComment(): boolean {
    const first = this.bytes[this.starts[0]];
    if ((first > 47 && first !== 62) || first === 45 || this.isQuoted(0)) return false;
    const text = decodeText(this.bytes.subarray(this.starts[0], this.ends[0]));
    return COMMENT_MARKS.some((mark) => text.startsWith(mark)) && !/^#(N\/A|[A-Z/0]+[!?])$/.test(text);
  }

  private findClosingQuote(opening: number): number {
    let at = this.bytes.indexOf(QUOTE, opening + 1);
    while (at >= 0 && this.bytes[at + 1] === QUOTE) at = this.bytes.indexOf(QUOTE, at + 2);
    return at;
  }

  private grow(): void {
    if (this.starts.length >= 2 ** 20) {
      throw new TrisplineError(
        'limit-exceeded',
        `Line ${this.line} has over a million fields. Are its line ends lost?`,
      );
    }

    this.starts = enlarged(this.starts);
    this.ends = enlarged(this.ends);
  }
}

/** How many bytes of a chunk make whole lines. A CR at the very end is left for the next chunk, which may start with its LF. */
export function wholeLines(chunk: Uint8Array): number {
  let end = chunk.length;
  if (chunk[end - 1] === CR) end--;
  while (end > 0 && chunk[end - 1] !== LF && chunk[end - 1] !== CR) end--;
  return end;
}

/** Streams a file through `fields`, and calls `visit` on each record. */
export async function forEachRecord(input: Input, fields: Fields, visit: () => void): Promise<void> {
  let buffer = new Uint8Array(0);
  let length = 0;
  const append = (chunk: Uint8Array) => {
    if (length + chunk.length > buffer.length) buffer = enlarged(buffer, 2 * (length + chunk.length));
    buffer.set(chunk, length);
    length += chunk.length;
  };
  const drain = (end: number) => {
    fields.load(buffer.subarray(0, end));
    while (fields.next()) visit();
    if (fields.offset > 0) buffer.copyWithin(0, fields.offset, length);
    length -= fields.offset;
  };
  const openQuote = () => invalidFile(`Line ${fields.line} opens a quote that is never closed. Close or remove it.`);

  for await (const chunk of input.chunks) {
    append(chunk);
    const whole = wholeLines(chunk);
    if (whole > 0) drain(length - chunk.length + whole);
    if (length <= MAX_LINE_BYTES) continue;
    throw whole > 0 ? openQuote() : tooLong(`Line ${fields.line + 1}`, MAX_LINE_BYTES, 'Is this a text file?');
  }
  if (length === 0) return;
  fields.isUnterminated = buffer[length - 1] !== CR;
  append(Uint8Array.of(LF));
  drain(length);
  if (length > 0) throw openQuote();
}
