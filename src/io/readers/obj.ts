import type { Input } from '../bytes.ts';
import { invalidFile, quoted } from '../errors.ts';
import { type Table, tableOf } from '../table/table.ts';
import { POINT, parseDecimal } from '../text/decimal.ts';
import { type LineParser, parseLines, type Words } from '../text/lines.ts';
import { Faces } from './faces.ts';
import { Vertices } from './vertices.ts';

const SLASH = 47;

/** The vertex of a corner `v/vt/vn`. Numbers start at 1, and negative ones count back from the latest vertex. */
function cornerOf(words: Words, word: number, vertexCount: number): number {
  let end = words.starts[word];
  while (end < words.ends[word] && words.bytes[end] !== SLASH) end++;
  const number = parseDecimal(words.bytes, words.starts[word], end, POINT);
  if (!Number.isInteger(number)) throw words.error(`has ${quoted(words.text(word))} where a vertex number belongs`);
  return number < 0 ? vertexCount + number : number - 1;
}

function* parseFace(words: Words, faces: Faces, vertexCount: number): LineParser<void> {
  for (let word = 1; word < words.count; word++) {
    if (words.is(word, '\\')) {
      yield 'the rest of a face';
      word = -1;
    } else faces.add(cornerOf(words, word, vertexCount));
  }
  faces.close();
}

function* parseObj(words: Words): LineParser<Table> {
  const vertices = new Vertices(['x', 'y', 'z']);
  const faces = new Faces();
  while (yield) {
    if (words.is(0, 'v')) vertices.read(words, 1);
    else if (words.is(0, 'f')) yield* parseFace(words, faces, vertices.count);
  }
  if (vertices.count === 0) throw invalidFile('The OBJ file has no vertices.');
  const columns = vertices.toColumns();
  return tableOf('obj', 3, columns, { triangles: faces.toTriangles(columns[0][1], columns[1][1]) });
}

/** Wavefront OBJ: its vertices and faces. */
export function openObj(input: Input): Promise<Table> {
  return parseLines(input, parseObj);
}
