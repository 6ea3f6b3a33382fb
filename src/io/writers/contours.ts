import { checkOptionNames, shown } from '../../core/arguments.ts';
import { checkEpsg } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import type { Contours } from '../../spline/contours/contours.ts';
import { concatenate, utf8 } from '../bytes.ts';

const CHUNK_CHARACTERS = 2 ** 20;
/** GeoJSON's own system, which needs no name. */
const WGS_84 = 4326;

/** A GeoJSON text in parts, with a feature on each line. Coordinates read back to the same bits. */
export function* contourChunks({ lines, tolerance }: Contours, epsg?: number): Generator<Uint8Array> {
  checkEpsg(epsg);
  const isNamed = epsg !== undefined && epsg !== WGS_84;
  const crs = isNamed ? `"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::${epsg}"}},` : '';
  let text = `{"type":"FeatureCollection",${crs}"tolerance":${tolerance},"features":[`;
  for (const [n, { level, xy }] of lines.entries()) {
    // With a decimal point, GDAL gives the field the same type whatever the levels are.
    const real = /[.e]/.test(String(level)) ? level : `${level}.0`;
    text += `${n > 0 ? ',' : ''}\n{"type":"Feature","properties":{"level":${real}},`;
    text += '"geometry":{"type":"LineString","coordinates":[';
    for (let i = 0; i < xy.length; i += 2) {
      text += `${i > 0 ? ',' : ''}[${xy[i]},${xy[i + 1]}]`;
      if (text.length < CHUNK_CHARACTERS) continue;
      yield utf8(text);
      text = '';
    }
    text += ']}}';
  }
  yield utf8(`${text}\n]}\n`);
}

/** The result of `contours` as the bytes of a GeoJSON file: a LineString with a `level` for each line. */
export function writeContours(contours: Contours, options: { readonly epsg?: number } = {}): Uint8Array<ArrayBuffer> {
  checkOptionNames(options, ['epsg']);
  if (!Array.isArray(contours?.lines) || !Number.isFinite(contours.tolerance)) {
    throw new TrisplineError('invalid-argument', `Pass the result of contours(spline), not ${shown(contours)}.`);
  }
  return concatenate([...contourChunks(contours, options.epsg)]);
}
