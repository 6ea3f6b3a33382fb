import { checkOptionNames } from '../../core/arguments.ts';
import type { FileSource, Input } from '../bytes.ts';
import { checkPartOptions } from '../choices.ts';
import { invalidFile } from '../errors.ts';
import { refuseForeign } from '../foreign.ts';
import { isZip } from '../signatures.ts';
import { asciiCompatible } from '../text/encoding.ts';
import { epsgOf, type Part, type Position, partsOf, readJson, startsAsJson } from './geojson.ts';
import type { Layer } from './vector/layer.ts';
import { findShapeLayer, isLayerFile, type LayerOptions, openShapeFile, readShapeLayer } from './vector/open-layer.ts';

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

function shapesOf(parts: readonly Part[], epsg?: number): Shapes {
  const polygons = parts
    .filter(({ kind }) => kind === 'Polygon')
    .map((part) => part.paths.map((ring) => flatten(opened(ring), 3, part)));
  const lines = parts.filter(({ kind }) => kind === 'LineString').map((part) => flatten(part.paths[0], 2, part));
  return { polygons, lines, xyz: heightsOf(parts), epsg };
}

const isEmpty = ({ polygons, lines }: Shapes) => polygons.length + lines.length === 0;
const shapesOfLayer = ({ parts, extras }: Layer) => shapesOf(parts, extras.epsg);

async function shapesOfJson(input: Input): Promise<Shapes> {
  const text = await asciiCompatible(input);
  refuseForeign(text);
  const json = await readJson(text);
  return shapesOf(partsOf(json), epsgOf(json));
}

/** The polygons and lines of GeoJSON, a shapefile, a GeoPackage or LandXML, for boundaries, holes and breaklines. */
export async function readShapes(source: FileSource, options: LayerOptions = {}): Promise<Shapes> {
  // A caller may be `map`, which passes an index.
  const chosen = typeof options === 'object' ? options : {};
  checkOptionNames(chosen, ['layer', 'companions', 'encoding']);
  checkPartOptions(chosen);
  const found = await readShapeLayer(await openShapeFile(source), chosen);
  const shapes = 'parts' in found ? shapesOfLayer(found) : await shapesOfJson(found);
  if (isEmpty(shapes)) throw invalidFile('The file holds no polygon or line.');
  return shapes;
}

/** As `readShapes`, for a file that may be anything. Undefined if it is no file of features, or has no polygon or line. */
export async function findShapes(file: Blob, options: LayerOptions = {}): Promise<Shapes | undefined> {
  const text = await openShapeFile(file).catch(() => undefined);
  if (text && (isLayerFile(text) || isZip(text))) {
    const found = await findShapeLayer(text, options);
    const shapes = found && shapesOfLayer(found);
    return shapes && !isEmpty(shapes) ? shapes : undefined;
  }
  if (!text || !startsAsJson(text)) return undefined;
  return readShapes(file).catch((error) => {
    if (/"(Multi)?(Polygon|LineString)"/.test(new TextDecoder().decode(text.head))) throw error;
    return undefined;
  });
}
