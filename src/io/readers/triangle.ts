// The .node and .ele files of Shewchuk's Triangle, and plain tables of triangles.

import { TrisplineError } from '../../core/errors.ts';
import { checkLimit, MAX_TRIANGLES } from '../../core/limits.ts';
import { counted } from '../../core/notices.ts';
import { NumberList } from '../../core/number-list.ts';
import type { FileSource, Input } from '../bytes.ts';
import { invalidFile } from '../errors.ts';
import { MAX_COLUMNS, TOO_LARGE } from '../limits.ts';
import { type Table, tableOf } from '../table/table.ts';
import { leadingLines, openText } from '../text/encoding.ts';
import { type LineParser, parseLines, type Words } from '../text/lines.ts';
import { openDelimited } from './delimited.ts';
import { checkPointCount, Vertices } from './vertices.ts';

/** Whether the lines after a header are numbered from 0 or 1, and have the width that it announces. */
function areItems(lines: readonly string[], width: number): boolean {
  const items = lines.map((line) => line.split(' '));
  const first = Number(items[0]?.[0]);
  return (
    (first === 0 || first === 1) && items[0].length === width && items.every(([id], i) => id === String(first + i))
  );
}

export function isNodeFile([header = '', ...lines]: readonly string[]): boolean {
  const [, count, attributes, markers] = /^(\d+) 2 (\d+) ([01])$/.exec(header) ?? [];
  return Number(count) >= 3 && areItems(lines.slice(0, 3), 3 + Number(attributes) + Number(markers));
}

export function isElementFile([header = '', ...lines]: readonly string[]): boolean {
  const [, corners, attributes] = /^\d+ ([36]) (\d+)$/.exec(header) ?? [];
  return areItems(lines.slice(0, 1), 1 + Number(corners) + Number(attributes));
}

function* parseNodes(words: Words): LineParser<Table> {
  yield 'the header';
  const count = checkPointCount(words.whole(0));
  checkLimit(words.whole(2), MAX_COLUMNS, 'attribute');
  const attributes = Array.from({ length: words.whole(2) }, (_, k) => `attribute ${k + 1}`);
  const vertices = new Vertices(['x', 'y', ...attributes, ...(words.whole(3) ? ['marker'] : [])]);
  const due = `the last of its ${counted(count, 'node')}`;
  let firstIndex = 0;
  for (let i = 0; i < count; i++) {
    yield due;
    if (i === 0) firstIndex = words.whole(0);
    if (words.whole(0) !== firstIndex + i) throw words.error(`should hold node ${firstIndex + i}`);
    vertices.read(words, 1);
  }
  return { ...tableOf('triangle', 2, vertices.toColumns()), firstIndex };
}

export function openNodes(input: Input): Promise<Table> {
  return parseLines(input, parseNodes);
}

function* parseElements(words: Words): LineParser<Float64Array> {
  yield 'the header';
  const count = words.whole(0);
  checkLimit(count, MAX_TRIANGLES, 'triangle', TOO_LARGE);
  const corners = new NumberList();
  const due = `the last of its ${counted(count, 'triangle')}`;
  for (let t = 0; t < count; t++) {
    yield due;
    for (let k = 1; k <= 3; k++) corners.push(words.whole(k));
  }
  return corners.toArray();
}

async function readCorners(input: Input): Promise<Float64Array> {
  if (isElementFile(leadingLines(input.head, 2))) return parseLines(input, parseElements);
  const table = openDelimited(input, {});
  const corners = table.columns.filter(({ numeric }) => numeric);
  if (corners.length !== 3) throw invalidFile(`It has ${corners.length} columns of numbers, where 3 corners belong.`);
  return (await table.read([corners])).numbers[0];
}

function zeroBased(corners: Float64Array, pointCount: number, firstIndex?: number): Uint32Array {
  const base = firstIndex ?? (corners.includes(0) ? 0 : 1);
  const stray = corners.findIndex(
    (corner) => !Number.isInteger(corner) || corner < base || corner >= base + pointCount,
  );
  if (stray >= 0) {
    const range = `the points are numbered from ${base} to ${base + pointCount - 1}`;
    throw invalidFile(`Its triangle ${Math.floor(stray / 3) + 1} has the corner ${corners[stray]}, but ${range}.`);
  }
  if (firstIndex === undefined && base === 1 && !corners.includes(pointCount)) {
    const problem = 'It uses neither the first point nor the last, so its numbers may start at 0 or at 1.';
    throw new TrisplineError('ambiguous-file', `${problem} Remove the unused points from the end.`);
  }
  return Uint32Array.from(corners, (corner) => corner - base);
}

/** The triangles of a second file, 0-based. Unless `firstIndex` is known, the numbers used show where they start. */
export async function readTriangles(source: FileSource, pointCount: number, firstIndex?: number): Promise<Uint32Array> {
  try {
    return zeroBased(await readCorners(await openText(source)), pointCount, firstIndex);
  } catch (error) {
    if (!(error instanceof TrisplineError)) throw error;
    // No option applies to this file, so any advice to set one is left out.
    const problem = error.remedy?.problem ?? error.message;
    throw new TrisplineError(error.code, `The file of triangles is unusable. ${problem}`, { cause: error });
  }
}
