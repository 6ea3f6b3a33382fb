import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { MAX_EPSG, MIN_EPSG } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { checkLimit, MAX_POINTS } from '../../core/limits.ts';
import type { Notice } from '../../core/notices.ts';
import { interleave } from '../../core/number-list.ts';
import { type Input, readWhole } from '../bytes.ts';
import type { Companions } from '../companions.ts';
import { invalidFile, truncatedFile } from '../errors.ts';
import { MAX_BINARY_BYTES } from '../limits.ts';
import { type FileColumn, type Table, tableOf } from '../table/table.ts';
import { blankNodata, cellCentres, type Placement } from './cells.ts';
import { differenceDecoder } from './tiff-predictor.ts';
import { checkPointCount } from './vertices.ts';

const PIXEL_IS_POINT = 2;
const MASK_SUBFILE = 4;

/** Gives the decoder's own failures a cause that a user can act on. */
async function decoding<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TrisplineError) throw error;
    const reason = error instanceof Error ? error.message : String(error);
    throw invalidFile(
      `The TIFF file is damaged, cut short or of a rare kind (${reason}). ` +
        'If GDAL reads it, convert it: gdal_translate -ot Float64 in.tif out.tif',
      error,
    );
  }
}

/** The decoder would read what is missing as zeros. */
async function checkComplete({ fileDirectory, isTiled }: GeoTIFFImage, fileLength: number): Promise<void> {
  const offsets = await fileDirectory.loadValue(isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = await fileDirectory.loadValue(isTiled ? 'TileByteCounts' : 'StripByteCounts');
  if (!offsets || !lengths) throw truncatedFile('its directory does not say where the values are');
  for (let i = 0; i < offsets.length; i++) {
    if (Number(offsets[i]) + Number(lengths[i]) > fileLength)
      throw truncatedFile('some of its values lie past its end');
  }
}

function placementOf(image: GeoTIFFImage, notices: Notice[]): Placement {
  const matrix = image.fileDirectory.getValue('ModelTransformation');
  const scale = image.fileDirectory.getValue('ModelPixelScale');
  const tie = image.fileDirectory.getValue('ModelTiepoint');
  const centre = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  if (scale && tie) {
    return [tie[3] + (centre - tie[0]) * scale[0], scale[0], 0, tie[4] - (centre - tie[1]) * scale[1], 0, -scale[1]];
  }
  if (matrix) {
    const [xi, xj, , x0, yi, yj, , y0] = matrix;
    return [x0 + centre * (xi + xj), xi, xj, y0 + centre * (yi + yj), yi, yj];
  }
  const message = 'The TIFF file has no map position, so x and y count its pixels from the lower left.';
  notices.push({ code: 'no-position', count: 1, message });
  return [0, 1, 0, image.getHeight() - 1, 0, -1];
}

function epsgOf(image: GeoTIFFImage): number | undefined {
  const keys = image.getGeoKeys();
  const code = keys?.GTModelTypeGeoKey === 2 ? keys.GeographicTypeGeoKey : keys?.ProjectedCSTypeGeoKey;
  return code >= MIN_EPSG && code <= MAX_EPSG ? code : undefined;
}

async function readSamples(image: GeoTIFFImage, band: number, fileLength: number) {
  checkPointCount(image.getWidth() * image.getHeight());
  checkLimit(image.getTileWidth() * image.getTileHeight(), MAX_POINTS, 'tile cell', 'The header is damaged.');
  await checkComplete(image, fileLength);
  return (await image.readRasters({ samples: [band], pool: await differenceDecoder(image) }))[0];
}

/** A band's true values, after GDAL's nodata, scale, offset and mask. */
async function readBand(tiff: GeoTIFF, image: GeoTIFFImage, band: number, fileLength: number): Promise<Float64Array> {
  const samples = await readSamples(image, band, fileLength);
  const nodata = image.getGDALNoData() ?? NaN;
  const values = blankNodata(new Float64Array(samples), samples instanceof Float32Array ? Math.fround(nodata) : nodata);
  const metadata = await image.getGDALMetadata(band);
  const [scale, offset] = [Number(metadata?.SCALE ?? 1), Number(metadata?.OFFSET ?? 0)];
  const second = await tiff.getImage(1).catch(() => undefined);
  const isMasked = second?.fileDirectory.getValue('NewSubfileType') === MASK_SUBFILE;
  const mask = isMasked ? await readSamples(second, 0, fileLength) : undefined;
  return values.map((value, i) => (mask?.[i] === 0 ? NaN : value * scale + offset));
}

/** A point at the centre of each cell, with a column for each band. */
export function openGeoTiff(input: Input, _companions?: Companions): Promise<Table> {
  return decoding(async () => {
    const { buffer } = await readWhole(input, MAX_BINARY_BYTES);
    const tiff = await (await import('geotiff')).fromArrayBuffer(buffer);
    const image = await tiff.getImage();
    if (checkPointCount(image.getWidth() * image.getHeight()) === 0) throw truncatedFile('its directory gives no size');
    await checkComplete(image, buffer.byteLength);
    const notices: Notice[] = [];
    const centres = cellCentres(image.getWidth(), image.getHeight(), placementOf(image, notices));
    const bands = Array.from(
      { length: image.getSamplesPerPixel() },
      (_, k) => [`band ${k + 1}`, new Float64Array()] as const,
    );
    const numbersOf = ({ number }: FileColumn) =>
      number <= 2 ? centres[number - 1][1] : decoding(() => readBand(tiff, image, number - 3, buffer.byteLength));
    const readGroup = async (group: readonly FileColumn[]) => interleave(await Promise.all(group.map(numbersOf)));
    return {
      ...tableOf('tif', 2, [...centres, ...bands]),
      read: async (groups) => ({ numbers: await Promise.all(groups.map(readGroup)), epsg: epsgOf(image), notices }),
    };
  });
}
