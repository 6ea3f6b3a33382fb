import { clamp } from '../core/numbers.ts';
import { signedArea, turnAt } from './ring.ts';

/** Control points along u and along v. */
export type NetSize = readonly [n: number, m: number];
export type Degree = 1 | 2;

/** A tensor-product B-spline map of the unit square, on uniform clamped knots. */
export interface RegionNet {
  readonly size: NetSize;
  readonly degree: Degree;
  /** `control[2 * (j * n + i)]` is the x of control point (i, j), and its y follows. */
  readonly control: Float64Array;
}

export function knotVector(count: number, degree: Degree): number[] {
  const spans = count - degree;
  return Array.from({ length: count + degree + 1 }, (_, k) => clamp(k - degree, 0, spans) / spans);
}

/** The Greville abscissa of control point i: the mean of its B-spline's inner knots. */
export function greville(i: number, count: number, degree: Degree): number {
  const spans = count - degree;
  return clamp(i - (degree - 1) / 2, 0, spans) / spans;
}

/** Clamping halves the first and last legs of a quadratic's control polygon, so they count double in its derivative. */
export function legWeight(leg: number, count: number, degree: Degree): number {
  return leg === 0 || leg === count - 2 ? degree : 1;
}

/** The B-splines of one direction that are not zero at a parameter. */
export class Basis {
  /** The index of the first of them. */
  first = 0;
  /** Weights of the control points from `first` on. */
  readonly values = new Float64Array(3);
  /** Weights, in the derivative, of the legs between those points. */
  readonly slopes = new Float64Array(2);
  readonly #count: number;
  readonly #degree: Degree;

  constructor(count: number, degree: Degree) {
    this.#count = count;
    this.#degree = degree;
  }

