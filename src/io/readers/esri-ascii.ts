import type { CoordinateSystem } from '../../core/crs.ts';
import { counted } from '../../core/notices.ts';
import { NumberList } from '../../core/number-list.ts';
import type { Input } from '../bytes.ts';
import type { Companions } from '../companions.ts';
import { invalidFile } from '../errors.ts';
import { type Table, tableOf } from '../table/table.ts';
import { type LineParser, parseLines, type Words } from '../text/lines.ts';
import { systemBeside } from '../wkt.ts';
import { blankNodata, cellCentres } from './cells.ts';
import { checkPointCount } from './vertices.ts';

export const ESRI_KEYWORD = /^(ncols|nrows|[xy]ll(corner|center|centre)|cellsize|nodata_value|dx|dy)$/i;

function geometryOf(header: Map<string, number>) {
  const positive = (key: string, isValid: (value: number) => boolean, value = header.get(key) ?? NaN) => {
    if (isValid(value) && value > 0) return value;
    throw invalidFile(`The ESRI ASCII header needs a positive ${key}.`);
  };
  const axis = (name: string) => {
    const step = positive('cellsize', Number.isFinite, header.get(`d${name}`) ?? header.get('cellsize'));
    const first = header.get(`${name}llcenter`) ?? (header.get(`${name}llcorner`) ?? NaN) + step / 2;
    if (!Number.isFinite(first)) throw invalidFile(`The ESRI ASCII header needs ${name}llcorner or ${name}llcenter.`);
    return { first, step };
  };
  const [width, height] = [positive('ncols', Number.isInteger), positive('nrows', Number.isInteger)];
  return { width, height, count: checkPointCount(width * height), x: axis('x'), y: axis('y') };
}

function* parseEsriAscii(words: Words, system: CoordinateSystem): LineParser<Table> {
  const header = new Map<string, number>();
  for (yield 'the header'; ESRI_KEYWORD.test(words.text(0)); yield 'the values') {
    header.set(words.text(0).toLowerCase().replace('centre', 'center'), words.number(1));
  }
  const { width, height, count, x, y } = geometryOf(header);
  const due = `the last of its ${counted(count, 'value')}`;
  const values = new NumberList();
  // Rows may be wrapped anywhere.
  for (;;) {
    for (let word = 0; word < words.count; word++) values.push(words.number(word));
    if (values.length >= count) break;
    yield due;
  }
  if (values.length > count) throw words.error(`runs past the ${counted(count, 'value')} that the header announces`);
  const centres = cellCentres(width, height, [x.first, x.step, 0, y.first + (height - 1) * y.step, 0, -y.step]);
  return tableOf(
    'asc',
    2,
    [...centres, ['z', blankNodata(values.toArray(), header.get('nodata_value') ?? -9999)]],
    system,
  );
}

export async function openEsriAscii(input: Input, companions?: Companions): Promise<Table> {
  const system = await systemBeside(companions);
  return parseLines(input, (words) => parseEsriAscii(words, system));
}
