// One band of a TIFF image as numbers, from its strips or tiles.
import type { GeoTIFFImage } from 'geotiff';
import { checkLimit, MAX_POINTS } from '../../../core/limits.ts';
import { truncatedFile } from '../../errors.ts';
import { checkPointCount } from '../vertices.ts';
import { decoderOf } from './decoders.ts';

const [UNSIGNED, SIGNED, FLOAT, UNTYPED] = [1, 2, 3, 4];

/** An image, with the file that holds it. */
export interface Page {
  readonly image: GeoTIFFImage;
  readonly buffer: ArrayBuffer;
}

/** Reads sample i of the row that starts at byte `row`. */
type SampleReader = (view: DataView, row: number, i: number) => number;

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction ? NaN : Infinity);
}

/** Samples of an odd size are packed from the highest bit down, whatever the file's byte order. */
function packedReader(bits: number): SampleReader {
  return (view, row, i) => {
    let value = 0;
    for (let bit = i * bits; bit < (i + 1) * bits; bit++) {
      value = 2 * value + ((view.getUint8(row + (bit >> 3)) >> (7 - (bit & 7))) & 1);
    }
    return value;
  };
}

function sampleReader(image: GeoTIFFImage): SampleReader {
  const [bits, isLittle] = [image.getBitsPerSample() || 1, image.littleEndian];
  const format = image.getSampleFormat() === UNTYPED ? UNSIGNED : image.getSampleFormat();
  const readers: Record<number, Record<number, SampleReader>> = {
    [UNSIGNED]: {
      8: (view, row, i) => view.getUint8(row + i),
      16: (view, row, i) => view.getUint16(row + 2 * i, isLittle),
      32: (view, row, i) => view.getUint32(row + 4 * i, isLittle),
      64: (view, row, i) => Number(view.getBigUint64(row + 8 * i, isLittle)),
    },
    [SIGNED]: {
      8: (view, row, i) => view.getInt8(row + i),
      16: (view, row, i) => view.getInt16(row + 2 * i, isLittle),
      32: (view, row, i) => view.getInt32(row + 4 * i, isLittle),
      64: (view, row, i) => Number(view.getBigInt64(row + 8 * i, isLittle)),
    },
    [FLOAT]: {
      16: (view, row, i) => fromHalf(view.getUint16(row + 2 * i, isLittle)),
      32: (view, row, i) => view.getFloat32(row + 4 * i, isLittle),
      64: (view, row, i) => view.getFloat64(row + 8 * i, isLittle),
    },
  };
  const reader = readers[format]?.[bits];
  if (reader) return reader;
  if (format === UNSIGNED && bits < 32 && bits !== 24) return packedReader(bits);
  throw new Error(`${format > UNTYPED ? 'complex ' : ''}samples of ${bits} bits`);
}

export const hasSingles = (image: GeoTIFFImage) => image.getSampleFormat() === FLOAT && image.getBitsPerSample() === 32;

/** Where each strip or tile is stored. All must lie within the file. */
export async function extentsOf({ image, buffer }: Page): Promise<[offset: number, length: number][]> {
  const offsets = await image.fileDirectory.loadValue(image.isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = await image.fileDirectory.loadValue(image.isTiled ? 'TileByteCounts' : 'StripByteCounts');
  if (!offsets || !lengths) throw truncatedFile('its directory does not say where the values are');
  return Array.from({ length: offsets.length }, (_, i) => {
    const [offset, length] = [Number(offsets[i]), Number(lengths[i])];
    if (offset + length <= buffer.byteLength) return [offset, length];
    throw truncatedFile('some of its values lie past its end');
  });
}

/** A band's stored numbers, row by row. The strips or tiles that a sparse file omits hold `fill`. */
export async function readSamples(page: Page, band: number, fill: number): Promise<Float64Array> {
  const { image, buffer } = page;
  const [width, height] = [image.getWidth(), image.getHeight()];
  const [blockWidth, blockHeight] = [image.getTileWidth(), image.getTileHeight()];
  checkPointCount(width * height);
  checkLimit(blockWidth * blockHeight, MAX_POINTS, 'tile cell', 'The header is damaged.');
  const extents = await extentsOf(page);
  const across = Math.ceil(width / blockWidth);
  const count = across * Math.ceil(height / blockHeight);
  const firstBlock = image.planarConfiguration === 1 ? 0 : band * count;
  if (!(firstBlock + count <= extents.length)) throw truncatedFile('its directory lists too few strips or tiles');

  const [decode, read] = [await decoderOf(image, band), sampleReader(image)];
  const values = new Float64Array(width * height).fill(fill);
  for (let block = 0; block < count; block++) {
    const [offset, length] = extents[firstBlock + block];
    if (length === 0) continue;
    const { bytes, first, stride, valid } = await decode(buffer.slice(offset, offset + length));
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const rowBytes = Math.ceil((blockWidth * stride * (image.getBitsPerSample() || 1)) / 8);
    const [left, top] = [(block % across) * blockWidth, Math.floor(block / across) * blockHeight];
    const [columns, rows] = [Math.min(blockWidth, width - left), Math.min(blockHeight, height - top)];
    for (let j = 0; j < rows; j++) {
      for (let i = 0, at = (top + j) * width + left; i < columns; i++, at++) {
        values[at] = valid?.[j * blockWidth + i] === 0 ? NaN : read(view, j * rowBytes, first + i * stride);
      }
    }
  }
  return values;
}
