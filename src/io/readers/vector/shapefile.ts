// ESRI, "ESRI Shapefile Technical Description".
import { TrisplineError } from '../../../core/errors.ts';
import { counted, type Notice } from '../../../core/notices.ts';
import { viewOf } from '../../byte-stream.ts';
import { type Input, readWhole } from '../../bytes.ts';
import { type Companions, openCompanion } from '../../companions.ts';
import { invalidFile, truncatedFile } from '../../errors.ts';
import { MAX_BINARY_BYTES, TOO_LARGE, tooLong } from '../../limits.ts';
import { decodeText } from '../../text/encoding.ts';
import { systemOfWkt } from '../../wkt.ts';
import type { Part, Position } from '../geojson.ts';
import { checkPointCount } from '../vertices.ts';
import { readDbf } from './dbf.ts';
import { type Layer, NO_PROPERTIES } from './layer.ts';
import { polygonsOf } from './rings.ts';

const HEADER_LENGTH = 100;
/** The last digit of a shape's type. The first is 1 with heights, and 2 with measures alone. */
const [POINT, LINE, POLYGON, MULTIPOINT] = [1, 3, 5, 8];
const MULTIPATCH = 31;
/** Anything lower stands for no value. */
const LOWEST = -1e38;

const damagedShape = (feature: number) => invalidFile(`Shape ${feature} of the shapefile is damaged.`);

/** The paths of a record. Points are one path. */
function pathsOf(record: DataView, type: number, feature: number): Position[][] {
  const isPoint = type % 10 === POINT;
  const hasParts = !isPoint && type % 10 !== MULTIPOINT;
  if (record.byteLength < (isPoint ? 20 : hasParts ? 44 : 40)) throw damagedShape(feature);
  const partCount = hasParts ? record.getUint32(36, true) : 1;
  const count = isPoint ? 1 : record.getUint32(hasParts ? 40 : 36, true);
  const xyStart = isPoint ? 4 : hasParts ? 44 + 4 * partCount : 40;
  const hasHeights = Math.floor(type / 10) === 1;
  const zStart = xyStart + 16 * count + (isPoint || !hasHeights ? 0 : 16);
  if (zStart + (hasHeights ? 8 * count : 0) > record.byteLength) throw damagedShape(feature);

  const positionOf = (p: number) => {
    const [x, y] = [record.getFloat64(xyStart + 16 * p, true), record.getFloat64(xyStart + 16 * p + 8, true)];
    if (!Number.isFinite(x + y)) throw damagedShape(feature);
    const z = hasHeights ? record.getFloat64(zStart + 8 * p, true) : NaN;
    return z > LOWEST ? [x, y, z] : [x, y];
  };
  const startOf = (part: number) => (part === partCount ? count : part && record.getUint32(44 + 4 * part, true));
  const paths: Position[][] = [];
  for (let part = 0; part < partCount; part++) {
    const [start, end] = [startOf(part), startOf(part + 1)];
    if (start > end || end > count) throw damagedShape(feature);
    if (start < end) paths.push(Array.from({ length: end - start }, (_, k) => positionOf(start + k)));
  }
  return paths;
}

function partsOfRecord(record: DataView, feature: number): Part[] {
  const type = record.getUint32(0, true);
  if (type === 0) return [];
  if (type === MULTIPATCH)
    throw new TrisplineError('unsupported', 'The shapefile holds multipatches, which are solids.');
  if (type > 28 || ![POINT, LINE, POLYGON, MULTIPOINT].includes(type % 10)) throw damagedShape(feature);
  const paths = pathsOf(record, type, feature);
  const part = (kind: Part['kind'], own: Part['paths']) => ({ kind, paths: own, feature, properties: NO_PROPERTIES });
  if (type % 10 === POLYGON) return polygonsOf(paths).map((rings) => part('Polygon', rings));
  if (type % 10 === LINE) return paths.map((path) => part('LineString', [path]));
  return paths.flat().map((position) => part('Point', [[position]]));
}

/** Where each record starts. An editor leaves old records in the file, and only the index passes over them. */
function recordStarts(shapes: DataView, end: number, index?: Uint8Array): number[] {
  const starts: number[] = [];
  if (index && index.length >= HEADER_LENGTH && 2 * viewOf(index).getUint32(24) === index.length) {
    const view = viewOf(index);
    for (let at = HEADER_LENGTH; at + 8 <= index.length; at += 8) starts.push(2 * view.getUint32(at));
  } else for (let at = HEADER_LENGTH; at + 8 <= end; at += 8 + 2 * shapes.getUint32(at + 4)) starts.push(at);
  return starts;
}

export async function readShapefile(input: Input, companions?: Companions, encoding?: string): Promise<Layer> {
  if (input.head.length < HEADER_LENGTH) throw truncatedFile('it ends within the header of a shapefile');
  const length = 2 * viewOf(input.head).getUint32(24);
  if (length > MAX_BINARY_BYTES) throw tooLong('The shapefile', MAX_BINARY_BYTES, TOO_LARGE);
  const bytes = await readWhole(input, MAX_BINARY_BYTES);
  if (bytes.length < length) throw truncatedFile(`the shapefile has ${bytes.length} of its ${counted(length, 'byte')}`);
  const companion = async (extension: string) => {
    const found = await openCompanion(companions, extension);
    return found && readWhole(found, MAX_BINARY_BYTES);
  };
  const [shx, dbf, cpg, prj] = await Promise.all(['shx', 'dbf', 'cpg', 'prj'].map(companion));
  const table = dbf && readDbf(dbf, encoding ?? (cpg && decodeText(cpg)));
  const view = viewOf(bytes);
  const starts = recordStarts(view, length, shx);
  if (table && table.attributes.length > 0 && table.count !== starts.length) {
    const counts = `${counted(starts.length, 'shape')}, but its .dbf file has ${counted(table.count, 'row')}`;
    throw invalidFile(`The shapefile has ${counts}. Export it again.`);
  }
  let contentLength = 0;
  const parts = starts.flatMap((start, k) => {
    const size = start + 12 <= bytes.length ? 2 * view.getUint32(start + 4) : 0;
    contentLength += size;
    if (size < 4 || start + 8 + size > bytes.length || contentLength > bytes.length) {
      throw invalidFile(`Shape ${k + 1} of the shapefile is damaged, or this is its .shx index and not its .shp file.`);
    }
    checkPointCount(Math.floor(contentLength / 32));
    return table?.isDeleted(k + 1) ? [] : partsOfRecord(new DataView(bytes.buffer, start + 8, size), k + 1);
  });
  const message = 'The shapefile came without its .dbf file, so it has no attributes.';
  const notices: Notice[] = table ? [] : [{ code: 'no-attributes', count: 1, message }];
  const extras = { ...(prj && systemOfWkt(decodeText(prj))), notices };
  return { format: 'shapefile', parts, attributes: table?.attributes ?? [], extras };
}
