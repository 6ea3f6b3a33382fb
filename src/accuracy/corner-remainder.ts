// A Clough-Tocher spline less a quadratic, on one triangle, as data at its corners. The element is linear in its data and
// reproduces quadratics, so the remainder is the element's patch for what remains of the data. That is small enough
// for shaders/error-patches.wgsl to make the patch in f32, and the host never makes one.
import type { Field } from '../elements/element.ts';
import { NONE, previousEdge } from '../mesh/triangulation.ts';
import type { Spline } from '../spline/spline.ts';
import type { SplineRemainder } from './patch-remainder.ts';

/**
 * Where each part of the data starts. Each edge has the remainder at its start, its slope along the edge at both
 * ends, and the xy of the vertex across it. Positions are from the first corner, in a unit near the triangle's size.
 */
export const CORNER_DATA = { heights: 0, starts: 3, ends: 6, beyond: 9, corners: 15, length: 19 } as const;
const { heights: HEIGHTS, starts: STARTS, ends: ENDS, beyond: BEYOND, corners: CORNERS } = CORNER_DATA;

/** The spline's field, if its patches are those that the kernel makes. A range is not linear in the data. */
export function cornerFieldOf({ fit: { field, description } }: Spline): Field | undefined {
  return description.method === 'clough-tocher' && field?.edgeRule === 'neighbour' && !field.range ? field : undefined;
}

export class CornerRemainder implements SplineRemainder {
  /** The data go straight to `out[at]`, which the caller provides. */
  out = new Float32Array(CORNER_DATA.length);
  at = 0;
  first = 0.5;
  spread = 0.5;
  private readonly field: Field;

  constructor(field: Field) {
    this.field = field;
  }

  /** The three edges are written out, since this is most of what the host does for a triangle. */
  subtract(t: number, corners: Float64Array, quadratic: Float64Array): void {
    const { out, at } = this;
    const { mesh, values, gradients } = this.field;
    const { xy, triangles, twins } = mesh;
    const { 0: q, 1: qx, 2: qy, 3: qxx, 4: qxy, 5: qyy } = quadratic;
    const { 0: ai, 1: aj, 2: bi, 3: bj, 4: ci, 5: cj } = corners;
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    const x = xy[2 * a];
    const y = xy[2 * a + 1];
    const bx = xy[2 * b] - x;
    const by = xy[2 * b + 1] - y;
    const cx = xy[2 * c] - x;
    const cy = xy[2 * c + 1] - y;
    const scale = 1 / (Math.abs(bx) + Math.abs(by));
    out[at + CORNERS] = bx * scale;
    out[at + CORNERS + 1] = by * scale;
    out[at + CORNERS + 2] = cx * scale;
    out[at + CORNERS + 3] = cy * scale;
    for (let k = 0; k < 3; k++) {
      const twin = twins[3 * t + k];
      if (twin === NONE) this.mirror(k);
      else {
        const far = triangles[previousEdge(twin)];
        out[at + BEYOND + 2 * k] = (xy[2 * far] - x) * scale;
        out[at + BEYOND + 2 * k + 1] = (xy[2 * far + 1] - y) * scale;
      }
    }

    // Along an edge, q's slope at each end is its rise less or plus its part of degree 2.
    const qa = ai * (qx + ai * qxx + aj * qxy) + aj * (qy + aj * qyy);
    const qb = bi * (qx + bi * qxx + bj * qxy) + bj * (qy + bj * qyy);
    const qc = ci * (qx + ci * qxx + cj * qxy) + cj * (qy + cj * qyy);
    const ab = (bi - ai) * ((bi - ai) * qxx + (bj - aj) * qxy) + (bj - aj) * (bj - aj) * qyy;
    const bc = (ci - bi) * ((ci - bi) * qxx + (cj - bj) * qxy) + (cj - bj) * (cj - bj) * qyy;
    const ca = (ai - ci) * ((ai - ci) * qxx + (aj - cj) * qxy) + (aj - cj) * (aj - cj) * qyy;
    const atA = values[a] - q - qa;
    const atB = values[b] - q - qb;
    const atC = values[c] - q - qc;
    const startA = gradients[2 * a] * bx + gradients[2 * a + 1] * by - (qb - qa - ab);
    const endA = qc - qa - ca - (gradients[2 * a] * cx + gradients[2 * a + 1] * cy);
    const startB = gradients[2 * b] * (cx - bx) + gradients[2 * b + 1] * (cy - by) - (qc - qb - bc);
    const endB = gradients[2 * b] * bx + gradients[2 * b + 1] * by - (qb - qa + ab);
    const startC = qc - qa + ca - (gradients[2 * c] * cx + gradients[2 * c + 1] * cy);
    const endC = gradients[2 * c] * (cx - bx) + gradients[2 * c + 1] * (cy - by) - (qc - qb + bc);
    out[at + HEIGHTS] = atA;
    out[at + HEIGHTS + 1] = atB;
    out[at + HEIGHTS + 2] = atC;
    out[at + STARTS] = startA;
    out[at + STARTS + 1] = startB;
    out[at + STARTS + 2] = startC;
    out[at + ENDS] = endB;
    out[at + ENDS + 1] = endC;
    out[at + ENDS + 2] = endA;
    // Sums stand for maxima here, as an estimate of the furthest coefficient on the edges or beside them.
    const rises = Math.abs(atB - atA) + Math.abs(atC - atA);
    const slopes =
      Math.abs(startA) + Math.abs(startB) + Math.abs(startC) + Math.abs(endA) + Math.abs(endB) + Math.abs(endC);
    this.first = atA;
    this.spread = rises + slopes * (1 / 3);
  }

  /** At a crease, the triangle's own image through the midpoint of edge k stands for the neighbour, which gives no slant. */
  private mirror(k: number): void {
    const { out, at } = this;
    for (let axis = 0; axis < 2; axis++) {
      const corners = [0, out[at + CORNERS + axis], out[at + CORNERS + 2 + axis]];
      out[at + BEYOND + 2 * k + axis] = corners[k] + corners[(k + 1) % 3] - corners[(k + 2) % 3];
    }
  }
}
