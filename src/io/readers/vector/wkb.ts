// A GeoPackage's geometries: a short header, and then well-known binary.
import { TrisplineError } from '../../../core/errors.ts';
import { viewOf } from '../../byte-stream.ts';
import { signature } from '../../bytes.ts';
import { invalidFile } from '../../errors.ts';
import { MAX_JSON_DEPTH } from '../../limits.ts';
import type { Part, Position } from '../geojson.ts';
import { NO_PROPERTIES } from './layer.ts';

const ENVELOPE_LENGTHS = [0, 32, 48, 48, 64];
const [POINT, LINE, POLYGON, CIRCULAR_STRING, TRIANGLE] = [1, 2, 3, 8, 17];
/** Types that are a list of other geometries: the multiples, collections, compound curves and surfaces of faces. */
const LISTS = [4, 5, 6, 7, 9, 11, 12, 15, 16];
const CURVE_POLYGON = 10;
const COMPOUND_CURVE = 9;

export function partsOfGeometry(blob: Uint8Array, feature: number): Part[] {
  const view = viewOf(blob);
  const damaged = () => invalidFile(`The geometry of feature ${feature} in the GeoPackage is damaged.`);
  let at = 8 + ENVELOPE_LENGTHS[(blob[3] >> 1) & 7];
  const advance = (length: number) => {
    at += length;
    if (!(at <= blob.length)) throw damaged();
    return at - length;
  };
  const part = (kind: Part['kind'], paths: Part['paths']): Part[] =>
    paths[0]?.length ? [{ kind, paths, feature, properties: NO_PROPERTIES }] : [];

  function readGeometry(depth: number): Part[] {
    if (depth > MAX_JSON_DEPTH) throw damaged();
    const isLittleEndian = view.getUint8(advance(1)) === 1;
    const readWord = () => view.getUint32(advance(4), isLittleEndian);
    // ISO adds 1000 for heights and 2000 for measures. Older writers set the top two bits.
    const word = readWord();
    const [type, thousands] = [(word & 0xffff) % 1000, Math.floor((word & 0xffff) / 1000)];
    const [zCount, mCount] = [(thousands | (word >>> 31)) & 1, ((thousands >> 1) | (word >>> 30)) & 1];
    const readPosition = (): Position => {
      const start = advance(8 * (2 + zCount + mCount));
      return (zCount ? [0, 8, 16] : [0, 8]).map((offset) => view.getFloat64(start + offset, isLittleEndian));
    };
    const readList = <Item>(readItem: () => Item) => {
      const items: Item[] = [];
      for (let left = readWord(); left > 0; left--) items.push(readItem());
      return items;
    };
    const isPlaced = ([x, y]: Position) => Number.isFinite(x + y);
    const readPath = () => {
      const path = readList(readPosition);
      if (path.every(isPlaced)) return path;
      throw damaged();
    };
    // An empty point is written as NaN.
    if (type === POINT) return part('Point', [[readPosition()].filter(isPlaced)]);
    if (type === LINE) return part('LineString', [readPath()]);
    if (type === POLYGON || type === TRIANGLE) return part('Polygon', readList(readPath));
    if (type === CIRCULAR_STRING) {
      const advice = 'Turn them into straight pieces: ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg in.gpkg';
      throw new TrisplineError('unsupported', `Feature ${feature} of the GeoPackage has circular arcs. ${advice}`);
    }
    if (type !== CURVE_POLYGON && !LISTS.includes(type)) throw damaged();
    const members = readList(() => readGeometry(depth + 1)).flat();
    const paths = members.map(({ paths }) => paths[0]);
    if (type === COMPOUND_CURVE) return part('LineString', [paths.flatMap((path, k) => path.slice(k > 0 ? 1 : 0))]);
    return type === CURVE_POLYGON ? part('Polygon', paths) : members;
  }
  if (signature(blob, 2) !== 'GP') throw damaged();
  return readGeometry(0);
}
