import { checkOptionNames, shown } from '../../core/arguments.ts';
import { checkEpsg } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import type { ContourBands } from '../../spline/bands/bands.ts';
import type { Contours } from '../../spline/contours/contours.ts';
import { concatenate, utf8 } from '../bytes.ts';

const CHUNK_CHARACTERS = 2 ** 20;
/** GeoJSON's own system, which needs no name. */
const WGS_84 = 4326;

/** With a decimal point, GDAL gives a field the same type whatever the levels are. JSON has no infinity. */
function real(level: number): string {
  if (!Number.isFinite(level)) return 'null';
  return /[.e]/.test(String(level)) ? String(level) : `${level}.0`;
}

function featuresOf(result: Contours | ContourBands): { properties: string; paths: readonly Float64Array[] }[] {
  if ('lines' in result)
    return result.lines.map(({ level, xy }) => ({ properties: `"level":${real(level)}`, paths: [xy] }));
  return result.bands.flatMap(({ low, high, polygons }) =>
    polygons.map((paths) => ({ properties: `"low":${real(low)},"high":${real(high)}`, paths })),
  );
}

/** A GeoJSON text in parts, with a feature on each line. Coordinates read back to the same bits. */
export function* contourChunks(result: Contours | ContourBands, epsg?: number): Generator<Uint8Array> {
  checkEpsg(epsg);
  const isNamed = epsg !== undefined && epsg !== WGS_84;
  const crs = isNamed ? `"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::${epsg}"}},` : '';
  let text = `{"type":"FeatureCollection",${crs}"tolerance":${result.tolerance},"features":[`;
  const [type, open, close] = 'lines' in result ? ['LineString', '', ''] : ['Polygon', '[', ']'];
  for (const [n, { properties, paths }] of featuresOf(result).entries()) {
    text += `${n > 0 ? ',' : ''}\n{"type":"Feature","properties":{${properties}},`;
    text += `"geometry":{"type":"${type}","coordinates":${open}`;
    for (const [k, xy] of paths.entries()) {
      text += k > 0 ? ',[' : '[';
      for (let i = 0; i < xy.length; i += 2) {
        text += `${i > 0 ? ',' : ''}[${xy[i]},${xy[i + 1]}]`;
        if (text.length < CHUNK_CHARACTERS) continue;
        yield utf8(text);
        text = '';
      }
      text += ']';
    }
    text += `${close}}}`;
  }
  yield utf8(`${text}\n]}\n`);
}

/** The bytes of a GeoJSON file: LineStrings with a `level` from `contours`, or Polygons with `low` and `high` from `contourBands`. */
export function writeContours(
  contours: Contours | ContourBands,
  options: { readonly epsg?: number } = {},
): Uint8Array<ArrayBuffer> {
  checkOptionNames(options, ['epsg']);
  const { lines, bands } = Object(contours);
  if (!Array.isArray(lines ?? bands) || !Number.isFinite(contours.tolerance)) {
    throw new TrisplineError(
      'invalid-argument',
      `Pass the result of contours(spline) or contourBands(spline), not ${shown(contours)}.`,
    );
  }
  return concatenate([...contourChunks(contours, options.epsg)]);
}
