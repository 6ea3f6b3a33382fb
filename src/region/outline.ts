import { countPoints } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { boundsOf } from '../core/grid.ts';
import { checkLimit } from '../core/limits.ts';
import { counted } from '../core/notices.ts';
import { orientation } from '../mesh/predicates.ts';
import { searchBoxes } from '../mesh/search/box-tree.ts';
import type { NetSize } from './net.ts';
import { edgeBox, indexEdges, runningLengths, signedArea } from './ring.ts';

const MAX_OUTLINE_POINTS = 1_000_000;
const MAX_LISTED_VERTICES = 100;
/** Beyond these extents, products of areas leave the range of a double. */
const [MIN_EXTENT, MAX_EXTENT] = [1e-100, 1e100];

/** A simple ring, counter-clockwise from its leftmost point, moved and scaled to about unit size. */
export class Outline {
  readonly ring: Float64Array;
  readonly area: number;
  readonly perimeter: number;
  /** The caller's coordinates are `origin + scale * ring`. The scale is a power of two, so it rounds nothing. */
  readonly origin: readonly [x: number, y: number];
  readonly scale: number;
  /** Each point's position: its arc-length parameter, with fine detail left out. The last is the whole perimeter. */
  readonly #positions: Float64Array;
  /** For each of the caller's points, its number in the ring. */
  readonly #numbers: Int32Array;

  /** `isSampled` is for a ring that the caller never saw, whose points have no numbers worth quoting. */
  constructor(xy: ArrayLike<number>, [n, m]: NetSize, isSampled = false) {
    const { distinct, numbers } = dropRepeats(xy);
    const [xmin, ymin, xmax, ymax] = boundsOf(distinct);
    const extent = Math.max(xmax - xmin, ymax - ymin);
    if (!(extent >= MIN_EXTENT && extent <= MAX_EXTENT)) {
      throw new TrisplineError(
        'limit-exceeded',
        `The outline is ${extent} across. Scale it to between 1e-100 and 1e100.`,
      );
    }
    checkSimple(distinct, numbers, isSampled);
    const count = distinct.length / 2;
    const start = leftmost(distinct);
    const direction = signedArea(distinct) > 0 ? 1 : -1;
    const renumbered = (k: number) => (direction * (k - start) + count) % count;
    this.origin = [distinct[2 * start], distinct[2 * start + 1]];
    this.scale = 2 ** Math.round(Math.log2(extent));
    this.ring = new Float64Array(2 * count);
    distinct.forEach((value, k) => {
      this.ring[2 * renumbered(k >> 1) + (k & 1)] = (value - this.origin[k & 1]) / this.scale;
    });
    this.#numbers = numbers.map(renumbered);
    // Detail that the net cannot follow must not draw control points away from the rest.
    const leg = runningLengths(this.ring)[count] / Math.max(2 * (n + m), 48);
    this.#positions = runningLengths(this.ring, 0.4 * leg);
    this.perimeter = this.#positions[count];
    this.area = signedArea(this.ring);
  }

  /** The distance along the ring to one of the caller's points. */
  positionOf(point: number): number {
    return this.#positions[this.#numbers[point]];
  }

