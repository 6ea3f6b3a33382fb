// Gmsh's text formats 2 and 4.1: nodes, surface elements, and scalar data at the nodes.

import { TrisplineError } from '../../core/errors.ts';
import { checkLimit, MAX_TRIANGLES } from '../../core/limits.ts';
import { counted } from '../../core/notices.ts';
import type { Input } from '../bytes.ts';
import { invalidFile, printable, truncatedFile } from '../errors.ts';
import { TOO_LARGE } from '../limits.ts';
import { type NamedColumn, type Table, tableOf } from '../table/table.ts';
import { type LineParser, parseLines, type Words } from '../text/lines.ts';
import { Faces } from './faces.ts';
import { checkPointCount, Vertices } from './vertices.ts';

/** Element types by their corners, which come first among the nodes of a curved element. */
const TRIANGLE_TYPES = new Set([2, 9, 20, 21, 22, 23, 24, 25, 42, 43, 44, 45, 46]);
const QUADRANGLE_TYPES = new Set([3, 10, 16, 36, 37, 38, 39, 40, 41]);
/** Over all `$NodeData` sections, each of which may be short yet takes a full column. */
const MAX_DATA_VALUES = 2 ** 28;

class GmshParser {
  private readonly words: Words;
  private readonly vertices = new Vertices(['x', 'y', 'z']);
  private readonly faces = new Faces();
  private readonly data: NamedColumn[] = [];
  /** Each tag's place among the nodes. Tags may have gaps, which an array holds sparsely. */
  private readonly placeOfTag: number[] = [];
  private tagCount = 0;
  private hasBlocks = false;

  constructor(words: Words) {
    this.words = words;
  }

  *parse(): LineParser<Table> {
    const { words } = this;
    const sections = new Set<string>();
    while (yield) {
      const section = words.text(0);
      if (!section.startsWith('$')) throw words.error('lies outside every section');
      const end = `$End${section.slice(1)}`;
      const body = this.parserOf(section);
      if (body) yield* body;
      do yield printable(end);
      while (!body && !words.is(0, end));
      if (!words.is(0, end)) throw words.error(`should be ${end}, by the count at the start of its section`);
      sections.add(section);
    }
    for (const section of ['$Nodes', '$Elements'])
      if (!sections.has(section)) throw truncatedFile(`it has no ${section}`);
    if (this.vertices.count === 0) throw invalidFile('The Gmsh file has no nodes.');
    const columns = this.vertices.toColumns();
    const triangles = this.faces.toTriangles(columns[0][1], columns[1][1]);
    return tableOf('gmsh', 3, [...columns, ...this.data], { triangles });
  }

  private parserOf(section: string): LineParser<void> | undefined {
    if (section === '$MeshFormat') return this.format();
    if (section === '$Nodes') return this.nodes();
    if (section === '$Elements') return this.elements();
    return section === '$NodeData' ? this.nodeData() : undefined;
  }

  private *format(): LineParser<void> {
    yield 'the version';
    const version = this.words.number(0);
    const isBinary = this.words.whole(1) !== 0;
    this.hasBlocks = version === 4.1;
    if (!isBinary && (this.hasBlocks || Math.floor(version) === 2)) return;
    throw new TrisplineError(
      'unsupported',
      `This is a ${isBinary ? 'binary' : `version ${version}`} Gmsh file, and only the text forms of 2.2 and 4.1 are read. ` +
        'Convert it: gmsh in.msh -save -format msh41 -o out.msh',
    );
  }

  private *nodes(): LineParser<void> {
    const { words, vertices, hasBlocks } = this;
    yield 'the number of nodes';
    const total = checkPointCount(words.whole(hasBlocks ? 1 : 0));
    const due = `the last of its ${counted(total, 'node')}`;
    for (let blocks = hasBlocks ? words.whole(0) : 1; blocks > 0; blocks--) {
      if (hasBlocks) yield due;
      const count = hasBlocks ? checkPointCount(words.whole(3)) : total;
      for (let i = 0; i < count; i++) {
        yield due;
        this.checkNotEnded(due);
        if (this.placeOfTag[words.whole(0)] !== undefined) throw words.error(`repeats node ${words.whole(0)}`);
        this.placeOfTag[words.whole(0)] = this.tagCount++;
        if (!hasBlocks) vertices.read(words, 1);
      }
      // A block lists all its tags, and then all its coordinates.
      while (vertices.count < this.tagCount) {
        yield due;
        vertices.read(words, 0);
      }
    }
  }

  private *elements(): LineParser<void> {
    const { words, hasBlocks } = this;
    yield 'the number of elements';
    const total = words.whole(hasBlocks ? 1 : 0);
    checkLimit(total, MAX_TRIANGLES, 'element', TOO_LARGE);
    const due = `the last of its ${counted(total, 'element')}`;
    for (let blocks = hasBlocks ? words.whole(0) : 1; blocks > 0; blocks--) {
      if (hasBlocks) yield due;
      const blockType = hasBlocks ? words.whole(2) : 0;
      for (let count = hasBlocks ? words.whole(3) : total; count > 0; count--) {
        yield due;
        this.checkNotEnded(due);
        if (hasBlocks) this.addElement(blockType, 1);
        else this.addElement(words.whole(1), 3 + words.whole(2));
      }
    }
  }

  private addElement(type: number, firstWord: number): void {
    const corners = TRIANGLE_TYPES.has(type) ? 3 : QUADRANGLE_TYPES.has(type) ? 4 : 0;
    for (let k = 0; k < corners; k++) this.faces.add(this.placeOf(firstWord + k));
    if (corners > 0) this.faces.close();
  }

  /** A count of lines, and then each line's text. */
  private *tags(): LineParser<string[]> {
    const tags: string[] = [];
    yield 'the tags of $NodeData';
    for (let count = this.words.whole(0); count > 0; count--) {
      yield 'the tags of $NodeData';
      tags.push(this.words.texts().join(' ').replaceAll('"', ''));
    }
    return tags;
  }

  private *nodeData(): LineParser<void> {
    const [name = 'data'] = yield* this.tags();
    yield* this.tags();
    const [, components, count] = (yield* this.tags()).map(Number);
    checkLimit((this.data.length + 1) * this.vertices.count, MAX_DATA_VALUES, 'node value', 'Save fewer time steps.');
    const values = new Float64Array(this.vertices.count).fill(NaN);
    for (let i = 0; i < count; i++) {
      yield '$EndNodeData';
      values[this.placeOf(0)] = this.words.number(1);
    }
    if (components === 1) this.data.push([name, values]);
  }

  private placeOf(word: number): number {
    const place = this.placeOfTag[this.words.whole(word)];
    if (place === undefined) throw this.words.error(`names node ${this.words.whole(word)}, which is not in $Nodes`);
    return place;
  }

  private checkNotEnded(due: string): void {
    if (this.words.is(0, '$EndNodes') || this.words.is(0, '$EndElements'))
      throw this.words.error(`ends its section before ${due}`);
  }
}

export function openGmsh(input: Input): Promise<Table> {
  return parseLines(input, (words) => new GmshParser(words).parse());
}
