// A binary space partition of some of a mesh's triangles by their own edges, an autopartition. It finds a point's
// triangle in a number of steps that grows as the logarithm of their count, however thin they are.
import { enlarged } from '../../core/numbers.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../../mesh/triangulation.ts';
import { inRuns, STEP_ITEMS, type Steps } from '../device/steps.ts';

/**
 * Where each field of a node starts, in words. It is `PartitionNode` in locate.wgsl. `ends`, `triangle` and `corner` are
 * those of the half-edge whose line cuts the node's region. `left` and `right` each hold a triangle; `NONE`; or
 * `NONE - n` for node n. The root is node 0.
 */
export const NODE = { ends: 0, left: 4, right: 5, triangle: 6, corner: 7 } as const;
export const NODE_WORDS = 8;
/** 128 MiB. */
const MAX_NODES = 2 ** 22;
/** A fragment is the part of a half-edge that lies in a node's region. These are its fields, in a Float64Array. */
const X0 = 0;
const Y0 = 1;
const X1 = 2;
const Y1 = 3;
const EDGE = 4;
const FRAGMENT = 5;
/** A point this many lattice steps from a line is on it. That is well above f64's rounding of a cut edge's end. */
const ON_LINE = 1e-5;
/** A step ends after this many numbers of one node's fragments, or this many nodes. */
const RUN = STEP_ITEMS * FRAGMENT;
const NODES_PER_STEP = 2048;
const CANDIDATES = 4;
const SAMPLES = 16;
/** The golden ratio less 1. The fractional parts of its multiples are evenly spread, and stand in for random draws. */
const GOLDEN = 0.6180339887498949;

/** Partitions the triangles that `isWanted` marks, with their vertices at `points`. `undefined` if it is too large. */
export function buildPartition(
  mesh: Triangulation,
  points: Int32Array,
  isWanted: Uint8Array,
): Steps<Int32Array | undefined> {
  return new Builder(mesh, points, isWanted).build();
}

class Builder {
  private words!: Int32Array;
  private length = 0;
  private readonly mesh: Triangulation;
  private readonly points: Int32Array;
  private readonly isWanted: Uint8Array;
  /** A stack, with a run of fragments for each node from the root to the present one. */
  private fragments!: Float64Array;
  /** The current cutting line: a point, and a direction of unit length. */
  private readonly line = new Float64Array(4);
  private draws = 0;

  constructor(mesh: Triangulation, points: Int32Array, isWanted: Uint8Array) {
    this.mesh = mesh;
    this.points = points;
    this.isWanted = isWanted;
  }

  *build(): Steps<Int32Array | undefined> {
    const { points, isWanted } = this;
    const { triangles, twins } = this.mesh;
    const eachEdge = (visit: (h: number, a: number, b: number) => void) =>
      inRuns(triangles.length, (first, end) => {
        for (let h = first; h < end; h++) {
          if (!isWanted[triangleOf(h)] || (twins[h] < h && this.across(h) !== NONE)) continue;
          const [a, b] = [2 * triangles[h], 2 * triangles[nextEdge(h)]];
          if (points[a] !== points[b] || points[a + 1] !== points[b + 1]) visit(h, a, b);
        }
      });
    let count = 0;
    yield* eachEdge(() => count++);
    if (count === 0 || count > MAX_NODES / 2) return undefined;
    // Room that is never written costs nothing, and enlarging a long array would be a long step.
    this.fragments = new Float64Array(4 * count * FRAGMENT);
    this.words = new Int32Array(2 * count * NODE_WORDS);
    let top = 0;
    yield* eachEdge((h, a, b) => {
      top = this.push(top, points[a], points[a + 1], points[b], points[b + 1], h);
    });
    yield* this.addNode(0, top);
    return this.length <= MAX_NODES ? this.words.slice(0, NODE_WORDS * this.length) : undefined;
  }

  /** Adds the node for the run of fragments on top of the stack, and all below that node. */
  private *addNode(start: number, end: number): Steps {
    const node = NODE_WORDS * this.length++;
    if (this.length > MAX_NODES) return;
    if (this.length % NODES_PER_STEP === 0) yield;
    if (node === this.words.length) this.words = enlarged(this.words);
    const { points, words } = this;
    const { triangles } = this.mesh;
    const h = this.chooseEdge(start, end);
    for (let k = 0; k < 4; k++) words[node + NODE.ends + k] = points[2 * triangles[k < 2 ? h : nextEdge(h)] + (k & 1)];
    words[node + NODE.triangle] = triangleOf(h);
    words[node + NODE.corner] = h % 3;
    for (let side = 0; side < 2; side++) {
      this.takeLine(h, side === 0 ? 1 : -1);
      let [top, at] = [end, start];
      for (; at + RUN < end; at += RUN) {
        top = this.pushLeftParts(at, at + RUN, top);
        yield;
      }
      top = this.pushLeftParts(at, end, top);
      this.words[node + (side === 0 ? NODE.left : NODE.right)] =
        top > end ? NONE - this.length : this.triangleOnLeft(start, end);
      if (top > end) yield* this.addNode(end, top);
    }
  }

