// The arrays of VTK's XML files: text, base64 or raw bytes, each perhaps in compressed blocks.
import { unzlibSync } from 'fflate';
import { TrisplineError } from '../../../core/errors.ts';
import { viewOf } from '../../byte-stream.ts';
import { utf8 } from '../../bytes.ts';
import { printable, quoted, truncatedFile } from '../../errors.ts';
import { MAX_BINARY_BYTES, TOO_LARGE, tooLong } from '../../limits.ts';
import { readScalars, SCALARS, type Scalar } from '../../scalars.ts';
import type { XmlElement } from '../xml.ts';
import { Cursor } from './cursor.ts';
import { damagedVtk } from './pieces.ts';

/** The bytes after the underscore of <AppendedData>. */
export interface Appended {
  readonly bytes: Uint8Array;
  readonly isRaw: boolean;
}

/** Gives an array's next bytes. */
type Take = (length: number) => Uint8Array;

/** Deflate shrinks nothing by more. */
const BEST_RATIO = 1032;
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const SEXTETS = new Int8Array(256).map((_, byte) => ALPHABET.indexOf(String.fromCharCode(byte)));
const PADDING = 61;

const cutShort = () => truncatedFile('it ends within a VTK array');

function rawBytes(bytes: Uint8Array): Take {
  let at = 0;
  return (length) => {
    at += length;
    if (!(at <= bytes.length)) throw cutShort();
    return bytes.subarray(at - length, at);
  };
}

/** Writers encode an array's header with its data or apart from it, so padding may come in the middle. */
function base64Bytes(text: Uint8Array): Take {
  let [at, bits, bitCount] = [0, 0, 0];
  return (length) => {
    if (!(length <= text.length - at)) throw cutShort();
    const bytes = new Uint8Array(length);
    for (let found = 0; found < length; at++) {
      if (at >= text.length) throw cutShort();
      if (text[at] === PADDING) bitCount = 0;
      if (SEXTETS[text[at]] < 0) continue;
      bits = (bits << 6) | SEXTETS[text[at]];
      bitCount += 6;
      if (bitCount < 8) continue;
      bitCount -= 8;
      bytes[found++] = bits >> bitCount;
    }
    return bytes;
  };
}

/** The header counts the blocks, and gives their usual length, that of the last, and each one's packed length. */
function inflated(take: Take, counts: (count: number) => Float64Array, most: number): Uint8Array {
  const [blockCount, usual, last] = counts(3);
  const length = blockCount === 0 ? 0 : (blockCount - 1) * usual + (last || usual);
  if (length > MAX_BINARY_BYTES) throw tooLong('A compressed VTK array', MAX_BINARY_BYTES, TOO_LARGE);
  const blocks = Array.from(counts(blockCount), take);
  if (length > most || length > BEST_RATIO * blocks.reduce((sum, block) => sum + block.length, 0)) {
    throw damagedVtk('a compressed array announces a wrong length');
  }
  const bytes = new Uint8Array(length);
  for (const [k, block] of blocks.entries()) {
    const out = bytes.subarray(k * usual, (k + 1) * usual);
    let found = -1;
    try {
      found = unzlibSync(block, { out }).length;
    } catch {}
    if (found !== out.length) throw damagedVtk('a compressed array cannot be unpacked');
  }
  return bytes;
}

export function scalarOf(name = ''): Scalar | undefined {
  const key = name.trim().toLowerCase();
  return Object.hasOwn(SCALARS, key) ? SCALARS[key as keyof typeof SCALARS] : undefined;
}

/** Returns what reads a <DataArray> of a known count of numbers. */
export function arrayReader({ attributes: file }: XmlElement, appended?: Appended) {
  const isLittleEndian = file.byte_order !== 'BigEndian';
  const countType = scalarOf(file.header_type) ?? SCALARS.uint32;
  const numbersIn = (bytes: Uint8Array, type: Scalar) =>
    readScalars(viewOf(bytes), type, Math.floor(bytes.length / type.size), isLittleEndian);

  function bytesOf({ attributes: { format, offset }, text }: XmlElement, length: number): Uint8Array {
    if (format === 'appended' && !appended) throw truncatedFile('it ends before its appended VTK data');
    const source = format === 'appended' ? appended : undefined;
    const take = (source?.isRaw ? rawBytes : base64Bytes)(source?.bytes.subarray(Number(offset)) ?? utf8(text));
    const counts = (count: number) => numbersIn(take(count * countType.size), countType).map(Math.abs);
    if (!file.compressor) {
      // Hand-written exporters often get this length wrong, and VTK too goes by the count of points or cells.
      const [announced] = counts(1);
      return take(source?.isRaw ? length : Math.min(announced, length));
    }
    if (file.compressor === 'vtkZLibDataCompressor') return inflated(take, counts, length);
    const message = `The VTK file is compressed by ${printable(file.compressor)}. Save it with ZLib or uncompressed.`;
    throw new TrisplineError('unsupported', message);
  }

  return (array: XmlElement, count: number): Float64Array => {
    const { type: typeName, format = 'ascii', Name = '' } = array.attributes;
    const type = scalarOf(typeName);
    if (!type) throw damagedVtk(`the array ${quoted(Name)} has the type ${quoted(typeName ?? '')}`);
    if (!(Number.isInteger(count) && count >= 0)) throw damagedVtk(`the array ${quoted(Name)} has no length`);
    if (count === 0) return new Float64Array();
    const isText = format.toLowerCase() === 'ascii';
    const values = isText
      ? new Cursor(utf8(array.text)).textNumbers()
      : numbersIn(bytesOf(array, count * type.size), type);
    if (values.length >= count) return values.subarray(0, count);
    throw damagedVtk(`the array ${quoted(Name)} has ${values.length} of its ${count} numbers`);
  };
}
