// Where a TIFF image lies, in which system, and what its numbers mean. Sources rank as they do in GDAL: the .aux.xml
// file, the tags, and then the world file.
import type { GeoTIFFImage } from 'geotiff';
import { areGeoKeys, type CoordinateSystem, type GeoKeys, MAX_EPSG, MIN_EPSG } from '../../../core/crs.ts';
import type { Notice } from '../../../core/notices.ts';
import type { Companions } from '../../companions.ts';
import { invalidFile } from '../../errors.ts';
import { systemBeside, systemOfWkt } from '../../wkt.ts';
import type { Placement } from '../cells.ts';
import { type Auxiliary, type BandScaling, parseLoosely, readWorldFile } from './sidecars.ts';

const [MODEL_TYPE, RASTER_TYPE, GEOGRAPHIC_CODE, ANGULAR_UNIT] = [1024, 1025, 2048, 2054];
const [PROJECTED_CODE, PROJECTED_CITATION, FIRST_VERTICAL_KEY] = [3072, 3073, 4096];
const [DOUBLES_TAG, TEXT_TAG] = [34736, 34737];
const [GEOGRAPHIC_MODEL, PIXEL_IS_POINT] = [2, 2];
const DEGREE_UNITS: unknown[] = [undefined, 9102, 9122];

function geoKeysOf({ fileDirectory }: GeoTIFFImage): GeoKeys {
  const directory = Array.from(fileDirectory.getValue('GeoKeyDirectory') ?? []);
  const doubles = Array.from(fileDirectory.getValue('GeoDoubleParams') ?? []);
  const text = String(fileDirectory.getValue('GeoAsciiParams') ?? '');
  const keys: Record<number, GeoKeys[number]> = {};
  for (let at = 4; at <= 4 * directory[3] && at + 4 <= directory.length; at += 4) {
    const [id, tag, count, value] = directory.slice(at, at + 4);
    if (tag === 0 && id > 0) keys[id] = value;
    else if (tag === DOUBLES_TAG) keys[id] = doubles.slice(value, value + count);
    else if (tag === TEXT_TAG) keys[id] = text.slice(value, value + count).replace(/[|\0]$/, '');
  }
  return keys;
}

function taggedPlacement(image: GeoTIFFImage, notices: Notice[]): Placement | undefined {
  const matrix = image.fileDirectory.getValue('ModelTransformation');
  const [dx, dy] = image.fileDirectory.getValue('ModelPixelScale') ?? [];
  const tie = image.fileDirectory.getValue('ModelTiepoint');
  const centre = geoKeysOf(image)[RASTER_TYPE] === PIXEL_IS_POINT ? 0 : 0.5;
  if (dx && dy && tie && tie.length >= 6) {
    const message = 'The TIFF file gives its cells a negative height. As in GDAL, north was taken to be up.';
    if (dy < 0) notices.push({ code: 'negative-cell-height', count: 1, message });
    const step = -Math.abs(dy);
    return [tie[3] + (centre - tie[0]) * dx, dx, 0, tie[4] + (centre - tie[1]) * step, 0, step];
  }
  if (matrix?.length !== 16) return undefined;
  const [xi, xj, , x0, yi, yj, , y0] = matrix;
  return [x0 + centre * (xi + xj), xi, xj, y0 + centre * (yi + yj), yi, yj];
}

function taggedSystem(image: GeoTIFFImage): CoordinateSystem {
  // An output has its own raster type, and its values need not be heights.
  const entries = Object.entries(geoKeysOf(image)).filter(([id]) => +id !== RASTER_TYPE && +id < FIRST_VERTICAL_KEY);
  const keys: GeoKeys = Object.fromEntries(entries);
  if (!entries.some(([id]) => +id >= GEOGRAPHIC_CODE) || !areGeoKeys(keys)) return {};
  const isGeographic =
    MODEL_TYPE in keys ? keys[MODEL_TYPE] === GEOGRAPHIC_MODEL : entries.every(([id]) => +id < PROJECTED_CODE);
  const code = Number(keys[isGeographic ? GEOGRAPHIC_CODE : PROJECTED_CODE]);
  const geographic = isGeographic && DEGREE_UNITS.includes(keys[ANGULAR_UNIT]);
  if (code >= MIN_EPSG && code <= MAX_EPSG) return { epsg: code, geoKeys: keys, geographic };
  const cited = systemOfWkt(String(keys[PROJECTED_CITATION]));
  return cited.epsg ? cited : { geoKeys: keys, geographic: geographic || cited.geographic };
}

/** The place and system of an image. One with no place has no system either, since its x and y only count pixels. */
export async function georeference(image: GeoTIFFImage, auxiliary: Auxiliary, companions?: Companions) {
  const notices: Notice[] = [];
  const placement = auxiliary.placement ?? taggedPlacement(image, notices) ?? (await readWorldFile(companions));
  if (!placement) {
    const message = image.fileDirectory.hasTag('ModelTiepoint')
      ? 'The TIFF file has control points in place of a map position, so x and y count its pixels. To place it: gdalwarp in.tif out.tif'
      : 'The TIFF file has no map position and no world file, so x and y count its pixels from the lower left.';
    notices.push({ code: 'no-position', count: 1, message });
    return { placement: [0, 1, 0, image.getHeight() - 1, 0, -1] as const, notices };
  }
  const systems = [systemOfWkt(auxiliary.wkt ?? ''), taggedSystem(image)];
  const system = systems.find(({ epsg }) => epsg) ?? systems.find(({ geoKeys }) => geoKeys);
  return { placement, notices, ...(system ?? (await systemBeside(companions))) };
}

/** With a vertical system, the third pixel scale and the tie point's heights turn one band into heights. */
function verticalScaling(image: GeoTIFFImage): BandScaling {
  const scale = image.fileDirectory.getValue('ModelPixelScale')?.[2];
  const tie = image.fileDirectory.getValue('ModelTiepoint');
  const isVertical = Object.keys(geoKeysOf(image)).some((id) => +id >= FIRST_VERTICAL_KEY);
  if (!scale || !tie || !isVertical || image.getSamplesPerPixel() > 1) return {};
  const offset = tie[5] - tie[2] * scale;
  return scale === 1 && offset === 0 ? {} : { scale, offset };
}

async function metadataScaling({ fileDirectory }: GeoTIFFImage, band: number): Promise<BandScaling> {
  const items = [...String(await fileDirectory.loadValue('GDAL_METADATA')).matchAll(/<Item\s([^<>]*)>([^<]*)/g)];
  const [scale, offset] = ['scale', 'offset'].map((role) => {
    const isWanted = ([, attributes]: string[]) =>
      [`sample="${band}"`, `role="${role}"`].every((text) => attributes.includes(text));
    const item = items.find(isWanted);
    return item && parseLoosely(item[2]);
  });
  const nodata = fileDirectory.getValue('GDAL_NODATA');
  return { scale, offset, nodata: nodata ? parseLoosely(String(nodata)) : undefined };
}

/** A band's value is its stored number times `scale`, plus `offset`. */
export async function scalingOf(image: GeoTIFFImage, band: number, auxiliary: Auxiliary) {
  const sources = [auxiliary.band(band), verticalScaling(image), await metadataScaling(image, band)];
  const first = (name: keyof BandScaling) => sources.find((source) => source[name] !== undefined)?.[name];
  const [scale, offset] = [first('scale') ?? 1, first('offset') ?? 0];
  if (!Number.isFinite(scale + offset)) throw invalidFile(`The scale or offset of band ${band + 1} is not a number.`);
  return { nodata: first('nodata'), scale, offset };
}
