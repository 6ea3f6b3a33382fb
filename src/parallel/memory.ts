// The typed arrays in plain data, on their way between threads.

import { memo } from '../core/memo.ts';

type List = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

/** A copy of plain data, with each typed array replaced. */
function mapArrays<Data>(data: Data, change: (list: List) => List, copies = new Map<unknown, object>()): Data {
  if (ArrayBuffer.isView(data)) return change(data as unknown as List) as Data;
  const isPlain = typeof data === 'object' && data !== null && Object.getPrototypeOf(data) === Object.prototype;
  if (!isPlain && !Array.isArray(data)) return data;
  if (!copies.has(data)) {
    const copy: Record<string, unknown> = isPlain ? {} : ([] as never);
    copies.set(data, copy);
    for (const [name, member] of Object.entries(data)) copy[name] = mapArrays(member, change, copies);
  }
  return copies.get(data) as Data;
}

export function buffersIn(data: unknown): ArrayBufferLike[] {
  const buffers = new Set<ArrayBufferLike>();
  mapArrays(data, (list) => {
    buffers.add(list.buffer);
    return list;
  });
  return [...buffers];
}

/** The same numbers in new memory, which holds nothing else. */
export function copyOf<Kind extends List>(list: Kind, isShared: boolean): Kind {
  const buffer = new (isShared ? SharedArrayBuffer : ArrayBuffer)(list.byteLength);
  new Uint8Array(buffer).set(new Uint8Array(list.buffer, list.byteOffset, list.byteLength));
  return new (list.constructor as new (buffer: ArrayBufferLike) => Kind)(buffer);
}

/** The data with all their arrays in shared memory. Each array is copied once, so it must not change afterwards. */
export function inSharedMemory<Data>(data: Data): Data {
  return mapArrays(data, (list) => (list.buffer instanceof ArrayBuffer ? sharedCopy(list) : list));
}

const sharedCopy = memo((list: List) => copyOf(list, true));

const BALLAST_BYTES = 2 ** 26;
let unweighed = 0;

/**
 * A garbage collector does not count shared memory, and would let gigabytes of it pile up. So a thread that has been
 * handed much of it makes an ordinary buffer too, which is counted, and which costs nothing since it is never touched.
 */
export function weigh(data: unknown): void {
  for (const buffer of buffersIn(data)) if (!(buffer instanceof ArrayBuffer)) unweighed += buffer.byteLength;
  if (unweighed >= BALLAST_BYTES) unweighed = new ArrayBuffer(BALLAST_BYTES).byteLength - BALLAST_BYTES;
}
