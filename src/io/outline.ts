// The boundary of a region that is to be mapped, from a file.

import { errorWithRemedy } from '../core/errors.ts';
import { counted, type Notice } from '../core/notices.ts';
import type { BoundaryCurves } from '../region/index.ts';
import { signedArea } from '../region/ring.ts';
import { type FileSource, readWhole } from './bytes.ts';
import { invalidFile } from './errors.ts';
import { MAX_BINARY_BYTES, MAX_JSON_BYTES } from './limits.ts';
import { type Dataset, type ReadOptions, readData } from './read.ts';
import { isObject, readJson } from './readers/geojson.ts';
import { findShapes, readShapes, type Shapes } from './readers/shapes.ts';
import { isLayerFile, openShapeFile } from './readers/vector/open-layer.ts';
import { isZip } from './signatures.ts';
import { leadingLines, openText } from './text/encoding.ts';

interface RingChoice {
  /** Of several polygons: the largest, or a number from 1. */
  readonly polygon?: number | 'largest';
  /** Takes the outer ring of a polygon that has holes. */
  readonly fillHoles?: boolean;
}

interface Outline {
  readonly boundary: Float64Array | BoundaryCurves;
  /** Present if the file is a table. */
  readonly table?: Dataset;
  readonly notices: readonly Notice[];
}

async function tableOutline(source: FileSource, options: ReadOptions): Promise<Outline> {
  const table = await readData(source, { ...options, z: false });
  return { boundary: table.xy, table, notices: table.notices };
}

/** Reads a ring from a file of shapes or a table, or four curves from JSON. */
export async function readOutline(source: FileSource, options: ReadOptions, choice: RingChoice): Promise<Outline> {
  const text = await openShapeFile(source, options.encoding);
  if (isLayerFile(text) || isZip(text)) {
    const [file, { layer, companions }] = [new Blob([await readWhole(text, MAX_BINARY_BYTES)]), options];
    const shapes = await findShapes(file, { layer, companions });
    if (!shapes) return tableOutline(file, options);
    const { ring, notices } = chooseRing(shapes, choice);
    return { boundary: ring, notices };
  }
  const start = leadingLines(text.head, 3).join('');
  if (!/^(\{ ?["}]|\[ ?\{.*"(Feature|geometry)")/.test(start))
    return tableOutline(text.chunks, { ...options, encoding: undefined });
  const bytes = await readWhole(text, MAX_JSON_BYTES);
  const json = await readJson(await openText(bytes));
  if (isObject(json) && 'curves' in json) return { boundary: curvesIn(json.curves), notices: [] };
  const { ring, notices } = chooseRing(await readShapes(bytes), choice);
  return { boundary: ring, notices };
}

function curvesIn(list: unknown): BoundaryCurves {
  const curves = Array.isArray(list) && list.every(Array.isArray) ? list.map((curve) => curve.flat()) : [];
  const isFlat = (curve: unknown[]) => curve.length % 2 === 0 && curve.every(Number.isFinite);
  if (curves.length === 4 && curves.every(isFlat)) return { curves };
  throw invalidFile('"curves" must hold four lists of control points, each [[x, y], ...] or [x, y, ...].');
}

/** One ring of some polygons, or of some lines if there is no polygon. `count` is how many there were to choose from. */
export function chooseRing({ polygons, lines }: Shapes, { polygon, fillHoles }: RingChoice) {
  const all = polygons.length > 0 ? polygons : lines.map((line) => [line]);
  const count = all.length;
  const areas = all.map(([ring]) => Math.abs(signedArea(ring)));
  const largest = areas.reduce((best, area, k) => (area > areas[best] ? k : best), 0) + 1;
  const number = polygon === 'largest' || (polygon === undefined && count === 1) ? largest : polygon;
  if (number === undefined || number > count) {
    const problem = `The file holds ${counted(count, polygons.length > 0 ? 'polygon' : 'line')}, and a map covers one.`;
    throw errorWithRemedy(number === undefined ? 'ambiguous-file' : 'invalid-argument', problem, {
      option: 'polygon',
      value: 'largest',
      otherwise: { when: `To choose one by its number from 1 to ${count}`, option: 'polygon' },
    });
  }
  const [ring, ...holes] = all[number - 1];
  const named = counted(holes.length, 'hole');
  if (holes.length > 0 && !fillHoles) {
    const problem = `The polygon has ${named}, and the image of a square can have none.`;
    throw errorWithRemedy('invalid-outline', problem, {
      when: 'To map its outer ring',
      option: 'fillHoles',
      value: true,
    });
  }
  const notices: Notice[] =
    holes.length > 0 ? [{ code: 'filled-holes', count: holes.length, message: `Filled ${named}.` }] : [];
  return { ring, count, notices };
}
