// Where the reader will not guess, the page offers the likeliest columns for the user to check.
import { optionsIn, type Remedy } from '../../core/remedy.ts';
import type { FileColumn } from '../../io/index.ts';

const LABEL = /^((point|object|station|f)[ _]?)?(id|index|no|nr|num|number|pt|point|station|row|year|date|time)$/i;
const AXIS_NAMES = [/^(x|e)$|^x[\W_\d]|[\W_]x$|lon|east/i, /^(y|n)$|^y[\W_\d]|[\W_]y$|lat|north/i];

/** A first column that numbers the rows. In a very short file only the map coordinates after it show that. */
function isRowNumber({ number, isCounter, examples }: FileColumn, [, next]: readonly FileColumn[]): boolean {
  const counts = examples.every((text, row) => Number(text) === Number(examples[0]) + row);
  return number === 1 && Boolean(isCounter || (counts && Number(next?.examples[0]) > 1e4));
}

/** The numeric columns but those taken, with any that only label the rows last. */
function candidatesOf(columns: readonly FileColumn[], taken: readonly number[]): FileColumn[] {
  const isLabel = (column: FileColumn) => LABEL.test(column.name) || isRowNumber(column, columns);
  const free = columns.filter(({ number, numeric, isAuxiliary }) => numeric && !isAuxiliary && !taken.includes(number));
  return free.sort((a, b) => Number(isLabel(a)) - Number(isLabel(b)));
}

/** Whether only this order makes a longitude and a latitude, or an easting and a northing of UTM. */
function looksLikeMap(x: FileColumn, y: FileColumn): boolean {
  const [east, north] = [x, y].map(({ examples }) => Math.abs(Number.parseFloat(examples[0])));
  return (east > 90 && east <= 180 && north <= 90) || (east >= 1e5 && east <= 9e5 && north >= 1e6 && north <= 1e7);
}

/** The numbers of x and y. Those in `chosen` stand, unless they are 0, and `z` is taken. */
export function likelyPair(
  columns: readonly FileColumn[],
  chosen: readonly number[],
  z: number,
  remedy: Remedy,
): number[] {
  const free = candidatesOf(columns, [...chosen, z]);
  const advised = optionsIn(remedy).map(({ value }) => free.find(({ number }) => number === value));
  const take = (column?: FileColumn) => column && free.splice(free.indexOf(column), 1)[0];
  const named = AXIS_NAMES.map((pattern, k) =>
    chosen[k] ? undefined : take(advised[k] ?? free.find(({ name }) => pattern.test(name))),
  );
  const [x, y] = named.map((column, k) => (chosen[k] ? undefined : (column ?? free.shift())));
  const isNamed = !advised[0] && named.some(Boolean);
  const pair = x && y && !isNamed && looksLikeMap(y, x) ? [y, x] : [x, y];
  return pair.map((column, k) => column?.number ?? chosen[k]);
}

export function likelyValue(columns: readonly FileColumn[], pair: readonly number[]): number {
  return candidatesOf(columns, pair)[0]?.number ?? 0;
}
