// From the stored bytes of a strip or tile to its samples' bytes. geotiff.js only decompresses them: it drops LERC's
// gaps, and its predictors fail on 64 bits and in big-endian files.
import type { GeoTIFFImage } from 'geotiff';
import { TrisplineError } from '../../../core/errors.ts';

const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
const [LZW, JPEG, DEFLATE, OLD_DEFLATE, PACKBITS, LERC, ZSTANDARD, WEBP] = [5, 7, 8, 32946, 32773, 34887, 50000, 50001];
const KNOWN = [1, LZW, JPEG, DEFLATE, OLD_DEFLATE, PACKBITS, LERC, ZSTANDARD, WEBP];
const TAKE_PREDICTORS = [LZW, DEFLATE, OLD_DEFLATE, ZSTANDARD];
const YCBCR = 6;

/** One band of a strip or tile: its sample of pixel p is sample number `first + p * stride` of a row. */
export interface Block {
  readonly bytes: Uint8Array;
  readonly first: number;
  readonly stride: number;
  /** 0 for each pixel that has no value. */
  readonly valid?: Uint8Array;
}

type Decoder = (stored: ArrayBuffer) => Promise<Block>;

export const CONVERSION = 'gdal_translate -ot Float64 in.tif out.tif';

/** Adds to each sample of a row the one a pixel before it, a byte at a time, so that any size and order will do. */
function accumulate(row: Uint8Array, sampleBytes: number, pixelBytes: number, isLittleEndian: boolean): void {
  for (let sample = pixelBytes; sample < row.length; sample += sampleBytes) {
    for (let k = 0, sum = 0; k < sampleBytes; k++) {
      const at = sample + (isLittleEndian ? k : sampleBytes - 1 - k);
      sum = (sum >> 8) + row[at] + row[at - pixelBytes];
      row[at] = sum;
    }
  }
}

/** The floating-point predictor stores the highest bytes of a row's samples first, and takes differences of bytes. */
function restoreFloats(row: Uint8Array, sampleBytes: number, stride: number): void {
  for (let at = stride; at < row.length; at++) row[at] += row[at - stride];
  const planes = row.slice();
  const count = row.length / sampleBytes;
  for (let k = 0; k < sampleBytes; k++) {
    for (let i = 0; i < count; i++) row[(i + 1) * sampleBytes - 1 - k] = planes[k * count + i];
  }
}

async function decompressor(image: GeoTIFFImage, compression: number) {
  const { getDecoder } = await import('geotiff');
  const parameters = {
    tileWidth: image.getTileWidth(),
    tileHeight: image.getTileHeight(),
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: image.getBitsPerSample(),
    samplesPerPixel: image.getSamplesPerPixel(),
    JPEGTables: await image.fileDirectory.loadValue('JPEGTables'),
    predictor: 1,
  };
  return getDecoder(compression, parameters);
}

async function lercDecoder(image: GeoTIFFImage, first: number, stride: number): Promise<Decoder> {
  const { default: lerc } = await import('lerc');
  const wrapping = Object(await image.fileDirectory.loadValue('LercParameters'))[1];
  const outer = await decompressor(image, [1, DEFLATE, ZSTANDARD][wrapping ?? 0]);
  return async (stored) => {
    const { pixels, dimCount, mask, bandMasks } = lerc.decode(await outer.decode(stored), {
      returnPixelInterleavedDims: true,
    });
    const isApart = pixels.length > 1;
    const { buffer, byteOffset, byteLength } = pixels[isApart ? first : 0];
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    const valid = bandMasks?.[first] ?? mask ?? undefined;
    if (isApart) return { bytes, first: 0, stride: 1, valid };
    if (first < dimCount || dimCount === stride) return { bytes, first, stride: dimCount, valid };
    // An alpha band that is only ever 0 or 255 is stored as the mask.
    return {
      bytes: new Uint8Array(byteLength / dimCount).map((_, p) => (valid?.[p] === 0 ? 0 : 255)),
      first: 0,
      stride: 1,
    };
  };
}

/** The function that decodes one band from each of an image's strips or tiles. */
export async function decoderOf(image: GeoTIFFImage, band: number): Promise<Decoder> {
  const { fileDirectory, littleEndian } = image;
  const compression = fileDirectory.getValue('Compression') || 1;
  const isPhotograph = fileDirectory.getValue('PhotometricInterpretation') === YCBCR;
  if (!KNOWN.includes(compression) || isPhotograph) {
    const kind = isPhotograph ? 'YCbCr colours' : `a rare compression (number ${compression})`;
    throw new TrisplineError('unsupported', `The TIFF file has ${kind}. Convert it: ${CONVERSION}`);
  }
  const [first, stride] = image.planarConfiguration === 1 ? [band, image.getSamplesPerPixel()] : [0, 1];
  if (compression === LERC) return lercDecoder(image, first, stride);

  const predictor = TAKE_PREDICTORS.includes(compression) ? await fileDirectory.loadValue('Predictor') : undefined;
  // Releases of libtiff disagree on the order of these bytes.
  if (predictor === FLOAT_DIFFERENCES && !littleEndian) throw new Error('big-endian floats with a predictor');
  const decoder = await decompressor(image, compression);
  const sampleBytes = image.getSampleByteSize(0);
  const rowBytes = sampleBytes * stride * image.getTileWidth();
  return async (stored) => {
    const bytes = new Uint8Array(await decoder.decode(stored));
    for (let at = 0; predictor && at < bytes.length; at += rowBytes) {
      const row = bytes.subarray(at, at + rowBytes);
      if (predictor === DIFFERENCES) accumulate(row, sampleBytes, sampleBytes * stride, littleEndian);
      else if (predictor === FLOAT_DIFFERENCES) restoreFloats(row, sampleBytes, stride);
    }
    return { bytes, first, stride };
  };
}
