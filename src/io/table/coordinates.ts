// Decides which columns are x and y, and asks where their names or values leave that in doubt.
import type { TrisplineError } from '../../core/errors.ts';
import { type Bounds, boundsOf } from '../../core/grid.ts';
import { fitsDegrees } from '../../core/longitudes.ts';
import type { Notice } from '../../core/notices.ts';
import { type Advice, withRemedy } from '../../core/remedy.ts';
import type { Axis } from './angles.ts';
import { type AxisName, arePartners, axisNameOf, isAngleName } from './axis-names.ts';
import {
  type Chosen,
  describeColumn,
  isIdentifier,
  refusal,
  trustedName,
  type UsedColumns,
  unused,
} from './columns.ts';
import { folded, roleOf } from './names.ts';
import type { FileColumn, Table } from './table.ts';

/** Names that programs and people give to columns for want of any, and that keep the usual order. */
const PLACEHOLDER = /^([a-z]|(x|v|c|f|col|column|var|field|unnamed|dim|axis)?\d*)$/;

function advice(when: string, wantsValue: boolean, numbers: readonly number[] = []): Advice {
  const [x, ...along] = (wantsValue ? ['x', 'y', 'z'] : ['x', 'y']).map((option, k) =>
    numbers.length > 0 ? { option, value: numbers[k] } : { option },
  );
  return { when, ...x, along };
}

function unclearCoordinates(table: Table, wantsValue: boolean): TrisplineError {
  const { columns } = table;
  const isSurvey = columns[0].isCounter && !trustedName(columns[1]) && unused(table, {}).length >= 4;
  const suggestion = isSurvey
    ? {
        ...advice('For point, northing, easting, height', wantsValue, [3, 2, 4]),
        otherwise: advice('For point, easting, northing, height', wantsValue, [2, 3, 4]),
      }
    : advice('To choose them by name or number', wantsValue);
  return refusal('ambiguous-file', 'It is not clear which columns are x and y.', suggestion, columns);
}

function hintOf(column: FileColumn): AxisName | undefined {
  const named = axisNameOf(trustedName(column));
  return column.axis && column.axis !== named?.axis ? { axis: column.axis, kind: 'angle' } : named;
}

/** The columns that could be an axis, from those with the surest signs to those with the faintest. */
function ranksOf(table: Table, chosen: Chosen, axis: Axis): FileColumn[][] {
  if (chosen[axis]) return [[chosen[axis]]];
  const taken = Object.values(chosen);
  const hinted = table.columns.filter(
    (column) => !column.isAuxiliary && !taken.includes(column) && hintOf(column)?.axis === axis,
  );
  const usual = hinted.filter((column) => roleOf(trustedName(column)));
  // A lone E or N may as well be a modulus or a count, so it yields to any other usual name.
  const ranks = [usual.filter(({ name }) => !/^[en]$/i.test(name)), usual, hinted.filter(({ numeric }) => numeric)];
  return ranks.filter((rank) => rank.length > 0);
}

/** The one pair that the names give, nothing if they give none, and an error if they give several. */
function namedPair(table: Table, chosen: Chosen, wantsValue: boolean): FileColumn[] | undefined {
  const [xRanks, yRanks] = [ranksOf(table, chosen, 'x'), ranksOf(table, chosen, 'y')];
  const isPair = ([x, y]: FileColumn[]) => {
    const [first, second] = [hintOf(x), hintOf(y)];
    if (first && second && arePartners(first, second)) return true;
    // Beside a column that the user chose, any name will do but a faint one such as n_obs.
    return (chosen.x && (chosen.y || !second?.rest)) || (chosen.y && !first?.rest);
  };
  const isSurest = [xRanks, yRanks].every(([rank]) => rank?.every((column) => roleOf(trustedName(column))));
  const combinations = xRanks.flatMap((xs, i) => yRanks.map((ys, j) => ({ xs, ys, order: i + j })));
  for (const { xs, ys, order } of combinations.sort((a, b) => a.order - b.order)) {
    const pairs = xs
      .slice(0, 9)
      .flatMap((x) => ys.slice(0, 9).map((y) => [x, y]))
      .filter(isPair);
    if (pairs.length > 1 || (order === 0 && isSurest && xs.length + ys.length > 2))
      throw unclearCoordinates(table, wantsValue);
    if (pairs.length === 1) return pairs[0];
  }
  return undefined;
}

export function chooseCoordinates(table: Table, chosen: Chosen, wantsValue: boolean): void {
  if (table.fixed > 0) {
    chosen.x ??= table.columns[0];
    chosen.y ??= table.columns[1];
    return;
  }
  const pair = namedPair(table, chosen, wantsValue);
  if (pair) {
    [chosen.x, chosen.y] = pair;
    return;
  }
  // Without names, only the plain order x, y, z is safe.
  const hasHeader = table.columns.some(trustedName);
  const free = unused(table, chosen).filter((column) => !(hasHeader && isIdentifier(column)));
  const isOrdered = free.length === 2 || (free.length === 3 && !chosen.z);
  const isMisplaced = (column: FileColumn, place: number) => {
    const [hint, role] = [hintOf(column), roleOf(trustedName(column))];
    if (place < 2 && (column.isCounter || role)) return true;
    return role === 'x' || role === 'y' || (hint && hint.kind !== 'letter' && hint.axis !== 'xy'[place] && place < 2);
  };
  if (chosen.x || chosen.y || !isOrdered || free.some(isMisplaced)) throw unclearCoordinates(table, wantsValue);
  [chosen.x, chosen.y] = free;
}

