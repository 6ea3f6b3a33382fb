import { type FileSource, type Input, readWhole } from '../bytes.ts';
import { invalidFile, quoted } from '../errors.ts';
import { refuseForeign } from '../foreign.ts';
import { MAX_JSON_BYTES } from '../limits.ts';
import type { Dataset } from '../read.ts';
import { trustedName } from '../table/columns.ts';
import { isIdentifierName } from '../table/names.ts';
import type { FileColumn } from '../table/table.ts';
import { decodeText } from '../text/encoding.ts';
import { startsAsJson } from './geojson.ts';
import { readShapes, type Shapes } from './shapes.ts';
import { type LayerOptions, mayHoldLayer, openShapeFile } from './vector/open-layer.ts';

/** A surveyor's breaklines: on each line, point numbers joined by dashes. */
export async function readNumberedLines(input: Input): Promise<number[][]> {
  const rows = decodeText(await readWhole(input, MAX_JSON_BYTES)).split(/\r\n?|\n/);
  const lines = rows.flatMap((row, index) => {
    const text = row.replace(/#.*/, '').trim();
    if (text === '') return [];
    const numbers = text.split(/[-–]/).map((word) => (/^\d+$/.test(word.trim()) ? Number(word) : NaN));
    if (numbers.length > 1 && numbers.every(Number.isSafeInteger)) return [numbers];
    throw invalidFile(`Line ${index + 1} is ${quoted(text)}, not point numbers joined by dashes, such as 12-13-27.`);
  });
  if (lines.length === 0) throw invalidFile('The file holds no breakline.');
  return lines;
}

/** Shapes, or the point numbers along each line. */
export async function readBreaklines(source: FileSource, options: LayerOptions = {}): Promise<Shapes | number[][]> {
  const text = await openShapeFile(source);
  if (!mayHoldLayer(text)) refuseForeign(text);
  return startsAsJson(text) || mayHoldLayer(text) ? readShapes(text.chunks, options) : readNumberedLines(text);
}

/** The column that numbers a file's points: an unused one with a name such as `id`, or an unnamed first one. */
export function findNumberColumn({ columns, used }: Dataset): FileColumn | undefined {
  const taken = Object.values(used).map(({ number }) => number);
  return columns.find(
    (column) =>
      !taken.includes(column.number) && (trustedName(column) ? isIdentifierName(column.name) : column.number === 1),
  );
}
