// Shapefiles, GeoPackages and workbooks, laid out from their specifications.
import startSqlite from '@sqlite.org/sqlite-wasm';
import { zipSync } from 'fflate';
import { join, pack, record } from './bytes.ts';

/** Each shape is a list of paths of [x, y, z], or null. */
export function shpOf(type, shapes) {
  const records = shapes.map((paths, k) => {
    const points = paths?.flat() ?? [];
    const starts = paths?.map((_, part) => paths.slice(0, part).flat().length);
    const counts = type % 10 === 8 ? [points.length] : [paths?.length, points.length, ...(starts ?? [])];
    const xy = pack(
      'Float64',
      points.flatMap((point) => point.slice(0, 2)),
    );
    // Heights, or else measures.
    const third = type > 10 ? pack('Float64', [...(type % 10 === 1 ? [] : [0, 0]), ...points.map(([, , z]) => z)]) : [];
    const head = type % 10 === 1 ? [] : [Buffer.alloc(32), pack('Int32', counts)];
    const content = paths ? join(pack('Int32', [type]), head, xy, third) : Buffer.alloc(4);
    return join(pack('Int32', [k + 1, content.length / 2], false), content);
  });
  const length = pack('Int32', [50 + join(records).length / 2], false);
  return join(record(100, { 0: pack('Int32', [9994], false), 24: length, 28: pack('Int32', [1000, type]) }), records);
}

/** One numeric field. An entry that starts with a slash is a deleted row. */
export function dbfOf(name, entries, driver = 0) {
  const sizes = join(pack('UInt32', [entries.length]), pack('UInt16', [67, 21]));
  const field = record(32, { 0: name, 11: 'N', 16: Uint8Array.of(20) });
  const rows = entries.map((entry) => (`${entry}`[0] === '/' ? '*' : ' ') + `${entry}`.padStart(20));
  return join(record(32, { 0: Uint8Array.of(3), 4: sizes, 29: Uint8Array.of(driver) }), field, '\r\0\0', rows, '\x1a');
}

export function wkbOf(type, coordinates, isLittleEndian = true) {
  const word = (value) => pack('UInt32', [value], isLittleEndian);
  const nested = (list) =>
    typeof list[0] === 'number' ? pack('Float64', list, isLittleEndian) : join(word(list.length), list.map(nested));
  const body = type % 1000 > 3 ? join(word(coordinates.length), coordinates) : nested(coordinates);
  return join(Uint8Array.of(+isLittleEndian), word(type), body);
}

let sqlite: ReturnType<typeof startSqlite>;

/** `layers` has, by name, a type of geometry and rows of [well-known binary, depth]. */
export async function geoPackageOf(layers) {
  sqlite ??= startSqlite();
  const { oo1, capi } = await sqlite;
  const database = new oo1.DB();
  database.exec(`PRAGMA page_size = 512;
    CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', 27700, 'undefined');
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id)`);
  for (const [name, [type, rows]] of Object.entries(layers)) {
    const table = `"${name.replaceAll('"', '""')}"`;
    database.exec(`CREATE TABLE ${table} (fid INTEGER PRIMARY KEY, geom, depth)`);
    database.exec("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, 7)", { bind: [name, type] });
    for (const [wkb, depth = null] of rows) {
      const blob = wkb && Uint8Array.from(join('GP\0\x03', Buffer.alloc(36), wkb));
      database.exec(`INSERT INTO ${table} (geom, depth) VALUES (?, ?)`, { bind: [blob, depth] });
    }
  }
  return Buffer.from(capi.sqlite3_js_db_export(database));
}

export const zipOf = (files) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)]))));

function cellOf(value, column, row) {
  const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
  if (typeof value === 'number') return `<c ${place}><v>${value}</v></c>`;
  if (value?.startsWith('#')) return `<c ${place} t="e"><v>${value}</v></c>`;
  return value ? `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>` : '';
}

/** Each sheet is rows of cells, or its own XML. */
export function workbookOf(sheets) {
  const names = Object.keys(sheets);
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';
  const each = (text) => names.map(text).join('');
  const rowOf = (cells, row) => `<row r="${row + 1}">${cells.map((cell, k) => cellOf(cell, k, row)).join('')}</row>`;
  const parts = Object.values(sheets).map((rows, k) => [
    `xl/worksheets/s${k}.xml`,
    `<worksheet><sheetData>${Array.isArray(rows) ? rows.map(rowOf).join('') : rows}</sheetData></worksheet>`,
  ]);
  return zipOf({
    'xl/workbook.xml': `<workbook><sheets>${each((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, k) => `<Relationship Id="r${k}" Type="${type}" Target="worksheets/s${k}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(parts),
  });
}