  /** The points at some distances along the ring, which may go round more than once or be negative. */
  pointsAt(positions: ArrayLike<number>): Float64Array {
    const { ring } = this;
    const points = new Float64Array(2 * positions.length);
    for (let k = 0; k < positions.length; k++) {
      const position = this.#wrapped(positions[k]);
      const edge = this.#edgeAt(position);
      const t = (position - this.#positions[edge]) / (this.#positions[edge + 1] - this.#positions[edge] || 1);
      const next = (2 * edge + 2) % ring.length;
      points[2 * k] = ring[2 * edge] + t * (ring[next] - ring[2 * edge]);
      points[2 * k + 1] = ring[2 * edge + 1] + t * (ring[next + 1] - ring[2 * edge + 1]);
    }
    return points;
  }

  /** The positions of the ring's own points between two positions; of a fair sample, if there are very many. */
  verticesBetween(from: number, to: number): number[] {
    const count = this.ring.length / 2;
    const [first, last] = [from, to].map(
      (at) => Math.floor(at / this.perimeter) * count + this.#edgeAt(this.#wrapped(at)),
    );
    const stride = Math.max(1, Math.ceil((last - first) / MAX_LISTED_VERTICES));
    const found: number[] = [];
    for (let k = first + 1; k <= last; k += stride) {
      found.push(Math.floor(k / count) * this.perimeter + this.#positions[(k + count) % count]);
    }
    return found.filter((position) => position > from && position < to);
  }

  /** Points of the outline's frame in the caller's coordinates. */
  restore(points: Float64Array): Float64Array {
    return points.map((value, k) => this.origin[k & 1] + this.scale * value);
  }

  /** The caller's points in the outline's frame. */
  normalize(points: Float64Array): Float64Array {
    return points.map((value, k) => (value - this.origin[k & 1]) / this.scale);
  }

  #wrapped(position: number): number {
    return position - Math.floor(position / this.perimeter) * this.perimeter;
  }

  #edgeAt(position: number): number {
    let low = 0;
    for (let high = this.#positions.length - 1; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.#positions[middle] <= position) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** Drops each point that repeats the one before it, and a last point that closes the ring. */
function dropRepeats(xy: ArrayLike<number>): { distinct: Float64Array; numbers: Int32Array } {
  const count = countPoints('The outline', xy);
  checkLimit(count, MAX_OUTLINE_POINTS, 'outline point', 'Simplify the outline.');
  const kept: number[] = [];
  const numbers = new Int32Array(count);
  for (let k = 0; k < count; k++) {
    const [x, y] = [xy[2 * k], xy[2 * k + 1]];
    if (!Number.isFinite(x) || !Number.isFinite(y)) {
      throw new TrisplineError('not-finite', `Point ${k} of the outline is (${x}, ${y}). Correct it or leave it out.`);
    }
    if (x !== kept.at(-2) || y !== kept.at(-1)) kept.push(x, y);
    numbers[k] = kept.length / 2 - 1;
  }
  // A ring that was computed, such as a circle from 0 to 2 pi, closes only to within rounding.
  const [xmin, ymin, xmax, ymax] = boundsOf(kept);
  const gap = Math.hypot(kept[0] - kept[kept.length - 2], kept[1] - kept[kept.length - 1]);
  if (kept.length > 2 && gap <= 1e-12 * Math.min(xmax - xmin, ymax - ymin)) kept.length -= 2;
  if (kept.length < 6) {
    const has = counted(kept.length / 2, 'distinct point');
    throw new TrisplineError('too-few-points', `An outline needs at least 3 distinct points, and this one has ${has}.`);
  }
  return { distinct: Float64Array.from(kept), numbers: numbers.map((number) => number % (kept.length / 2)) };
}

/** Refuses a ring that is flat, or that crosses or touches itself. Exact. */
function checkSimple(ring: Float64Array, numbers: Int32Array, isSampled: boolean): void {
  const count = ring.length / 2;
  const side = (edge: number, point: number) => Math.sign(orientation(ring, edge, (edge + 1) % count, point % count));
  if (numbers.every((point) => side(0, point) === 0)) {
    throw new TrisplineError('collinear-points', 'The points of the outline lie on one line, so it encloses nothing.');
  }
  const index = indexEdges(ring);
  const straddles = (edge: number, other: number) => side(edge, other) * side(edge, other + 1) <= 0;
  // An edge that doubles back on its neighbour also touches an edge that is not its neighbour.
  const meet = (a: number, b: number) => b > a + 1 && b - a < count - 1 && straddles(a, b) && straddles(b, a);
  for (let edge = 0; edge < count; edge++) {
    const [other] = searchBoxes(index, ...edgeBox(ring, edge), (candidate) => meet(edge, candidate));
    if (other === undefined) continue;
    if (isSampled) {
      const near = `(${ring[2 * edge]}, ${ring[2 * edge + 1]})`;
      throw new TrisplineError('invalid-outline', `The curves cross or touch near ${near}. Move them apart there.`);
    }
    const named = (k: number) => `point ${numbers.indexOf(k)} (${ring[2 * k]}, ${ring[2 * k + 1]})`;
    throw new TrisplineError(
      'invalid-outline',
      `The outline crosses or touches itself: the edge from ${named(edge)} meets the edge from ${named(other)}. ` +
        'List the points in order around one region.',
    );
  }
}

function leftmost(ring: Float64Array): number {
  let best = 0;
  for (let k = 2; k < ring.length; k += 2) {
    if (ring[k] < ring[best] || (ring[k] === ring[best] && ring[k + 1] < ring[best + 1])) best = k;
  }
  return best / 2;
}
