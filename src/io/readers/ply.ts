import { checkLimit, MAX_TRIANGLES } from '../../core/limits.ts';
import { counted } from '../../core/notices.ts';
import { NumberList } from '../../core/number-list.ts';
import { type Input, readWhole } from '../bytes.ts';
import { invalidFile, printable, quoted, truncatedFile } from '../errors.ts';
import { MAX_BINARY_BYTES, TOO_LARGE } from '../limits.ts';
import { type NamedColumn, type Table, tableOf } from '../table/table.ts';
import { latin1 } from '../text/encoding.ts';
import { type LineParser, parseLines, type Words } from '../text/lines.ts';
import { Faces } from './faces.ts';
import { checkPointCount } from './vertices.ts';

interface Scalar {
  readonly size: number;
  readonly get: (this: DataView, offset: number, isLittleEndian: boolean) => number;
}

interface Property {
  readonly name: string;
  readonly type: Scalar;
  /** The type of a list's length. */
  readonly lengthType?: Scalar;
  /** Where the numbers go: a vertex's property to its list, a face's corners to the faces. */
  readonly list?: NumberList;
  readonly faces?: Faces;
}

interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

const SCALARS: readonly (readonly [string, string, number, Scalar['get']])[] = [
  ['char', 'int8', 1, DataView.prototype.getInt8],
  ['uchar', 'uint8', 1, DataView.prototype.getUint8],
  ['short', 'int16', 2, DataView.prototype.getInt16],
  ['ushort', 'uint16', 2, DataView.prototype.getUint16],
  ['int', 'int32', 4, DataView.prototype.getInt32],
  ['uint', 'uint32', 4, DataView.prototype.getUint32],
  ['float', 'float32', 4, DataView.prototype.getFloat32],
  ['double', 'float64', 8, DataView.prototype.getFloat64],
];

function scalarOf(name = ''): Scalar {
  const found = SCALARS.find((scalar) => scalar.includes(name));
  if (!found) throw invalidFile(`The PLY header has the unknown type ${quoted(name)}.`);
  return { size: found[2], get: found[3] };
}

function parseElement([name = '', countText = '']: string[]): Element {
  if (!/^\d+$/.test(countText)) throw invalidFile(`The PLY header gives no count for the element ${quoted(name)}.`);
  const count = Number(countText);
  if (name === 'vertex') checkPointCount(count);
  if (name === 'face') checkLimit(count, MAX_TRIANGLES, 'face', TOO_LARGE);
  return { name, count, properties: [] };
}

function parseProperty(words: string[], element: Element, faces: Faces): Property {
  const name = words[words.length - 1];
  if (words[0] !== 'list') {
    return { name, type: scalarOf(words[0]), list: element.name === 'vertex' ? new NumberList() : undefined };
  }
  const isCorners = element.name === 'face' && /^vertex_ind(ex|ices)$/.test(name);
  return { name, lengthType: scalarOf(words[1]), type: scalarOf(words[2]), faces: isCorners ? faces : undefined };
}

function parseHeader(head: Uint8Array, faces: Faces) {
  const text = latin1(head);
  const end = /[\r\n][ \t]*end_header[ \t]*(\r\n|\n|\r|$)/.exec(text);
  if (!end) throw truncatedFile('the PLY header has no end_header');
  const elements: Element[] = [];
  let format = '';
  for (const line of text.slice(0, end.index).split(/[\r\n]+/)) {
    const [keyword, ...words] = line.trim().split(/\s+/);
    const element = elements.at(-1);
    if (keyword === 'format') format = words[0];
    else if (keyword === 'element') elements.push(parseElement(words));
    else if (keyword === 'property') element?.properties.push(parseProperty(words, element, faces));
  }
  if (!/^(ascii|binary_(little|big)_endian)$/.test(format)) throw invalidFile('The PLY header names no known format.');
  return {
    format,
    elements: elements.filter(({ properties }) => properties.length),
    length: end.index + end[0].length,
  };
}

function readItem({ properties }: Element, next: (type: Scalar) => number): void {
  for (const { type, lengthType, list, faces } of properties) {
    for (let length = lengthType ? next(lengthType) : 1; length > 0; length--) {
      const value = next(type);
      list?.push(value);
      faces?.add(value);
    }
    faces?.close();
  }
}

const allOf = ({ name, count }: Element) => `the last of its ${counted(count, `${printable(name)} element`)}`;

function* parseText(words: Words, elements: readonly Element[]): LineParser<void> {
  do yield 'end_header';
  while (!words.is(0, 'end_header'));
  let word = 0;
  const next = () => words.number(word++);
  for (const element of elements) {
    const due = allOf(element);
    for (let i = 0; i < element.count; i++) {
      yield due;
      word = 0;
      readItem(element, next);
      if (word < words.count) throw words.error(`has more numbers than the header gives a ${printable(element.name)}`);
    }
  }
}

function parseBinary(view: DataView, elements: readonly Element[], isLittleEndian: boolean): void {
  let offset = 0;
  for (const element of elements) {
    const next = ({ size, get }: Scalar) => {
      offset += size;
      if (offset > view.byteLength) throw truncatedFile(`it ends before ${allOf(element)}`);
      return get.call(view, offset - size, isLittleEndian);
    };
    for (let i = 0; i < element.count; i++) readItem(element, next);
  }
}

/** Stanford PLY, as text or binary. Every number of a vertex is a column. */
export async function openPly(input: Input): Promise<Table> {
  const faces = new Faces();
  const { format, elements, length } = parseHeader(input.head, faces);
  const properties = elements.find(({ name }) => name === 'vertex')?.properties.filter(({ list }) => list) ?? [];
  const axes = ['x', 'y', 'z'].flatMap((axis) => properties.find(({ name }) => name.toLowerCase() === axis) ?? []);
  if (axes[1]?.name.toLowerCase() !== 'y') throw invalidFile('The PLY header has no vertex element with x and y.');

  if (
    elements.some(({ name, count, properties }) => name === 'face' && count > 0 && !properties.some((p) => p.faces))
  ) {
    throw invalidFile('The PLY header gives the faces no list called vertex_indices.');
  }

  if (format === 'ascii') await parseLines(input, (words) => parseText(words, elements));
  else {
    const { buffer } = await readWhole(input, MAX_BINARY_BYTES);
    parseBinary(new DataView(buffer, length), elements, format === 'binary_little_endian');
  }
  const ordered = [...new Set([...axes, ...properties])];
  const columns = ordered.flatMap(({ name, list }): NamedColumn[] => (list ? [[name, list.toArray()]] : []));
  return tableOf('ply', axes.length === 3 ? 3 : 2, columns, {
    triangles: faces.toTriangles(columns[0][1], columns[1][1]),
  });
}
