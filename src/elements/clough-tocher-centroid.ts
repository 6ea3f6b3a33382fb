// The default method on well-shaped triangles, which is nearly all of a large grid's work. It is the arithmetic of
// clough-tocher.ts written out, with the same results bit for bit.
import { NONE } from '../mesh/triangulation.ts';
import type { Field } from './element.ts';
import { isNeedle } from './shared/centres.ts';

const THIRD = 1 / 3;

/** For each edge: its first three B-coefficients, and its cross term. */
const edges = new Float64Array(12);

/** Writes triangle t's coefficients for the rule 'neighbour', or returns false if it or a neighbour is a needle. */
export function writeAroundCentroid({ mesh, values, gradients }: Field, t: number, out: Float64Array): boolean {
  const { xy, triangles, twins } = mesh;
  let a = triangles[3 * t];
  let b = triangles[3 * t + 1];
  let c = triangles[3 * t + 2];
  let ax = xy[2 * a];
  let ay = xy[2 * a + 1];
  let bx = xy[2 * b];
  let by = xy[2 * b + 1];
  let cx = xy[2 * c];
  let cy = xy[2 * c + 1];
  if (isNeedle((bx - cx) ** 2 + (by - cy) ** 2, (cx - ax) ** 2 + (cy - ay) ** 2, (ax - bx) ** 2 + (ay - by) ** 2))
    return false;
  for (let k = 0; k < 3; k++) {
    const ex = bx - ax;
    const ey = by - ay;
    const twin = twins[3 * t + k];
    let slant = 0;
    if (twin !== NONE) {
      // The previous edge, without a branch.
      const far = triangles[twin - 1 + 3 * (((twin % 3) - 1) >>> 31)];
      const fx = xy[2 * far];
      const fy = xy[2 * far + 1];
      if (isNeedle((fx - bx) ** 2 + (fy - by) ** 2, ex * ex + ey * ey, (ax - fx) ** 2 + (ay - fy) ** 2)) return false;
      const inX = (THIRD - 0.5) * ex + THIRD * (cx - ax);
      const inY = (THIRD - 0.5) * ey + THIRD * (cy - ay);
      const dx = (THIRD - 0.5) * ex + THIRD * (fx - ax) - inX;
      const dy = (THIRD - 0.5) * ey + THIRD * (fy - ay) - inY;
      slant = (inX * dy - inY * dx) / (ex * dy - ey * dx);
    }
    const start = values[a];
    const end = values[b];
    const startSlope = gradients[2 * a] * ex + gradients[2 * a + 1] * ey;
    const endSlope = gradients[2 * b] * ex + gradients[2 * b + 1] * ey;
    edges[4 * k] = start;
    edges[4 * k + 1] = start + startSlope * THIRD;
    edges[4 * k + 2] = end - endSlope * THIRD;
    edges[4 * k + 3] = 1.5 * (end - start - 0.5 * (startSlope + endSlope)) * slant;
    const v = a;
    const x = ax;
    const y = ay;
    a = b;
    ax = bx;
    ay = by;
    b = c;
    bx = cx;
    by = cy;
    c = v;
    cx = x;
    cy = y;
  }
  fillFan(out);
  return true;
}

/** The corners are a, b and c, and the centre is z. A coefficient is named by its domain point, the mean of three. */
function fillFan(out: Float64Array): void {
  const { 0: aaa, 1: aab, 2: abb, 4: bbb, 5: bbc, 6: bcc, 8: ccc, 9: cca, 10: caa } = edges;
  const aaz = THIRD * aaa + THIRD * aab + THIRD * caa;
  const bbz = THIRD * bbb + THIRD * bbc + THIRD * abb;
  const ccz = THIRD * ccc + THIRD * cca + THIRD * bcc;
  const abz = (aaz + bbz) / 2 + (aab + abb - aaa - bbb) / 4 + (2 / 3) * edges[3];
  const bcz = (bbz + ccz) / 2 + (bbc + bcc - bbb - ccc) / 4 + (2 / 3) * edges[7];
  const caz = (ccz + aaz) / 2 + (cca + caa - ccc - aaa) / 4 + (2 / 3) * edges[11];
  const azz = THIRD * aaz + THIRD * abz + THIRD * caz;
  const bzz = THIRD * bbz + THIRD * bcz + THIRD * abz;
  const czz = THIRD * ccz + THIRD * caz + THIRD * bcz;
  out[9] = out[19] = out[29] = 0 + THIRD * azz + THIRD * bzz + THIRD * czz;
  out[0] = out[26] = aaa;
  out[1] = aab;
  out[2] = out[27] = aaz;
  out[3] = abb;
  out[4] = abz;
  out[5] = out[28] = azz;
  out[6] = out[10] = bbb;
  out[7] = out[12] = bbz;
  out[8] = out[15] = bzz;
  out[11] = bbc;
  out[13] = bcc;
  out[14] = bcz;
  out[16] = out[20] = ccc;
  out[17] = out[22] = ccz;
  out[18] = out[25] = czz;
  out[21] = cca;
  out[23] = caa;
  out[24] = caz;
}
