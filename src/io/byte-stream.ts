import { concatenate, type Input } from './bytes.ts';
import { truncatedFile } from './errors.ts';

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Reads a binary file from front to back, holding only the bytes that were last asked for. */
export class ByteStream {
  /** The place of the next byte in the file. */
  position = 0;
  private held: Uint8Array = new Uint8Array(0);
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor({ chunks }: Input) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next bytes, without moving on. There are fewer at the end of the file. */
  async peek(length: number): Promise<Uint8Array> {
    const parts = [this.held];
    for (let total = this.held.length; total < length; ) {
      const next = await this.chunks.next();
      if (next.done) break;
      parts.push(next.value);
      total += next.value.length;
    }
    if (parts.length > 1) this.held = concatenate(parts);
    return this.held.subarray(0, length);
  }

  /** `due` names what the bytes are, for the error if the file ends first. */
  async take(length: number, due: string): Promise<Uint8Array> {
    const bytes = await this.peek(length);
    if (bytes.length < length) throw truncatedFile(`it ends before ${due}`);
    this.held = this.held.subarray(length);
    this.position += length;
    return bytes;
  }

  async skipTo(position: number, due: string): Promise<void> {
    while (this.position < position) await this.take(Math.min(position - this.position, 2 ** 20), due);
  }
}
