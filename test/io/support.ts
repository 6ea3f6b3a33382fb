import { expect } from 'vitest';
import { TrisplineError } from '../../src/core/errors.ts';
import { readData } from '../../src/io/index.ts';

/** A file's points as rows of x, y and value. */
export async function rowsOf(source, options = {}) {
  const { xy, values } = await readData(source, options);
  return Array.from(values, (value, i) => [xy[2 * i], xy[2 * i + 1], value]);
}

export async function expectRefusal(promise, code, message) {
  const error = await promise.then(
    () => 'no error',
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(TrisplineError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

/** Bytes as a stream of pieces of one size. */
export async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
