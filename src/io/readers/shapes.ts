import type { FileSource } from '../bytes.ts';
import { invalidFile } from '../errors.ts';
import { openText } from '../text/encoding.ts';
import { epsgOf, type Part, type Position, partsOf, readJson, startsAsJson } from './geojson.ts';

/** Outlines and lines as flat coordinates, in the file's order and direction. */
export interface Shapes {
  /** Each polygon's outer ring, and then its holes. A ring does not repeat its first point. */
  readonly polygons: readonly (readonly Float64Array[])[];
  /** A closed line does repeat its first point. */
  readonly lines: readonly Float64Array[];
  /** Flat `[x, y, z]` of the distinct vertices that have a height, if any has. */
  readonly xyz?: Float64Array;
  readonly epsg?: number;
}

function flatten(path: readonly Position[], least: number, { kind, feature }: Part): Float64Array {
  if (path.length < least) throw invalidFile(`Feature ${feature} has a ${kind} of fewer than ${least} points.`);
  return new Float64Array(2 * path.length).map((_, i) => path[i >> 1][i & 1]);
}

function opened(ring: readonly Position[]): readonly Position[] {
  const last = ring.at(-1);
  return last && last[0] === ring[0][0] && last[1] === ring[0][1] ? ring.slice(0, -1) : ring;
}

function heightsOf(parts: readonly Part[]): Float64Array | undefined {
  const positions = parts.flatMap(({ kind, paths }) => (kind === 'Point' ? [] : paths.flat()));
  const raised = positions.filter(([, , z]) => Number.isFinite(z)).map((position) => position.slice(0, 3));
  const distinct = new Map(raised.map((position) => [position.join(), position]));
  return distinct.size > 0 ? Float64Array.from([...distinct.values()].flat()) : undefined;
}

/** The polygons and lines of a GeoJSON file, for boundaries, holes, breaklines and outlines. */
export async function readShapes(source: FileSource): Promise<Shapes> {
  const json = await readJson(await openText(source));
  const parts = partsOf(json);
  const polygons = parts
    .filter(({ kind }) => kind === 'Polygon')
    .map((part) => part.paths.map((ring) => flatten(opened(ring), 3, part)));
  const lines = parts.filter(({ kind }) => kind === 'LineString').map((part) => flatten(part.paths[0], 2, part));
  if (polygons.length + lines.length === 0) throw invalidFile('The GeoJSON file holds no polygon or line.');
  return { polygons, lines, xyz: heightsOf(parts), epsg: epsgOf(json) };
}

/** As `readShapes`, for a file that may be anything. Undefined if it is not GeoJSON, or has no polygon or line. */
export async function findShapes(file: Blob): Promise<Shapes | undefined> {
  const text = await openText(file).catch(() => undefined);
  if (!text || !startsAsJson(text)) return undefined;
  return readShapes(file).catch((error) => {
    if (/"(Multi)?(Polygon|LineString)"/.test(new TextDecoder().decode(text.head))) throw error;
    return undefined;
  });
}
