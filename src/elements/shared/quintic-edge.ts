// One edge of a quintic patch. With e for the edge's vector, the inward vector from its midpoint to the patch's apex is
// slant e + d, where d lies in the direction that crosses the edge. The rules choose the derivatives along d.
import { doubleArea, nextEdge, previousEdge, type Triangulation } from '../../mesh/triangulation.ts';
import type { Field } from '../element.ts';
import { ALONG_X, ALONG_Y, INWARD_X, INWARD_Y, SLANT } from './edges.ts';

/** Numbers for each edge: six B-coefficients on it, five in the next row, and four in the row after. */
export const QUINTIC_STRIDE = 15;
export const SECOND_ROW = 6;
const THIRD_ROW = 11;

/** How far a ripple in the second derivative across an edge lifts the surface, beside one in the first. */
const SECOND_ORDER_WEIGHT = 0.03;

function thirdDifference(c: Float64Array, at: number): number {
  return c[at + 3] - c[at] - 3 * (c[at + 2] - c[at + 1]);
}

export class QuinticEdge {
  /** B-coefficients, along the edge, of the first and second derivatives along the inward vector. */
  private readonly crossFirst = new Float64Array(5);
  private readonly crossSecond = new Float64Array(4);
  // Fractions from the start, so that V8 stores these as doubles and never allocates for them.
  private ex = 0.5;
  private ey = 0.5;
  private inX = 0.5;
  private inY = 0.5;
  private slant = 0.5;
  /** The apex's height as a share of the opposite corner's, and the slant that this corner has. */
  private apexHeight = 0.5;
  private cornerSlant = 0.5;
  /** The height of the triangle beyond the edge, over that of this one. */
  private ratio = 0.5;
  /** The fourth difference of the edge's derivative. */
  private fourthDifference = 0.5;

  /** From an edge as `writeEdges` describes it for the centroid. */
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

  /** All that the data at vertex v determine, at the edge's start (0) or end (1). */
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

  /** Makes the derivative along d cubic, which leaves only the slant's share of the ripple. */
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
   * C2 carries the edge's bending inward with the square of the slant, which is ruinous on thin triangles. This gives
   * the derivative along d the ripple that, with balanced `crossSecond`, leaves the least squares on both sides of half-edge
   * h.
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

  /** Adds what the normal derivative at the midpoint, `samples[at]`, has beyond the cubic's. */
  matchFirst({ gradients, hessians }: Field, a: number, b: number, samples: Float64Array, at: number): void {
    const { ex, ey } = this;
    const xx = hessians[3 * a] - hessians[3 * b];
    const xy = hessians[3 * a + 1] - hessians[3 * b + 1];
    const yy = hessians[3 * a + 2] - hessians[3 * b + 2];
    const dx = (gradients[2 * a] + gradients[2 * b]) / 2 + (xx * ex + xy * ey) / 8;
    const dy = (gradients[2 * a + 1] + gradients[2 * b + 1]) / 2 + (xy * ex + yy * ey) / 8;
    this.crossFirst[2] += (8 / 3) * this.height() * (samples[at] - (dy * ex - dx * ey));
  }

  /** Makes the second derivative along d linear, or else cancels what it can of the slant's effect on both sides. */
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
      // Second differences of the derivatives along e twice, and along e and d.
      const along = 20 * (thirdDifference(edgeData, at + j + 1) - thirdDifference(edgeData, at + j));
      const mixed = 4 * thirdDifference(crossFirst, j) - slant * along;
      const sag = (ofAlong * along + ofMixed * mixed) * (1 / 3);
      crossSecond[1 + j] -= 2 * sag;
      crossSecond[2 - j] -= sag;
    }
  }

  /** Adds what the second normal derivatives at the thirds, `samples[at]` and `samples[at + 2]`, have beyond a line. */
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

  /** How many times the edge's vector, turned left, the apex stands from it. */
  private height(): number {
    const { ex, ey } = this;
    return (ex * this.inY - ey * this.inX) / (ex * ex + ey * ey);
  }
}
