// Suggests `rescale` when x and y seem to be in different units, as in a section that is far wider than it is deep.

import { boundsOf } from '../../core/grid.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { toDigits } from '../../core/numbers.ts';
import { withRemedy } from '../../core/remedy.ts';

/** There is no notice unless one span is at least this many times the other. */
const MIN_ASPECT = 10;
const MIN_POINTS = 8;
/** From this ratio of spans on, the notice is given even if there are too few points for the F-test. */
const SURE_ASPECT = 100;
/** The box round the points is cut into this many cells each way. */
const CELLS = 4;
/** The share of the values' variance that the short axis must explain, and by how much it must beat chance. */
const MIN_SHARE = 0.05;
const MIN_F_RATIO = 3;

/**
 * A long narrow survey in one unit, such as a road's, changes little across its width. So the test is an analysis of
 * variance: whether the cells across the short axis differ, beside all that the values do along the long one.
 */
export function unitsNotices(xy: Float64Array, values: Float64Array): Notice[] {
  const bounds = boundsOf(xy);
  const spans = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const long = spans[0] > spans[1] ? 0 : 1;
  const aspect = spans[long] / spans[1 - long];
  if (!(aspect >= MIN_ASPECT) || values.length < MIN_POINTS) return [];

  const step = (v: number, axis: number) =>
    Math.min(Math.floor((CELLS * (xy[2 * v + axis] - bounds[axis])) / spans[axis]), CELLS - 1);
  const total = scatterWithin(values, () => 0);
  const slices = scatterWithin(values, (v) => step(v, long));
  const cells = scatterWithin(values, (v) => CELLS * step(v, long) + step(v, 1 - long));
  const explained = slices.squares - cells.squares;
  const ratio = explained / (cells.groups - slices.groups) / (cells.squares / (values.length - cells.groups));
  const isTelling = ratio > MIN_F_RATIO || (aspect >= SURE_ASPECT && values.length < 4 * CELLS * CELLS);
  if (!(explained > MIN_SHARE * total.squares && isTelling)) return [];
  const [wide, narrow] = long === 0 ? 'xy' : 'yx';
  const problem =
    `The ${counted(values.length, 'point')} span ${toDigits(aspect, 2).toLocaleString('en-US')} times as far in ${wide} as in ${narrow}, ` +
    `yet the values change along ${narrow}.`;
  const suggestion = { when: 'If the axes are in different units or scales', option: 'rescale', value: true };
  return [{ code: 'unequal-axes', count: values.length, ...withRemedy(problem, suggestion) }];
}

/** The sum of squares about the mean of each value's group, and how many groups have a value. */
function scatterWithin(values: Float64Array, groupOf: (v: number) => number) {
  const [counts, means] = [new Float64Array(CELLS * CELLS), new Float64Array(CELLS * CELLS)];
  let squares = 0;
  for (let v = 0; v < values.length; v++) {
    const group = groupOf(v);
    const step = values[v] - means[group];
    means[group] += step / ++counts[group];
    squares += step * (values[v] - means[group]);
  }
  return { squares, groups: counts.filter((count) => count > 0).length };
}
