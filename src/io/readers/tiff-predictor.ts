import type { GeoTIFFImage, Pool } from 'geotiff';

const DIFFERENCES = 2;
const FLOAT_DIFFERENCES = 3;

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

/** A decoder for differenced samples that geotiff.js refuses (64 bits) or misreads (big-endian), if these are such. */
export async function differenceDecoder(image: GeoTIFFImage): Promise<Pool | undefined> {
  const predictor = await image.fileDirectory.loadValue('Predictor');
  // Releases of libtiff disagree on the order of these bytes.
  if (predictor === FLOAT_DIFFERENCES && !image.littleEndian) throw new Error('big-endian floats with a predictor');
  const sampleBytes = image.getSampleByteSize(0);
  if (predictor !== DIFFERENCES || (image.littleEndian && sampleBytes < 8)) return undefined;

  const { getDecoder } = await import('geotiff');
  const pixelBytes = image.planarConfiguration === 1 ? image.getBytesPerPixel() : sampleBytes;
  const rowBytes = pixelBytes * image.getTileWidth();
  const bindParameters: Pool['bindParameters'] = (compression, parameters) => ({
    async decode(packed) {
      const block = await (await getDecoder(compression, { ...parameters, predictor: 1 })).decode(packed);
      const bytes = new Uint8Array(block);
      for (let at = 0; at < bytes.length; at += rowBytes) {
        accumulate(bytes.subarray(at, at + rowBytes), sampleBytes, pixelBytes, image.littleEndian);
      }
      return block;
    },
  });
  return { bindParameters } as Pool;
}
