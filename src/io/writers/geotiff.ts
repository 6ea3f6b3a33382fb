// Uncompressed strips after one directory, so that the file streams. geotiff.js writes neither streams nor BigTIFF.

import { utf8 } from '../bytes.ts';
import { geoKeyTags } from './geo-keys.ts';
import { cellSize, type GridEncoder, packRows, type Raster } from './raster.ts';

type Values = Uint8Array | Uint16Array | Uint32Array | Float64Array | BigUint64Array;
type Entry = readonly [tag: number, values: Values];

const STRIP_BYTES = 2 ** 16;
/** Classic TIFF addresses 4 GiB; this leaves room for the directory. */
const CLASSIC_DATA_BYTES = 2 ** 32 - 2 ** 24;

function fieldType(values: Values): number {
  if (values instanceof BigUint64Array) return 16;
  return { 1: 2, 2: 3, 4: 4, 8: 12 }[values.BYTES_PER_ELEMENT] as number;
}

function entriesOf(raster: Raster, dataOffset: number, isBig: boolean): Entry[] {
  const { width, bounds, rows, bytesPerValue } = raster;
  const height = rows[1] - rows[0];
  const rowBytes = width * bytesPerValue;
  const stripRows = Math.min(height, Math.ceil(STRIP_BYTES / rowBytes));
  const stripStarts = Array.from({ length: Math.ceil(height / stripRows) }, (_, strip) => strip * stripRows);
  const offsets = stripStarts.map((row) => dataOffset + row * rowBytes);
  const [dx, dy] = cellSize(raster);
  const directory = {
    imageWidth: [256, Uint32Array.of(width)],
    imageLength: [257, Uint32Array.of(height)],
    bitsPerSample: [258, Uint16Array.of(8 * bytesPerValue)],
    noCompression: [259, Uint16Array.of(1)],
    blackIsZero: [262, Uint16Array.of(1)],
    stripOffsets: [273, isBig ? BigUint64Array.from(offsets, BigInt) : Uint32Array.from(offsets)],
    samplesPerPixel: [277, Uint16Array.of(1)],
    rowsPerStrip: [278, Uint32Array.of(stripRows)],
    stripByteCounts: [279, Uint32Array.from(stripStarts, (row) => Math.min(stripRows, height - row) * rowBytes)],
    chunky: [284, Uint16Array.of(1)],
    floatSamples: [339, Uint16Array.of(3)],
    pixelScale: [33550, Float64Array.of(dx, dy, 0)],
    tiePoint: [33922, Float64Array.of(0, 0, 0, bounds[0] - dx / 2, bounds[1] + (rows[1] - 0.5) * dy, 0)],
    ...geoKeyTags(raster),
    nodata: [42113, utf8('nan\0')],
  } satisfies Record<string, Entry>;
  return Object.values(directory);
}

/** The file's header and directory, followed by the values too long to lie in their entries. */
function encodeDirectory(entries: readonly Entry[], isBig: boolean): Uint8Array {
  const word = isBig ? 8 : 4;
  const aligned = (length: number) => Math.ceil(length / 8) * 8;
  const firstEntry = isBig ? 24 : 10;
  const entryBytes = 4 + 2 * word;
  let spill = aligned(firstEntry + entries.length * entryBytes + word);
  const bytes = new Uint8Array(entries.reduce((length, [, values]) => length + aligned(values.byteLength), spill));
  const view = new DataView(bytes.buffer);
  // Offsets within the directory are small, so the upper half of a BigTIFF word stays zero.
  const setWord = (at: number, value: number) => view.setUint32(at, value, true);

  bytes.set(isBig ? [73, 73, 43, 0, 8] : [73, 73, 42]);
  setWord(word, 2 * word);
  view.setUint16(2 * word, entries.length, true);
  for (const [i, [tag, values]] of entries.entries()) {
    const at = firstEntry + i * entryBytes;
    view.setUint16(at, tag, true);
    view.setUint16(at + 2, fieldType(values), true);
    setWord(at + 4, values.length);
    const isInline = values.byteLength <= word;
    bytes.set(new Uint8Array(values.buffer), isInline ? at + 4 + word : spill);
    if (isInline) continue;
    setWord(at + 4 + word, spill);
    spill += aligned(values.byteLength);
  }
  return bytes;
}

export function geoTiffEncoder(raster: Raster): GridEncoder {
  const { width, rows, bytesPerValue } = raster;
  const isBig = width * (rows[1] - rows[0]) * bytesPerValue > CLASSIC_DATA_BYTES;
  const headerAt = (dataOffset: number) => encodeDirectory(entriesOf(raster, dataOffset, isBig), isBig);
  return {
    header: headerAt(headerAt(0).length),
    isNorthFirst: true,
    bytesPerNode: bytesPerValue,
    encode: (values) => packRows(raster, values, true),
  };
}
