// VTK's legacy files, up to version 5.1 (Kitware, "VTK File Formats").
import { TrisplineError } from '../../../core/errors.ts';
import { checkLimit, MAX_TRIANGLES } from '../../../core/limits.ts';
import { type Input, readWhole } from '../../bytes.ts';
import { quoted, truncatedFile } from '../../errors.ts';
import { MAX_BINARY_BYTES, TOO_LARGE } from '../../limits.ts';
import { SCALARS, type Scalar } from '../../scalars.ts';
import type { Table } from '../../table/table.ts';
import { latin1 } from '../../text/encoding.ts';
import { checkPointCount } from '../vertices.ts';
import { Cursor } from './cursor.ts';
import {
  type Cells,
  checkDimensions,
  type DataArray,
  damagedVtk,
  gridPoints,
  type Piece,
  POLYGON,
  rectilinearPoints,
  STRIP,
  tableOfPieces,
} from './pieces.ts';

const OLD_TYPES: Record<string, string> = {
  char: 'int8',
  signed_char: 'int8',
  unsigned_char: 'uint8',
  short: 'int16',
  unsigned_short: 'uint16',
  int: 'int32',
  unsigned_int: 'uint32',
  long: 'int64',
  unsigned_long: 'uint64',
  vtkidtype: 'int32',
  float: 'float32',
  double: 'float64',
};
const LINE = 4;
const CELL_LISTS: Record<string, number> = {
  CELLS: 0,
  VERTICES: LINE,
  LINES: LINE,
  POLYGONS: POLYGON,
  TRIANGLE_STRIPS: STRIP,
};
/** The components of the attributes whose line is a keyword, a name and a type. */
const COMPONENTS: Record<string, number> = {
  VECTORS: 3,
  NORMALS: 3,
  TENSORS: 9,
  TENSORS6: 6,
  GLOBAL_IDS: 1,
  PEDIGREE_IDS: 1,
  EDGE_FLAGS: 1,
};

function whole(word: string | undefined): number {
  if (/^\d+$/.test(word ?? '')) return Number(word);
  throw damagedVtk(`it has ${quoted(word ?? '')} where a count belongs. It may be cut short`);
}

function scalarOf(word = ''): Scalar {
  const type = word.toLowerCase();
  const name = Object.hasOwn(OLD_TYPES, type) ? OLD_TYPES[type] : type.replace('vtktype', '');
  if (Object.hasOwn(SCALARS, name)) return SCALARS[name as keyof typeof SCALARS];
  throw damagedVtk(`it has ${quoted(word)} where a type of number belongs. It may be cut short`);
}

/** Names have their spaces and accents escaped as in a URL. */
function unescaped(name = ''): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

class LegacyFile {
  private readonly cursor: Cursor;
  private readonly isBinary: boolean;
  private dataset = '';
  private points?: Float64Array;
  private dimensions?: number[];
  private origin = [0, 0, 0];
  private spacing = [1, 1, 1];
  private readonly axes: Float64Array[] = [];
  private readonly cells: Cells[] = [];
  private readonly arrays: DataArray[] = [];
  private readonly cellArrays: DataArray[] = [];
  /** The section of attributes that is being read. */
  private section = { count: 0, arrays: [] as DataArray[] };

  constructor(bytes: Uint8Array) {
    this.cursor = new Cursor(bytes);
    this.cursor.words();
    // Some writers leave out the title.
    const [title, start] = [this.cursor.line(), this.cursor.at];
    const [mode = ''] = this.cursor.words();
    const hasTitle = /^(ascii|binary)$/i.test(mode);
    if (!hasTitle && !/^(ascii|binary)$/i.test(title))
      throw damagedVtk('its third line is neither ASCII nor BINARY. It may be cut short');
    if (!hasTitle) this.cursor.at = start;
    this.isBinary = /binary/i.test(hasTitle ? mode : title);
  }

  read(): Piece {
    while (!this.cursor.isAtEnd()) {
      const [first, ...words] = this.cursor.words();
      const keyword = first.toUpperCase();
      if (!(keyword.startsWith('#') || this.readGeometry(keyword, words) || this.readAttribute(keyword, words))) {
        throw damagedVtk(`it has ${quoted(first)} where a keyword belongs. It may be cut short`);
      }
    }
    const { dimensions, arrays, cellArrays } = this;
    const isUnstructured = this.dataset === 'UNSTRUCTURED_GRID';
    if (isUnstructured && (this.cells.length === 0 ? arrays.length === 0 : this.cells[0].types === 0)) {
      throw truncatedFile('it ends before the cells of its VTK grid, or their types');
    }
    const ghosts = isUnstructured ? cellArrays.find(({ name }) => name === 'vtkGhostType')?.values : undefined;
    const cells = this.cells.map((list) => ({ ...list, ghosts }));
    return {
      points: this.placePoints(),
      cells,
      dimensions,
      arrays,
      cellArrayNames: cellArrays.map(({ name }) => name),
    };
  }

  private placePoints(): Float64Array {
    const { points, dimensions, dataset, origin, spacing } = this;
    if (points) return points;
    if (dimensions && dataset === 'RECTILINEAR_GRID') return rectilinearPoints(dimensions, this.axes);
    if (!dimensions || dataset !== 'STRUCTURED_POINTS' || this.arrays.length + this.cellArrays.length === 0) {
      throw truncatedFile('it ends before the points of its VTK data set, or their values');
    }
    return gridPoints(dimensions, (...indices) => indices.map((index, k) => origin[k] + index * spacing[k]));
  }

