// A map's Jacobian as pixels. A canvas takes far too long to fill so many small cells one by one.
import { interpolateYlGnBu } from 'd3-scale-chromatic';

/** Points in pixels, row after row. */
export interface Lattice {
  readonly xy: Float64Array;
  readonly width: number;
  readonly height: number;
}

/** The colours run from 2^-3 to 2^3 times the mean Jacobian. */
const OCTAVES = 3;
const SHADES = 128;
const [FOLDED] = new Uint32Array(Uint8Array.of(224, 36, 43, 255).buffer);

/** The darkest end of the scale is left out, so that the isolines show. */
const shade = (k: number) => (interpolateYlGnBu(0.68 * (1 - k / (SHADES - 1))).match(/\d+/g) ?? []).map(Number);

export const JACOBIAN_LEGEND = {
  label: 'Jacobian over its mean',
  range: [-OCTAVES, OCTAVES] as const,
  ticks: ['⅛', '¼', '½', '1', '2', '4', '8'].map((label, k) => ({ label, value: k - OCTAVES })),
  table: Uint8Array.from(Array.from({ length: SHADES }, (_, k) => [...shade(k), 255]).flat()),
};
const COLOURS = new Uint32Array(JACOBIAN_LEGEND.table.buffer);

function colourOf(ratio: number): number {
  const step = Math.floor((SHADES * (1 + Math.log2(ratio) / OCTAVES)) / 2);
  return ratio > 0 ? COLOURS[Math.max(0, Math.min(step, SHADES - 1))] : FOLDED;
}

/** `ratios` are the Jacobians at the lattice's points, over their mean. Folds stay on top. */
export function jacobianPicture({ xy, width, height }: Lattice, ratios: Float64Array, size: number[]): ImageData {
  const [across, down] = size;
  const pixels = new Uint32Array(across * down);
  const fill = (a: number, b: number, c: number) => {
    const [x0, y0] = [xy[2 * a], xy[2 * a + 1]];
    const [bx, by, cx, cy] = [xy[2 * b] - x0, xy[2 * b + 1] - y0, xy[2 * c] - x0, xy[2 * c + 1] - y0];
    const perArea = 1 / (bx * cy - by * cx);
    const left = Math.max(0, Math.round(x0 + Math.min(0, bx, cx)));
    const right = Math.min(across, Math.round(x0 + Math.max(0, bx, cx)));
    const bottom = Math.min(down, Math.round(y0 + Math.max(0, by, cy)));
    for (let j = Math.max(0, Math.round(y0 + Math.min(0, by, cy))); j < bottom; j++) {
      for (let i = left; i < right; i++) {
        const v = ((i + 0.5 - x0) * cy - (j + 0.5 - y0) * cx) * perArea;
        const w = ((j + 0.5 - y0) * bx - (i + 0.5 - x0) * by) * perArea;
        if (!(v >= 0 && w >= 0 && v + w <= 1) || pixels[j * across + i] === FOLDED) continue;
        pixels[j * across + i] = colourOf((1 - v - w) * ratios[a] + v * ratios[b] + w * ratios[c]);
      }
    }
  };
  for (let p = 0; p < width * (height - 1); p++) {
    if (p % width === width - 1) continue;
    fill(p, p + 1, p + width + 1);
    fill(p, p + width + 1, p + width);
  }
  return new ImageData(new Uint8ClampedArray(pixels.buffer), across, down);
}
