import { errorWithRemedy } from '../../core/errors.ts';
import { counted, type Notice } from '../../core/notices.ts';
import type { Input } from '../bytes.ts';
import type { Cropper } from '../cropper.ts';
import { quoted } from '../errors.ts';
import { axisOfAngle, hemisphereOf, parseAngle } from '../table/angles.ts';
import { countsBackward, isAngleName } from '../table/axis-names.ts';
import { describeColumn, trustedName } from '../table/columns.ts';
import { findLayout, type Layout } from '../table/layout.ts';
import { RowReader } from '../table/rows.ts';
import { type Scanner, scanAhead } from '../table/scan-ahead.ts';
import { type DecimalMark, isNumber, provenMark, type Spelling, unprovenSpelling } from '../table/spelling.ts';
import {
  applyNamedHemisphere,
  findSplitAngles,
  joinAngle,
  type SplitAngle,
  unpackMinutes,
} from '../table/split-angles.ts';
import { type ColumnGroups, EXAMPLE_COUNT, type FileColumn, type Table } from '../table/table.ts';
import { forEachRecord } from '../text/fields.ts';

export interface Dialect {
  /** What parts the columns of a table: one character, where a space means any run of blanks. Found by default. */
  readonly delimiter?: string;
  /** A table's decimal mark. Found by default. */
  readonly decimal?: DecimalMark;
  /** @internal Other threads, to parse on. */
  readonly scanner?: Scanner;
}

const entriesOf = (layout: Layout, index: number) => layout.rows.map((row) => row[index] ?? '');

/** Whether a column numbers the rows: whole numbers that rise, mostly by one. If the next column is constant, it is a grid's x. */
function isCounter(layout: Layout, index: number): boolean {
  const numbers = entriesOf(layout, index).map(Number);
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  const rises = steps.length >= 5 && steps.every((step) => step > 0 && Number.isInteger(step));
  const mostlyByOne = 2 * steps.filter((step) => step === 1).length > steps.length;
  return rises && mostlyByOne && new Set(entriesOf(layout, index + 1)).size > 1;
}

function spellingOf(layout: Layout, column: FileColumn, given?: DecimalMark): Spelling {
  const entries = entriesOf(layout, column.number - 1);
  // In a comma-separated file the decimal mark is a point, unless quoted numbers hold commas.
  const isPlainCsv = layout.delimiter === ',' && !layout.rows.some((row) => row.some((cell) => /\d,\d/.test(cell)));
  const numericCells = () => layout.rows.flatMap((row) => row.filter((_, i) => layout.isNumeric[i]));
  const mark = given ?? provenMark(entries) ?? provenMark(numericCells());
  if (mark) return { mark, isCertain: true };
  if (isPlainCsv) return { mark: '.', isCertain: false };
  const spelling = unprovenSpelling(entries, layout.delimiter);
  if (spelling.doubtful === undefined) return spelling;
  const problem = `In ${describeColumn(column)}, ${quoted(spelling.doubtful)} may have decimals or thousands.`;
  throw errorWithRemedy('ambiguous-file', problem, {
    when: 'To say whether the decimal mark is a point or a comma',
    option: 'decimal',
  });
}

function skippedNotices({ first, count }: RowReader['skipped']): Notice[] {
  if (count === 0) return [];
  const message = `Skipped ${counted(count, 'line')} of titles, notes or totals (${count > 1 ? 'the first is ' : ''}line ${first}).`;
  return [{ code: 'skipped-lines', count, message }];
}

function columnOf(layout: Layout, index: number, splits: readonly SplitAngle[]): FileColumn {
  const entries = entriesOf(layout, index);
  const numeric = layout.isNumeric[index];
  const angle = numeric ? entries.find((text) => !isNumber(text) && parseAngle(text) !== undefined) : undefined;
  const split = splits.find(({ degrees }) => degrees === index);
  const axis = split?.hemisphere === undefined ? axisOfAngle(angle ?? '') : split.axis;
  return {
    number: index + 1,
    name: layout.names[index],
    numeric,
    examples: entries.slice(0, EXAMPLE_COUNT),
    isCounter: index === 0 && isCounter(layout, index),
    ...(layout.areNamesTentative && { isTentative: true }),
    ...(splits.some(({ fractions }) => fractions.includes(index)) && { isAuxiliary: true }),
    ...(angle && { isAngle: true }),
    ...(axis && { axis }),
  };
}

