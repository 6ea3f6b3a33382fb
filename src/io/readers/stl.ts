// STL, as text or binary. Each facet has its own corners, so those that coincide are joined.
import { checkLimit, MAX_TRIANGLES } from '../../core/limits.ts';
import { counted } from '../../core/notices.ts';
import { NumberList } from '../../core/number-list.ts';
import { ByteStream, viewOf } from '../byte-stream.ts';
import type { Input } from '../bytes.ts';
import { invalidFile, quoted, truncatedFile } from '../errors.ts';
import { TOO_LARGE } from '../limits.ts';
import { type Table, tableOf } from '../table/table.ts';
import { type LineParser, parseLines, type Words } from '../text/lines.ts';
import { checkPointCount } from './vertices.ts';

const HEADER_LENGTH = 84;
const FACET_LENGTH = 50;
const BATCH_SIZE = 4096;
const KEYWORD = /^(solid|endsolid|facet|endfacet|outer|endloop|vertex|color)/;

/** `corners` has x, y and z for each corner of each facet. A hash table finds the first corner at each position. */
function tableOfCorners(corners: Float64Array): Table {
  if (corners.length === 0) throw invalidFile('The STL file has no facets.');
  const bad = corners.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (bad >= 0) throw invalidFile(`Facet ${Math.floor(bad / 9) + 1} of the STL file has a corner that is not finite.`);
  // Adding zero makes one number of 0 and -0.
  for (let i = 0; i < corners.length; i++) corners[i] += 0;
  const words = new Uint32Array(corners.buffer, corners.byteOffset, 2 * corners.length);
  const triangles = new Uint32Array(corners.length / 3);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.25 * triangles.length))).fill(-1);
  const [x, y, z] = [new NumberList(), new NumberList(), new NumberList()];
  for (let c = 0; c < triangles.length; c++) {
    let hash = 0;
    for (let k = 0; k < 6; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[6 * c + k], 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    const isHere = (v: number) =>
      x.at(v) === corners[3 * c] && y.at(v) === corners[3 * c + 1] && z.at(v) === corners[3 * c + 2];
    while (slots[slot] >= 0 && !isHere(slots[slot])) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) {
      slots[slot] = checkPointCount(x.length + 1) - 1;
      for (const [k, list] of [x, y, z].entries()) list.push(corners[3 * c + k]);
    }
    triangles[c] = slots[slot];
  }
  return tableOf('stl', 3, Object.entries({ x: x.toArray(), y: y.toArray(), z: z.toArray() }), { triangles });
}

export async function openBinaryStl(input: Input): Promise<Table> {
  const stream = new ByteStream(input);
  const count = viewOf(await stream.take(HEADER_LENGTH, 'the end of its STL header')).getUint32(80, true);
  checkLimit(count, MAX_TRIANGLES, 'STL facet', TOO_LARGE);
  const due = `the last of its ${counted(count, 'STL facet')}`;
  const corners = new NumberList();
  for (let left = count; left > 0; left -= BATCH_SIZE) {
    const facets = viewOf(await stream.take(Math.min(left, BATCH_SIZE) * FACET_LENGTH, due));
    for (let start = 0; start < facets.byteLength; start += FACET_LENGTH) {
      // The normal comes first.
      for (let k = 3; k < 12; k++) corners.push(facets.getFloat32(start + 4 * k, true));
    }
  }
  if ((await stream.peek(FACET_LENGTH)).length === FACET_LENGTH) {
    throw invalidFile(`The STL file goes on past ${due}. Export it again.`);
  }
  return tableOfCorners(corners.toArray());
}

function* parseFacets(words: Words): LineParser<Table> {
  const corners = new NumberList();
  let [keyword, inLoop] = ['', 0];
  while (yield) {
    keyword = words.is(0, 'vertex') ? 'vertex' : (KEYWORD.exec(words.text(0).toLowerCase())?.[0] ?? '');
    if (keyword === '') throw words.error(`starts with ${quoted(words.text(0))}, which is no word of STL`);
    if (keyword === 'vertex') {
      for (let k = 1; k <= 3; k++) corners.push(words.number(k));
      inLoop++;
    } else if (keyword === 'endloop' || inLoop > 0) {
      if (inLoop !== 3) throw words.error(`ends a facet of ${counted(inLoop, 'corner')}`);
      checkLimit(corners.length / 9, MAX_TRIANGLES, 'STL facet');
      inLoop = 0;
    }
  }
  if (keyword !== 'endsolid') throw truncatedFile(`it ends at line ${words.line}, before the endsolid of STL`);
  return tableOfCorners(corners.toArray());
}

export function openTextStl(input: Input): Promise<Table> {
  return parseLines(input, parseFacets);
}
