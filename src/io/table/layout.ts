// Works out from its first lines how a delimited file is laid out.

import { checkLimit } from '../../core/limits.ts';
import { concatenate, type Input } from '../bytes.ts';
import { invalidFile, quoted } from '../errors.ts';
import { MAX_COLUMNS } from '../limits.ts';
import { Fields, LF, wholeLines } from '../text/fields.ts';
import { isEvidentAngle, parseAngle } from './angles.ts';
import { isAngleName, namesAxes } from './axis-names.ts';
import { isMissing, isNumber } from './spelling.ts';

export interface Layout {
  readonly delimiter: string;
  /** One for each column; empty without a header. */
  readonly names: readonly string[];
  /** Whether the names come from a comment that may be prose. */
  readonly areNamesTentative: boolean;
  readonly isNumeric: readonly boolean[];
  /** The line on which the data starts. */
  readonly firstLine: number;
  /** Lines above it that are neither header nor comment. */
  readonly titles: readonly number[];
  /** The first rows of data. */
  readonly rows: readonly (readonly string[])[];
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  readonly numeric: readonly boolean[];
  readonly isComment: boolean;
  readonly startsQuoted: boolean;
}

const DELIMITERS = ['\t', ';', ',', '|', ' '];
const SAMPLE_ROWS = 200;
/** Names of angles are looked for in this many rows. */
const HEADER_ROWS = 100;

const countOf = (flags: readonly boolean[]) => flags.filter(Boolean).length;

