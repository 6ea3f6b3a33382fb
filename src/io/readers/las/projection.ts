import { MAX_EPSG, MIN_EPSG } from '../../../core/crs.ts';
import type { Notice } from '../../../core/notices.ts';
import { viewOf } from '../../byte-stream.ts';
import { printable } from '../../errors.ts';
import type { Extras } from '../../table/table.ts';
import { systemOfWkt } from '../../wkt.ts';
import { paddedText, type Records } from './header.ts';

const [MODEL, GEOGRAPHIC, PROJECTED, LINEAR_UNIT, VERTICAL_UNIT] = [1024, 2048, 3072, 3076, 4099];
const GEOGRAPHIC_MODEL = 2;
const UNITS: Record<number, Unit> = { 9001: ['metre', 1], 9002: ['foot', 0.3048], 9003: ['US survey foot', 0.3048006] };

type Unit = readonly [name: string, metres: number];

function unitNotices(plan?: Unit, height?: Unit): Notice[] {
  if (!plan || !height || Math.abs(plan[1] / height[1] - 1) < 1e-3) return [];
  const message = `The unit of x and y is the ${printable(plan[0])}, and that of z is the ${printable(height[0])}. Slopes and volumes mix the two.`;
  return [{ code: 'mixed-units', count: 1, message }];
}

function fromWkt(wkt: string): Extras {
  const lastUnit = (text = ''): Unit | undefined => {
    const unit = [...text.matchAll(/\b(?:LENGTH)?UNIT\["([^"]*)",\s*([\d.]+)/g)].at(-1);
    return unit && [unit[1], Number(unit[2])];
  };
  const [plan, height] = wkt.split(/\bVERT_?CR?S\[/);
  return { ...systemOfWkt(wkt), notices: /PROJCR?S/.test(plan) ? unitNotices(lastUnit(plan), lastUnit(height)) : [] };
}

function fromGeoKeys(directory: Uint8Array): Extras {
  const view = viewOf(directory);
  const keys: Record<number, number> = {};
  for (let at = 8; at + 8 <= directory.length; at += 8) {
    if (view.getUint16(at + 2, true) === 0) keys[view.getUint16(at, true)] = view.getUint16(at + 6, true);
  }
  const isGeographic = keys[MODEL] === GEOGRAPHIC_MODEL || !(keys[MODEL] || keys[PROJECTED] || keys[LINEAR_UNIT]);
  const code = keys[isGeographic ? GEOGRAPHIC : PROJECTED];
  const notices = unitNotices(UNITS[keys[LINEAR_UNIT]], UNITS[keys[VERTICAL_UNIT]]);
  if (code >= MIN_EPSG && code <= MAX_EPSG) return { epsg: code, notices };
  const message = 'The GeoTIFF keys of the LAS file give no EPSG code, so its coordinate system is left out.';
  return { notices: code ? [...notices, { code: 'dropped-crs', count: 1, message }] : notices };
}

/** A file may have both kinds of record, and then its header says which counts. */
export function projectionOf({ wkt, geoKeys }: Records, prefersWkt: boolean): Extras {
  const [text, keyed] = [wkt && paddedText(wkt), geoKeys && fromGeoKeys(geoKeys)];
  return text && (prefersWkt || !keyed?.epsg) ? fromWkt(text) : (keyed ?? {});
}
