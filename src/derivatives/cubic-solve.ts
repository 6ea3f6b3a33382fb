// The 9 × 9 normal equations of a cubic fit, solved by Cholesky factorisation. It is written out, since loops over so
// small a triangle spend most of their time on indices and bounds.

/** x, y, x², x y, y², x³, x² y, x y², y³. */
export const TERMS = 9;

/**
 * Writes the first two columns of the inverse, one after the other. Each term's `damping`, times the linear terms'
 * trace, is added to the diagonal. Returns false if a pivot is no more than `minPivot` times its diagonal entry.
 */
export function solveCubic(
  moments: Float64Array,
  damping: Float64Array,
  minPivot: number,
  inverse: Float64Array,
): boolean {
  // Column j has the diagonal entry aj and the pivot pj. The factor has lij below its diagonal, and 1 / dj on it.
  const { 0: m20, 1: m11, 2: m02, 3: m30, 4: m21, 5: m12, 6: m03 } = moments;
  const { 7: m40, 8: m31, 9: m22, 10: m13, 11: m04 } = moments;
  const { 12: m50, 13: m41, 14: m32, 15: m23, 16: m14, 17: m05 } = moments;
  const { 18: m60, 19: m51, 20: m42, 21: m33, 22: m24, 23: m15, 24: m06 } = moments;
  const trace = m20 + m02;

  const a0 = m20 + trace * damping[0];
  if (!(a0 > minPivot * a0)) return false;
  const d0 = 1 / Math.sqrt(a0);
  const l10 = m11 * d0;
  const l20 = m30 * d0;
  const l30 = m21 * d0;
  const l40 = m12 * d0;
  const l50 = m40 * d0;
  const l60 = m31 * d0;
  const l70 = m22 * d0;
  const l80 = m13 * d0;

  const a1 = m02 + trace * damping[1];
  const p1 = a1 - l10 * l10;
  if (!(p1 > minPivot * a1)) return false;
  const d1 = 1 / Math.sqrt(p1);
  const l21 = (m21 - l20 * l10) * d1;
  const l31 = (m12 - l30 * l10) * d1;
  const l41 = (m03 - l40 * l10) * d1;
  const l51 = (m31 - l50 * l10) * d1;
  const l61 = (m22 - l60 * l10) * d1;
  const l71 = (m13 - l70 * l10) * d1;
  const l81 = (m04 - l80 * l10) * d1;

  const a2 = m40 + trace * damping[2];
  const p2 = a2 - l20 * l20 - l21 * l21;
  if (!(p2 > minPivot * a2)) return false;
  const d2 = 1 / Math.sqrt(p2);
  const l32 = (m31 - l30 * l20 - l31 * l21) * d2;
  const l42 = (m22 - l40 * l20 - l41 * l21) * d2;
  const l52 = (m50 - l50 * l20 - l51 * l21) * d2;
  const l62 = (m41 - l60 * l20 - l61 * l21) * d2;
  const l72 = (m32 - l70 * l20 - l71 * l21) * d2;
  const l82 = (m23 - l80 * l20 - l81 * l21) * d2;

  const a3 = m22 + trace * damping[3];
  const p3 = a3 - l30 * l30 - l31 * l31 - l32 * l32;
  if (!(p3 > minPivot * a3)) return false;
  const d3 = 1 / Math.sqrt(p3);
  const l43 = (m13 - l40 * l30 - l41 * l31 - l42 * l32) * d3;
  const l53 = (m41 - l50 * l30 - l51 * l31 - l52 * l32) * d3;
  const l63 = (m32 - l60 * l30 - l61 * l31 - l62 * l32) * d3;
  const l73 = (m23 - l70 * l30 - l71 * l31 - l72 * l32) * d3;
  const l83 = (m14 - l80 * l30 - l81 * l31 - l82 * l32) * d3;

  const a4 = m04 + trace * damping[4];
  const p4 = a4 - l40 * l40 - l41 * l41 - l42 * l42 - l43 * l43;
  if (!(p4 > minPivot * a4)) return false;
  const d4 = 1 / Math.sqrt(p4);
  const l54 = (m32 - l50 * l40 - l51 * l41 - l52 * l42 - l53 * l43) * d4;
  const l64 = (m23 - l60 * l40 - l61 * l41 - l62 * l42 - l63 * l43) * d4;
  const l74 = (m14 - l70 * l40 - l71 * l41 - l72 * l42 - l73 * l43) * d4;
  const l84 = (m05 - l80 * l40 - l81 * l41 - l82 * l42 - l83 * l43) * d4;

  const a5 = m60 + trace * damping[5];
  const p5 = a5 - l50 * l50 - l51 * l51 - l52 * l52 - l53 * l53 - l54 * l54;
  if (!(p5 > minPivot * a5)) return false;
  const d5 = 1 / Math.sqrt(p5);
  const l65 = (m51 - l60 * l50 - l61 * l51 - l62 * l52 - l63 * l53 - l64 * l54) * d5;
  const l75 = (m42 - l70 * l50 - l71 * l51 - l72 * l52 - l73 * l53 - l74 * l54) * d5;
  const l85 = (m33 - l80 * l50 - l81 * l51 - l82 * l52 - l83 * l53 - l84 * l54) * d5;

  const a6 = m42 + trace * damping[6];
  const p6 = a6 - l60 * l60 - l61 * l61 - l62 * l62 - l63 * l63 - l64 * l64 - l65 * l65;
  if (!(p6 > minPivot * a6)) return false;
  const d6 = 1 / Math.sqrt(p6);
  const l76 = (m33 - l70 * l60 - l71 * l61 - l72 * l62 - l73 * l63 - l74 * l64 - l75 * l65) * d6;
  const l86 = (m24 - l80 * l60 - l81 * l61 - l82 * l62 - l83 * l63 - l84 * l64 - l85 * l65) * d6;

  const a7 = m24 + trace * damping[7];
  const p7 = a7 - l70 * l70 - l71 * l71 - l72 * l72 - l73 * l73 - l74 * l74 - l75 * l75 - l76 * l76;
  if (!(p7 > minPivot * a7)) return false;
  const d7 = 1 / Math.sqrt(p7);
  const l87 = (m15 - l80 * l70 - l81 * l71 - l82 * l72 - l83 * l73 - l84 * l74 - l85 * l75 - l86 * l76) * d7;

  const a8 = m06 + trace * damping[8];
  const p8 = a8 - l80 * l80 - l81 * l81 - l82 * l82 - l83 * l83 - l84 * l84 - l85 * l85 - l86 * l86 - l87 * l87;
  if (!(p8 > minPivot * a8)) return false;
  const d8 = 1 / Math.sqrt(p8);

  for (let column = 0, at = 0; column < 2; column++, at += TERMS) {
    const y0 = (1 - column) * d0;
    const y1 = (column - l10 * y0) * d1;
    const y2 = (0 - l20 * y0 - l21 * y1) * d2;
    const y3 = (0 - l30 * y0 - l31 * y1 - l32 * y2) * d3;
    const y4 = (0 - l40 * y0 - l41 * y1 - l42 * y2 - l43 * y3) * d4;
    const y5 = (0 - l50 * y0 - l51 * y1 - l52 * y2 - l53 * y3 - l54 * y4) * d5;
    const y6 = (0 - l60 * y0 - l61 * y1 - l62 * y2 - l63 * y3 - l64 * y4 - l65 * y5) * d6;
    const y7 = (0 - l70 * y0 - l71 * y1 - l72 * y2 - l73 * y3 - l74 * y4 - l75 * y5 - l76 * y6) * d7;
    const y8 = (0 - l80 * y0 - l81 * y1 - l82 * y2 - l83 * y3 - l84 * y4 - l85 * y5 - l86 * y6 - l87 * y7) * d8;
    const x8 = y8 * d8;
    const x7 = (y7 - l87 * x8) * d7;
    const x6 = (y6 - l86 * x8 - l76 * x7) * d6;
    const x5 = (y5 - l85 * x8 - l75 * x7 - l65 * x6) * d5;
    const x4 = (y4 - l84 * x8 - l74 * x7 - l64 * x6 - l54 * x5) * d4;
    const x3 = (y3 - l83 * x8 - l73 * x7 - l63 * x6 - l53 * x5 - l43 * x4) * d3;
    const x2 = (y2 - l82 * x8 - l72 * x7 - l62 * x6 - l52 * x5 - l42 * x4 - l32 * x3) * d2;
    const x1 = (y1 - l81 * x8 - l71 * x7 - l61 * x6 - l51 * x5 - l41 * x4 - l31 * x3 - l21 * x2) * d1;
    const x0 = (y0 - l80 * x8 - l70 * x7 - l60 * x6 - l50 * x5 - l40 * x4 - l30 * x3 - l20 * x2 - l10 * x1) * d0;
    inverse[at] = x0;
    inverse[at + 1] = x1;
    inverse[at + 2] = x2;
    inverse[at + 3] = x3;
    inverse[at + 4] = x4;
    inverse[at + 5] = x5;
    inverse[at + 6] = x6;
    inverse[at + 7] = x7;
    inverse[at + 8] = x8;
  }
  return true;
}