function sampleRows({ head, isWhole }: Input, delimiter: string): Row[] {
  const fields = new Fields(delimiter.charCodeAt(0));
  fields.load(isWhole ? concatenate([head, Uint8Array.of(LF)]) : head.subarray(0, wholeLines(head)));
  const rows: Row[] = [];
  let namedAngles: boolean[] = [];
  const isAngle = (cell: string, i: number) =>
    /\d/.test(cell) && (namedAngles[i] ? parseAngle(cell) !== undefined : isEvidentAngle(cell, delimiter));
  for (let budget = SAMPLE_ROWS; budget > 0 && fields.next(); ) {
    checkLimit(fields.count, MAX_COLUMNS, 'column', `Check the line ends near line ${fields.line}.`);
    const cells = fields.texts();
    if (cells.every((cell) => cell === '')) continue;
    const isComment = fields.isComment();
    const numeric = cells.map((cell, i) => !isComment && (isNumber(cell) || isAngle(cell, i)));
    if (rows.length < HEADER_ROWS && !numeric.includes(true)) {
      const areAngles = cells.slice(/^[#%!>/]+$/.test(cells[0]) ? 1 : 0, SAMPLE_ROWS).map(isAngleName);
      if (countOf(areAngles) >= 2) namedAngles = areAngles;
    }
    rows.push({ line: fields.line, cells, numeric, isComment, startsQuoted: fields.isQuoted(0) });
    budget -= numeric.includes(true) ? 1 : 0.1;
  }
  return rows;
}

/** The rows of the commonest width, among those with at least `least` numbers. */
function typicalRows(rows: readonly Row[], least: number): Row[] {
  const byWidth = new Map<number, Row[]>();
  let best: Row[] = [];
  for (const row of rows.filter(({ numeric }) => countOf(numeric) >= least)) {
    const group = byWidth.get(row.cells.length) ?? [];
    byWidth.set(row.cells.length, group);
    if (group.push(row) > best.length) best = group;
  }
  return best;
}

/** The right delimiter puts the most digits into numbers, and after that gives the most rows of one width. */
function splitBest(input: Input, delimiters: readonly string[], least: number) {
  const candidates = delimiters.map((delimiter) => {
    const rows = sampleRows(input, delimiter);
    const typical = typicalRows(rows, least);
    const digitsOf = ({ cells, numeric }: Row) =>
      cells
        .filter((_, i) => numeric[i])
        .join('')
        .replace(/\D/g, '').length;
    return { delimiter, rows, typical, digits: rows.map((row) => (countOf(row.numeric) >= least ? digitsOf(row) : 0)) };
  });
  const lastShared = Math.min(
    ...candidates.map(({ rows, typical }) => (typical.length ? rows[rows.length - 1].line : Infinity)),
  );
  const score = ({ rows, digits }: (typeof candidates)[number]) =>
    digits.reduce((sum, count, i) => (rows[i].line <= lastShared ? sum + count : sum), 0);
  return candidates.sort((a, b) => score(b) - score(a) || b.typical.length - a.typical.length)[0];
}

/** Whether a comment has the form of a data row, as when a point is labelled #12. A notice counts such lines. */
export function isCommentedRow(cells: readonly string[], isNumeric: readonly boolean[]): boolean {
  const rest = cells.slice(1).filter((_, i) => isNumeric[i + 1]);
  return cells.length === isNumeric.length && rest.length > 0 && rest.every(isNumber);
}

/** A row's cells as names: without a comment mark, with units joined to their names, and with R's row names. */
function namesIn(row: Row, delimiter: string, firstData: Row): string[] {
  let names = [...row.cells];
  if (row.isComment) names[0] = names[0].replace(/^[#%!>/]+\s*/, '').replace(/^"(.*)"$/, '$1');
  // A header typed by hand may have separators of its own, and a label.
  if (names.length === 1 && firstData.cells.length > 1) names = names[0].split(/\s*[,;\s]\s*/);
  if (row.isComment) names = names.filter((name) => name !== '' && !/^(columns?|fields?|format):$/i.test(name));
  if (delimiter === ' ') {
    const joined = names.join('\n').replace(/\n(?=[([])/g, ' ');
    names = joined.split('\n').filter(Boolean);
  }
  while (names.length > firstData.cells.length && names.at(-1) === '') names.pop();
  return firstData.startsQuoted && names.length === firstData.cells.length - 1 ? ['', ...names] : names;
}

function namesCoordinates(names: readonly string[], isNumeric: readonly boolean[]): boolean {
  return namesAxes(names.filter((name, i) => isNumeric[i] && !isNumber(name)));
}

/**
 * The header among the rows above the data. It is the last row that names x and y; else the last with a name for each
 * numeric column, unless that is a row of units; else the last comment with as many words as there are columns.
 */
function findHeader(above: readonly Row[], delimiter: string, firstData: Row, isNumeric: readonly boolean[]) {
  const candidates = above.map((row) => ({ row, names: namesIn(row, delimiter, firstData) }));
  const fits = ({ row, names }: (typeof candidates)[number]) =>
    !row.isComment &&
    (row.cells.length > 1 || isNumeric.length === 1) &&
    names.length <= isNumeric.length &&
    isNumeric.every((numeric, i) => !numeric || i === 0 || names[i]);
  const named = candidates.findLast(
    ({ row, names }) => namesCoordinates(names, isNumeric) && (!row.isComment || names.length === isNumeric.length),
  );
  if (named) return named;
  const last = candidates.findLastIndex(fits);
  if (last < 0) {
    return candidates.findLast(
      ({ row, names }) => row.isComment && names.length === isNumeric.length && !names.some(isNumber),
    );
  }
  const isUnits = (names: string[]) => names.every((name) => /^(|[([].*|-+|[mck]?m|ft|deg)$/.test(name));
  return last > 0 && isUnits(candidates[last].names) && fits(candidates[last - 1])
    ? candidates[last - 1]
    : candidates[last];
}

/** pandas calls unnamed columns 0, 1, 2. That row is taken for a header if every number below it has decimals. */
function isDefaultHeader([first, ...rest]: readonly Row[]): boolean {
  const hasDecimals = ({ cells }: Row) => cells.every((cell) => cell.includes('.'));
  return first.cells.every((cell, i) => cell === String(i)) && rest.length >= 3 && rest.every(hasDecimals);
}

/** The first row that is mostly numbers where the typical rows have them. Rows above a clear header are titles, even if numeric. */
function findFirstData(rows: readonly Row[], isNumeric: readonly boolean[], least: number): number {
  const numbersIn = ({ numeric }: Row) => countOf(isNumeric.map((expected, i) => expected && numeric[i]));
  const isComplete = (row: Row) =>
    numbersIn(row) > 0 &&
    isNumeric.every((expected, i) => !expected || row.numeric[i] || (i < row.cells.length && isMissing(row.cells[i])));
  const isData = (row: Row) => isComplete(row) || numbersIn(row) >= Math.max(least, countOf(isNumeric) / 2);
  const landmark = rows.findIndex((row) => isComplete(row) || namesCoordinates(row.cells, isNumeric));
  const isHeaded = landmark >= 0 && !isComplete(rows[landmark]);
  const start = isHeaded ? landmark + 1 : Number(isDefaultHeader(rows));
  const isFaulty = (row: Row) => isHeaded && numbersIn(row) > 0 && row.cells.length === isNumeric.length;
  const first = rows.findIndex((row, i) => i >= start && (isData(row) || isFaulty(row)));
  return first - countGaps(rows.slice(0, Math.max(first, 0)), isNumeric);
}

/** How many rows of nothing but gaps come just before the first numbers. They are data, so that rows keep their places. */
function countGaps(above: readonly Row[], isNumeric: readonly boolean[]): number {
  const marksIn = ({ cells }: Row) => cells.filter((_, i) => isNumeric[i]);
  const isGap = (row: Row) =>
    !row.isComment &&
    row.cells.length === isNumeric.length &&
    marksIn(row).every((mark) => isMissing(mark) && !mark.startsWith('-'));
  const header = above.findLastIndex((row) => !isGap(row));
  // With no header above it, a row of empty cells is a title.
  const last = header >= 0 ? header : above.findLastIndex((row) => marksIn(row).join('') === '');
  return above.length - 1 - last;
}

function noTable(input: Input): Error {
  const last = sampleRows(input, '\0').at(-1);
  if (!last)
    return invalidFile(
      input.isWhole ? 'The file is empty.' : 'No row ends within the first 256 KiB. Check the line ends.',
    );
  if (last.line === 1 && /^[^,;\t]+\.[a-z]{2,7}$/i.test(last.cells[0])) {
    return invalidFile(
      `${quoted(last.cells[0])} looks like the name of a file. Give its content, as text, bytes or a stream.`,
    );
  }
  return invalidFile(
    `Found no rows of numbers; line ${last.line} reads ${quoted(last.cells[0])}. ` +
      'A table needs plain numbers in columns parted by commas, semicolons, tabs, bars or spaces.',
  );
}

/** `least` is the fewest numbers that make a row: two for points, one for a list of values. */
export function findLayout(input: Input, least: 1 | 2, given?: string): Layout {
  const occurs = (delimiter: string) => input.head.includes(delimiter.charCodeAt(0));
  // Splitting at blanks also serves a file of one column, and one whose columns are aligned by runs of tabs.
  const isPossible = (delimiter: string) => occurs(delimiter) || (delimiter === ' ' && (least === 1 || occurs('\t')));
  const possible = given ? [given] : DELIMITERS.filter(isPossible);
  if (possible.length === 0) throw noTable(input);
  const { delimiter, rows, typical } = splitBest(input, possible, least);
  if (typical.length === 0) throw noTable(input);
  const isNumeric = typical[0].cells.map((_, i) => {
    const numbers = typical.filter(({ numeric }) => numeric[i]).length;
    return numbers > 0 && 2 * numbers >= typical.filter(({ cells }) => !isMissing(cells[i])).length;
  });
  const first = findFirstData(rows, isNumeric, least);
  if (first < 0) throw noTable(input);
  const above = rows.slice(0, first);
  const header = findHeader(above, delimiter, typical[typical.length - 1], isNumeric);
  const names = header?.names ?? isNumeric.map(() => '');
  if (header && delimiter === ' ' && rows.slice(first).every(({ cells }) => cells.length < names.length)) {
    throw invalidFile(
      `The header on line ${header.row.line} has ${names.length} words for ${isNumeric.length} columns. ` +
        'Put quotes around names that hold spaces, or remove the line.',
    );
  }
  return {
    delimiter,
    names,
    areNamesTentative: Boolean(header?.row.isComment) && !namesCoordinates(names, isNumeric),
    isNumeric: names.map((_, i) => isNumeric[i] ?? false),
    firstLine: rows[first].line,
    titles: above
      .filter((row) => row !== header?.row && (!row.isComment || isCommentedRow(row.cells, isNumeric)))
      .map(({ line }) => line),
    rows: rows.slice(first).flatMap(({ cells, numeric }) => (numeric.includes(true) ? [cells] : [])),
  };
}
