// The text grids of GRASS GIS (r.out.ascii): the edges and size of the region, and then its rows from the north.
import { counted } from '../../core/notices.ts';
import { NumberList } from '../../core/number-list.ts';
import type { Input } from '../bytes.ts';
import { invalidFile } from '../errors.ts';
import { parseAngle } from '../table/angles.ts';
import { parseSpelt } from '../table/spelling.ts';
import { type Table, tableOf } from '../table/table.ts';
import { type LineParser, parseLines, type Words } from '../text/lines.ts';
import { cellCentres } from './cells.ts';
import { checkPointCount } from './vertices.ts';

const EDGES = ['north', 'south', 'east', 'west'];

export function isGrassGrid(lines: readonly string[]): boolean {
  const keys = lines.slice(0, 12).map((line) => /^(\w+) ?:/.exec(line)?.[1].toLowerCase());
  return (
    keys[0] !== undefined &&
    EDGES.every((edge) => keys.includes(edge)) &&
    (keys.includes('rows') || keys.includes('cols'))
  );
}

function geometryOf(header: Map<string, string>) {
  const numberAt = (key: string) => {
    const text = header.get(key) ?? '';
    const value = parseSpelt(text, '.', false) ?? parseAngle(text);
    if (value === undefined) throw invalidFile(`The GRASS header needs a number for ${key}.`);
    return value;
  };
  const [north, south, east, west, height, width] = [...EDGES, 'rows', 'cols'].map(numberAt);
  const geographic = /[EW]$/i.test(header.get('east') ?? '') || undefined;
  const across = east - west + (geographic && east <= west ? 360 : 0);
  const [dx, dy] = [across / width, (north - south) / height];
  if (![dx, dy, width, height].every((n) => n > 0 && n < Infinity) || ![width, height].every(Number.isInteger)) {
    throw invalidFile('The GRASS header needs north above south, east above west, and whole numbers of rows and cols.');
  }
  const placement = [west + dx / 2, dx, 0, north - dy / 2, 0, -dy] as const;
  return { width, height, placement, geographic, multiplier: header.has('multiplier') ? numberAt('multiplier') : 1 };
}

function* parseGrassAscii(words: Words): LineParser<Table> {
  const header = new Map<string, string>();
  yield 'the header';
  for (; ; yield 'the values') {
    const [, key, text] = /^([a-z][^:]*):(.*)$/i.exec(words.texts().join(' ')) ?? [];
    if (!key) break;
    header.set(key.trim().toLowerCase(), text.trim());
  }
  const { width, height, placement, geographic, multiplier } = geometryOf(header);
  const count = checkPointCount(width * height);
  const gap = header.get('null') ?? '*';
  const nodata = parseSpelt(gap, '.', false);
  const due = `the last of its ${counted(count, 'value')}`;
  const values = new NumberList();
  for (; ; yield due) {
    for (let word = 0; word < words.count; word++) {
      const value = words.is(word, gap) || words.is(word, '*') ? NaN : words.number(word);
      values.push(value === nodata ? NaN : value * multiplier);
    }
    if (values.length >= count) break;
  }
  if (values.length > count) throw words.error(`runs past the ${counted(count, 'value')} that the header announces`);
  return tableOf('asc', 2, [...cellCentres(width, height, placement), ['z', values.toArray()]], { geographic });
}

export function openGrassAscii(input: Input): Promise<Table> {
  return parseLines(input, parseGrassAscii);
}
