// A fast path for grids of three cubics round a centre, as the default method has. It gives the general evaluator's
// values, to rounding, but holds the coefficients in variables, which saves a bounds-checked load of each at every
// node.
import { cubic } from '../bernstein/casteljau.ts';
import type { ScanConverter } from '../mesh/search/scan-converter.ts';
import type { Patches } from '../patches/patches.ts';
import type { Evaluator } from './evaluator.ts';

export function isCubicFan({ degree, split: { pieces } }: Patches): boolean {
  return degree === 3 && `${pieces}` === '0,1,3,1,2,3,2,0,3';
}

export function fillCubicFan(
  scanner: ScanConverter,
  evaluator: Evaluator,
  values: Float64Array,
  width: number,
  bottom: number,
): void {
  const { spans, plane, firstRow, endRow } = scanner;
  const { 0: originI, 1: originJ, 2: vPerColumn, 3: vPerRow, 4: wPerColumn, 5: wPerRow } = plane;
  const { 6: centreV, 7: centreW } = evaluator.pieces.points;
  const centreU = 1 - centreV - centreW;
  const perU = 1 / centreU;
  const perV = 1 / centreV;
  const perW = 1 / centreW;
  // The corners are a, b and c, and the centre is z. A coefficient is named by its domain point, the mean of three.
  const { 0: aaa, 1: aab, 2: aaz, 3: abb, 4: abz, 5: azz, 9: zzz } = evaluator.coefficients;
  const { 10: bbb, 11: bbc, 12: bbz, 13: bcc, 14: bcz, 15: bzz } = evaluator.coefficients;
  const { 20: ccc, 21: cca, 22: ccz, 23: caa, 24: caz, 25: czz } = evaluator.coefficients;
  for (let j = firstRow, r = 0; j < endRow; j++, r += 2) {
    const rowV = vPerRow * (j - originJ);
    const rowW = wPerRow * (j - originJ);
    const rowStart = (j - bottom) * width;
    for (let i = spans[r], end = spans[r + 1]; i < end; i++) {
      const v = rowV + vPerColumn * (i - originI);
      const w = rowW + wPerColumn * (i - originI);
      const u = 1 - v - w;
      // These are the centre's barycentric weights in the three pieces. The point lies in the piece where that is
      // least.
      const inAb = w * perW;
      const inBc = u * perU;
      const inCa = v * perV;
      let value: number;
      if (inAb <= inBc && inAb <= inCa) {
        value = cubic(u - inAb * centreU, v - inAb * centreV, inAb, aaa, aab, aaz, abb, abz, azz, bbb, bbz, bzz, zzz);
      } else if (inBc <= inCa) {
        value = cubic(v - inBc * centreV, w - inBc * centreW, inBc, bbb, bbc, bbz, bcc, bcz, bzz, ccc, ccz, czz, zzz);
      } else {
        value = cubic(w - inCa * centreW, u - inCa * centreU, inCa, ccc, cca, ccz, caa, caz, czz, aaa, aaz, azz, zzz);
      }
      values[rowStart + i] = value;
    }
  }
}
