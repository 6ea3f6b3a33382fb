// Where a breakline runs from one data point to another, the vertices added between them take the line's own heights.
import { distanceBetween, doubleArea, type Triangulation } from '../triangulation.ts';

/** A point `share` of the way along a breakline, from one site to the next. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly share: number;
  /** Whether the line bends on the way, at a point whose height is missing. */
  readonly isBent: boolean;
}

/**
 * The spans that each vertex without data lies on: one for each line with heights that passes through it.
 * `isGap` tells a vertex that was one of the user's points, but has no value.
 */
export function spansOf(
  { xy, tolerance }: Triangulation,
  breaklines: readonly (readonly number[])[],
  hasData: (vertex: number) => boolean,
  isGap: (vertex: number) => boolean,
): Map<number, Span[]> {
  const isStraight = (run: readonly number[]) => {
    const [a, b] = [run[0], run[run.length - 1]];
    const chord = distanceBetween(xy, a, b);
    const isOnChord = (v: number) => Math.abs(doubleArea(xy, a, b, v)) <= 4 * tolerance * chord;
    return run.every(isOnChord) && arcLengths(xy, run)[run.length - 1] <= chord * (1 + 1e-6);
  };
  const spans = new Map<number, Span[]>();
  for (const run of breaklines.flatMap((line) => runsBetween(fromFirst(line, hasData), hasData))) {
    if (run.length === 2 || !runsBetween(run, (v) => hasData(v) || isGap(v)).every(isStraight)) continue;
    const [from, to, isBent] = [run[0], run[run.length - 1], !isStraight(run)];
    const lengths = arcLengths(xy, run);
    const isRepeat = (span: Span) => (span.from === from && span.to === to) || (span.from === to && span.to === from);
    for (let i = 1; i + 1 < run.length; i++) {
      const known = spans.get(run[i]) ?? [];
      const share = lengths[i] / lengths[run.length - 1];
      if (!known.some(isRepeat)) spans.set(run[i], [...known, { from, to, share, isBent }]);
    }
  }
  return spans;
}

/** A closed line, turned to start at its first stop. */
function fromFirst(line: readonly number[], isStop: (vertex: number) => boolean): readonly number[] {
  const first = line.findIndex(isStop);
  return first > 0 && line[0] === line[line.length - 1] ? [...line.slice(first), ...line.slice(1, first + 1)] : line;
}

/** The parts of a line from each stop to the next. */
function runsBetween(line: readonly number[], isStop: (vertex: number) => boolean): number[][] {
  const stops = [...line.keys()].filter((i) => isStop(line[i]));
  return stops.slice(1).map((end, k) => line.slice(stops[k], end + 1));
}

function arcLengths(xy: Float64Array, run: readonly number[]): number[] {
  const lengths = [0];
  for (let i = 1; i < run.length; i++) lengths.push(lengths[i - 1] + distanceBetween(xy, run[i - 1], run[i]));
  return lengths;
}
