// One reduced Clough-Tocher triangle as a finite element. Its nine unknowns are [value, dx, dy] at each corner.
import type { Triangulation } from '../../mesh/triangulation.ts';
import { FUNCTIONS, referenceElement, writeFunctions } from './reference-element.ts';

/** The slant of each edge of the reference triangle, as in `writeEdges`. */
const REFERENCE_SLANTS = [-1 / 6, 0, 1 / 6];

export class FiniteElement {
  /** [x, y] of the edge from each corner to the next. */
  readonly edges = new Float64Array(6);
  /** [x, y] of the gradient of each barycentric coordinate. */
  readonly frame = new Float64Array(6);
  area = 0.5;
  readonly #mesh: Triangulation;
  readonly #scale: number;
  readonly #reference = referenceElement();
  /** How much of each edge's bubble makes the normal derivative linear, for each unit of the edge's cubic term. */
  readonly #bubbles = new Float64Array(3);
  readonly #functions = new Float64Array(FUNCTIONS);
  readonly #full = new Float64Array(FUNCTIONS * FUNCTIONS);
  readonly #half = new Float64Array(9 * FUNCTIONS);
  readonly #basis = new Float64Array(18);

  /** Lengths are multiplied by `scale`. */
  constructor(mesh: Triangulation, scale: number) {
    this.#mesh = mesh;
    this.#scale = scale;
  }

  load(t: number): void {
    const { xy, triangles } = this.#mesh;
    const { edges, frame } = this;
    for (let k = 0; k < 3; k++) {
      const start = 2 * triangles[3 * t + k];
      const end = 2 * triangles[3 * t + ((k + 1) % 3)];
      edges[2 * k] = (xy[end] - xy[start]) * this.#scale;
      edges[2 * k + 1] = (xy[end + 1] - xy[start + 1]) * this.#scale;
    }
    // Rounding may hide the area of a sliver.
    const doubled = Math.max(edges[0] * edges[3] - edges[1] * edges[2], 1e-15 * this.square(0));
    this.area = doubled / 2;
    for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
      frame[2 * k] = -edges[2 * next + 1] / doubled;
      frame[2 * k + 1] = edges[2 * next] / doubled;
      this.#bubbles[k] = 1.5 * ((this.square(last) - this.square(next)) / (6 * this.square(k)) - REFERENCE_SLANTS[k]);
    }
  }

  /** The squared length of edge k. */
  square(k: number): number {
    return this.edges[2 * k] * this.edges[2 * k] + this.edges[2 * k + 1] * this.edges[2 * k + 1];
  }

  /** Writes the weight of each unknown in the value at (v, w). */
  writeBasis(v: number, w: number, out: Float64Array): void {
    const corner = v === 1 ? 1 : w === 1 ? 2 : v === 0 && w === 0 ? 0 : -1;
    // An exact point has a huge weight, which would magnify any rounding.
    if (corner >= 0) for (let i = 0; i < 9; i++) out[i] = +(i === 3 * corner);
    else {
      writeFunctions(this.#reference.values, v, w, this.#functions);
      this.#pullBack(this.#functions, 0, out, 0, 1);
    }
  }

  /** Writes those weights for the derivative by x, and then for that by y. */
  writeGradientBasis(v: number, w: number, out: Float64Array): void {
    [this.#reference.byV, this.#reference.byW].forEach((cubics, k) => {
      writeFunctions(cubics, v, w, this.#functions);
      this.#pullBack(this.#functions, 0, this.#basis, 9 * k, 1);
    });
    this.#toCartesian(1, out);
  }

  /** The same for the integral of the gradient over the triangle. */
  writeGradientIntegral(out: Float64Array): void {
    for (let k = 0; k < 2; k++) this.#pullBack(this.#reference.slopes[k], 0, this.#basis, 9 * k, 1);
    this.#toCartesian(2 * this.area, out);
  }

  /** Writes the 9 × 9 matrices of ∫ f_x² + f_y² and of ∫ f_xx² + 2 f_xy² + f_yy². */
  writeEnergies(stretching: Float64Array, bending: Float64Array): void {
    const { frame } = this;
    const full = this.#full;
    const a = frame[2] * frame[2] + frame[3] * frame[3];
    const b = frame[2] * frame[4] + frame[3] * frame[5];
    const c = frame[4] * frame[4] + frame[5] * frame[5];
    const size = 2 * this.area;
    const { stretching: s, bending: r } = this.#reference;
    for (let i = 0, at = 0; i < FUNCTIONS; i++) {
      for (let j = i; j < FUNCTIONS; j++, at += 3) {
        full[FUNCTIONS * i + j] = full[FUNCTIONS * j + i] = size * (a * s[at] + 2 * b * s[at + 1] + c * s[at + 2]);
      }
    }
    this.#reduce(stretching);
    for (let i = 0, at = 0; i < FUNCTIONS; i++) {
      for (let j = i; j < FUNCTIONS; j++, at += 6) {
        const pure = a * a * r[at] + c * c * r[at + 1] + 2 * b * b * r[at + 2];
        const mixed = 4 * a * b * r[at + 3] + 4 * b * c * r[at + 4] + 2 * (a * c + b * b) * r[at + 5];
        full[FUNCTIONS * i + j] = full[FUNCTIONS * j + i] = size * (pure + mixed);
      }
    }
    this.#reduce(bending);
  }

  #toCartesian(weight: number, out: Float64Array): void {
    const [frame, basis] = [this.frame, this.#basis];
    for (let i = 0; i < 9; i++) {
      out[i] = weight * (basis[i] * frame[2] + basis[9 + i] * frame[4]);
      out[9 + i] = weight * (basis[i] * frame[3] + basis[9 + i] * frame[5]);
    }
  }

  #reduce(out: Float64Array): void {
    for (let i = 0; i < FUNCTIONS; i++) this.#pullBack(this.#full, FUNCTIONS * i, this.#half, i, FUNCTIONS);
    for (let i = 0; i < 9; i++) this.#pullBack(this.#half, FUNCTIONS * i, out, 9 * i, 1);
  }

  /** From weights on the twelve reference functions to weights on the nine unknowns, which are written `step` apart. */
  #pullBack(weights: Float64Array, from: number, out: Float64Array, to: number, step: number): void {
    const { edges } = this;
    const bubbles = this.#bubbles;
    for (let k = 0, last = 2, at = to; k < 3; last = k++, at += 3 * step) {
      const leaving = bubbles[k] * weights[from + 9 + k];
      const arriving = bubbles[last] * weights[from + 9 + last];
      const byV = weights[from + 3 * k + 1];
      const byW = weights[from + 3 * k + 2];
      out[at] = weights[from + 3 * k] + arriving - leaving;
      out[at + step] = byV * edges[0] - byW * edges[4] - 0.5 * (leaving * edges[2 * k] + arriving * edges[2 * last]);
      out[at + 2 * step] =
        byV * edges[1] - byW * edges[5] - 0.5 * (leaving * edges[2 * k + 1] + arriving * edges[2 * last + 1]);
    }
  }
}
