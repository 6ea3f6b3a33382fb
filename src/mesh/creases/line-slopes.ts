// The slopes along a breakline that has heights, from those heights alone.
//
// Along a straight stretch they are a parabola's, limited so that each edge is monotone, as in Fritsch and Carlson,
// "Monotone piecewise cubic interpolation". At a bend each segment keeps the slope of its chord, so planes stay exact.
import { clamp } from '../../core/numbers.ts';
import { breaklineEdges } from '../adjacency.ts';
import { distanceBetween, nextEdge, type Triangulation } from '../triangulation.ts';

/** Two unit vectors whose sum is shorter than this are one straight line. */
export const STRAIGHT = 1e-6;
/** Chords whose slopes differ by less than this share are in line. */
const IN_LINE = 1e-7;
/**
 * The largest ratio of a slope to its chord's. Cubics stay monotone up to 3, but Powell-Sabin's two parabolas only up
 * to 2.
 */
const STEEPEST = 2;

/** Where a vertex's value came from: the user's data, a line between two data points, or a fit to the points around. */
export type HeightSource = 'data' | 'line' | 'fit';

/** Returns the slope at a toward its neighbour b on a breakline, or nothing if the line has no heights there. */
export function lineSlopes(mesh: Triangulation, values: Float64Array, sourceOf: (v: number) => HeightSource) {
  const { xy, triangles } = mesh;
  const linked = new Map<number, Set<number>>();
  for (const h of breaklineEdges(mesh)) {
    const [a, b] = [triangles[h], triangles[nextEdge(h)]];
    if (sourceOf(a) === 'fit' || sourceOf(b) === 'fit') continue;
    linked.set(a, (linked.get(a) ?? new Set<number>()).add(b));
    linked.set(b, (linked.get(b) ?? new Set<number>()).add(a));
  }
  const length = (a: number, b: number) => distanceBetween(xy, a, b);
  const chord = (a: number, b: number) => (values[b] - values[a]) / length(a, b);
  const heading = (a: number, b: number, axis: number) => (xy[2 * b + axis] - xy[2 * a + axis]) / length(a, b);
  /** The next vertex with a height, straight on from a through b. */
  const beyond = (a: number, b: number) =>
    [...(linked.get(b) ?? [])].find(
      (c) => Math.hypot(heading(b, c, 0) - heading(a, b, 0), heading(b, c, 1) - heading(a, b, 1)) < STRAIGHT,
    );
  /** Whether the edge's slope goes on past the next data point. */
  const goesOn = (start: number, next: number): boolean => {
    for (let a = start, b = next, c = beyond(a, b); c !== undefined; a = b, b = c, c = beyond(a, b)) {
      if (Math.abs(chord(b, c) - chord(a, b)) > IN_LINE * Math.abs(chord(a, b))) break;
      if (sourceOf(b) === 'data') return true;
    }
    return false;
  };
  const isInLine = (a: number, b: number) => goesOn(a, b) || goesOn(b, a);
  /** The slope at a of the parabola through a, b and c, which lies on either side. */
  const parabola = (a: number, b: number, c: number, side: 1 | -1) => {
    const [toB, toC] = [length(a, b), side * length(a, c)];
    return (chord(a, b) * toC - side * chord(a, c) * toB) / (toC - toB);
  };

  return (a: number, b: number): number | undefined => {
    if (!linked.has(a)) return undefined;
    const behind = beyond(b, a);
    // Where the heights run out, the line leaves with the slope that it came with.
    if (!linked.get(a)?.has(b)) return behind === undefined ? undefined : -slopeAt(a, behind);
    return slopeAt(a, b);
  };

  function slopeAt(a: number, b: number): number {
    const [behind, ahead] = [beyond(b, a), beyond(a, b)];
    if (isInLine(a, b)) return chord(a, b);
    if (behind === undefined)
      return ahead === undefined ? chord(a, b) : monotone(parabola(a, b, ahead, 1), chord(a, b));
    const arriving = chord(behind, a);
    return monotone(isInLine(behind, a) ? arriving : monotone(parabola(a, b, behind, -1), arriving), chord(a, b));
  }
}

function monotone(slope: number, chord: number): number {
  return clamp(slope, Math.min(STEEPEST * chord, 0), Math.max(STEEPEST * chord, 0));
}
