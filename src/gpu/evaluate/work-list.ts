import { enlarged } from '../../core/numbers.ts';
import { ITEM_WORDS, type KernelName } from '../schemas.ts';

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
      this.words = enlarged(this.words, 4 * this.words.length);
      this.floats = new Float32Array(this.words.buffer);
    }
    this.length += this.itemWords;
    return this.length - this.itemWords;
  }
}
