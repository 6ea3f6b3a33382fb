// A constrained Delaunay triangulation that takes new vertices one at a time.
import { enlarged } from '../../core/numbers.ts';
import { inCircle, orientation } from '../predicates.ts';
import { NONE, nextEdge, previousEdge, type Triangulation, triangleOf } from '../triangulation.ts';
import { skewFor } from './delaunay.ts';

/** The kinds of edge. Only a free one is ever flipped. */
export const FREE = 0;
export const CREASE = 1;
export const OUTLINE = 2;

/** A new vertex is first proposed, and exists once a triangle or an edge is split at it. */
export class EditableMesh {
  xy: Float64Array;
  triangles: Int32Array;
  twins: Int32Array;
  /** The kind of each half-edge. */
  kinds: Uint8Array;
  /** 1 for each triangle of the domain. */
  inside: Uint8Array;
  vertexCount: number;
  triangleCount: number;
  /** The half-edge on which the last walk found the proposed vertex, or `NONE`. */
  touched = NONE;
  /** The triangles round the latest vertex. */
  readonly star: number[] = [];
  readonly #skew: number;
  readonly #suspects: number[] = [];
  #turn = 1;

  constructor({ xy, triangles, twins, bounds }: Triangulation, kinds: Uint8Array, inside: Uint8Array) {
    this.xy = xy.slice();
    this.triangles = triangles.slice();
    this.twins = twins.slice();
    this.kinds = kinds.slice();
    this.inside = inside.slice();
    this.vertexCount = xy.length / 2;
    this.triangleCount = triangles.length / 3;
    this.#skew = skewFor(bounds, this.vertexCount);
  }

  /** Returns the number that the vertex will have. */
  propose(x: number, y: number): number {
    const v = this.vertexCount;
    if (2 * v === this.xy.length) this.xy = enlarged(this.xy);
    this.xy[2 * v] = x;
    this.xy[2 * v + 1] = y;
    return v;
  }

  /** Walks to the triangle that holds the proposed vertex, or returns `~h` for a half-edge h that blocks the way. */
  walk(start: number, crossesLines: boolean): number {
    const { xy, triangles, twins, kinds, vertexCount } = this;
    for (let t = start; ; ) {
      // A walk that always tried the edges in one order could circle for ever among constrained triangles.
      this.#turn = (Math.imul(this.#turn, 1_103_515_245) + 12_345) & 0x3fffffff;
      let exit = NONE;
      this.touched = NONE;
      for (let k = 0, h = 3 * t + ((this.#turn >> 16) % 3); k < 3; k++, h = nextEdge(h)) {
        const side = orientation(xy, triangles[h], triangles[nextEdge(h)], vertexCount);
        if (side === 0) this.touched = h;
        if (side >= 0) continue;
        exit = h;
        if (crossesLines || kinds[h] === FREE) break;
      }
      if (exit === NONE) return t;
      if (twins[exit] === NONE || !(crossesLines || kinds[exit] === FREE)) return ~exit;
      t = triangleOf(twins[exit]);
    }
  }

  /** Adds the proposed vertex where the last walk ended, in triangle t. */
  insert(t: number): void {
    if (this.touched === NONE) this.#splitTriangle(t);
    else this.splitEdge(this.touched);
    this.restoreDelaunay();
  }

  /** Whether the proposed vertex, which rounding has put a little off half-edge h, leaves every triangle upright. */
  canSplit(h: number): boolean {
    const { xy, triangles, vertexCount: v } = this;
    return [h, this.twins[h]].every((side) => {
      if (side === NONE) return true;
      const apex = triangles[previousEdge(side)];
      return orientation(xy, triangles[side], v, apex) > 0 && orientation(xy, v, triangles[nextEdge(side)], apex) > 0;
    });
  }

  /** Adds the proposed vertex on half-edge h, which then ends there. */
  splitEdge(h: number): void {
    const twin = this.twins[h];
    const kind = this.kinds[h];
    this.#suspects.length = 0;
    const ahead = this.#splitSide(h);
    this.#link(ahead, twin, kind);
    if (twin !== NONE) this.#link(h, this.#splitSide(twin), kind);
    this.vertexCount++;
  }

  /** Flips the edges that face the latest vertex until none has a vertex in its circle. */
  restoreDelaunay(): void {
    const { xy, triangles, twins, kinds, star } = this;
    const suspects = this.#suspects;
    star.length = 0;
    for (let h = suspects.pop(); h !== undefined; h = suspects.pop()) {
      const twin = twins[h];
      const next = nextEdge(h);
      const apex = triangles[previousEdge(h)];
      const far = kinds[h] === FREE && twin !== NONE ? triangles[previousEdge(twin)] : NONE;
      if (far === NONE || !inCircle(xy, triangles[h], triangles[next], apex, far, this.#skew)) {
        star.push(triangleOf(h));
        continue;
      }
      const beyond = nextEdge(twin);
      triangles[next] = far;
      triangles[beyond] = apex;
      this.#link(h, twins[beyond], kinds[beyond]);
      this.#link(twin, twins[next], kinds[next]);
      this.#link(next, beyond, FREE);
      suspects.push(h, previousEdge(twin));
    }
  }

  #splitTriangle(t: number): void {
    const h = 3 * t;
    const v = this.vertexCount++;
    const second = this.#addTriangle(this.triangles[h + 1], this.triangles[h + 2], v, t);
    const third = this.#addTriangle(this.triangles[h + 2], this.triangles[h], v, t);
    this.triangles[h + 2] = v;
    this.#link(second, this.twins[h + 1], this.kinds[h + 1]);
    this.#link(third, this.twins[h + 2], this.kinds[h + 2]);
    this.#link(h + 1, second + 2, FREE);
    this.#link(second + 1, third + 2, FREE);
    this.#link(third + 1, h + 2, FREE);
    this.#suspects.length = 0;
    this.#suspects.push(h, second, third);
  }

  /** Turns (a, b, c) into (a, v, c) and (v, b, c), and returns the half-edge from v to b. */
  #splitSide(h: number): number {
    const next = nextEdge(h);
    const v = this.vertexCount;
    const added = this.#addTriangle(v, this.triangles[next], this.triangles[previousEdge(h)], triangleOf(h));
    this.triangles[next] = v;
    this.#link(added + 1, this.twins[next], this.kinds[next]);
    this.#link(next, added + 2, FREE);
    this.#suspects.push(previousEdge(h), added + 1);
    return added;
  }

  #addTriangle(a: number, b: number, c: number, parent: number): number {
    if (this.triangleCount === this.inside.length) {
      this.triangles = enlarged(this.triangles);
      this.twins = enlarged(this.twins);
      this.kinds = enlarged(this.kinds);
      this.inside = enlarged(this.inside);
    }
    this.inside[this.triangleCount] = this.inside[parent];
    const h = 3 * this.triangleCount++;
    this.triangles[h] = a;
    this.triangles[h + 1] = b;
    this.triangles[h + 2] = c;
    return h;
  }

  #link(h: number, twin: number, kind: number): void {
    this.twins[h] = twin;
    this.kinds[h] = kind;
    if (twin === NONE) return;
    this.twins[twin] = h;
    this.kinds[twin] = kind;
  }
}
