// What the legacy and the XML files of VTK have in common: points, cells and arrays.

import { TrisplineError } from '../../../core/errors.ts';
import { checkLimit } from '../../../core/limits.ts';
import { counted, type Notice } from '../../../core/notices.ts';
import { endToEnd } from '../../../core/numbers.ts';
import { listed } from '../../../core/text.ts';
import { invalidFile, quoted } from '../../errors.ts';
import { MAX_COLUMNS } from '../../limits.ts';
import { type NamedColumn, type Table, tableOf } from '../../table/table.ts';
import { Faces } from '../faces.ts';
import { addCell, addFace } from '../quadratic-cells.ts';
import { checkPointCount } from '../vertices.ts';

export interface DataArray {
  readonly name: string;
  readonly components: number;
  readonly values: Float64Array;
}

export interface Cells {
  readonly connectivity: Float64Array;
  /** Where each cell's points end. */
  readonly ends: Float64Array;
  /** One for all, or one for each. */
  readonly types: number | Float64Array;
  /** Flags of the cells that another piece owns, or that are hidden. */
  readonly ghosts?: Float64Array;
}

export interface Piece {
  /** x, y and z of each. */
  readonly points: Float64Array;
  readonly cells: readonly Cells[];
  /** A structured piece's count of points along each axis. */
  readonly dimensions?: readonly number[];
  readonly arrays: readonly DataArray[];
  readonly cellArrayNames: readonly string[];
}

export const [STRIP, POLYGON] = [6, 7];
const [PIXEL, QUADRATIC_POLYGON] = [8, 36];
/** Vertices, lines and curves, which cover nothing. */
const THIN_TYPES = [0, 1, 2, 3, 4, 21, 35, 68, 75];
/** The count of nodes in the triangles and quadrangles that have a fixed one. */
const NODE_COUNTS: Record<number, number> = { 5: 3, 8: 4, 9: 4, 22: 6, 23: 8, 28: 9, 34: 7 };
/** The corners of the Lagrange and Bézier cells, which have any degree. */
const CORNER_COUNTS: Record<number, number> = { 30: 4, 69: 3, 70: 4, 76: 3, 77: 4 };
const LAGRANGE_QUADRATICS: Record<number, number[]> = { 69: [6, 7], 70: [9] };
const DUPLICATE_OR_HIDDEN = 33;

export const damagedVtk = (problem: string) => invalidFile(`The VTK file is damaged: ${problem}.`);
const volumeError = (held: string) =>
  new TrisplineError('unsupported', `The VTK file holds ${held}. Only a surface is read, so save a slice or one face.`);

function addOfType(faces: Faces, type: number, nodes: Float64Array): void {
  if (THIN_TYPES.includes(type)) return;
  if (nodes.length < (CORNER_COUNTS[type] ?? 0) || nodes.length !== (NODE_COUNTS[type] ?? nodes.length)) {
    throw damagedVtk(`a cell of type ${type} has ${counted(nodes.length, 'point')}`);
  }
  if (type === PIXEL) addFace(faces, [nodes[0], nodes[1], nodes[3], nodes[2]]);
  else if (type in NODE_COUNTS || LAGRANGE_QUADRATICS[type]?.includes(nodes.length)) addCell(faces, nodes);
  else if (type in CORNER_COUNTS) addFace(faces, nodes.subarray(0, CORNER_COUNTS[type]));
  else if (type === POLYGON) addFace(faces, nodes);
  else if (type === QUADRATIC_POLYGON) addFace(faces, nodes.subarray(0, nodes.length >> 1));
  else if (type === STRIP) {
    // A strip turns a corner by repeating a point.
    for (let k = 0; k + 3 <= nodes.length; k++) {
      if (new Set(nodes.subarray(k, k + 3)).size === 3) addFace(faces, nodes.subarray(k, k + 3));
    }
  } else throw volumeError(`solid cells, of type ${type}`);
}

function addCells(faces: Faces, { connectivity, ends, types, ghosts }: Cells, first: number, count: number): void {
  if (typeof types !== 'number' && types.length !== ends.length) throw damagedVtk('not every cell has a type');
  const stray = connectivity.find((point) => !(point >= 0 && point < count));
  if (stray !== undefined) throw damagedVtk(`a cell has the point ${stray}, but there are only ${count}`);
  const nodes = connectivity.map((point) => first + point);
  for (let cell = 0, start = 0; cell < ends.length; start = ends[cell++]) {
    if (!(ends[cell] >= start && ends[cell] <= nodes.length)) throw damagedVtk(`cell ${cell} has a wrong offset`);
    if (ghosts && ghosts[cell] & DUPLICATE_OR_HIDDEN) continue;
    addOfType(faces, typeof types === 'number' ? types : types[cell], nodes.subarray(start, ends[cell]));
  }
}