type Range = readonly [least: number, greatest: number];

const isWithin = ([least, greatest]: Range, low: number, high: number) => least >= low && greatest <= high;
const distanceOf = ([least, greatest]: Range) => Math.max(least, -greatest, 0);
/** Map coordinates lie far from their origin, compared with their spread. */
const isRemote = (range: Range) => distanceOf(range) > 2 * (range[1] - range[0]);

/** What the values alone say: the order of their axes if that shows, and whether they look like a map's. */
function readValues(xy: Float64Array, [x0, y0, x1, y1]: Bounds, areAngles: boolean) {
  const [first, second]: Range[] = [
    [x0, x1],
    [y0, y1],
  ];
  const hasDecimals = (count: number) =>
    xy.subarray(0, 200).some((value) => value !== Number(value.toFixed(count - 1)));
  const isSmall = [first, second].every((range) => isWithin(range, -180, 360) && range[1] - range[0] < 15);
  const isInDegrees = areAngles || (isSmall && hasDecimals(1) && (isRemote(first) || isRemote(second)));
  const [isFirstLongitude, isSecondLongitude] = [first, second].map((range) => distanceOf(range) > 90);
  if (isInDegrees && !(isFirstLongitude && isSecondLongitude)) {
    return {
      isMap: hasDecimals(4) || Math.max(x1 - x0, y1 - y0) < 2,
      isUsual: isFirstLongitude,
      isReversed: isSecondLongitude,
    };
  }
  // In UTM and grids like it, eastings have six digits and most northings seven.
  const isUtm = (east: Range, north: Range, least: number) => isWithin(east, 1e5, 9e5) && isWithin(north, least, 1e7);
  return {
    isMap: [first, second].every((range) => distanceOf(range) > 1e4 && isRemote(range)),
    isUsual: isUtm(first, second, 1e6),
    isReversed: isUtm(second, first, 3e6),
    mayBeReversed: isUtm(second, first, 1e6),
  };
}

export const areLongitudeAndLatitude = ({ x, y }: UsedColumns) =>
  [hintOf(x), hintOf(y)].every((hint, k) => hint?.kind === 'angle' && hint.axis === 'xy'[k]) ||
  (x.isAngle && y.isAngle);

/** Checks columns that were taken unasked against their values. It refuses a doubtful order, or notes an assumed one. */
export function checkOrder(table: Table, { x, y }: UsedColumns, xy: Float64Array): Notice[] {
  const bounds = boundsOf(xy);
  const swap = advice('If northing or latitude comes first', false, [y.number, x.number]);
  const ask = (problem: string, [first, second] = [swap, advice('If not', false, [x.number, y.number])]) =>
    refusal('ambiguous-file', problem, { ...first, otherwise: second }, table.columns);

  const [xHint, yHint] = [hintOf(x), hintOf(y)];
  if (xHint && yHint && arePartners(xHint, yHint)) {
    const [x0, y0, x1, y1] = bounds;
    if (!isAngleName(y.name) || fitsDegrees(bounds) || !fitsDegrees([y0, x0, y1, x1])) return [];
    throw ask(`It is not clear which columns are x and y: ${describeColumn(y)} holds latitudes beyond 90.`, [
      { ...swap, when: 'If the names are swapped' },
      advice('If not', false, [x.number, y.number]),
    ]);
  }
  const areAngles = Boolean(x.isAngle && y.isAngle);
  const { isMap, isUsual, isReversed, mayBeReversed } = readValues(xy, bounds, areAngles);
  if (isUsual) return [];
  const isNamed = [x, y].some((column) => !PLACEHOLDER.test(folded(trustedName(column))));
  // Surveyors list a point's label, and then its northing as often as its easting.
  const isLabelled = x.number === 2 && (isNamed || !table.columns.some(trustedName));
  const isSurvey =
    isLabelled && (isMap || (!isNamed && table.columns.length > 4) || Math.min(bounds[2], bounds[3]) >= 100);
  const isHinted = [xHint, yHint].some((hint) => hint && hint.kind !== 'letter');
  if (isReversed || (!isHinted && (areAngles || isSurvey || (isMap && isNamed)))) {
    const reason = isReversed ? 'their values look like northing or latitude first' : 'nothing tells their order';
    throw ask(`It is not clear which columns are x and y: ${reason}.`);
  }
  if (!mayBeReversed && !isNamed && !isLabelled) return [];
  const problem = `Took ${describeColumn(x)} as x and ${describeColumn(y)} as y, by their order alone.`;
  return [{ code: 'assumed-order', count: 2, ...withRemedy(problem, swap) }];
}
