import { type CoordinateSystem, type GeoKeys, horizontalOf, isGeographic } from '../../core/crs.ts';
import { utf8 } from '../bytes.ts';

const [MODEL_TYPE, RASTER_TYPE, GEOGRAPHIC_CODE, PROJECTED_CODE] = [1024, 1025, 2048, 3072];
const [DIRECTORY_TAG, DOUBLES_TAG, TEXT_TAG] = [34735, 34736, 34737];
const PIXEL_IS_AREA = 1;

type Tags = Record<string, readonly [tag: number, values: Uint16Array | Float64Array | Uint8Array]>;

/** Keys that belong to another code than `epsg` give way to it. */
function keysOf({ epsg, geoKeys }: CoordinateSystem): GeoKeys | undefined {
  if (epsg === undefined || epsg === (geoKeys?.[PROJECTED_CODE] ?? geoKeys?.[GEOGRAPHIC_CODE])) return geoKeys;
  const code = horizontalOf(epsg);
  return isGeographic(code)
    ? { [MODEL_TYPE]: 2, [GEOGRAPHIC_CODE]: code }
    : { [MODEL_TYPE]: 1, [PROJECTED_CODE]: code };
}

/** The TIFF tags that hold a coordinate system, in the order of their numbers. */
export function geoKeyTags(system: CoordinateSystem): Tags {
  const keys = keysOf(system);
  if (!keys) return {};
  const doubles: number[] = [];
  const text: number[] = [];
  const entries = Object.entries({ ...keys, [RASTER_TYPE]: PIXEL_IS_AREA } as GeoKeys).map(([id, value]) => {
    if (typeof value === 'number') return [Number(id), 0, 1, value];
    const [tag, list, items] =
      typeof value === 'string' ? [TEXT_TAG, text, utf8(`${value}|`)] : [DOUBLES_TAG, doubles, value];
    return [Number(id), tag, items.length, list.push(...items) - items.length];
  });
  return {
    geoKeys: [DIRECTORY_TAG, Uint16Array.from([1, 1, 0, entries.length, ...entries.flat()])],
    ...(doubles.length > 0 && { geoDoubles: [DOUBLES_TAG, Float64Array.from(doubles)] }),
    ...(text.length > 0 && { geoText: [TEXT_TAG, Uint8Array.from([...text, 0])] }),
  };
}
