import { shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { endToEnd } from '../core/numbers.ts';
import { invalidFile } from './errors.ts';
import { tooLong } from './limits.ts';

/** A file's content: its text, its bytes, a dropped `File`, or a stream of bytes. */
export type FileSource =
  string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** A stream whose beginning can be studied before it is read. */
export interface Input {
  readonly head: Uint8Array;
  /** Whether `head` is all there is. */
  readonly isWhole: boolean;
  /** Everything, from the first byte. It can be read once. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

const HEAD_BYTES = 2 ** 18;
const CHUNK_BYTES = 2 ** 20;

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  return endToEnd(Uint8Array, parts);
}

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** The first bytes as one character each, for matching signatures. */
export function signature(bytes: Uint8Array, length: number): string {
  return String.fromCharCode(...bytes.subarray(0, length));
}

async function* chunksOf(source: FileSource): AsyncGenerator<Uint8Array> {
  if (typeof source === 'string') yield* chunksOf(utf8(source));
  else if (source instanceof ArrayBuffer) yield* chunksOf(new Uint8Array(source));
  else if (source instanceof Uint8Array) {
    for (let at = 0; at < source.length; at += CHUNK_BYTES) yield source.subarray(at, at + CHUNK_BYTES);
  } else if (source instanceof Blob) yield* chunksOf(source.stream());
  else if (source instanceof ReadableStream) {
    // Safari's streams are not iterable.
    const reader = source.getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } else if (Symbol.asyncIterator in Object(source)) {
    for await (const chunk of source) yield* chunksOf(chunk);
  } else {
    throw new TrisplineError('invalid-argument', `source must be text, bytes or a stream, not ${shown(source)}.`);
  }
}

export async function peek(chunks: AsyncIterable<Uint8Array>): Promise<Input> {
  const iterator = chunks[Symbol.asyncIterator]();
  const first: Uint8Array[] = [];
  for (let length = 0; length <= HEAD_BYTES; ) {
    const next = await iterator.next();
    if (next.done) break;
    first.push(next.value);
    length += next.value.length;
  }
  const start = concatenate(first);
  async function* all() {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  // The head has a fixed length, so that no guess depends on how the stream was cut.
  return { head: start.subarray(0, HEAD_BYTES), isWhole: start.length <= HEAD_BYTES, chunks: all() };
}

export async function readWhole(input: Input, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of input.chunks) {
    length += chunk.length;
    if (length > limit) throw tooLong('The file', limit, 'Convert it to CSV, which streams.');
    parts.push(chunk);
  }
  return concatenate(parts);
}

async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  const packed = new ReadableStream({
    async pull(controller) {
      const next = await iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  try {
    yield* chunksOf(packed.pipeThrough(new DecompressionStream('gzip')));
  } catch (error) {
    if (error instanceof TrisplineError) throw error;
    throw invalidFile('The gzip data is damaged or cut short. Copy the file again.', error);
  }
}

/** Opens a source, and unpacks it if it is gzipped. */
export async function openSource(source: FileSource): Promise<Input> {
  const input = await peek(chunksOf(source));
  return signature(input.head, 2) === '\x1f\x8b' ? peek(gunzip(input.chunks)) : input;
}
