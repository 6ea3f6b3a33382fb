// ADCIRC's grid, fort.14, and its results at the nodes as text, such as fort.63, fort.64 and maxele.63.
import { checkLimit, MAX_TRIANGLES } from '../../../core/limits.ts';
import { counted } from '../../../core/notices.ts';
import type { Input } from '../../bytes.ts';
import { invalidFile, truncatedFile } from '../../errors.ts';
import { TOO_LARGE } from '../../limits.ts';
import { type LineParser, parseLines, type Words } from '../../text/lines.ts';
import { Faces } from '../faces.ts';
import { placesOf } from '../node-numbers.ts';
import { checkPointCount, Vertices } from '../vertices.ts';
import { type FlowMesh, Series, type StepChoice } from './steps.ts';

const DRY = -99999;

/** The first line is a title, which may be blank. */
function* skipTitle(words: Words): LineParser<void> {
  do yield 'the ADCIRC header';
  while (words.line < 2);
}

function* parseGrid(words: Words): LineParser<FlowMesh> {
  yield* skipTitle(words);
  // A remark may follow the counts with no space between.
  const [elementCount, nodeCount] = (words.texts().join(' ').match(/\d+/g) ?? []).map(Number);
  checkPointCount(nodeCount);
  checkLimit(elementCount, MAX_TRIANGLES, 'ADCIRC element', TOO_LARGE);
  const nodes = new Vertices(['number', 'x', 'y', 'depth']);
  const lastNode = `the last of its ${counted(nodeCount, 'ADCIRC node')}`;
  for (let p = 0; p < nodeCount; p++) {
    yield lastNode;
    nodes.read(words, 0);
  }
  const [[, numbers], ...columns] = nodes.toColumns();
  const placeOf = placesOf(numbers, 'ADCIRC');
  const faces = new Faces();
  const lastElement = `the last of its ${counted(elementCount, 'ADCIRC element')}`;
  for (let e = 0; e < elementCount; e++) {
    yield lastElement;
    // SCHISM's grids have this layout too, and quadrangles.
    const size = words.whole(1);
    if (size !== 3 && size !== 4) throw words.error('should hold an element of 3 or 4 nodes');
    for (let k = 0; k < size; k++) faces.add(placeOf(words.whole(2 + k)));
    faces.close();
  }
  // The boundary conditions follow.
  while (yield);
  return { format: 'adcirc', columns, numbers, triangles: faces.toTriangles(columns[0][1], columns[1][1]) };
}

export function readAdcircGrid(input: Input): Promise<FlowMesh> {
  return parseLines(input, parseGrid);
}

function* parseResults(words: Words, { numbers }: FlowMesh, wanted?: StepChoice): LineParser<Series> {
  yield* skipTitle(words);
  const [stepCount, nodeCount, components] = [words.whole(0), checkPointCount(words.whole(1)), words.whole(4)];
  if (nodeCount !== numbers.length) {
    throw invalidFile(`The ADCIRC results are for ${counted(nodeCount, 'node')}, but the mesh has ${numbers.length}.`);
  }
  if (components !== 1 && components !== 2) throw words.error(`gives each node ${components} values, and not 1 or 2`);
  const series = Object.assign(new Series(wanted), { name: components === 1 ? 'elevation' : 'velocity' });
  const placeOf = placesOf(numbers, 'ADCIRC');
  const orGap = (value: number) => (value === DRY ? NaN : value);
  while (yield) {
    const step = series.addStep(words.number(0), nodeCount, components);
    // A sparse step counts the nodes that it lists, and gives the value of all the others.
    const isSparse = words.count >= 4 && /^\d+$/.test(words.text(2));
    const listed = isSparse ? words.whole(2) : nodeCount;
    for (const values of step ?? []) values.fill(isSparse ? orGap(words.number(3)) : NaN);
    const due = `the end of ADCIRC time step ${series.times.length}`;
    for (let left = listed; left > 0; left--) {
      yield due;
      if (words.count !== components + 1) throw words.error(`should hold a node and ${counted(components, 'value')}`);
      if (!step) continue;
      const p = placeOf(words.whole(0));
      for (let k = 0; k < components; k++) step[k][p] = orGap(words.number(k + 1));
    }
  }
  if (series.times.length >= stepCount) return series;
  throw truncatedFile(
    `it has ${series.times.length} of the ${counted(stepCount, 'ADCIRC time step')} that line 2 announces`,
  );
}

export function readAdcircResults(input: Input, mesh: FlowMesh, wanted?: StepChoice): Promise<Series> {
  return parseLines(input, (words) => parseResults(words, mesh, wanted));
}
