// Values that stand for no value.
import { counted, type Notice } from '../core/notices.ts';
import { withRemedy } from '../core/remedy.ts';

const USUAL_NODATA = [
  -9999, -99999, -999999, -32768, -32767, -1e20, 1e20, -1e30, 1e30, -1e32, 1e32, -1e34, 1e34, -1e38, 1e38,
];
/** The blanks of netCDF and Surfer, and the largest single and double. Files round them to as few as two digits. */
const BLANKS = [9.96921e36, 1.70141e38, 3.4028235e38, Number.MAX_VALUE];
const ROUNDING = 1e-3;

const isBlank = (value: number) =>
  Math.abs(value) > 1e36 && BLANKS.some((blank) => Math.abs(Math.abs(value) / blank - 1) < ROUNDING);

function countOf(values: Float64Array, test: (value: number) => boolean): number {
  return values.reduce((count, value) => count + Number(test(value)), 0);
}

/** Turns `nodata` and the well-known blanks into NaN. Without `nodata`, it points out an extreme that may be one. */
export function markGaps(given: Float64Array, nodata: number | undefined, notices: Notice[]): Float64Array {
  const values = nodata === undefined ? given : given.map((value) => (value === nodata ? NaN : value));
  let [least, greatest] = [Infinity, -Infinity];
  let blank: number | undefined;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (isBlank(value)) blank = value;
    else {
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
  }
  const suspect = [least, greatest].find((value, k) => value < 0 === (k === 0) && USUAL_NODATA.includes(value));
  if (nodata === undefined && suspect !== undefined) {
    const count = countOf(values, (value) => value === suspect);
    const problem = `Took ${suspect} as a real value at ${counted(count, 'point')}.`;
    const suggestion = { when: 'If it marks a gap', option: 'nodata', value: suspect };
    notices.push({ code: 'suspected-nodata', count, ...withRemedy(problem, suggestion) });
  }
  if (blank === undefined) return values;
  const count = countOf(values, isBlank);
  const message = `Took ${blank.toPrecision(6)} as a gap at ${counted(count, 'point')}, since programs write it for a blank.`;
  notices.push({ code: 'blank-values', count, message });
  return values.map((value) => (isBlank(value) ? NaN : value));
}
