// The features of a GeoPackage (OGC, "GeoPackage Encoding Standard").
import { MAX_EPSG, MIN_EPSG } from '../../../core/crs.ts';
import { TrisplineError } from '../../../core/errors.ts';
import type { Input } from '../../bytes.ts';
import type { Extras } from '../../table/table.ts';
import { systemOfWkt } from '../../wkt.ts';
import { choosePart, type PartChoice } from '../parts.ts';
import { checkPointCount } from '../vertices.ts';
import type { Layer } from './layer.ts';
import { type Query, withDatabase } from './sqlite.ts';
import { partsOfGeometry } from './wkb.ts';

const identifier = (name: unknown) => `"${String(name).replaceAll('"', '""')}"`;

/** A view is a program that may never end, so only tables are read. */
function featureTables(query: Query) {
  const tables = query("SELECT lower(name) FROM sqlite_master WHERE type = 'table'").flat();
  const has = (name: unknown) => tables.includes(String(name).toLowerCase());
  if (!has('gpkg_spatial_ref_sys')) {
    throw new TrisplineError('unsupported', 'The file is an SQLite database, but not a GeoPackage.');
  }
  const sql = 'SELECT table_name, column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns ORDER BY rowid';
  const layers = (has('gpkg_geometry_columns') ? query(sql) : []).filter(([name]) => has(name));
  if (layers.length === 0) {
    const advice = 'If it holds a raster, convert it: gdal_translate in.gpkg out.tif';
    throw new TrisplineError('unsupported', `The GeoPackage has no table of features. ${advice}`);
  }
  return layers.map(([name, geometry, type, system]) => ({ name: `${name}`, geometry, type: `${type}`, system }));
}

function systemOf(query: Query, id: unknown): Extras {
  const systems = query('SELECT srs_id, organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys');
  const [, authority, code, wkt] = systems.find(([each]) => each === id) ?? [];
  const epsg = Number(code);
  const isListed = /^epsg$/i.test(`${authority}`) && epsg >= MIN_EPSG && epsg <= MAX_EPSG;
  // The text comes first, since the code of a compound system does not name its horizontal part.
  const described = Number(id) > 0 && /\[/.test(`${wkt}`) ? systemOfWkt(`${wkt}`) : {};
  return described.epsg || !isListed ? described : { epsg };
}

/** Without a choice, it takes the only layer of points, or of lines and polygons, that has features. */
export function readGeoPackage(input: Input, wanted: PartChoice | undefined, wantsPoints: boolean): Promise<Layer> {
  return withDatabase(input, (query) => {
    const countOf = (name: string) => Number(query(`SELECT count(*) FROM ${identifier(name)}`)[0][0]);
    const suits = ({ name, type }: { name: string; type: string }) =>
      (/^geom/i.test(type) || /point/i.test(type) === wantsPoints) && countOf(name) > 0;
    const { name, geometry, system } = choosePart(featureTables(query), { option: 'layer', wanted }, suits);
    checkPointCount(countOf(name));
    const fields = query(`PRAGMA table_info(${identifier(name)})`).flatMap(([, field]) =>
      `${field}`.toLowerCase() === `${geometry}`.toLowerCase() ? [] : `${field}`,
    );
    const rows = query(`SELECT ${[geometry, ...fields].map(identifier).join()} FROM ${identifier(name)}`);
    const parts = rows.flatMap(([blob], k) => (blob instanceof Uint8Array ? partsOfGeometry(blob, k + 1) : []));
    const attributes = fields.map((field, k) => ({
      name: field,
      entry(feature: number) {
        const value = rows[feature - 1][k + 1];
        return typeof value === 'bigint' ? Number(value) : value;
      },
    }));
    return { format: 'geopackage', parts, attributes, extras: systemOf(query, system) };
  });
}
