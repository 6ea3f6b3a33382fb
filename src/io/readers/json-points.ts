import { TrisplineError } from '../../core/errors.ts';
import { checkLimit } from '../../core/limits.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { interleave } from '../../core/number-list.ts';
import type { Input } from '../bytes.ts';
import { invalidFile, quoted } from '../errors.ts';
import { MAX_COLUMNS } from '../limits.ts';
import { describeColumn } from '../table/columns.ts';
import { isMissing, parseSpelt } from '../table/spelling.ts';
import {
  type ColumnGroups,
  type DataFormat,
  EXAMPLE_COUNT,
  type Extras,
  type FileColumn,
  type Table,
} from '../table/table.ts';
import {
  describeEntry,
  epsgOf,
  isObject,
  type JsonObject,
  type Part,
  partsOf,
  readJson,
  systemNameOf,
} from './geojson.ts';
import type { Layer } from './vector/layer.ts';

interface Field {
  readonly name: string;
  entry(row: number): unknown;
}

/** An entry as a number: NaN for a gap, and undefined for text or anything else. */
function numberIn(entry: unknown): number | undefined {
  if (typeof entry === 'number') return entry;
  if (typeof entry === 'string') return isMissing(entry.trim()) ? NaN : parseSpelt(entry, '.', false);
  return entry === null || entry === undefined ? NaN : undefined;
}

function fieldsOf(records: readonly JsonObject[], isNamed = true): Field[] {
  const keys = new Set<string>();
  for (const record of records) {
    for (const key of Object.keys(record)) checkLimit(keys.add(key).size, MAX_COLUMNS, 'column');
  }
  return [...keys].map((key) => ({ name: isNamed ? key : '', entry: (row) => records[row][key] }));
}

function tableOfFields(
  format: DataFormat,
  fields: readonly Field[],
  count: number,
  fixed: Table['fixed'],
  extras: Extras,
): Table {
  const columns = fields.map(({ name, entry }, index) => {
    let row = 0;
    while (row < count - 1 && Number.isNaN(numberIn(entry(row)))) row++;
    const examples = Array.from({ length: Math.min(count, EXAMPLE_COUNT) }, (_, i) => describeEntry(entry(i)));
    return { number: index + 1, name, numeric: !Number.isNaN(numberIn(entry(row)) ?? NaN), examples };
  });
  const numbersOf = (column: FileColumn) =>
    new Float64Array(count).map((_, row) => {
      const entry = fields[column.number - 1].entry(row);
      const value = numberIn(entry);
      if (value !== undefined) return value;
      throw invalidFile(
        `Point ${row + 1} has ${quoted(describeEntry(entry))} in ${describeColumn(column)}, which is not a plain number.`,
      );
    });
  const read = async (groups: ColumnGroups) => ({
    ...extras,
    numbers: groups.map((group) => interleave(group.map(numbersOf))),
  });
  return { format, columns, fixed, read };
}

/** The points among some features or, if there are none, the vertices of lines and polygons, as in a contour map. */
function tableOfParts(
  format: DataFormat,
  all: readonly Part[],
  fieldsFor: (owners: Part[]) => Field[],
  extras: Extras,
): Table {
  const points = all.filter(({ kind }) => kind === 'Point');
  const parts = points.length > 0 ? points : all;
  const positions = parts.flatMap(({ paths }) => paths.flat());
  if (positions.length === 0) throw new TrisplineError('too-few-points', 'The file holds no points.');
  const properties = fieldsFor(parts.flatMap((part) => part.paths.flat().map(() => part)));
  // Many programs write 0 where they have no height, so heights that are all 0 yield to the properties.
  const hasHeights = positions.some(([, , z]) => z !== undefined && (z !== 0 || properties.length === 0));
  const axes = ['x', 'y', 'z'].slice(0, hasHeights ? 3 : 2);
  const coordinates = axes.map((name, k): Field => ({ name, entry: (row) => positions[row][k] }));
  const count = all.length - parts.length;
  const message = `Left out ${counted(count, 'line or polygon', 'lines and polygons')}, and took the points.`;
  const notices = [...(count > 0 ? [{ code: 'skipped-features', count, message }] : []), ...(extras.notices ?? [])];
  const fixed = hasHeights ? 3 : 2;
  return tableOfFields(format, [...coordinates, ...properties], positions.length, fixed, { ...extras, notices });
}

export function tableOfLayer({ format, parts, attributes, extras }: Layer): Table {
  const fieldsFor = (owners: Part[]) =>
    attributes.map(({ name, entry }): Field => ({ name, entry: (row) => entry(owners[row].feature) }));
  return tableOfParts(format, parts, fieldsFor, extras);
}

function openFeatures(json: unknown): Table {
  const parts = partsOf(json);
  const [epsg, name] = [epsgOf(json), systemNameOf(json)];
  const notices: Notice[] = [];
  if (name && epsg === undefined) {
    const message = `The coordinate system ${quoted(name)} has no EPSG code, so the output will not name it.`;
    notices.push({ code: 'unknown-crs', count: 1, message });
  }
  return tableOfParts('json', parts, (owners) => fieldsOf(owners.map(({ properties }) => properties)), {
    epsg,
    notices,
  });
}

/** GeoJSON, or a plain list of rows: `[[x, y, z], ...]` or `[{ "x": ... }, ...]`. */
export async function openJson(input: Input): Promise<Table> {
  const json = await readJson(input);
  if (!Array.isArray(json) || json[0]?.type === 'Feature') return openFeatures(json);
  const fields = json.every(isObject)
    ? fieldsOf(json)
    : json.every(Array.isArray)
      ? fieldsOf(json as unknown[] as JsonObject[], false)
      : [];
  if (fields.length < 2)
    throw invalidFile('The JSON file is neither GeoJSON nor a list of rows such as [[x, y, z], ...].');
  return tableOfFields('json', fields, json.length, 0, {});
}
