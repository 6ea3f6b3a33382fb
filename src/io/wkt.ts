// Coordinate systems in well-known text, as in a .prj file.
import { type CoordinateSystem, MAX_EPSG, MIN_EPSG } from '../core/crs.ts';
import { readWhole } from './bytes.ts';
import { type Companions, openCompanion } from './companions.ts';
import { decodeText } from './text/encoding.ts';

const MAX_WKT_BYTES = 2 ** 20;
/** A GeoTIFF key counts its characters in 16 bits. */
const MAX_CARRIED_LENGTH = 30_000;
const HORIZONTAL = /\b(PROJCS|GEOGCS|PROJCRS|GEOGCRS|GEODCRS)\s*\[\s*"([^"]*)"/i;

/** ESRI's text has no codes, so its commonest systems are known by name: geographic, UTM north and UTM south. */
const ESRI_DATUMS: [
  name: RegExp,
  geographic: number,
  zones: [first: number, last: number],
  north: number,
  south?: number,
][] = [
  [/^(GCS_)?WGS_1984/, 4326, [1, 60], 32600, 32700],
  [/^(GCS_North_American|NAD)_1983/, 4269, [1, 23], 26900],
  [/^(GCS_North_American|NAD)_1927/, 4267, [1, 22], 26700],
  [/^(GCS_)?ETRS_1989/, 4258, [28, 37], 25800],
];

function codeOfName(name: string, isGeographic: boolean): number | undefined {
  const datum = ESRI_DATUMS.find(([pattern]) => pattern.test(name));
  if (!datum) return undefined;
  const [pattern, geographic, [first, last], north, south] = datum;
  const rest = name.replace(pattern, '');
  if (isGeographic) return rest === '' ? geographic : undefined;
  const [, zone, side] = /^_UTM_Zone_(\d+)([NS])$/i.exec(rest) ?? [];
  const base = side === 'N' ? north : south;
  return base && Number(zone) >= first && Number(zone) <= last ? base + Number(zone) : undefined;
}

/** The code that the node at the start of `text` gives for itself. Those of its datum and units lie deeper. */
function ownCode(text: string): number | undefined {
  let depth = 0;
  for (const [token, code] of text.matchAll(
    /\b(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?(?=\s*[\],])|"[^"]*"|[[\]]/gi,
  )) {
    if (code && depth === 1) return Number(code);
    if (code || token === '[') depth++;
    else if (token === ']' && --depth === 0) break;
  }
  return undefined;
}

/** The horizontal system of some well-known text. Without a code, the text itself goes in the key where GDAL looks for it. */
export function systemOfWkt(wkt: string): CoordinateSystem {
  const found = HORIZONTAL.exec(wkt);
  if (!found) return {};
  const geographic = /^GEO/i.test(found[1]);
  const code = ownCode(wkt.slice(found.index)) ?? codeOfName(found[2], geographic) ?? 0;
  if (code >= MIN_EPSG && code <= MAX_EPSG) return { epsg: code };
  if (wkt.length > MAX_CARRIED_LENGTH) return { geographic };
  return { geographic, geoKeys: { 1024: 32767, 3073: `ESRI PE String = ${wkt.trim().replace(/\s*\n\s*/g, '')}` } };
}

/** The system in a file's .prj companion, if it has one. */
export async function systemBeside(companions: Companions | undefined): Promise<CoordinateSystem> {
  const file = await openCompanion(companions, 'prj');
  return file ? systemOfWkt(decodeText(await readWhole(file, MAX_WKT_BYTES))) : {};
}