const HEMISPHERES: Spelling = { mark: '.', isCertain: true, parseOther: (text) => hemisphereOf(text)?.sign };

const partsOf = (split?: SplitAngle) => [
  ...(split?.fractions ?? []),
  ...(split?.hemisphere === undefined ? [] : [split.hemisphere]),
];

/** Adds to one coordinate its minutes, seconds and hemisphere, which `parts` holds for each row. */
function joinParts(xy: Float64Array, axis: number, { fractions }: SplitAngle, parts: Float64Array): void {
  const stride = (2 * parts.length) / xy.length;
  for (let at = axis, first = 0; at < xy.length; at += 2, first += stride) {
    const own = Array.from(parts.subarray(first, first + stride));
    xy[at] = joinAngle(xy[at], own.slice(0, fractions.length), own[fractions.length]);
  }
}

/** Brings a longitude and a latitude to signed decimal degrees, in place. */
function normaliseAngles(xy: Float64Array, [x, y]: readonly FileColumn[]): Notice[] {
  const areNamed = [x, y].every(({ name }) => isAngleName(name));
  if (x.axis === 'x' && y.axis === 'y') return areNamed ? unpackMinutes(xy) : [];
  return [x, y].flatMap((column, k) => (column.axis ? [] : applyNamedHemisphere(xy, k, trustedName(column))));
}

/** Whether `normaliseAngles` could move the points. */
function mayConvert([x, y]: readonly FileColumn[]): boolean {
  return (x.axis === 'x' && y.axis === 'y') || [x, y].some((column) => countsBackward(trustedName(column)));
}

/** Opens CSV and its kin. `least` is the fewest numbers that make a row. */
export function openDelimited(input: Input, dialect: Dialect, least: 1 | 2 = 2): Table {
  const layout = findLayout(input, least, dialect.delimiter);
  const splits = findSplitAngles(layout);
  const columns = layout.names.map((_, index) => columnOf(layout, index, splits));
  const spell = (column: FileColumn): Spelling => {
    if (splits.some(({ hemisphere }) => hemisphere === column.number - 1)) return HEMISPHERES;
    const parseOther = column.isAngle || isAngleName(column.name) ? parseAngle : undefined;
    return { ...spellingOf(layout, column, dialect.decimal), parseOther };
  };
  async function read(groups: ColumnGroups, cropper?: Cropper) {
    const coordinates = groups[0].length === 2 ? groups[0] : [];
    const split = coordinates.flatMap(({ number }, axis) =>
      splits
        .filter((each) => each.degrees === number - 1 && partsOf(each).length > 0)
        .map((angle) => ({ axis, angle })),
    );
    const all = [...groups, ...split.map(({ angle }) => partsOf(angle).map((index) => columns[index]))];
    // Positions that are known only once all rows are read are cropped then.
    const early = cropper && split.length === 0 && !mayConvert(coordinates) ? cropper : undefined;
    const reader = new RowReader(layout, all, all.flat().map(spell), early);
    const rest = dialect.scanner ? scanAhead(input, reader, dialect.scanner) : input;
    await forEachRecord(rest, reader.fields, () => reader.read());
    const numbers = reader.toArrays();
    const parts = numbers.splice(groups.length);
    for (const [k, { axis, angle }] of split.entries()) joinParts(numbers[0], axis, angle, parts[k]);
    const converted = coordinates.length > 0 ? normaliseAngles(numbers[0], coordinates) : [];
    return {
      numbers,
      ...(early && { crop: early.finish(numbers[0]) }),
      notices: [...skippedNotices(reader.skipped), ...converted],
    };
  }
  return { format: 'table', columns, fixed: 0, read };
}
