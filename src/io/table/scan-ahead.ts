// Has other threads scan the blocks of a table before the reader comes to them. A block's plain rows are taken if the
// reader arrives between two records, and it reads all else itself. So results and errors are those of one thread.
import { concatenate, type Input } from '../bytes.ts';
import { MAX_LINE_BYTES } from '../limits.ts';
import { LF } from '../text/fields.ts';
import type { RowFormat, ScannedBlock } from './plain-rows.ts';
import type { RowReader } from './rows.ts';

export interface Scanner {
  /** How many blocks to keep under way. */
  readonly depth: number;
  scan(bytes: Uint8Array<ArrayBuffer>, format: RowFormat): Promise<ScannedBlock>;
}

const MIN_BLOCK_BYTES = 2 ** 19;

/** The input, less the rows that `reader` has been given by other means. */
export function scanAhead(input: Input, reader: RowReader, scanner: Scanner): Input {
  const { format } = reader;
  return format ? { ...input, chunks: unscanned(input.chunks, reader, scanner, format) } : input;
}

async function* unscanned(chunks: Input['chunks'], reader: RowReader, scanner: Scanner, format: RowFormat) {
  const underWay: [Uint8Array, Promise<ScannedBlock>][] = [];
  async function* finish(leaving: number) {
    for (const [bytes, pending] of underWay.splice(0, underWay.length - leaving)) {
      const block = await pending;
      yield bytes.subarray(reader.take(block) ? block.end : 0);
    }
  }
  let parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    // Lines this long are refused, or end in CR alone. Either way the reader must see the rest as it is.
    if (length > MAX_LINE_BYTES) {
      yield* finish(0);
      yield* [...parts.splice(0), chunk];
      continue;
    }
    length += chunk.length;
    const whole = length < MIN_BLOCK_BYTES ? 0 : chunk.lastIndexOf(LF) + 1;
    if (whole === 0) {
      parts.push(chunk);
      continue;
    }
    const bytes = concatenate([...parts, chunk.subarray(0, whole)]);
    const block = scanner.scan(bytes, format);
    // An error in an earlier block leaves this one unawaited.
    block.catch(() => {});
    underWay.push([bytes, block]);
    parts = [chunk.subarray(whole)];
    length = chunk.length - whole;
    yield* finish(scanner.depth);
  }
  yield* finish(0);
  yield* parts;
}
