import { TrisplineError } from '../core/errors.ts';
import { counted } from '../core/notices.ts';
import { type FileSource, readWhole } from '../io/bytes.ts';
import { invalidFile } from '../io/errors.ts';
import { readData, readShapes, type Shapes } from '../io/index.ts';
import { MAX_JSON_BYTES } from '../io/limits.ts';
import { isObject, readJson } from '../io/readers/geojson.ts';
import { leadingLines, openText } from '../io/text/encoding.ts';
import type { BoundaryCurves } from '../region/index.ts';
import { signedArea } from '../region/ring.ts';
import { inputName, readInput } from './files.ts';
import { describeColumns, type InputOptions, readOptionsOf } from './input.ts';
import type { Terminal } from './terminal.ts';

export interface BoundaryOptions extends Pick<InputOptions, 'x' | 'y' | 'delimiter' | 'decimal' | 'encoding'> {
  readonly polygon?: number | 'largest';
  readonly fillHoles?: boolean;
}

/** Reads an outline from GeoJSON or a table, or four curves from JSON, and tells the user what was taken. */
export function loadBoundary(path: string, options: BoundaryOptions, terminal: Terminal) {
  const announce = (ring: Float64Array, detail = '') => {
    terminal.say(`Read an outline of ${counted(ring.length / 2, 'point')} from ${inputName(path)}${detail}.`);
    return ring;
  };
  return readInput(path, terminal, async (source: FileSource): Promise<Float64Array | BoundaryCurves> => {
    const text = await openText(source, options.encoding);
    const start = leadingLines(text.head, 3).join('');
    if (!/^(\{ ?["}]|\[ ?\{.*"(Feature|geometry)")/.test(start)) {
      const data = await readData(text.chunks, { ...readOptionsOf(options), encoding: undefined, z: false });
      announce(data.xy, `: ${describeColumns(data)}`);
      terminal.notify(data.notices);
      return data.xy;
    }
    const bytes = await readWhole(text, MAX_JSON_BYTES);
    const json = await readJson(await openText(bytes));
    if (!isObject(json) || !('curves' in json)) return announce(chooseRing(await readShapes(bytes), options, terminal));
    terminal.say(`Read four curves from ${inputName(path)}.`);
    return curvesIn(json.curves);
  });
}

function curvesIn(list: unknown): BoundaryCurves {
  const curves = Array.isArray(list) && list.every(Array.isArray) ? list.map((curve) => curve.flat()) : [];
  const isFlat = (curve: unknown[]) => curve.length % 2 === 0 && curve.every(Number.isFinite);
  if (curves.length === 4 && curves.every(isFlat)) return { curves };
  throw invalidFile('"curves" must hold four lists of control points, each [[x, y], ...] or [x, y, ...].');
}

function chooseRing({ polygons, lines }: Shapes, { polygon, fillHoles }: BoundaryOptions, terminal: Terminal) {
  const all = polygons.length > 0 ? polygons : lines.map((line) => [line]);
  const held = `The file holds ${counted(all.length, polygons.length > 0 ? 'polygon' : 'line')}`;
  const areas = all.map(([ring]) => Math.abs(signedArea(ring)));
  const largest = areas.reduce((best, area, k) => (area > areas[best] ? k : best), 0) + 1;
  const number = polygon === 'largest' || (polygon === undefined && all.length === 1) ? largest : polygon;
  if (number === undefined || number > all.length) {
    const message = `${held}, and a map covers one. Pass --polygon largest, or a number from 1 to ${all.length}.`;
    throw new TrisplineError(number === undefined ? 'ambiguous-file' : 'invalid-argument', message);
  }
  const [ring, ...holes] = all[number - 1];
  if (holes.length === 0) return ring;
  const named = counted(holes.length, 'hole');
  if (!fillHoles) {
    const message = `The polygon has ${named}, and the image of a square can have none. Pass --fill-holes to map its outer ring.`;
    throw new TrisplineError('invalid-outline', message);
  }
  terminal.notify([{ code: 'filled-holes', count: holes.length, message: `Filled ${named}.` }]);
  return ring;
}
