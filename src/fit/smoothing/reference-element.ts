// The twelve Clough-Tocher basis functions on the triangle (0, 0), (1, 0), (0, 1), and the integrals of their products.
// Functions 3 i to 3 i + 2 carry the value and the derivatives by v and w at corner i. Function 9 + k vanishes on all
// edges, and gives the cross-boundary derivative of edge k a bulge of 1.
import { cloughTocher } from '../../elements/clough-tocher.ts';
import type { EdgeRule } from '../../elements/element.ts';
import { assemble, NONE } from '../../mesh/triangulation.ts';

export const FUNCTIONS = 12;
/** A cubic is the coefficients of 1, v, w, v², v w, w², v³, v² w, v w², w³. */
const TERMS = 10;
const termOf = (i: number, j: number) => ((i + j) * (i + j + 1)) / 2 + j;

/** For each piece and each function in it, a cubic. */
type Cubics = Float64Array;

export interface ReferenceElement {
  readonly values: Cubics;
  readonly byV: Cubics;
  readonly byW: Cubics;
  /** For each pair i <= j, the integrals that go with f_v², f_v f_w and f_w². */
  readonly stretching: Float64Array;
  /** The same for f_vv², f_ww², f_vv f_ww, f_vv f_vw, f_ww f_vw and f_vw². */
  readonly bending: Float64Array;
  /** The integrals of each function's derivative by v, and by w. */
  readonly slopes: readonly Float64Array[];
}

let reference: ReferenceElement | undefined;

export function referenceElement(): ReferenceElement {
  reference ??= tabulate();
  return reference;
}

/** Writes the twelve functions at (v, w). */
export function writeFunctions(cubics: Cubics, v: number, w: number, out: Float64Array): void {
  const u = 1 - v - w;
  const piece = w <= u && w <= v ? 0 : u <= v ? 1 : 2;
  for (let n = 0, at = piece * FUNCTIONS * TERMS; n < FUNCTIONS; n++, at += TERMS) {
    out[n] =
      cubics[at] +
      v * (cubics[at + 1] + v * (cubics[at + 3] + v * cubics[at + 6] + w * cubics[at + 7]) + w * cubics[at + 4]) +
      w * (cubics[at + 2] + w * (cubics[at + 5] + v * cubics[at + 8] + w * cubics[at + 9]));
  }
}

function tabulate(): ReferenceElement {
  const values = new Float64Array(3 * FUNCTIONS * TERMS);
  for (let n = 0; n < FUNCTIONS; n++) {
    const coefficients = coefficientsOf(n);
    for (let k = 0; k < 3; k++) values.set(cubicOf(coefficients.subarray(TERMS * k), k), TERMS * (FUNCTIONS * k + n));
  }
  const [byV, byW] = [0, 1].map((axis) => derivativeOf(values, axis));
  const nodes = quadrature();
  const atNodes = (cubics: Cubics) =>
    nodes.map(({ v, w }) => {
      const functions = new Float64Array(FUNCTIONS);
      writeFunctions(cubics, v, w, functions);
      return functions;
    });
  const [v, w, vv, vw, ww] = [byV, byW, derivativeOf(byV, 0), derivativeOf(byV, 1), derivativeOf(byW, 1)].map(atNodes);
  const integral = (at: (q: number) => number) => nodes.reduce((sum, { weight }, q) => sum + weight * at(q), 0);
  const products = (firsts: Float64Array[][], seconds: Float64Array[][]) => {
    const table: number[] = [];
    for (let i = 0; i < FUNCTIONS; i++) {
      for (let j = i; j < FUNCTIONS; j++) {
        table.push(
          ...firsts.map((f, n) => integral((q) => f[q][i] * seconds[n][q][j] + f[q][j] * seconds[n][q][i]) / 2),
        );
      }
    }
    return Float64Array.from(table);
  };
  return {
    values,
    byV,
    byW,
    stretching: products([v, v, w], [v, w, w]),
    bending: products([vv, ww, vv, vv, ww, vw], [vv, ww, ww, vw, vw, vw]),
    slopes: [v, w].map((f) => new Float64Array(FUNCTIONS).map((_, n) => integral((q) => f[q][n]))),
  };
}

/** From the element itself, so that the finished spline is the surface that was solved for. */
function coefficientsOf(n: number): Float64Array {
  const mesh = assemble(Float64Array.of(0, 0, 1, 0, 0, 1), Int32Array.of(0, 1, 2), Int32Array.of(NONE, NONE, NONE));
  const unit = (...numbers: number[]) => Float64Array.from(numbers, (number) => +(number === n));
  // A bulge is the normal derivative times the centroid's height in lengths of the edge, which is 1 / (3 length²).
  const edgeRule: EdgeRule = n < 9 ? 'normal' : unit(9, 10, 11).map((flag, k) => flag * (k === 1 ? 6 : 3));
  const field = { mesh, values: unit(0, 3, 6), gradients: unit(1, 2, 4, 5, 7, 8), hessians: unit(), edgeRule };
  const coefficients = new Float64Array(3 * TERMS);
  cloughTocher.patches(field).write(0, coefficients);
  return coefficients;
}

/** Expands the B-coefficients of piece k by de Casteljau's algorithm on polynomials. */
function cubicOf(coefficients: Float64Array, k: number): number[] {
  const corners = [
    [1, -1, -1],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const [own, next, last] = [0, 1, 2].map((step) => corners[(k + step) % 3]);
  const coordinates = [own.map((c, i) => c - last[i]), next.map((c, i) => c - last[i]), last.map((c) => 3 * c)];
  const expand = (second: number, third: number, degree: number): number[] => {
    const cubic = new Array<number>(TERMS).fill(0);
    if (degree === 0) return cubic.with(0, coefficients[termOf(second, third)]);
    coordinates.forEach((linear, m) => {
      const lower = expand(second + +(m === 1), third + +(m === 2), degree - 1);
      for (let i = 0; i < degree; i++) {
        for (let j = 0; i + j < degree; j++) {
          cubic[termOf(i, j)] += linear[0] * lower[termOf(i, j)];
          cubic[termOf(i + 1, j)] += linear[1] * lower[termOf(i, j)];
          cubic[termOf(i, j + 1)] += linear[2] * lower[termOf(i, j)];
        }
      }
    });
    return cubic;
  };
  return expand(0, 0, 3);
}

function derivativeOf(cubics: Cubics, axis: number): Cubics {
  const derivatives = new Float64Array(cubics.length);
  for (let at = 0; at < cubics.length; at += TERMS) {
    for (let i = 0; i < 3; i++) {
      for (let j = 0; i + j < 3; j++) {
        derivatives[at + termOf(i, j)] = ((axis ? j : i) + 1) * cubics[at + termOf(i + 1 - axis, j + axis)];
      }
    }
  }
  return derivatives;
}

/** Three Gauss points each way on each piece, which is exact for quartics. */
function quadrature(): { v: number; w: number; weight: number }[] {
  const gauss = [-1, 0, 1].map((side) => [(1 + side * Math.sqrt(0.6)) / 2, side ? 5 / 18 : 8 / 18]);
  return [0, 1, 2].flatMap((k) =>
    gauss.flatMap(([out, outWeight]) =>
      gauss.map(([along, alongWeight]) => {
        const at = (corner: number) =>
          (1 - out) / 3 + out * (corner === k ? 1 - along : corner === (k + 1) % 3 ? along : 0);
        return { v: at(1), w: at(2), weight: (outWeight * alongWeight * out) / 3 };
      }),
    ),
  );
}
