// Straight pieces of contour, and their joining into lines.

import { checkLimit } from '../../core/limits.ts';
import { enlarged } from '../../core/numbers.ts';
import { edgesByVertex } from '../../mesh/adjacency.ts';
import { NONE } from '../../mesh/triangulation.ts';

/** One line, with higher ground on its left. */
export interface ContourLine {
  readonly level: number;
  /** If so, the last point repeats the first. An open line ends on the boundary. */
  readonly closed: boolean;
  readonly xy: Float64Array;
}

/** A line as it was traced, which may be a single point where a level touches the boundary. */
export interface TracedLine extends ContourLine {
  /** The boundary half-edges on which an open line starts and ends. */
  readonly startEdge: number;
  readonly endEdge: number;
}

const MAX_SEGMENTS = 2 ** 24;
const FEWER_SEGMENTS = {
  when: 'For this many levels',
  option: 'tolerance',
  direction: 'higher',
  otherwise: { when: 'For fewer levels', option: 'interval', direction: 'higher' },
} as const;
/**
 * A loop of at most this many segments, all faint, is dropped. It is an artefact of cells that meet on a saddle or a
 * ridge at the level.
 */
const CRUMB_SEGMENTS = 8;
const [START, END] = [0, 2];

export class Segments {
  private count = 0;
  private readonly twins: Int32Array;
  private seamCount: number;
  /** The start's x and y, then the end's. */
  private xy = new Float64Array(4 * 1024);
  private levels = new Float64Array(1024);
  private startSeams = new Int32Array(1024);
  private endSeams = new Int32Array(1024);
  private faint = new Uint8Array(1024);

  /** The first seams are the mesh's edges, each numbered as its first half-edge. */
  constructor(twins: Int32Array) {
    this.twins = twins;
    this.seamCount = twins.length;
  }

  /** Sets aside some numbers for seams, and returns the first. */
  newSeams(count: number): number {
    this.seamCount += count;
    return this.seamCount - count;
  }

  add(level: number, ends: Float64Array, startSeam: number, endSeam: number, isFaint: boolean): void {
    if (this.count === this.levels.length) this.grow();
    const s = this.count++;
    for (let k = 0; k < 4; k++) this.xy[4 * s + k] = ends[k];
    this.levels[s] = level;
    this.startSeams[s] = startSeam;
    this.endSeams[s] = endSeam;
    this.faint[s] = isFaint ? 1 : 0;
  }

  /** The lines, by rising level. A point within `nearness` of the one before is left out. */
  join(nearness: number): TracedLine[] {
    const next = this.link();
    const isDone = new Uint8Array(this.count);
    const points = new Float64Array(4 * this.count + 2);
    const lines: TracedLine[] = [];
    for (const closed of [false, true]) {
      for (let first = 0; first < this.count; first++) {
        if (isDone[first] || (!closed && !this.isOpen(this.startSeams[first]))) continue;
        let length = 0;
        let weight = 0;
        let endEdge = NONE;
        for (let s = first; s !== NONE && !isDone[s]; s = next[s]) {
          isDone[s] = 1;
          endEdge = this.endSeams[s];
          weight += this.faint[s] ? 1 : Infinity;
          length = this.append(points, this.append(points, length, 4 * s + START, nearness), 4 * s + END, nearness);
        }
        if (closed && weight <= CRUMB_SEGMENTS) continue;
        if (closed) {
          length = this.append(points, length, 4 * first + START, nearness);
          points.copyWithin(length - 2, 0, 2);
        }
        // Shorter ones enclose nothing: the level only touches the surface there.
        if (closed && length < 8) continue;
        const startEdge = this.startSeams[first];
        lines.push({ level: this.levels[first], closed, xy: points.slice(0, length), startEdge, endEdge });
      }
    }
    return lines.sort((a, b) => a.level - b.level);
  }

  private isOpen(seam: number): boolean {
    return seam < this.twins.length && this.twins[seam] === NONE;
  }

  private append(points: Float64Array, length: number, at: number, nearness: number): number {
    const x = this.xy[at];
    const y = this.xy[at + 1];
    if (length > 0 && Math.abs(x - points[length - 2]) + Math.abs(y - points[length - 1]) <= nearness) return length;
    points[length] = x;
    points[length + 1] = y;
    return length + 2;
  }

  /**
   * The segment after each. The two sides of a seam agree on whether its ends are above a level, so as many segments
   * start on it as end there, and they pair off in order. Where one side saw two crossings that the other was too flat
   * to look for, this joins those two along the seam.
   */
  private link(): Int32Array {
    const starting = this.alongSeams(this.startSeams, START);
    const ending = this.alongSeams(this.endSeams, END);
    const next = new Int32Array(this.count).fill(NONE);
    for (let i = 0; i < ending.length; i++) next[ending[i]] = starting[i];
    return next;
  }

  /** The segments, sorted by seam, level and position along the seam. Those on the boundary are left out. */
  private alongSeams(seams: Int32Array, end: number): Int32Array {
    const { xy, levels } = this;
    const { starts, members } = edgesByVertex(seams.subarray(0, this.count), this.seamCount);
    const compare = (a: number, b: number) => {
      const dx = xy[4 * a + end] - xy[4 * b + end];
      const dy = xy[4 * a + end + 1] - xy[4 * b + end + 1];
      // Compares by x or by y. The arbitrary factor keeps the switch away from any likely slope, where rounding would
      // decide it.
      return levels[a] - levels[b] || (Math.abs(dx) > 0.7314159 * Math.abs(dy) ? dx : dy);
    };
    let length = 0;
    for (let seam = 0; seam < this.seamCount; seam++) {
      if (starts[seam] === starts[seam + 1] || this.isOpen(seam)) continue;
      let i = starts[seam] + 1;
      while (i < starts[seam + 1] && compare(members[i - 1], members[i]) <= 0) i++;
      if (i < starts[seam + 1]) members.subarray(starts[seam], starts[seam + 1]).sort(compare);
      for (i = starts[seam]; i < starts[seam + 1]; i++) members[length++] = members[i];
    }
    return members.subarray(0, length);
  }

  private grow(): void {
    checkLimit(this.count + 1, MAX_SEGMENTS, 'contour segment', FEWER_SEGMENTS);
    this.xy = enlarged(this.xy);
    this.levels = enlarged(this.levels);
    this.startSeams = enlarged(this.startSeams);
    this.endSeams = enlarged(this.endSeams);
    this.faint = enlarged(this.faint);
  }
}
