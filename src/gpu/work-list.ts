import { ITEM_WORDS, type KernelName } from './schemas.ts';

/** One dispatch: a kernel, the chunk of records that it reads, and its items. */
export interface Work {
  readonly kernel: KernelName;
  readonly chunk: number;
  readonly words: Uint32Array<ArrayBuffer>;
}

/** A growing list of one kernel's items, seen both as integers and as floats. */
export class WorkList {
  words = new Uint32Array(1024);
  floats = new Float32Array(this.words.buffer);
  length = 0;
  private readonly itemWords: number;

  constructor(kernel: KernelName) {
    this.itemWords = ITEM_WORDS[kernel];
  }

  /** Makes room for one more item, and returns where it starts. Read `words` and `floats` afterwards. */
  add(): number {
    if (this.length + this.itemWords > this.words.length) {
      const larger = new Uint32Array(4 * this.words.length);
      larger.set(this.words);
      this.words = larger;
      this.floats = new Float32Array(larger.buffer);
    }
    this.length += this.itemWords;
    return this.length - this.itemWords;
  }
}
