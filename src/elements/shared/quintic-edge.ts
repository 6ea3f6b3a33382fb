// The first rows of B-coefficients along one edge of a quintic patch s.
//
// With e for the edge's vector, the inward vector from its midpoint to the patch's apex is n = slant e + d, where d
// lies in the direction that crosses the edge. On the edge, D_n s is a quartic and D_n² s a cubic. The vertex data fix
// all but the middle coefficient of the first and the middle two of the second, and the edge rule chooses those. Δ^k is
// the k-th forward difference of B-coefficients along the edge; it is zero just when the degree is below k.
import { doubleArea, nextEdge, previousEdge, type Triangulation } from '../../mesh/triangulation.ts';
import type { Field } from '../element.ts';
import { ALONG_X, ALONG_Y, INWARD_X, INWARD_Y, SLANT } from './edges.ts';

/** Numbers for each edge: six B-coefficients on it, five in the next row, and four in the row after. */
export const QUINTIC_STRIDE = 15;
export const SECOND_ROW = 6;
const THIRD_ROW = 11;

/**
 * β in `balanceFirst`: how much a wave in the second cross-boundary derivative moves the surface, relative to one in
 * the first.
 */
const SECOND_ORDER_WEIGHT = 0.03;

function thirdDifference(c: Float64Array, at: number): number {
  return c[at + 3] - c[at] - 3 * (c[at + 2] - c[at + 1]);
}

export class QuinticEdge {
  /** The B-coefficients of D_n s and of D_n² s along the edge. */
  private readonly crossFirst = new Float64Array(5);
  private readonly crossSecond = new Float64Array(4);
  // Fractions from the start, so that V8 stores these as doubles and never allocates for them.
  private ex = 0.5;
  private ey = 0.5;
  private inX = 0.5;
  private inY = 0.5;
  private slant = 0.5;
  /**
   * The apex's height over the edge as a share of the opposite corner's, and the slant of the vector to that corner.
   */
  private apexHeight = 0.5;
  private cornerSlant = 0.5;
  /** The height of the triangle beyond the edge, over that of this one. */
  private ratio = 0.5;
  /** Δ⁴ D_e s. */
  private fourthDifference = 0.5;

  /** Takes the edge's geometry from a record that `writeEdges` wrote for the centroid. */
  setEdge(edges: Float64Array, at: number, apex: readonly number[]): void {
    const shift = (apex[1] - apex[0]) / 2;
    this.apexHeight = apex[2];
    this.ex = edges[at + ALONG_X];
    this.ey = edges[at + ALONG_Y];
    this.inX = 3 * this.apexHeight * edges[at + INWARD_X] + shift * this.ex;
    this.inY = 3 * this.apexHeight * edges[at + INWARD_Y] + shift * this.ey;
    this.cornerSlant = 3 * edges[at + SLANT];
    this.slant = this.apexHeight * this.cornerSlant + shift;
  }

  /** Writes the coefficients that the data at vertex v determine, at the edge's start (0) or end (1). */
  readEnd({ values, gradients, hessians }: Field, v: number, end: 0 | 1, edgeData: Float64Array, at: number): void {
    const { inX, inY, crossFirst } = this;
    const step = 1 - 2 * end;
    const ex = step * this.ex;
    const ey = step * this.ey;
    const xx = hessians[3 * v];
    const xy = hessians[3 * v + 1];
    const yy = hessians[3 * v + 2];
    const turnX = xx * ex + xy * ey;
    const turnY = xy * ex + yy * ey;
    const rise = 0.2 * (gradients[2 * v] * ex + gradients[2 * v + 1] * ey);
    const slope = gradients[2 * v] * inX + gradients[2 * v + 1] * inY;
    const corner = at + 5 * end;
    edgeData[corner] = values[v];
    edgeData[corner + step] = values[v] + rise;
    edgeData[corner + 2 * step] = values[v] + (2 * rise + 0.05 * (turnX * ex + turnY * ey));
    crossFirst[4 * end] = slope;
    crossFirst[4 * end + step] = slope + 0.25 * (turnX * inX + turnY * inY);
    this.crossSecond[3 * end] = inX * (xx * inX + 2 * xy * inY) + yy * inY * inY;
  }

  /** Reduces D_d s to a cubic, by setting Δ⁴ D_n s = slant Δ⁴ D_e s. */
  reduceFirst(edgeData: Float64Array, at: number): void {
    const { crossFirst } = this;
    this.fourthDifference =
      5 *
      (edgeData[at + 5] -
        edgeData[at] -
        5 * (edgeData[at + 4] - edgeData[at + 1]) +
        10 * (edgeData[at + 3] - edgeData[at + 2]));
    crossFirst[2] =
      (this.slant * this.fourthDifference + 4 * (crossFirst[1] + crossFirst[3]) - crossFirst[0] - crossFirst[4]) *
      (1 / 6);
  }

