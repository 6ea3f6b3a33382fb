// Coordinates that a table spreads over several columns: degrees, minutes, seconds and a hemisphere.
import { counted, type Notice } from '../../core/notices.ts';
import { invalidFile, quoted } from '../errors.ts';
import { type Axis, hemisphereOf } from './angles.ts';
import { axisNameOf, countsBackward, isAngleName } from './axis-names.ts';
import type { Layout } from './layout.ts';
import { folded, wordsOf } from './names.ts';
import { isMissing } from './spelling.ts';

/** The indices of the columns that make one coordinate. */
export interface SplitAngle {
  readonly axis: Axis;
  readonly degrees: number;
  /** Minutes, and perhaps seconds. */
  readonly fractions: readonly number[];
  readonly hemisphere?: number;
}

const HEMISPHERE_NAME =
  /^.?$|^(ns|sn|ew|we|northsouth|eastwest)|hemi|^hem$|(lat|lon|lng).*(ns|ew|h|hem|dir|direction|ref|sign|ind|indicator|card|cardinal)$/;
const FRACTION_WORDS = [/^(m|min|mins|minutes?|(lat|long?)(m|min))$/, /^(s|sec|secs|seconds?|(lat|long?)(s|sec))$/];

const cellsOf = ({ rows }: Layout, index: number) =>
  rows.map((row) => row[index] ?? '').filter((cell) => !isMissing(cell));

const isWhole = (layout: Layout, index: number) =>
  cellsOf(layout, index).every((cell) => /^[+-]?\d+([.,]0*)?$/.test(cell));

function hemisphereColumns(layout: Layout, axis: Axis): number[] {
  return [...layout.names.keys()].filter((index) => {
    const cells = layout.isNumeric[index] ? [] : cellsOf(layout, index);
    return cells.length > 0 && cells.every((cell) => hemisphereOf(cell)?.axis === axis);
  });
}

/** The columns of minutes and seconds that follow one of whole degrees. */
function fractionsAfter(layout: Layout, degrees: number): number[] {
  const fractions: number[] = [];
  for (const [k, word] of FRACTION_WORDS.entries()) {
    const index = degrees + k + 1;
    const isNamed = layout.isNumeric[index] && wordsOf(layout.names[index]).some((each) => word.test(each));
    if (!isNamed || !isWhole(layout, index - 1)) break;
    fractions.push(index);
  }
  return fractions;
}

/** Without names to go by, there must be one column of N or S and one of E or W, each beside its numbers. */
function besideHemispheres(layout: Layout, hemispheres: number[][]): SplitAngle[] {
  if (hemispheres.some((found) => found.length !== 1)) return [];
  const places = hemispheres.flat();
  const parts = Math.abs(places[0] - places[1]) - 1;
  if (parts < 1 || parts > 3) return [];
  const options = [-parts, 1]
    .map((start) => places.map((place) => Array.from({ length: parts }, (_, k) => place + start + k)))
    .filter((runs) =>
      runs.every((run) => run.every((i, k) => layout.isNumeric[i] && (k === parts - 1 || isWhole(layout, i)))),
    );
  // A letter usually follows its numbers. If those are whole, they may be the number of the row.
  const runs = options.find((each) => !each.some((run) => isWhole(layout, run[parts - 1]))) ?? options[0] ?? [];
  return runs.map(([degrees, ...fractions], k) => ({ axis: k ? 'y' : 'x', degrees, fractions, hemisphere: places[k] }));
}

export function findSplitAngles(layout: Layout): SplitAngle[] {
  const { names, isNumeric } = layout;
  const axes = ['x', 'y'] as const;
  const hemispheres = axes.map((axis) => hemisphereColumns(layout, axis));
  const named = axes.map((axis) =>
    names.findIndex((name, i) => isNumeric[i] && isAngleName(name) && axisNameOf(name)?.axis === axis),
  );
  if (named.includes(-1)) return besideHemispheres(layout, hemispheres);

  const fractions = named.map((degrees) => fractionsAfter(layout, degrees));
  const hasBoth = hemispheres.every((found) => found.length === 1);
  return axes.map((axis, k) => {
    const own = fractions.every((found) => found.length > 0) ? fractions[k] : [];
    const isBeside = (index: number) => index === named[k] + own.length + 1 || index === named[k] - 1;
    // A lone column of N and S may be a wind or the side of a road.
    const isHemisphere = (index: number) =>
      (hasBoth && isBeside(index)) ||
      (HEMISPHERE_NAME.test(folded(names[index])) && (names[index].length > 1 || isBeside(index)));
    return { axis, degrees: named[k], fractions: own, hemisphere: hemispheres[k].find(isHemisphere) };
  });
}

/** Decimal degrees from the columns of `SplitAngle`, where a hemisphere is 1 or -1. `-0 30` is half a degree below zero. */
export function joinAngle(degrees: number, fractions: readonly number[], hemisphere = 1): number {
  const size = fractions.reduce((sum, fraction, k) => sum + Math.abs(fraction) / 60 ** (k + 1), Math.abs(degrees));
  const isNegative = [degrees, ...fractions, hemisphere].some((part) => part < 0 || Object.is(part, -0));
  return Number.isNaN(hemisphere) ? NaN : isNegative ? -size : size;
}

/** Satellite receivers run degrees and minutes together, so that 4006.500 N is 40° 6.5'. Converts such pairs in place. */
export function unpackMinutes(xy: Float64Array): Notice[] {
  const finite = xy.filter(Number.isFinite);
  // A few slips of the pen must not change how all the other rows are read.
  const packedCount = xy.filter((value, i) => Number.isFinite(value) && Math.abs(value) > (i % 2 ? 90 : 360)).length;
  if (4 * packedCount <= finite.length) return [];
  const stray = finite.find((value) => Math.abs(value) > 18000 || Math.abs(value) % 100 >= 60);
  if (stray !== undefined)
    throw invalidFile(`${stray} is too large for degrees, and is not degrees and minutes as ddmm.mmm.`);
  for (let i = 0; i < xy.length; i++) xy[i] = Math.trunc(xy[i] / 100) + (xy[i] % 100) / 60;
  const message = `Read the positions of ${counted(xy.length / 2, 'row')} as degrees and minutes, ddmm.mmm.`;
  return [{ code: 'packed-minutes', count: xy.length / 2, message }];
}

/** Negates, in place, the angles of a column whose name counts them westward or southward, unless they have their signs. */
export function applyNamedHemisphere(xy: Float64Array, axis: number, name: string): Notice[] {
  if (!countsBackward(name) || !xy.some((value, i) => i % 2 === axis && value > 0)) return [];
  for (let i = axis; i < xy.length; i += 2) xy[i] = 0 - xy[i];
  const message = `Negated ${quoted(name)}, since its name counts degrees ${axis ? 'south' : 'west'}.`;
  return [{ code: 'negated-angles', count: xy.length / 2, message }];
}
