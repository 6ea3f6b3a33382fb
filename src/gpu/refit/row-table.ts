// A table with a row of any length for each thread, in chunks that fit one binding. shaders/refit/rows.wgsl reads it.
// A chunk is the number of its first row, its count of rows, where each row starts and the last ends, and the rows.
import { enlarged } from '../../core/numbers.ts';

const HEADER = 2;

/** Takes the words of one row after another. */
export class RowWriter {
  words = new Uint32Array(1024);
  length = 0;
  private floats = new Float32Array(this.words.buffer);

  word(word: number): void {
    if (this.length === this.words.length) this.grow();
    this.words[this.length++] = word;
  }

  float(float: number): void {
    if (this.length === this.words.length) this.grow();
    this.floats[this.length++] = float;
  }

  entry(vertex: number, x: number, y: number): void {
    this.word(vertex);
    this.float(x);
    this.float(y);
  }

  private grow(): void {
    this.words = enlarged(this.words);
    this.floats = new Float32Array(this.words.buffer);
  }
}

export interface RowTable {
  readonly rows: number;
  write(row: number, out: RowWriter): void;
}

export interface RowChunk {
  readonly rows: number;
  /** The words of the longest row. */
  readonly longest: number;
  readonly words: Uint32Array<ArrayBuffer>;
}

/** A chunk has more than `maxWords` only if its one row does. */
export function* chunksOf(table: RowTable, maxWords: number, maxRows: number): Generator<RowChunk> {
  const out = new RowWriter();
  const ends = new Uint32Array(Math.min(table.rows, maxRows) + 1);
  for (let first = 0, rows = 0; first < table.rows; first += rows) {
    let longest = 0;
    out.length = 0;
    for (rows = 0; rows < maxRows && first + rows < table.rows; rows++) {
      table.write(first + rows, out);
      if (rows > 0 && HEADER + rows + 2 + out.length > maxWords) break;
      longest = Math.max(longest, out.length - ends[rows]);
      ends[rows + 1] = out.length;
    }
    const start = HEADER + rows + 1;
    const words = new Uint32Array(start + ends[rows]);
    words.set([first, rows]);
    for (let row = 0; row <= rows; row++) words[HEADER + row] = start + ends[row];
    words.set(out.words.subarray(0, ends[rows]), start);
    yield { rows, longest, words };
  }
}
