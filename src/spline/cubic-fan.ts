// The values of a grid for three cubics round a centre, as the default method has: the same numbers as the general
// evaluator's, to rounding, but with no branch or call for each node.
import { cubic } from '../bernstein/casteljau.ts';
import type { Patches } from '../elements/patches.ts';
import { MAP_LENGTH } from '../elements/split.ts';
import type { Raster } from '../mesh/raster.ts';
import type { Evaluator } from './evaluator.ts';

export function isCubicFan({ degree, split: { pieces } }: Patches): boolean {
  return degree === 3 && pieces.length === 3 && pieces.every((corners) => corners[2] === 3);
}

export function fillCubicFan(
  raster: Raster,
  evaluator: Evaluator,
  values: Float64Array,
  width: number,
  bottom: number,
): void {
  const { spans, plane, firstRow, endRow } = raster;
  const { coefficients } = evaluator;
  const { maps } = evaluator.pieces;
  const originI = plane[0];
  const vPerColumn = plane[2];
  const wPerColumn = plane[4];
  // The centre's weight in each piece is one of the triangle's own coordinates, scaled.
  const firstPerW = maps[5];
  const secondPerU = maps[MAP_LENGTH + 3];
  const thirdPerV = maps[2 * MAP_LENGTH + 4];
  for (let j = firstRow, r = 0; j < endRow; j++, r += 2) {
    const rowV = plane[3] * (j - plane[1]);
    const rowW = plane[5] * (j - plane[1]);
    const rowStart = (j - bottom) * width;
    for (let i = spans[r], end = spans[r + 1]; i < end; i++) {
      const v = rowV + vPerColumn * (i - originI);
      const w = rowW + wPerColumn * (i - originI);
      // A point lies in the piece that gives the centre least weight.
      const first = firstPerW * w;
      const second = secondPerU * (1 - v - w);
      const third = thirdPerV * v;
      const isThird = +(third < first) & +(third < second);
      const piece = (isThird << 1) | (+(second < first) & ~isThird);
      const m = MAP_LENGTH * piece;
      const localV = maps[m] + maps[m + 1] * v + maps[m + 2] * w;
      const localW = maps[m + 3] + maps[m + 4] * v + maps[m + 5] * w;
      values[rowStart + i] = cubic(coefficients, 10 * piece, 1 - localV - localW, localV, localW);
    }
  }
}
