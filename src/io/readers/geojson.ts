// GeoJSON's features as flat lists of parts, for the readers of points and of shapes.

import { MAX_EPSG, MIN_EPSG } from '../../core/crs.ts';
import { errorWithRemedy, TrisplineError } from '../../core/errors.ts';
import { type Input, readWhole } from '../bytes.ts';
import { invalidFile, printable, quoted } from '../errors.ts';
import { MAX_JSON_BYTES, MAX_JSON_DEPTH } from '../limits.ts';
import { parseSpelt } from '../table/spelling.ts';
import { decodeText, leadingLines } from '../text/encoding.ts';
import { systemOfWkt } from '../wkt.ts';

export type JsonObject = Readonly<Record<string, unknown>>;
export type Position = readonly number[];

/** One point, line or polygon. A point is a path of one position, and a polygon has a path for each ring. */
export interface Part {
  readonly kind: 'Point' | 'LineString' | 'Polygon';
  readonly paths: readonly (readonly Position[])[];
  readonly properties: JsonObject;
  /** Its feature's place in the file, from 1. */
  readonly feature: number;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const startsAsJson = ({ head }: Input) => /^[{[]/.test(leadingLines(head, 1).join(''));

export async function readJson(input: Input): Promise<unknown> {
  const bytes = await readWhole(input, MAX_JSON_BYTES);
  const text = decodeText(bytes);
  try {
    // Python writes NaN, which JSON lacks.
    return JSON.parse(text.replace(/(?<=[:,[] ?)(NaN|-?Infinity)(?=\s*[,\]}])/g, 'null'));
  } catch (error) {
    const reason = (error as Error).message.replace(/\p{Cc}/gu, ' ');
    const problem = `The file is not valid JSON, or is cut short: ${reason}.`;
    if (new TextDecoder().decode(bytes) === text) throw invalidFile(problem, error);
    // In East Asian code pages, the second byte of a character may be a backslash.
    const suggestion = { when: 'It is not UTF-8 either. To name its code page', option: 'encoding' };
    throw errorWithRemedy('invalid-file', problem, suggestion, error);
  }
}

function listOf(value: unknown, feature: number): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw invalidFile(`Feature ${feature} lacks a list of coordinates or members where GeoJSON needs one.`);
}

function positionOf(value: unknown, feature: number): Position {
  const position = listOf(value, feature);
  if (Number.isFinite(position[0]) && Number.isFinite(position[1])) return position as Position;
  // Converters from CSV leave numbers in quotes.
  const numbers = position.map((entry) => (typeof entry === 'string' ? parseSpelt(entry, '.', false) : entry));
  if (Number.isFinite(numbers[0]) && Number.isFinite(numbers[1])) return numbers as Position;
  throw invalidFile(`Feature ${feature} has a position that is not [x, y] in numbers.`);
}

function collectParts(node: unknown, owner: Pick<Part, 'properties' | 'feature'>, parts: Part[], depth: number): void {
  if (depth > MAX_JSON_DEPTH) {
    throw new TrisplineError('limit-exceeded', `The GeoJSON is nested deeper than the limit of ${MAX_JSON_DEPTH}.`);
  }
  const { feature } = owner;
  if (node === null) return;
  if (!isObject(node) || typeof node.type !== 'string') throw invalidFile(`Feature ${feature} has no GeoJSON "type".`);
  if (node.type === 'FeatureCollection') {
    for (const [i, member] of listOf(node.features, feature).entries()) {
      collectParts(member, { ...owner, feature: i + 1 }, parts, depth + 1);
    }
  } else if (node.type === 'Feature') {
    const properties = isObject(node.properties) ? node.properties : {};
    collectParts(node.geometry ?? null, { properties, feature }, parts, depth + 1);
  } else if (node.type === 'GeometryCollection') {
    for (const member of listOf(node.geometries, feature)) collectParts(member, owner, parts, depth + 1);
  } else collectGeometry(node.type, node.coordinates, owner, parts);
}

function collectGeometry(
  type: string,
  coordinates: unknown,
  owner: Pick<Part, 'properties' | 'feature'>,
  parts: Part[],
) {
  const { feature } = owner;
  const kind = type.replace(/^Multi/, '');
  if (kind !== 'Point' && kind !== 'LineString' && kind !== 'Polygon') {
    throw invalidFile(
      `Feature ${feature} has the type ${quoted(type)}, which GeoJSON lacks. Check its spelling, or convert the file with ogr2ogr.`,
    );
  }
  for (const member of kind === type ? [coordinates] : listOf(coordinates, feature)) {
    const list = listOf(member, feature);
    if (list.length === 0) continue;
    const paths = { Point: [[list]], LineString: [list], Polygon: list }[kind];
    parts.push({
      ...owner,
      kind,
      paths: paths.map((path) => listOf(path, feature).map((p) => positionOf(p, feature))),
    });
  }
}

export function partsOf(json: unknown): Part[] {
  const parts: Part[] = [];
  const root = Array.isArray(json) ? { type: 'FeatureCollection', features: json } : json;
  collectParts(root, { properties: {}, feature: 1 }, parts, 0);
  return parts;
}

/** OGC's names for longitude and latitude on WGS 84, NAD83 and NAD27. */
const OGC_SYSTEMS: Record<string, number> = { 84: 4326, 83: 4269, 27: 4267 };

/** The name in the `crs` member that GDAL and QGIS write. Without one, many files are not in degrees, as the standard would have it. */
export function systemNameOf(json: unknown): string | undefined {
  const crs = isObject(json) ? json.crs : undefined;
  if (typeof crs === 'string') return crs;
  if (!isObject(crs) || !isObject(crs.properties)) return undefined;
  const { name, href, code } = crs.properties;
  const found = name ?? href ?? (code && `${crs.type}:${code}`);
  return typeof found === 'string' ? found : undefined;
}

/** The code of the horizontal system. A compound name gives it first, and the vertical one second. */
export function epsgOf(json: unknown): number | undefined {
  const name = systemNameOf(json) ?? '';
  if (name.includes('[')) return systemOfWkt(name).epsg;
  const [, ogc, epsg, other] =
    /CRS:?(84|83|27)h?\b|EPSG(?:[:/][\d.]{0,7}(?=[:/]))?(?:[:/]|\.xml#)(\d+)|(ESRI|IGNF)/i.exec(name) ?? [];
  const code = other ? NaN : (OGC_SYSTEMS[ogc] ?? Number(epsg));
  return code >= MIN_EPSG && code <= MAX_EPSG ? code : undefined;
}

export function describeEntry(value: unknown): string {
  return typeof value === 'object' && value !== null ? '{…}' : printable(String(value ?? ''));
}
