// From lines to segments between vertices that cross nowhere.
import { TrisplineError } from '../../core/errors.ts';
import { boundsOf } from '../../core/grid.ts';
import { indexCorners, searchBoxes } from '../search/box-tree.ts';
import type { Line } from '../shape.ts';
import { distanceBetween, doubleArea } from '../triangulation.ts';
import type { VertexPool } from './vertex-pool.ts';

export interface Segment {
  readonly a: number;
  readonly b: number;
  readonly line: Omit<Line, 'xy'>;
  /** Its index in the line as the user gave it. */
  readonly number: number;
}

/** A line's segments. Those of a ring run counter-clockwise. */
export function segmentsOf(line: Line, pool: VertexPool): Segment[] {
  const { xy, kind } = line;
  const vertices = Array.from({ length: xy.length / 2 }, (_, p) => pool.at(xy[2 * p], xy[2 * p + 1]));
  let area = 0;
  if (kind !== 'breaklines') {
    for (let p = 2; p < vertices.length; p++) area += doubleArea(xy, 0, p - 1, p);
    vertices.push(vertices[0]);
  }
  return vertices.slice(1).flatMap((end, number) => {
    const [a, b] = area < 0 ? [end, vertices[number]] : [vertices[number], end];
    return a === b ? [] : { a, b, line, number };
  });
}

export function crossingError(first: Segment, second: Segment, advice: string): TrisplineError {
  const [one, other] = [first, second].map(({ number, line }) => `${number} of ${line.name}`);
  return new TrisplineError('invalid-outline', `Segment ${one} crosses segment ${other}${advice}`);
}

/**
 * Divides segments where they cross. One that does not join two sites is also divided to the spacing of the sites,
 * or else the surface along it would depend on its ends alone.
 */
export function divideSegments(segments: readonly Segment[], pool: VertexPool): Segment[] {
  const crossings = findCrossings(segments, pool);
  const pieces: Segment[] = [];
  segments.forEach((segment, s) => {
    const isFree = Math.max(segment.a, segment.b) >= pool.siteCount;
    const ahead = [segment.b, ...crossings[s].sort(([p], [q]) => q - p).map(([, vertex]) => vertex)];
    for (let a = segment.a, b = ahead.pop(); b !== undefined; b = ahead.pop()) {
      if (isFree && pool.isCoarse(a, b)) ahead.push(b, pool.between(a, b, 0.5));
      else if (a !== b) {
        pieces.push({ ...segment, a, b });
        a = b;
      }
    }
  });
  return pieces;
}

/** For each segment, how far along it another one crosses, and the vertex there. */
function findCrossings(segments: readonly Segment[], pool: VertexPool): [share: number, vertex: number][][] {
  const xy = Float64Array.from(pool.xy);
  const boxOf = ({ a, b }: Segment) => boundsOf([xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]]);
  const index = indexCorners(xy, segments.length, (s, k) => (k ? segments[s].b : segments[s].a));

  /** How far along a segment it crosses the other's line; 0 if it stays on one side, or only touches it. */
  const shareOf = (segment: Segment, { a, b }: Segment) => {
    const [start, end] = [doubleArea(xy, a, b, segment.a), doubleArea(xy, a, b, segment.b)];
    const isClear = Math.min(Math.abs(start), Math.abs(end)) > pool.tolerance * distanceBetween(xy, a, b);
    return isClear && start < 0 !== end < 0 ? start / (start - end) : 0;
  };
  const crossings = segments.map((): [number, number][] => []);
  segments.forEach((first, s) => {
    for (const t of searchBoxes(index, ...boxOf(first), (t) => t > s)) {
      const second = segments[t];
      const [share, otherShare] = [shareOf(first, second), shareOf(second, first)];
      if (!share || !otherShare) continue;
      const vertex = pool.between(first.a, first.b, share);
      if (first.line === second.line && first.line.kind !== 'breaklines') {
        const place = pool.given.slice(2 * vertex, 2 * vertex + 2).join(', ');
        throw crossingError(first, second, ` at (${place}). A ring must not cross itself.`);
      }
      crossings[s].push([share, vertex]);
      crossings[t].push([otherShare, vertex]);
    }
  });
  return crossings;
}