  private across(h: number): number {
    const twin = this.mesh.twins[h];
    return twin !== NONE && this.isWanted[triangleOf(twin)] ? triangleOf(twin) : NONE;
  }

  /**
   * Tries a few edges against a sample of the fragments, and picks the one with the least max(left, right) + 2 (left +
   * right). That favours an even division, and a line that cuts few fragments.
   */
  private chooseEdge(start: number, end: number): number {
    const count = (end - start) / FRAGMENT;
    const draw = () => start + FRAGMENT * Math.floor(count * ((++this.draws * GOLDEN) % 1));
    let [best, least] = [NONE, Infinity];
    for (let tries = 0; tries < Math.min(CANDIDATES, count); tries++) {
      const h = this.fragments[draw() + EDGE];
      this.takeLine(h, 1);
      let [left, right] = [0, 0];
      for (let n = 0; n < Math.min(SAMPLES, count); n++) {
        const at = count <= SAMPLES ? start + FRAGMENT * n : draw();
        const from = this.distance(at + X0);
        const to = this.distance(at + X1);
        if (from > 0 || to > 0) left++;
        if (from < 0 || to < 0) right++;
      }
      const cost = Math.max(left, right) + 2 * (left + right);
      if (cost < least) [best, least] = [h, cost];
    }
    return best;
  }

  private takeLine(h: number, sense: number): void {
    const { points, line } = this;
    const a = 2 * this.mesh.triangles[h];
    const b = 2 * this.mesh.triangles[nextEdge(h)];
    const dx = points[b] - points[a];
    const dy = points[b + 1] - points[a + 1];
    const scale = sense / Math.sqrt(dx * dx + dy * dy);
    line[0] = points[a];
    line[1] = points[a + 1];
    line[2] = dx * scale;
    line[3] = dy * scale;
  }

  /** How far to the left of the line a fragment's end is. */
  private distance(at: number): number {
    const { fragments, line } = this;
    const distance = line[2] * (fragments[at + 1] - line[1]) - line[3] * (fragments[at] - line[0]);
    return Math.abs(distance) > ON_LINE ? distance : 0;
  }

  /** Returns the new top of the stack. */
  private pushLeftParts(start: number, end: number, top: number): number {
    for (let at = start; at < end; at += FRAGMENT) {
      const from = this.distance(at + X0);
      const to = this.distance(at + X1);
      if (from <= 0 && to <= 0) continue;
      const { fragments: f } = this;
      const first = from < 0 ? from / (from - to) : 0;
      const last = to < 0 ? from / (from - to) : 1;
      const dx = f[at + X1] - f[at + X0];
      const dy = f[at + Y1] - f[at + Y0];
      top = this.push(
        top,
        f[at + X0] + first * dx,
        f[at + Y0] + first * dy,
        f[at + X0] + last * dx,
        f[at + Y0] + last * dy,
        f[at + EDGE],
      );
    }
    return top;
  }

  /**
   * The triangle on a side that has no fragments. Every edge along the line is tried, since triangles that merely touch
   * share no edge.
   */
  private triangleOnLeft(start: number, end: number): number {
    const { fragments: f, line } = this;
    for (let at = start; at < end; at += FRAGMENT) {
      if (this.distance(at + X0) !== 0 || this.distance(at + X1) !== 0) continue;
      const isForward = line[2] * (f[at + X1] - f[at + X0]) + line[3] * (f[at + Y1] - f[at + Y0]) > 0;
      const triangle = isForward ? triangleOf(f[at + EDGE]) : this.across(f[at + EDGE]);
      if (triangle !== NONE) return triangle;
    }
    return NONE;
  }

  private push(top: number, x0: number, y0: number, x1: number, y1: number, h: number): number {
    if (top === this.fragments.length) this.fragments = enlarged(this.fragments);
    const { fragments } = this;
    fragments[top + X0] = x0;
    fragments[top + Y0] = y0;
    fragments[top + X1] = x1;
    fragments[top + Y1] = y1;
    fragments[top + EDGE] = h;
    return top + FRAGMENT;
  }
}