/** The count of a structured piece's points, if it is a surface. */
export function checkDimensions(dimensions: readonly number[]): number {
  if (dimensions.length !== 3 || !dimensions.every((side) => Number.isInteger(side) && side > 0)) {
    throw damagedVtk('its grid has no size');
  }
  const count = checkPointCount(dimensions[0] * dimensions[1] * dimensions[2]);
  if (!dimensions.includes(1)) throw volumeError(`a volume of ${dimensions.join(' by ')} points`);
  return count;
}

function addGrid(faces: Faces, dimensions: readonly number[], first: number, count: number): void {
  if (checkDimensions(dimensions) !== count) throw damagedVtk('its points do not fill its grid');
  const [width = 1, height = 1] = dimensions.filter((side) => side > 1);
  for (let j = 0; j + 1 < height; j++) {
    for (let i = 0, p = first + j * width; i + 1 < width; i++, p++)
      addFace(faces, [p, p + 1, p + 1 + width, p + width]);
  }
}

/** The points of a grid, of which `place` gives each from its three indices. */
export function gridPoints(dimensions: readonly number[], place: (i: number, j: number, k: number) => number[]) {
  const [width, height] = dimensions;
  const points = new Float64Array(3 * checkDimensions(dimensions));
  for (let p = 0; 3 * p < points.length; p++) {
    points.set(place(p % width, Math.floor(p / width) % height, Math.floor(p / width / height)), 3 * p);
  }
  return points;
}

export function rectilinearPoints(dimensions: readonly number[], axes: readonly Float64Array[]): Float64Array {
  if (dimensions.some((side, k) => axes[k]?.length !== side)) throw damagedVtk('its coordinates do not fit its grid');
  return gridPoints(dimensions, (i, j, k) => [axes[0][i], axes[1][j], axes[2][k]]);
}

/** A column for each component, and before those of a vector, one for its length under the array's own name. */
function columnsOf({ name, components, values }: DataArray, count: number): NamedColumn[] {
  if (values.length !== components * count) throw damagedVtk(`the array ${quoted(name)} does not fit the points`);
  if (components === 1) return [[name, values]];
  checkLimit(components, MAX_COLUMNS, 'component');
  const isVector = components <= 3;
  const parts = Array.from({ length: components }, (_, k): NamedColumn => {
    return [`${name} ${isVector ? 'xyz'[k] : k}`, new Float64Array(count).map((_, p) => values[components * p + k])];
  });
  const lengthAt = (p: number) => Math.hypot(...values.subarray(components * p, components * (p + 1)));
  return isVector ? [[name, new Float64Array(count).map((_, p) => lengthAt(p))], ...parts] : parts;
}

function joined(parts: readonly Float64Array[]): Float64Array {
  return parts.length === 1 ? parts[0] : endToEnd(Float64Array, parts);
}

export function tableOfPieces(all: readonly Piece[]): Table {
  const pieces = all.filter(({ points }) => points.length > 0);
  if (pieces.length === 0) throw new TrisplineError('too-few-points', 'The VTK file holds no points.');
  const faces = new Faces();
  let count = 0;
  for (const { points, cells, dimensions } of pieces) {
    if (dimensions) addGrid(faces, dimensions, count, points.length / 3);
    for (const list of cells) addCells(faces, list, count, points.length / 3);
    count = checkPointCount(count + points.length / 3);
  }
  const points = joined(pieces.map((piece) => piece.points));
  const axes = [...'xyz'].map(
    (name, k): NamedColumn => [name, new Float64Array(count).map((_, p) => points[3 * p + k])],
  );
  const data = pieces[0].arrays.flatMap((array, k) => {
    const parts = pieces.map(({ arrays }) => (arrays[k]?.name === array.name ? arrays[k].values : new Float64Array()));
    return array.name.startsWith('vtkGhost') ? [] : columnsOf({ ...array, values: joined(parts) }, count);
  });
  const names = pieces[0].cellArrayNames.filter((name) => !name.startsWith('vtkGhost'));
  const message = `Left out the data on cells (${listed(names.slice(0, 8).map(quoted))}). Only data on points are read.`;
  const notices: Notice[] = names.length > 0 ? [{ code: 'cell-data', count: names.length, message }] : [];
  return tableOf('vtk', 3, [...axes, ...data], { triangles: faces.toTriangles(axes[0][1], axes[1][1]), notices });
}
