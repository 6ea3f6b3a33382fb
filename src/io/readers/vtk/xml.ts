// VTK's XML files: .vtu, .vtp, .vts, .vtr and .vti (Kitware, "VTK File Formats").
import { TrisplineError } from '../../../core/errors.ts';
import { checkLimit, MAX_TRIANGLES } from '../../../core/limits.ts';
import { type Input, readWhole, signature } from '../../bytes.ts';
import { quoted, truncatedFile } from '../../errors.ts';
import { MAX_BINARY_BYTES, MAX_JSON_BYTES, TOO_LARGE, tooLong } from '../../limits.ts';
import type { Table } from '../../table/table.ts';
import { decodeText, latin1 } from '../../text/encoding.ts';
import { checkPointCount } from '../vertices.ts';
import { forEachElement, type XmlElement } from '../xml.ts';
import {
  type Cells,
  checkDimensions,
  damagedVtk,
  gridPoints,
  type Piece,
  POLYGON,
  rectilinearPoints,
  STRIP,
  tableOfPieces,
} from './pieces.ts';
import { type Appended, arrayReader, scalarOf } from './xml-arrays.ts';

const DATASETS = ['UnstructuredGrid', 'PolyData', 'StructuredGrid', 'RectilinearGrid', 'ImageData'];
const [OPENING, CLOSING, UNDERSCORE] = [60, 62, 95];
const APPENDED = '<AppendedData';

type ReadArray = ReturnType<typeof arrayReader>;

/** Raw bytes are not XML, so the parser is given only what comes before them. */
function splitAppended(bytes: Uint8Array): { xml: string; appended?: Appended } {
  let start = bytes.indexOf(OPENING);
  while (start >= 0 && signature(bytes.subarray(start), APPENDED.length) !== APPENDED) {
    start = bytes.indexOf(OPENING, start + 1);
  }
  const text = start < 0 ? bytes : bytes.subarray(0, start);
  if (text.length > MAX_JSON_BYTES)
    throw tooLong('The XML of the VTK file', MAX_JSON_BYTES, 'Save it with appended data.');
  if (start < 0) return { xml: decodeText(text) };
  if (!latin1(bytes.subarray(-256)).includes('</VTKFile')) throw truncatedFile('it ends within its appended VTK data');
  const end = bytes.indexOf(CLOSING, start);
  const isRaw = /raw/.test(latin1(bytes.subarray(start, end)));
  const appended = { bytes: bytes.subarray(bytes.indexOf(UNDERSCORE, end) + 1), isRaw };
  return { xml: `${decodeText(text)}</VTKFile>`, appended };
}

function numbersIn(text: string | undefined, usual: number[]): number[] {
  const numbers = text?.trim().split(/\s+/).map(Number) ?? usual;
  if (numbers.length === usual.length && numbers.every(Number.isFinite)) return numbers;
  throw damagedVtk(`it has ${quoted(text ?? '')} where ${usual.length} numbers belong`);
}

/** Indices count from the origin, and not from the piece's own corner. */
function imagePoints({ attributes }: XmlElement, extent: number[], dimensions: number[]): Float64Array {
  const [origin, spacing] = [numbersIn(attributes.Origin, [0, 0, 0]), numbersIn(attributes.Spacing, [1, 1, 1])];
  const direction = numbersIn(attributes.Direction, [1, 0, 0, 0, 1, 0, 0, 0, 1]);
  return gridPoints(dimensions, (...indices) => {
    const steps = indices.map((index, k) => (extent[2 * k] + index) * spacing[k]);
    return origin.map((start, row) => steps.reduce((sum, step, k) => sum + direction[3 * row + k] * step, start));
  });
}