  private numbers(count: number, type?: string): Float64Array {
    const { cursor } = this;
    const numbers = this.isBinary ? cursor.binaryNumbers(count, scalarOf(type)) : cursor.textNumbers(count);
    // Notes on an array follow it, up to an empty line.
    if (cursor.skipLineOf('METADATA')) while (cursor.line() !== '');
    return numbers;
  }

  private readGeometry(keyword: string, words: string[]): boolean {
    const triple = () => {
      const numbers = [0, 1, 2].map((k) => Number(words[k]));
      if (numbers.every(Number.isFinite)) return numbers;
      throw damagedVtk(`its ${keyword} needs three numbers`);
    };
    if (keyword === 'DATASET') this.dataset = words[0]?.toUpperCase();
    else if (keyword === 'POINTS') this.points = this.numbers(3 * checkPointCount(whole(words[0])), words[1]);
    else if (keyword === 'DIMENSIONS') {
      this.dimensions = triple();
      checkDimensions(this.dimensions);
    } else if (keyword === 'ORIGIN') this.origin = triple();
    else if (keyword === 'SPACING' || keyword === 'ASPECT_RATIO') this.spacing = triple();
    else if (/^[XYZ]_COORDINATES$/.test(keyword)) {
      this.axes['XYZ'.indexOf(keyword[0])] = this.numbers(whole(words[0]), words[1]);
    } else if (keyword in CELL_LISTS) {
      this.cells.push({ ...this.readCells(whole(words[0]), whole(words[1])), types: CELL_LISTS[keyword] });
    } else if (keyword === 'CELL_TYPES' && this.cells.length > 0) {
      this.cells[0] = { ...this.cells[0], types: this.numbers(whole(words[0]), 'int') };
    } else return false;
    return true;
  }

  /** Version 5 has an array of offsets and one of points. Before it, each cell starts with its count of points. */
  private readCells(count: number, length: number): Omit<Cells, 'types'> {
    checkLimit(count, MAX_TRIANGLES, 'VTK cell', TOO_LARGE);
    const { cursor } = this;
    const start = cursor.at;
    const [keyword, type] = cursor.words();
    if (keyword?.toUpperCase() === 'OFFSETS') {
      const ends = this.numbers(count, type).subarray(1);
      return { ends, connectivity: this.numbers(length, cursor.words()[1]) };
    }
    cursor.at = start;
    const list = this.numbers(length, 'int');
    const ends = new Float64Array(Math.min(count, length));
    let [at, end] = [0, 0];
    for (let cell = 0; cell < count; cell++) {
      const size = list[at++];
      if (!(size >= 0 && at + size <= length)) throw damagedVtk(`cell ${cell} runs past the end of its list`);
      list.copyWithin(end, at, at + size);
      [at, end] = [at + size, end + size];
      ends[cell] = end;
    }
    return { ends, connectivity: list.subarray(0, end) };
  }

  private readAttribute(keyword: string, words: string[]): boolean {
    const [name, second, third] = words;
    if (keyword === 'POINT_DATA') this.section = { count: whole(name), arrays: this.arrays };
    else if (keyword === 'CELL_DATA') this.section = { count: whole(name), arrays: this.cellArrays };
    else if (keyword === 'SCALARS') {
      this.cursor.skipLineOf('LOOKUP_TABLE');
      this.readArray(name, whole(third ?? '1'), second);
    } else if (keyword in COMPONENTS) this.readArray(name, COMPONENTS[keyword], second);
    else if (keyword === 'TEXTURE_COORDINATES') this.readArray(name, whole(second), third);
    else if (keyword === 'COLOR_SCALARS') this.readArray(name, whole(second), 'unsigned_char');
    else if (keyword === 'LOOKUP_TABLE') this.numbers(4 * whole(second), 'unsigned_char');
    else if (keyword === 'FIELD') for (let left = whole(second); left > 0; left--) this.readField();
    else return false;
    return true;
  }

  private readField(): void {
    const [name, components, count, type] = this.cursor.words();
    if (name === 'NULL_ARRAY') return;
    if (name === undefined) throw truncatedFile('it ends before the last array of a VTK field');
    if (/string$/i.test(type)) this.skipStrings(whole(components) * whole(count));
    else this.readArray(name, whole(components), type, whole(count));
  }

  /** As bytes, each string follows its length. The top two bits say how many bytes that takes. */
  private skipStrings(count: number): void {
    const { cursor } = this;
    checkLimit(count, MAX_TRIANGLES, 'VTK string', TOO_LARGE);
    for (let left = count; left > 0; left--) {
      if (!this.isBinary) {
        cursor.line();
        continue;
      }
      const [first] = cursor.binaryNumbers(1, SCALARS.uint8);
      const rest = cursor.binaryNumbers([7, 3, 1, 0][first >> 6], SCALARS.uint8);
      cursor.at += rest.reduce((length, byte) => 256 * length + byte, first & 63);
    }
    this.numbers(0, 'int');
  }

  private readArray(name: string, components: number, type = '', count = this.section.count): void {
    if (type === 'bit' && this.isBinary) throw new TrisplineError('unsupported', 'The VTK file has an array of bits.');
    const values = this.numbers(components * count, type);
    if (count === this.section.count) this.section.arrays.push({ name: unescaped(name), components, values });
  }
}

export async function openLegacyVtk(input: Input): Promise<Table> {
  checkPointCount(Number(/^POINTS\s+(\d+)/im.exec(latin1(input.head.subarray(0, 1024)))?.[1] ?? 0));
  return tableOfPieces([new LegacyFile(await readWhole(input, MAX_BINARY_BYTES)).read()]);
}
