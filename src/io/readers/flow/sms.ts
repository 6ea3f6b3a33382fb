// The 2DM meshes of Aquaveo's SMS, and its data sets as text. TUFLOW, BASEMENT and SRH-2D write them too.
import { checkLimit, MAX_TRIANGLES } from '../../../core/limits.ts';
import { counted } from '../../../core/notices.ts';
import { NumberList } from '../../../core/number-list.ts';
import type { Input } from '../../bytes.ts';
import { invalidFile, truncatedFile } from '../../errors.ts';
import { type LineParser, parseLines, type Words } from '../../text/lines.ts';
import { Faces } from '../faces.ts';
import { placesOf } from '../node-numbers.ts';
import { addCell } from '../quadratic-cells.ts';
import { Vertices } from '../vertices.ts';
import { type FlowMesh, Series, type StepChoice } from './steps.ts';

/** Where an element's corners, and then its other nodes, lie on its card. SMS lists them round the rim. */
const NODE_ORDERS = new Map([
  ['E3T', [0, 1, 2]],
  ['E4Q', [0, 1, 2, 3]],
  ['E6T', [0, 2, 4, 1, 3, 5]],
  ['E8Q', [0, 2, 4, 6, 1, 3, 5, 7]],
  ['E9Q', [0, 2, 4, 6, 1, 3, 5, 7, 8]],
  ['E2L', [0, 1]],
  ['E3L', [0, 2]],
]);

const inOrderOf = (numbers: Float64Array) =>
  new Uint32Array(numbers.length).map((_, k) => k).sort((a, b) => numbers[a] - numbers[b]);

function* parseMesh(words: Words): LineParser<FlowMesh> {
  const nodes = new Vertices(['number', 'x', 'y', 'z']);
  const [elementNumbers, ends, members] = [new NumberList(), new NumberList(), new NumberList()];
  let endsInElement = false;
  while (yield) {
    const card = words.is(0, 'ND') ? 'ND' : words.text(0).toUpperCase();
    if (card === 'ND') nodes.read(words, 1);
    const order = NODE_ORDERS.get(card);
    endsInElement = order !== undefined;
    if (!order) continue;
    elementNumbers.push(words.whole(1));
    for (const k of order) members.push(words.whole(2 + k));
    ends.push(members.length);
    checkLimit(ends.length, MAX_TRIANGLES, '2DM element');
  }
  if (nodes.count === 0 || ends.length === 0) throw truncatedFile('the 2DM mesh has no nodes or no elements');
  const [[, numbers], ...columns] = nodes.toColumns();
  const places = members.toArray().map(placesOf(numbers, '2DM'));
  // The file announces no counts, so only nodes that no element uses can show that it was cut among its elements.
  const isUsed = new Uint8Array(numbers.length);
  for (const p of places) isUsed[p] = 1;
  const count = isUsed.reduce((unused, flag) => unused + 1 - flag, 0);
  const unused = `no element of the 2DM mesh uses ${counted(count, 'node')}`;
  if (count > 0 && endsInElement && words.isUnterminated)
    throw truncatedFile(`its last line has no end, and ${unused}`);
  const notices = count > 0 ? [{ code: 'unused-nodes', count, message: `The file may be cut short: ${unused}.` }] : [];
  function* elements() {
    for (const e of inOrderOf(elementNumbers.toArray())) yield places.subarray(e > 0 ? ends.at(e - 1) : 0, ends.at(e));
  }
  const faces = new Faces();
  for (const element of elements()) if (element.length > 2) addCell(faces, element);
  return {
    format: '2dm',
    columns,
    numbers,
    elements,
    notices,
    triangles: faces.toTriangles(columns[0][1], columns[1][1]),
  };
}

export function read2dm(input: Input): Promise<FlowMesh> {
  return parseLines(input, parseMesh);
}

/** Reads a flag for each element, and marks the nodes of those that are active. */
function* parseFlags(words: Words, mesh: FlowMesh, count: number, due: string): LineParser<Uint8Array> {
  const isWet = new Uint8Array(mesh.numbers.length);
  let [word, found] = [words.count, 0];
  for (const element of mesh.elements?.() ?? []) {
    if (word === words.count) {
      yield due;
      word = 0;
    }
    if (words.number(word++) !== 0) for (const p of element) isWet[p] = 1;
    found++;
  }
  if (found === count) return isWet;
  throw invalidFile(`The data set is for ${counted(count, 'element')}, but the mesh has ${found}.`);
}

/** Values follow the order of the nodes' numbers. Some writers give one for each number that no node has, too. */
function placesOfValues({ numbers }: FlowMesh, count: number): ArrayLike<number> {
  const order = inOrderOf(numbers);
  if (count === numbers.length) return order;
  if (count !== numbers[order[order.length - 1]] || count > MAX_TRIANGLES) {
    throw invalidFile(`The data set is for ${counted(count, 'node')}, but the mesh has ${numbers.length}.`);
  }
  const places = new Int32Array(count).fill(-1);
  for (const [p, number] of numbers.entries()) places[number - 1] = p;
  return places;
}

function* parseDataSets(words: Words, mesh: FlowMesh, wanted?: StepChoice): LineParser<Series[]> {
  const all: Series[] = [];
  let series: Series | undefined;
  let [components, elementCount] = [1, 0];
  let places = placesOfValues(mesh, mesh.numbers.length);
  while (yield) {
    const card = words.text(0).toUpperCase();
    if (card === 'BEGSCL' || card === 'BEGVEC') {
      series = Object.assign(new Series(wanted), { name: 'value' });
      components = card === 'BEGVEC' ? 2 : 1;
      all.push(series);
    } else if (card === 'ND') places = placesOfValues(mesh, words.whole(1));
    else if (card === 'NC') elementCount = words.whole(1);
    else if (card === 'NAME' && series) series.name = words.texts().slice(1).join(' ').replaceAll('"', '').trim();
    else if (card === 'ENDDS') series = undefined;
    else if (card === 'TS' && series) {
      const hasFlags = words.count > 2 && words.whole(1) !== 0;
      const step = series.addStep(words.number(words.count > 2 ? 2 : 1), mesh.numbers.length, components);
      const due = `the end of time step ${series.times.length} of its data set`;
      const isWet = hasFlags ? yield* parseFlags(words, mesh, elementCount, due) : undefined;
      for (let i = 0, word = words.count; i < places.length; i++) {
        if (components > 1 || word === words.count) {
          yield due;
          word = 0;
        }
        for (let k = 0; k < components; k++) {
          const value = words.number(word++);
          if (step && places[i] >= 0) step[k][places[i]] = isWet?.[places[i]] === 0 ? NaN : value;
        }
      }
    } else if (!/^[A-Z]/.test(card)) throw words.error('has a number where a card of an SMS data set belongs');
  }
  if (all.length === 0 || series) throw truncatedFile('it ends before the ENDDS of an SMS data set');
  return all;
}

export function readSmsDataSets(input: Input, mesh: FlowMesh, wanted?: StepChoice): Promise<Series[]> {
  return parseLines(input, (words) => parseDataSets(words, mesh, wanted));
}
