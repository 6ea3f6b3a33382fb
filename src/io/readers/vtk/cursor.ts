import { counted } from '../../../core/notices.ts';
import { viewOf } from '../../byte-stream.ts';
import { quoted, truncatedFile } from '../../errors.ts';
import { readScalars, type Scalar } from '../../scalars.ts';
import { POINT, parseDecimal } from '../../text/decimal.ts';
import { decodeText } from '../../text/encoding.ts';
import { CR, LF, SPACE } from '../../text/fields.ts';
import { damagedVtk } from './pieces.ts';

const LONGEST_LINE = 2 ** 16;

function unusualNumber(word: string): number {
  if (/^[-+]?(nan(\(ind\))?|1\.#(ind|qnan)\d*)$/i.test(word)) return NaN;
  if (/^[-+]?inf(inity)?$/i.test(word)) return word[0] === '-' ? -Infinity : Infinity;
  const value = Number(word.replace(',', '.').replace(/d/i, 'e'));
  if (Number.isNaN(value)) throw damagedVtk(`it has ${quoted(word)} where a number belongs`);
  return value;
}

/** Reads a file in which lines of keywords alternate with arrays, as text or as bytes. */
export class Cursor {
  at = 0;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** Whether only blanks are left. It passes over any blanks. */
  isAtEnd(): boolean {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.at >= this.bytes.length;
  }

  /** The rest of the line, which may be empty. */
  line(): string {
    const { bytes, at: start } = this;
    let end = start;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    // Binary data may start with the byte of a line feed, but only text files end their lines with CR alone.
    this.at = Math.min(bytes.length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
    return decodeText(bytes.subarray(start, Math.min(end, start + LONGEST_LINE))).trim();
  }

  /** The words of the next line that is not blank. */
  words(): string[] {
    return this.isAtEnd() ? [] : this.line().split(/\s+/);
  }

  /** Moves past the next line only if it starts with this keyword. */
  skipLineOf(keyword: string): boolean {
    const start = this.at;
    if (this.words()[0]?.toUpperCase() === keyword) return true;
    this.at = start;
    return false;
  }

  /** Without a count, it reads to the end. */
  textNumbers(count?: number): Float64Array {
    const { bytes } = this;
    const numbers = new Float64Array(Math.min(count ?? Infinity, (bytes.length - this.at + 1) >> 1));
    let found = 0;
    while (found < numbers.length && !this.isAtEnd()) {
      const start = this.at;
      while (bytes[this.at] > SPACE) this.at++;
      const value = parseDecimal(bytes, start, this.at, POINT);
      numbers[found++] = Number.isNaN(value) ? unusualNumber(decodeText(bytes.subarray(start, this.at))) : value;
    }
    if (found < (count ?? 0)) throw this.cutShort(count ?? 0);
    return count === undefined ? numbers.slice(0, found) : numbers;
  }

  /** They are big-endian. */
  binaryNumbers(count: number, type: Scalar): Float64Array {
    const start = this.at;
    this.at += count * type.size;
    if (this.at > this.bytes.length) throw this.cutShort(count);
    return readScalars(viewOf(this.bytes.subarray(start)), type, count, false);
  }

  private cutShort(count: number): Error {
    return truncatedFile(`it ends within a VTK array of ${counted(count, 'number')}`);
  }
}