  /**
   * For C2 elements. D_n² s contains slant² D_e² s, which is huge on thin triangles, so the free coefficient of D_d s
   * is chosen to suit both triangles at half-edge h.
   *
   * With σ = `cornerSlant` and r = `ratio`, it sets Δ⁴ D_d s = k σ `apexHeight` Δ⁴ D_e s, where k minimises
   *   (1 + k)² + (1 - r k)² + β² (4 σ (r² - 1) + 8 σ r (1 + r) k)² / (1 + r⁴).
   * The first two terms are the squares of Δ⁴ of the derivatives toward the two opposite corners. The last is what
   * `reduceSecond` cannot cancel in the second derivatives.
   */
  balanceFirst({ xy, triangles, twins }: Triangulation, h: number): void {
    const a = triangles[h];
    const b = triangles[nextEdge(h)];
    const ratio =
      doubleArea(xy, b, a, triangles[previousEdge(twins[h])]) / doubleArea(xy, a, b, triangles[previousEdge(h)]);
    const square = ratio * ratio;
    const slant = this.cornerSlant;
    const leverage = 8 * slant * ratio * (1 + ratio);
    const pull = (SECOND_ORDER_WEIGHT * SECOND_ORDER_WEIGHT * leverage) / (1 + square * square);
    const share = (ratio - 1 + 4 * slant * pull * (1 - square)) / (1 + square + pull * leverage);
    this.crossFirst[2] += this.apexHeight * share * slant * this.fourthDifference * (1 / 6);
    this.ratio = ratio;
  }

  /** Corrects D_n s so that the normal derivative at the midpoint equals `samples[at]`. */
  matchFirst({ gradients, hessians }: Field, a: number, b: number, samples: Float64Array, at: number): void {
    const { ex, ey } = this;
    const xx = hessians[3 * a] - hessians[3 * b];
    const xy = hessians[3 * a + 1] - hessians[3 * b + 1];
    const yy = hessians[3 * a + 2] - hessians[3 * b + 2];
    const dx = (gradients[2 * a] + gradients[2 * b]) / 2 + (xx * ex + xy * ey) / 8;
    const dy = (gradients[2 * a + 1] + gradients[2 * b + 1]) / 2 + (xy * ex + yy * ey) / 8;
    this.crossFirst[2] += (8 / 3) * this.height() * (samples[at] - (dy * ex - dx * ey));
  }

  /**
   * Reduces D_d² s to a linear polynomial. If `isBalanced`, it instead chooses Δ² D_d² s to minimise the sum of the
   * squares of Δ² of the second derivatives toward the two opposite corners.
   */
  reduceSecond(edgeData: Float64Array, at: number, isBalanced: boolean): void {
    const { crossSecond, crossFirst, slant, ratio } = this;
    const square = ratio * ratio;
    const lean = isBalanced ? this.apexHeight * this.cornerSlant : 0;
    const scale = isBalanced ? lean / (1 + square * square) : 0;
    const ofAlong = slant * slant - scale * lean * (1 + square);
    const ofMixed = 2 * (slant - scale * (1 - square * ratio));
    crossSecond[1] = (2 * crossSecond[0] + crossSecond[3]) * (1 / 3);
    crossSecond[2] = (crossSecond[0] + 2 * crossSecond[3]) * (1 / 3);
    for (let j = 0; j < 2; j++) {
      // Δ² D_e² s and Δ² D_e D_d s.
      const along = 20 * (thirdDifference(edgeData, at + j + 1) - thirdDifference(edgeData, at + j));
      const mixed = 4 * thirdDifference(crossFirst, j) - slant * along;
      const sag = (ofAlong * along + ofMixed * mixed) * (1 / 3);
      crossSecond[1 + j] -= 2 * sag;
      crossSecond[2 - j] -= sag;
    }
  }

  /** Corrects D_n² s so that the second normal derivatives at 1/3 and 2/3 equal `samples[at]` and `samples[at + 2]`. */
  matchSecond({ hessians }: Field, a: number, b: number, samples: Float64Array, at: number): void {
    const { ex, ey, crossSecond } = this;
    const start = ey * (hessians[3 * a] * ey - 2 * hessians[3 * a + 1] * ex) + hessians[3 * a + 2] * ex * ex;
    const end = ey * (hessians[3 * b] * ey - 2 * hessians[3 * b + 1] * ex) + hessians[3 * b + 2] * ex * ex;
    const early = samples[at] - (2 * start + end) / 3;
    const late = samples[at + 2] - (start + 2 * end) / 3;
    const scale = 1.5 * this.height() ** 2;
    crossSecond[1] += scale * (2 * early - late);
    crossSecond[2] += scale * (2 * late - early);
  }

  writeSecondRow(edgeData: Float64Array, at: number): void {
    for (let j = 0; j < 5; j++)
      edgeData[at + SECOND_ROW + j] = 0.5 * (edgeData[at + j] + edgeData[at + j + 1]) + 0.2 * this.crossFirst[j];
  }

  writeThirdRow(edgeData: Float64Array, at: number): void {
    const { crossFirst, crossSecond } = this;
    for (let j = 0, row = at + SECOND_ROW; j < 4; j++) {
      edgeData[at + THIRD_ROW + j] =
        0.5 * (edgeData[row + j] + edgeData[row + j + 1]) +
        0.1 * (crossFirst[j] + crossFirst[j + 1]) +
        0.05 * crossSecond[j];
    }
  }

  /** The apex's distance from the edge, divided by the edge's length. */
  private height(): number {
    const { ex, ey } = this;
    return (ex * this.inY - ey * this.inX) / (ex * ex + ey * ey);
  }
}
