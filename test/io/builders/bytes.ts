const SIZES = { 8: 1, 16: 2, 32: 4, 64: 8 };

/** Numbers as bytes. `type` is a name such as Int32 or Float64. */
export function pack(type, numbers, isLittleEndian = true) {
  const size = SIZES[/\d+/.exec(type)[0]];
  const isBig = /int64/i.test(type);
  const view = new DataView(new ArrayBuffer(size * numbers.length));
  const setter = `set${isBig ? 'Big' : ''}${type.replace('UInt', 'Uint')}`;
  for (const [k, number] of numbers.entries()) view[setter](size * k, isBig ? BigInt(number) : number, isLittleEndian);
  return Buffer.from(view.buffer);
}

export const join = (...parts) => Buffer.concat(parts.flat(Infinity).map((part) => Buffer.from(part)));

/** Zeros, with each part at its offset. */
export function record(length, parts) {
  const bytes = Buffer.alloc(length);
  for (const [offset, part] of Object.entries(parts)) bytes.set(Buffer.from(part), Number(offset));
  return bytes;
}
