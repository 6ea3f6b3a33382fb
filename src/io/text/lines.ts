import type { Input } from '../bytes.ts';
import { invalidFile, quoted, truncatedFile } from '../errors.ts';
import { isMissing, parseSpelt } from '../table/spelling.ts';
import { COMMA, POINT, parseDecimal } from './decimal.ts';
import { Fields, forEachRecord, SPACE } from './fields.ts';

const HASH = 35;

/** The words of a line in a mesh or raster file. */
export class Words extends Fields {
  constructor() {
    super(SPACE, false);
  }

  /** A comma is taken as a decimal mark: some programs follow the locale in these formats, but none groups thousands. */
  number(word: number): number {
    if (word >= this.count) throw this.error('has too few numbers');
    const value = parseDecimal(this.bytes, this.starts[word], this.ends[word], POINT);
    return Number.isNaN(value) ? this.unusualNumber(word) : value;
  }

  /** A count or an index. */
  whole(word: number): number {
    const value = this.number(word);
    if (Number.isInteger(value) && value >= 0) return value;
    throw this.error(`has ${quoted(this.text(word))} where a whole number belongs`);
  }

  /** Whether a word is the given ASCII text. */
  is(word: number, text: string): boolean {
    if (word >= this.count || this.ends[word] - this.starts[word] !== text.length) return false;
    for (let i = 0; i < text.length; i++) if (this.bytes[this.starts[word] + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  dropComment(): void {
    for (let word = 0; word < this.count; word++) if (this.bytes[this.starts[word]] === HASH) this.count = word;
  }

  error(problem: string): Error {
    const hint = this.isUnterminated ? ' The file may be cut short.' : '';
    return invalidFile(`Line ${this.line} ${problem}.${hint} Mend it, or export the file again.`);
  }

  private unusualNumber(word: number): number {
    const withComma = parseDecimal(this.bytes, this.starts[word], this.ends[word], COMMA);
    if (!Number.isNaN(withComma)) return withComma;
    const text = this.text(word);
    const value = /^\w/.test(text.replace('-', '')) && isMissing(text) ? NaN : parseSpelt(text, '.', false);
    if (value === undefined) throw this.error(`has ${quoted(text)} where a number belongs`);
    return value;
  }
}

/**
 * A parser written as a generator, so that it can wait for a streamed file's lines. `yield 'the header'` moves to the
 * next line, and names what is missing if there is none. A bare `yield` gives false at the end of the file.
 */
export type LineParser<Result> = Generator<string | undefined, Result, boolean>;

/** Feeds a parser the lines of a file, without blank lines and `#` comments. */
export async function parseLines<Result>(input: Input, parse: (words: Words) => LineParser<Result>): Promise<Result> {
  const words = new Words();
  const parser = parse(words);
  let step = parser.next();
  await forEachRecord(input, words, () => {
    words.dropComment();
    // DOS ends a file with Ctrl-Z, which leaves an empty word.
    if (words.count === 0 || words.starts[0] === words.ends[0]) return;
    if (step.done) throw words.error('lies past the end of the data that the header announces');
    step = parser.next(true);
  });
  while (!step.done) {
    if (step.value) throw truncatedFile(`it ends at line ${words.line}, before ${step.value}`);
    step = parser.next(false);
  }
  return step.value;
}
