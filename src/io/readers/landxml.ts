// The surfaces of a LandXML file. It writes each position as northing, easting and height.
import { MAX_EPSG, MIN_EPSG } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { NumberList } from '../../core/number-list.ts';
import { type Input, signature } from '../bytes.ts';
import { invalidFile, quoted } from '../errors.ts';
import { type Extras, type NamedColumn, type Table, tableOf } from '../table/table.ts';
import { systemOfWkt } from '../wkt.ts';
import { Faces } from './faces.ts';
import type { Part, Position } from './geojson.ts';
import { placesOf } from './node-numbers.ts';
import { choosePart, type PartChoice } from './parts.ts';
import { type Layer, NO_PROPERTIES } from './vector/layer.ts';
import { checkPointCount } from './vertices.ts';
import { forEachElement, type XmlElement } from './xml.ts';

class Surface {
  name = '';
  readonly columns = [new NumberList(), new NumberList(), new NumberList()];
  readonly ids = new NumberList();
  /** Each face's count of corners, and then their ids. */
  readonly faces = new NumberList();
  invisible = 0;
  readonly breaklines: Position[][] = [];
  /** The points and contours from which it was made. */
  readonly sources: Position[][] = [];

  add([x, y, z = NaN]: Position): void {
    checkPointCount(this.columns[0].length + 1);
    for (const [k, value] of [x, y, z].entries()) this.columns[k].push(value);
  }
}

async function* textOf({ head, chunks }: Input): AsyncGenerator<string> {
  const declared = /encoding=["']([\w-]+)/.exec(signature(head, 100))?.[1] ?? '';
  // UTF-16 has been recoded by now, and only names depend on the rest.
  const decoder = new TextDecoder(
    /^(iso-8859-[1-9]|windows-125[0-8]|shift_jis|gbk)$/i.test(declared) ? declared : 'utf-8',
  );
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
}

function numbersIn({ name, text }: XmlElement, isCount: (count: number) => boolean): number[] {
  const numbers = (text.match(/\S+/g) ?? []).map((word) => Number(word.replace(',', '.')));
  if (isCount(numbers.length) && numbers.every(Number.isFinite)) return numbers;
  throw invalidFile(
    `The LandXML file has a <${name}> of ${quoted(text.trim())}, which are not the numbers that it needs.`,
  );
}

function positionOf(element: XmlElement): Position {
  const [north, east, ...height] = numbersIn(element, (count) => count === 2 || count === 3);
  return [east, north, ...height];
}

function pathOf(list: XmlElement): Position[] {
  const width = list.name === 'PntList3D' ? 3 : 2;
  const numbers = numbersIn(list, (count) => count % width === 0);
  // A contour has one height for all its points.
  const level = Number(list.parent?.attributes.elev);
  return Array.from({ length: numbers.length / width }, (_, p) => {
    return [numbers[width * p + 1], numbers[width * p], width === 3 ? numbers[3 * p + 2] : level];
  });
}

function systemOf({ attributes: { epsgCode = '', ogcWktCode } }: XmlElement): Extras {
  const epsg = Number(epsgCode.replace(/^epsg:/i, ''));
  if (epsg >= MIN_EPSG && epsg <= MAX_EPSG) return { epsg };
  return ogcWktCode ? systemOfWkt(ogcWktCode) : {};
}

/** A file with no surface gives its survey points as one. */
async function readSurface(input: Input, wanted?: PartChoice): Promise<{ surface: Surface; system: Extras }> {
  const surfaces: Surface[] = [];
  const survey = Object.assign(new Surface(), { name: 'CgPoints' });
  let [surface, system]: [Surface, Extras] = [new Surface(), {}];
  await forEachElement(textOf(input), 'LandXML', (element) => {
    const { name, attributes } = element;
    const parent = element.parent?.name ?? '';
    if (name === 'P' && parent === 'Pnts') {
      surface.add(positionOf(element));
      surface.ids.push(Number(attributes.id ?? surface.ids.length + 1));
    } else if (name === 'F' && parent === 'Faces') {
      const corners = numbersIn(element, (count) => count === 3 || count === 4);
      if (attributes.i === '1' || attributes.i === 'true') surface.invisible++;
      else for (const number of [corners.length, ...corners]) surface.faces.push(number);
    } else if (/^PntList[23]D$/.test(name)) {
      if (parent === 'Breakline') surface.breaklines.push(pathOf(element));
      else if (parent === 'DataPoints' || parent === 'Contour') surface.sources.push(pathOf(element));
    } else if (name === 'Surface') {
      surfaces.push(Object.assign(surface, { name: attributes.name ?? '' }));
      surface = new Surface();
    } else if (name === 'CgPoint' && element.text) survey.add(positionOf(element));
    else if (name === 'CoordinateSystem') system = systemOf(element);
  });
  if (surfaces.length === 0 && survey.columns[0].length > 0) surfaces.push(survey);
  if (surfaces.length === 0) throw new TrisplineError('too-few-points', 'The LandXML file holds no surface or points.');
  return { surface: choosePart(surfaces, { option: 'layer', noun: 'surface', wanted }), system };
}

function trianglesOf({ faces: list, ids }: Surface, x: Float64Array, y: Float64Array): Uint32Array | undefined {
  const placeOf = placesOf(ids.toArray(), 'LandXML');
  const faces = new Faces();
  for (let at = 0; at < list.length; at += list.at(at) + 1) {
    for (let k = 1; k <= list.at(at); k++) faces.add(placeOf(list.at(at + k)));
    faces.close();
  }
  return faces.toTriangles(x, y);
}

export async function openLandXml(input: Input, layer?: PartChoice): Promise<Table> {
  const { surface, system } = await readSurface(input, layer);
  if (surface.ids.length === 0) {
    const positions = [...surface.sources, ...surface.breaklines].flat();
    for (const position of positions) if (Number.isFinite(position[2])) surface.add(position);
  }
  const [x, y, z] = surface.columns.map((list) => list.toArray());
  const { name, invisible: count } = surface;
  if (x.length === 0 || (count > 0 && surface.faces.length === 0)) {
    throw new TrisplineError('too-few-points', `The surface ${quoted(name)} has no points, or no visible face.`);
  }
  const message = `Left out ${counted(count, 'invisible face')}.`;
  const notices: Notice[] = count > 0 ? [{ code: 'invisible-faces', count, message }] : [];
  const lines = surface.breaklines.filter((path) => path.length > 1);
  const breaklines = lines.map((path) => Float64Array.from(path.flatMap((position) => position.slice(0, 2))));
  const columns = Object.entries({ x, y, z }) satisfies NamedColumn[];
  const triangles = trianglesOf(surface, x, y);
  return tableOf('landxml', 3, columns, { ...system, notices, triangles, ...(lines.length > 0 && { breaklines }) });
}

/** A surface's breaklines, to shape other points with. */
export async function readLandXmlLines(input: Input, layer?: PartChoice): Promise<Layer> {
  const { surface, system } = await readSurface(input, layer);
  const parts = surface.breaklines
    .filter((path) => path.length > 1)
    .map((path, k): Part => ({ kind: 'LineString', paths: [path], feature: k + 1, properties: NO_PROPERTIES }));
  return { format: 'landxml', parts, attributes: [], extras: system };
}
