// Inserts segments into a Delaunay mesh: the triangles that each one crosses are removed, and the two cavities are
// triangulated. After Anglada, "An improved incremental algorithm for constructing restricted Delaunay triangulations".
import { skewFor } from '../build/delaunay.ts';
import { inCircle, orientation } from '../predicates.ts';
import { doubleArea, NONE, nextEdge, previousEdge, type Triangulation, triangleOf } from '../triangulation.ts';
import { crossingError, type Segment } from './segments.ts';

/** Changes a mesh in place. No segment may end on its hull, nor cross another. */
export class Constrainer {
  /** The segments so far, divided at every vertex that lies on them. Each is an edge. */
  readonly edges: Segment[] = [];
  readonly #mesh: Triangulation;
  readonly #skew: number;
  /** A half-edge that leaves each vertex. */
  readonly #leaving: Int32Array;
  readonly #fixed = new Map<number, Segment>();

  constructor(mesh: Triangulation) {
    this.#mesh = mesh;
    this.#skew = skewFor(mesh.bounds, mesh.xy.length / 2);
    this.#leaving = new Int32Array(mesh.xy.length / 2);
    for (let h = 0; h < mesh.triangles.length; h++) this.#leaving[mesh.triangles[h]] = h;
  }

  insert(segment: Segment): void {
    const goals = [segment.b];
    for (let a = segment.a, b = goals.pop(); b !== undefined; b = goals.pop()) {
      const reached = this.#join(a, b, segment);
      if (reached !== b) goals.push(b, reached);
      else {
        this.#fixed.set(this.#key(a, b), segment).set(this.#key(b, a), segment);
        this.edges.push({ ...segment, a, b });
        a = b;
      }
    }
  }

  /** The half-edge that runs along one of `edges`. */
  halfEdgeOf({ a, b }: Segment): number {
    const { triangles, twins } = this.#mesh;
    let h = this.#leaving[a];
    while (triangles[nextEdge(h)] !== b) h = twins[previousEdge(h)];
    return h;
  }

  #key(a: number, b: number): number {
    return a * this.#leaving.length + b;
  }

  /** Makes a to b an edge and returns b; or changes nothing, and returns a vertex that lies between them. */
  #join(a: number, b: number, segment: Segment): number {
    const { xy, triangles, twins, tolerance } = this.#mesh;
    const [dx, dy] = [xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]];
    const flatArea = tolerance * Math.hypot(dx, dy);
    const along = (from: number, to: number) =>
      (xy[2 * to] - xy[2 * from]) * dx + (xy[2 * to + 1] - xy[2 * from + 1]) * dy;
    const isBetween = (v: number) =>
      Math.abs(doubleArea(xy, a, b, v)) <= flatArea && along(a, v) > flatArea && along(v, b) > flatArea;

    let exit = NONE;
    let h = this.#leaving[a];
    do {
      const v = triangles[nextEdge(h)];
      if (isBetween(v)) return v;
      const opensToB = orientation(xy, a, v, b) >= 0 && orientation(xy, a, triangles[previousEdge(h)], b) < 0;
      if (opensToB) exit = nextEdge(h);
      h = twins[previousEdge(h)];
    } while (h !== this.#leaving[a]);
    if (triangles[exit] === b) return b;

    const cavity = [triangleOf(exit)];
    const [left, right] = [
      [a, triangles[nextEdge(exit)]],
      [a, triangles[exit]],
    ];
    for (let apex = a; apex !== b; ) {
      const blocker = this.#fixed.get(this.#key(triangles[exit], triangles[nextEdge(exit)]));
      if (blocker) throw crossingError(blocker, segment, ' too narrowly to tell where. Move or remove one of them.');
      const entry = twins[exit];
      apex = triangles[previousEdge(entry)];
      if (isBetween(apex)) return apex;
      const side = orientation(xy, a, b, apex);
      if (side === 0 && apex !== b) return apex;
      cavity.push(triangleOf(entry));
      if (side >= 0) left.push(apex);
      if (side <= 0) right.push(apex);
      exit = side > 0 ? nextEdge(entry) : previousEdge(entry);
    }
    this.#replace(cavity, [...this.#fill(left), ...this.#fill(right.reverse())]);
    return b;
  }

  /** The corners of the Delaunay triangles between a chain of vertices and the edge from its first to its last. */
  #fill(chain: number[]): number[] {
    const { xy } = this.#mesh;
    const corners: number[] = [];
    const spans = [[0, chain.length - 1]];
    for (const [first, last] of spans) {
      if (last - first < 2) continue;
      let apex = first + 1;
      for (let i = apex + 1; i < last; i++) {
        if (inCircle(xy, chain[first], chain[last], chain[apex], chain[i], this.#skew)) apex = i;
      }
      corners.push(chain[first], chain[last], chain[apex]);
      spans.push([first, apex], [apex, last]);
    }
    return corners;
  }

  #replace(cavity: number[], corners: number[]): void {
    const { triangles, twins } = this.#mesh;
    const slots = cavity.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]);
    // The twin of each half-edge, by its ends: an old one round the cavity, and a new one within it.
    const beyond = new Map(slots.map((h) => [this.#key(triangles[h], triangles[nextEdge(h)]), twins[h]]));
    slots.forEach((h, i) => {
      triangles[h] = corners[i];
      this.#leaving[corners[i]] = h;
      beyond.set(this.#key(corners[nextEdge(i)], corners[i]), h);
    });
    slots.forEach((h, i) => {
      twins[h] = beyond.get(this.#key(corners[i], corners[nextEdge(i)])) ?? NONE;
      if (twins[h] !== NONE) twins[twins[h]] = h;
    });
  }
}