  at(parameter: number): this {
    const { values, slopes } = this;
    const spans = this.#count - this.#degree;
    const span = Math.max(0, Math.min(Math.floor(parameter * spans), spans - 1));
    const t = parameter * spans - span;
    this.first = span;
    if (this.#degree === 1) {
      values[0] = 1 - t;
      values[1] = t;
      slopes[0] = spans;
    } else {
      const before = legWeight(span, this.#count, 2);
      const after = legWeight(span + 1, this.#count, 2);
      values[0] = (before * (1 - t) * (1 - t)) / 2;
      values[2] = (after * t * t) / 2;
      values[1] = 1 - values[0] - values[2];
      slopes[0] = spans * before * (1 - t);
      slopes[1] = spans * after * t;
    }
    return this;
  }
}

/** Where the derivatives are in a map's jet, after x and y. */
export const X_BY_U = 2;
export const Y_BY_U = 3;
export const X_BY_V = 4;
export const Y_BY_V = 5;

/** Evaluates a map. The result, `[x, y, dx/du, dy/du, dx/dv, dy/dv]`, is overwritten by the next call. */
export function createMapJet({ size: [n, m], degree, control }: RegionNet): (u: number, v: number) => Float64Array {
  const alongU = new Basis(n, degree);
  const alongV = new Basis(m, degree);
  const result = new Float64Array(6);
  return (u, v) => {
    const origin = 2 * (alongV.at(v).first * n + alongU.at(u).first);
    for (let axis = 0; axis < 2; axis++) {
      let offset = 0;
      let du = 0;
      let dv = 0;
      // Differences first, so that a far origin costs no digits.
      for (let j = 0; j <= degree; j++) {
        for (let i = 0; i <= degree; i++) {
          const k = origin + axis + 2 * (j * n + i);
          offset += alongU.values[i] * alongV.values[j] * (control[k] - control[origin + axis]);
          if (i < degree) du += alongU.slopes[i] * alongV.values[j] * (control[k + 2] - control[k]);
          if (j < degree) dv += alongU.values[i] * alongV.slopes[j] * (control[k + 2 * n] - control[k]);
        }
      }
      result[axis] = control[origin + axis] + offset;
      result[2 + axis] = du;
      result[4 + axis] = dv;
    }
    return result;
  };
}

/** The indices of the control points on the south, east, north and west sides, each running counter-clockwise. */
export function sidesOf([n, m]: NetSize): Int32Array[] {
  const run = (start: number, step: number, length: number) => Int32Array.from({ length }, (_, k) => start + k * step);
  return [run(0, 1, n), run(n - 1, n, m), run(n * m - 1, -1, n), run(n * (m - 1), -n, m)];
}

/** The angle by which the boundary turns left at the start of each side. The Jacobian there has the same sign. */
export function cornerTurns({ size, control }: RegionNet): number[] {
  const sides = sidesOf(size);
  return sides.map((points, side) => turnAt(control, sides[(side + 3) % 4].at(-2) as number, points[0], points[1]));
}

/** The parameters of the point a share t of the way along a side. */
export function onSide(side: number, t: number): [u: number, v: number] {
  return [[t, 1, 1 - t, 0][side], [0, t, 1, 1 - t][side]];
}

/** Points of a B-spline curve, `perSpan` to each knot span, without its last. */
export function sampleCurve(control: ArrayLike<number>, degree: Degree, perSpan: number): number[] {
  const basis = new Basis(control.length / 2, degree);
  const steps = perSpan * (control.length / 2 - degree);
  return Array.from({ length: 2 * steps }, (_, k) => {
    const start = 2 * basis.at((k >> 1) / steps).first + (k & 1);
    let offset = 0;
    for (let i = 1; i <= degree; i++) offset += basis.values[i] * (control[start + 2 * i] - control[start]);
    return control[start] + offset;
  });
}

/** Points of the boundary, counter-clockwise from (0, 0). */
export function sampleBoundary({ size, degree, control }: RegionNet, perSpan: number): Float64Array {
  const curves = sidesOf(size).map((points) =>
    [...points].flatMap((point) => [control[2 * point], control[2 * point + 1]]),
  );
  return Float64Array.from(curves.flatMap((curve) => sampleCurve(curve, degree, perSpan)));
}

/** Exact but for rounding: a parabolic segment is 4/3 of the triangle on its midpoint, as Archimedes showed. */
export function enclosedArea(net: RegionNet): number {
  return (4 * signedArea(sampleBoundary(net, 2)) - signedArea(sampleBoundary(net, 1))) / 3;
}

/** Sets the inner control points to the Coons patch of the outer ones. */
export function fillCoons({ size: [n, m], degree, control }: RegionNet): void {
  for (let axis = 0; axis < 2; axis++) {
    const at = (i: number, j: number) => control[2 * (j * n + i) + axis];
    for (let j = 1; j < m - 1; j++) {
      const v = greville(j, m, degree);
      const ruled = (i: number) => (1 - v) * at(i, 0) + v * at(i, m - 1);
      for (let i = 1; i < n - 1; i++) {
        const u = greville(i, n, degree);
        control[2 * (j * n + i) + axis] =
          ruled(i) + (1 - u) * (at(0, j) - ruled(0)) + u * (at(n - 1, j) - ruled(n - 1));
      }
    }
  }
}

/** The same map with every knot span cut into `parts[0]` along u and `parts[1]` along v. */
export function insertKnots(net: RegionNet, parts: NetSize): RegionNet {
  const { degree } = net;
  const [n, m] = net.size.map((count, axis) => (count - degree) * parts[axis] + degree);
  const evaluate = createMapJet(net);
  // A quadratic's control point is the middle Bézier point of its span, which three values give.
  const stencil = (i: number, count: number) => {
    const t = greville(i, count, degree);
    const half = 0.5 / (count - degree);
    if (degree === 1 || i === 0 || i === count - 1) return [{ t, weight: 1 }];
    return [-1, 0, 1].map((step) => ({ t: t + step * half, weight: step === 0 ? 2 : -0.5 }));
  };
  const control = new Float64Array(2 * n * m);
  for (let k = 0; k < n * m; k++) {
    for (const row of stencil(Math.floor(k / n), m)) {
      for (const column of stencil(k % n, n)) {
        const [x, y] = evaluate(column.t, row.t);
        control[2 * k] += row.weight * column.weight * x;
        control[2 * k + 1] += row.weight * column.weight * y;
      }
    }
  }
  return { size: [n, m], degree, control };
}
