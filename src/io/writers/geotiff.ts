// Uncompressed strips after one directory, so that the file streams. geotiff.js writes neither streams nor BigTIFF.

import { cellSize } from '../../core/grid.ts';
import { utf8 } from '../bytes.ts';
import { geoKeyTags } from './geo-keys.ts';
import { type GridEncoder, packRows, type Raster } from './raster.ts';

type Values = Uint8Array | Uint16Array | Uint32Array | Float64Array | BigUint64Array;
type Entry = readonly [tag: number, values: Values];
/** The tags that say how the pixels are stored, given where they start. */
export type Layout = (start: number) => Record<string, Entry>;

const STRIP_BYTES = 2 ** 16;
/** Classic TIFF addresses 4 GiB; this leaves room for the directory. */
export const CLASSIC_DATA_BYTES = 2 ** 32 - 2 ** 24;

function fieldType(values: Values): number {
  if (values instanceof BigUint64Array) return 16;
  return { 1: 2, 2: 3, 4: 4, 8: 12 }[values.BYTES_PER_ELEMENT] as number;
}

/** The names of several bands, as GDAL keeps them: in XML, and escaped twice. */
function bandTags(names: readonly string[]): Record<string, Entry> {
  if (names.length === 1) return {};
  const escaped = (text: string) =>
    text
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replaceAll('>', '&gt;')
      .replaceAll(/\p{Cc}/gu, ' ');
  const items = names.map(
    (name, band) => `<Item name="DESCRIPTION" sample="${band}" role="description">${escaped(escaped(name))}</Item>`,
  );
  return {
    extraSamples: [338, new Uint16Array(names.length - 1)],
    metadata: [42112, utf8(`<GDALMetadata>${items.join('')}</GDALMetadata>\0`)],
  };
}

function entriesOf(raster: Raster, stored: Record<string, Entry>): Entry[] {
  const { width, bounds, rows, bytesPerValue, names } = raster;
  const height = rows[1] - rows[0];
  const [dx, dy] = cellSize(raster);
  const directory = {
    imageWidth: [256, Uint32Array.of(width)],
    imageLength: [257, Uint32Array.of(height)],
    bitsPerSample: [258, Uint16Array.from(names, () => 8 * bytesPerValue)],
    blackIsZero: [262, Uint16Array.of(1)],
    samplesPerPixel: [277, Uint16Array.of(names.length)],
    chunky: [284, Uint16Array.of(1)],
    floatSamples: [339, Uint16Array.from(names, () => 3)],
    pixelScale: [33550, Float64Array.of(dx, dy, 0)],
    tiePoint: [33922, Float64Array.of(0, 0, 0, bounds[0] - dx / 2, bounds[1] + (rows[1] - 0.5) * dy, 0)],
    ...geoKeyTags(raster),
    ...bandTags(names),
    ...stored,
    nodata: [42113, utf8('nan\0')],
  } satisfies Record<string, Entry>;
  return Object.values(directory).sort(([a], [b]) => a - b);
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

export function tiffHeader(raster: Raster, layout: Layout, isBig: boolean): Uint8Array {
  const headerAt = (start: number) => encodeDirectory(entriesOf(raster, layout(start)), isBig);
  return headerAt(headerAt(0).length);
}

/** Where blocks of these sizes lie, one after another. */
export function offsetsOf(sizes: Uint32Array, start: number, isBig: boolean): Values {
  const offsets = [start];
  for (let i = 1; i < sizes.length; i++) offsets.push(offsets[i - 1] + sizes[i - 1]);
  return isBig ? BigUint64Array.from(offsets, BigInt) : Uint32Array.from(offsets);
}

export function geoTiffEncoder(raster: Raster): GridEncoder {
  const height = raster.rows[1] - raster.rows[0];
  const bytesPerNode = raster.names.length * raster.bytesPerValue;
  const rowBytes = raster.width * bytesPerNode;
  const stripRows = Math.min(height, Math.ceil(STRIP_BYTES / rowBytes));
  const sizes = new Uint32Array(Math.ceil(height / stripRows)).map(
    (_, strip) => Math.min(stripRows, height - strip * stripRows) * rowBytes,
  );
  const isBig = height * rowBytes > CLASSIC_DATA_BYTES;
  const layout: Layout = (start) => ({
    noCompression: [259, Uint16Array.of(1)],
    stripOffsets: [273, offsetsOf(sizes, start, isBig)],
    rowsPerStrip: [278, Uint32Array.of(stripRows)],
    stripByteCounts: [279, sizes],
  });
  const header = tiffHeader(raster, layout, isBig);
  return { header, isNorthFirst: true, bytesPerNode, encode: (values) => packRows(raster, values, true) };
}
