import { enlarged } from './numbers.ts';

/** A list that grows as it is filled. Readers use it so that a false count in a file's header allocates nothing. */
export class NumberList {
  length = 0;
  private items = new Float64Array(64);

  push(value: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = value;
  }

  at(index: number): number {
    return this.items[index];
  }

  toArray(): Float64Array {
    return this.items.subarray(0, this.length);
  }

  private grow(): void {
    // Memory that is never touched costs less than copying does, so a short list grows eightfold.
    this.items = enlarged(this.items, (this.length < 2 ** 20 ? 8 : 2) * this.length);
  }
}

/** Columns of equal length as one flat array of records. */
export function interleave(columns: readonly Float64Array[]): Float64Array {
  const stride = columns.length;
  if (stride === 1) return columns[0];
  const flat = new Float64Array(stride * columns[0].length);
  for (const [k, column] of columns.entries()) {
    for (let i = 0; i < column.length; i++) flat[stride * i + k] = column[i];
  }
  return flat;
}
