import CRC32 from 'crc-32';
import { concatenate } from '../bytes.ts';
import { truncatedFile } from '../errors.ts';

/** Takes parts of known length from a stream. Memory grows with what arrives, so a false length costs nothing. */
export class PartReader {
  /** The CRC-32 of all that has been taken, as a signed number. */
  checksum = 0;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private rest: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** `what` names the part, for the error if the stream ends first. */
  async take(length: number, what: string): Promise<ArrayBuffer> {
    const parts: Uint8Array[] = [];
    for (let left = length; left > 0; ) {
      if (await this.isDone()) throw truncatedFile(`it ends within ${what}`);
      const part = this.rest.subarray(0, left);
      this.rest = this.rest.subarray(part.length);
      this.checksum = CRC32.buf(part, this.checksum);
      left -= part.length;
      parts.push(part);
    }
    return concatenate(parts).buffer;
  }

  async isDone(): Promise<boolean> {
    while (this.rest.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return true;
      this.rest = next.value;
    }
    return false;
  }
}