function readPiece(piece: XmlElement, own: readonly XmlElement[], read: ReadArray): Piece {
  const arraysIn = (section: string) => own.filter(({ parent }) => parent?.name === section);
  const find = (section: string, name?: string) =>
    arraysIn(section).find(({ attributes }) => name === undefined || attributes.Name?.toLowerCase() === name);
  const need = (section: string, name: string | undefined, count: number) => {
    const array = find(section, name);
    if (!array && count > 0) throw damagedVtk(`its <${section}> lack ${name ?? 'an array'}`);
    return array ? read(array, count) : new Float64Array();
  };
  const readCells = (section: string, type?: number): Cells => {
    const [count] = numbersIn(piece.attributes[`NumberOf${section}`], [0]);
    checkLimit(count, MAX_TRIANGLES, 'VTK cell', TOO_LARGE);
    const ends = need(section, 'offsets', count);
    const connectivity = need(section, 'connectivity', ends.at(-1) ?? 0);
    const ghosts = type ? undefined : find('CellData', 'vtkghosttype');
    return { ends, connectivity, types: type ?? need(section, 'types', count), ghosts: ghosts && read(ghosts, count) };
  };

  const dataset = piece.parent ?? piece;
  const extent = piece.attributes.Extent ? numbersIn(piece.attributes.Extent, [0, 0, 0, 0, 0, 0]) : [];
  const dimensions = extent.length > 0 ? [0, 2, 4].map((k) => extent[k + 1] - extent[k] + 1) : undefined;
  const count = dimensions
    ? checkDimensions(dimensions)
    : checkPointCount(numbersIn(piece.attributes.NumberOfPoints, [0])[0]);
  const arrays = arraysIn('PointData').flatMap((array, k) => {
    const { Name: name = `array ${k + 1}`, NumberOfComponents, type } = array.attributes;
    const [components] = numbersIn(NumberOfComponents || undefined, [1]);
    return scalarOf(type) ? { name, components, values: read(array, components * count) } : [];
  });
  const placePoints = () => {
    if (dimensions && dataset.name === 'ImageData') return imagePoints(dataset, extent, dimensions);
    if (dimensions && dataset.name === 'RectilinearGrid') {
      const axes = arraysIn('Coordinates').slice(0, 3);
      return rectilinearPoints(
        dimensions,
        axes.map((array, k) => read(array, dimensions[k])),
      );
    }
    if (Number(find('Points')?.attributes.NumberOfComponents) !== 2) return need('Points', undefined, 3 * count);
    const xy = need('Points', undefined, 2 * count);
    return new Float64Array(3 * count).map((_, i) => (i % 3 < 2 ? xy[i - Math.floor(i / 3)] : 0));
  };
  const points = placePoints();
  const cells = [readCells('Cells'), readCells('Polys', POLYGON), readCells('Strips', STRIP)];
  return {
    points,
    cells,
    dimensions,
    arrays,
    cellArrayNames: arraysIn('CellData').map((a) => a.attributes.Name ?? ''),
  };
}

export async function openXmlVtk(input: Input): Promise<Table> {
  const head = latin1(input.head);
  const type = /<VTKFile[^>]*\stype\s*=\s*["'](\w+)["']/.exec(head)?.[1];
  if (type && !DATASETS.includes(type)) {
    throw new TrisplineError(
      'unsupported',
      `The file is a VTK ${quoted(type)}, which only lists other files. Open those.`,
    );
  }
  checkPointCount(Number(/NumberOfPoints\s*=\s*["']\s*(\d+)/.exec(head)?.[1] ?? 0));
  const { xml, appended } = splitAppended(await readWhole(input, MAX_BINARY_BYTES));
  const pieces: Piece[] = [];
  let arrays: XmlElement[] = [];
  let count = 0;
  await forEachElement([xml], 'VTK', (element) => {
    if (element.name === 'DataArray') arrays.push(element);
    if (element.name !== 'Piece') return;
    pieces.push(readPiece(element, arrays, arrayReader(element.parent?.parent ?? element, appended)));
    count = checkPointCount(count + pieces[pieces.length - 1].points.length / 3);
    arrays = [];
  });
  return tableOfPieces(pieces);
}
