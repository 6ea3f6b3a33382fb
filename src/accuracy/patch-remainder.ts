// A spline less a quadratic, on one triangle, as B-coefficients. It serves every polynomial element.
import type { Triangulation } from '../mesh/triangulation.ts';
import { type Patches, patchLength } from '../patches/patches.ts';

/** s - q on one triangle at a time, in whatever form the GPU is to get it. */
export interface SplineRemainder {
  /** The remainder at the first corner, and how far its B-coefficients are from that. */
  first: number;
  spread: number;
  /** `quadratic` has the factors of 1, x, y, x², xy and y², in the coordinates of `corners`. */
  subtract(t: number, corners: Float64Array, quadratic: Float64Array): void;
}

/** It rounds, but has no branch, which could not be predicted here. */
export function greater(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}

/** A quadratic has no degree-1 form, so a linear spline is taken as a quadratic one. */
export function remainderPatchesOf(patches: Patches): Patches {
  if (patches.degree > 1) return patches;
  return {
    ...patches,
    degree: 2,
    write(t, out) {
      patches.write(t, out);
      const { 0: a, 1: b, 2: c } = out;
      out[1] = (a + b) / 2;
      out[2] = (a + c) / 2;
      out[3] = b;
      out[4] = (b + c) / 2;
      out[5] = c;
    },
  };
}

export class PatchRemainder implements SplineRemainder {
  /** The B-coefficients, and the points of the split. */
  readonly coefficients: Float64Array;
  readonly points: Float64Array;
  first = 0.5;
  spread = 0.5;
  private readonly mesh: Triangulation;
  private readonly patches: Patches;
  /** For each point of the split: its position, and q there without its constant. */
  private readonly atPoints: Float64Array;
  private readonly pieceCorners: Int32Array;

  constructor(mesh: Triangulation, patches: Patches) {
    const { split } = patches;
    this.mesh = mesh;
    this.patches = patches;
    this.coefficients = new Float64Array(patchLength(patches));
    this.points = split.points.slice();
    this.atPoints = new Float64Array(1.5 * split.points.length);
    this.pieceCorners = Int32Array.from(split.pieces.flat(), (point) => 3 * point);
  }

  subtract(t: number, corners: Float64Array, quadratic: Float64Array): void {
    const { coefficients, points, atPoints, pieceCorners, patches } = this;
    const { 0: q, 1: qx, 2: qy, 3: qxx, 4: qxy, 5: qyy } = quadratic;
    patches.write(t, coefficients);
    patches.placeSplit?.(this.mesh, t, points);
    for (let p = 0, at = 0; p < points.length; p += 2, at += 3) {
      const v = points[p];
      const w = points[p + 1];
      const dx = corners[0] + v * (corners[2] - corners[0]) + w * (corners[4] - corners[0]);
      const dy = corners[1] + v * (corners[3] - corners[1]) + w * (corners[5] - corners[1]);
      atPoints[at] = dx;
      atPoints[at + 1] = dy;
      atPoints[at + 2] = dx * (qx + dx * qxx + dy * qxy) + dy * (qy + dy * qyy);
    }
    // At degree n, q has the coefficients (i qa + j qb + k qc) / n - (i j ab + j k bc + k i ca) / (n (n - 1)), where ab is
    // its part of degree 2 at the vector from a to b.
    const { degree } = patches;
    const perStep = 1 / degree;
    const perPair = perStep / (degree - 1);
    const first = coefficients[0] - q - atPoints[pieceCorners[0] + 2];
    let spread = 0;
    for (let piece = 0, n = 0; piece < pieceCorners.length; piece += 3) {
      const a = pieceCorners[piece];
      const b = pieceCorners[piece + 1];
      const c = pieceCorners[piece + 2];
      const bx = atPoints[b] - atPoints[a];
      const by = atPoints[b + 1] - atPoints[a + 1];
      const cx = atPoints[c] - atPoints[a];
      const cy = atPoints[c + 1] - atPoints[a + 1];
      const ab = perPair * (bx * (bx * qxx + by * qxy) + by * by * qyy);
      const ca = perPair * (cx * (cx * qxx + cy * qxy) + cy * cy * qyy);
      const bc = perPair * ((cx - bx) * ((cx - bx) * qxx + (cy - by) * qxy) + (cy - by) * (cy - by) * qyy);
      const qa = atPoints[a + 2];
      const towardB = perStep * (atPoints[b + 2] - qa);
      const towardC = perStep * (atPoints[c + 2] - atPoints[b + 2]);
      if (degree === 3 && pieceCorners.length === 9) {
        // Clough-Tocher is written out, since loops this short cost more than their sums.
        const one = qa + towardB - 2 * ab;
        const two = one + towardB;
        const three = qa + 3 * towardB;
        const across = towardC + ab - ca - bc;
        const onSide = towardC - 2 * bc;
        coefficients[n] = coefficients[n] - q - qa;
        coefficients[n + 1] = coefficients[n + 1] - q - one;
        coefficients[n + 2] = coefficients[n + 2] - q - (one + towardC + 2 * (ab - ca));
        coefficients[n + 3] = coefficients[n + 3] - q - two;
        coefficients[n + 4] = coefficients[n + 4] - q - (two + across);
        coefficients[n + 5] = coefficients[n + 5] - q - (two + 2 * (across + bc));
        coefficients[n + 6] = coefficients[n + 6] - q - three;
        coefficients[n + 7] = coefficients[n + 7] - q - (three + onSide);
        coefficients[n + 8] = coefficients[n + 8] - q - (three + onSide + towardC);
        coefficients[n + 9] = coefficients[n + 9] - q - (three + 3 * towardC);
        // The coefficients on the outer edge and beside it decide those further in.
        const onEdge = greater(Math.abs(coefficients[n + 1] - first), Math.abs(coefficients[n + 3] - first));
        const others = greater(Math.abs(coefficients[n] - first), Math.abs(coefficients[n + 4] - first));
        spread = greater(spread, greater(onEdge, others));
        n += 10;
        continue;
      }
      for (let row = 0; row <= degree; row++) {
        const start = qa + row * (towardB - (degree - row) * ab);
        const slope = towardC - (degree - row) * (ca - ab) - row * bc;
        for (let k = 0; k <= row; k++, n++) {
          const remainder = coefficients[n] - q - (start + k * (slope + k * bc));
          coefficients[n] = remainder;
          const away = Math.abs(remainder - first);
          if (away > spread) spread = away;
        }
      }
    }
    this.first = first;
    this.spread = spread;
  }
}
