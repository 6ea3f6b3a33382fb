// How far the polynomials on the two sides of each edge disagree.
import { sidesOf } from '../mesh/build/subdivision.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../mesh/triangulation.ts';
import { Evaluator } from '../spline/evaluator.ts';
import { checkSpline, type Spline } from '../spline/spline.ts';
import { SAME_POINT, shareAlong } from './edge-points.ts';

export interface Jump {
  readonly max: number;
  /** Where it is; NaN if nothing jumps at all. */
  readonly at: readonly [x: number, y: number];
}

/** The size of a jump is the Euclidean norm of the difference, which for Hessians is the Frobenius norm. */
export interface Jumps {
  readonly value: Jump;
  readonly gradient: Jump;
  readonly hessian: Jump;
}

const WHOLE = [0, 1];
const BACKWARDS = [1, 0];

/** The largest jumps across all edges, those within a split triangle too, at 2 d + 1 points on each for degree d. */
export function jumps(spline: Spline): Jumps {
  const { patches } = checkSpline(spline);
  const mesh = spline.mesh.triangulation;
  const { outer, inner } = sidesOf(patches.split);
  const [near, far] = [0, 1].map(() => new SideProbe(mesh, spline));
  const largest = [0, 1, 2].map((): Jump => ({ max: 0, at: [NaN, NaN] }));
  const steps = 2 * patches.degree;
  /** Each side is taken between two shares of its length, and the far one runs backwards. */
  const compare = (side: number, other: number, [from, to] = WHOLE, [otherFrom, otherTo] = BACKWARDS) => {
    for (let step = 0; step <= steps; step++) {
      const a = near.jet(side, from + ((to - from) * step) / steps);
      const b = far.jet(other, otherFrom + ((otherTo - otherFrom) * step) / steps);
      for (let order = 0; order < 3; order++) {
        const max = distance(a, b, order);
        if (max > largest[order].max) largest[order] = { max, at: near.position() };
      }
    }
  };
  for (let t = 0; 3 * t < mesh.triangles.length; t++) {
    near.load(t);
    far.load(t);
    for (const [side, other] of inner) compare(side, other);
    for (let k = 0; k < 3; k++) {
      const twin = mesh.twins[3 * t + k];
      if (twin < 3 * t) continue;
      far.load(triangleOf(twin));
      // The two triangles may divide their edge at different points, so each side meets all that it overlaps.
      const others = outer[twin % 3].toReversed();
      const here = [0, ...outer[k].slice(1).map((side) => near.startOf(side, k)), 1];
      const there = [0, ...others.slice(0, -1).map((side) => 1 - far.startOf(side, twin % 3)), 1];
      for (const [n, side] of outer[k].entries()) {
        for (const [m, other] of others.entries()) {
          const shared = [Math.max(here[n], there[m]), Math.min(here[n + 1], there[m + 1])];
          const sharesOf = (start: number, end: number) => shared.map((at) => (at - start) / (end - start));
          if (shared[1] - shared[0] <= SAME_POINT) continue;
          compare(side, other, sharesOf(here[n], here[n + 1]), sharesOf(there[m + 1], there[m]));
        }
      }
    }
  }
  return { value: largest[0], gradient: largest[1], hessian: largest[2] };
}

function distance(a: Float64Array, b: Float64Array, order: number): number {
  if (order === 0) return Math.abs(a[0] - b[0]);
  if (order === 1) return Math.hypot(a[1] - b[1], a[2] - b[2]);
  return Math.hypot(a[3] - b[3], Math.SQRT2 * (a[4] - b[4]), a[5] - b[5]);
}

/** Evaluates a chosen piece on its own sides, where point location might take its neighbour. */
class SideProbe {
  private readonly mesh: Triangulation;
  private readonly evaluator: Evaluator;
  private readonly starts: readonly number[];
  private readonly barycentric = new Float64Array(2);
  private triangle = NONE;

  constructor(mesh: Triangulation, { patches }: Spline) {
    this.mesh = mesh;
    this.evaluator = new Evaluator(mesh, patches);
    this.starts = patches.split.pieces.flat();
  }

  load(t: number): void {
    this.evaluator.load(t);
    this.triangle = t;
  }

  /** How far along the triangle's edge k a side on it starts. */
  startOf(side: number, k: number): number {
    return shareAlong(this.evaluator.pieces.points, this.starts[side], k);
  }

  jet(side: number, share: number): Float64Array {
    const { barycentric, starts } = this;
    const { points, local } = this.evaluator.pieces;
    const next = nextEdge(side);
    for (let axis = 0; axis < 2; axis++) {
      barycentric[axis] = (1 - share) * points[2 * starts[side] + axis] + share * points[2 * starts[next] + axis];
      local[axis] = side % 3 === axis + 1 ? 1 - share : next % 3 === axis + 1 ? share : 0;
    }
    return this.evaluator.differentiateOn(triangleOf(side), barycentric[0], barycentric[1]);
  }

  /** Where the last jet was taken. */
  position(): [x: number, y: number] {
    const { xy, triangles } = this.mesh;
    const [v, w] = this.barycentric;
    const along = (axis: number) => {
      const [a, b, c] = [0, 1, 2].map((k) => xy[2 * triangles[3 * this.triangle + k] + axis]);
      return a + v * (b - a) + w * (c - a);
    };
    return [along(0), along(1)];
  }
}
