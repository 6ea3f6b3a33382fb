// Smooth polygons and lines on a picture, where there is no canvas to paint them.
import { clamp, distanceToVector } from '../core/numbers.ts';
import type { Paint } from './colours.ts';
import { blend, type Picture } from './picture.ts';

type Lines = readonly (readonly number[])[];

/** A polygon's cover is exact along each of this many lines through a row of pixels. */
const SCANS = 8;
/** A long segment is painted in pieces of this many pixels, so that the boxes round them stay small. */
const PIECE = 12;

export class Rasteriser {
  readonly picture: Picture;
  /** The cover of the shape in hand, in 255ths, so that its parts do not darken each other where they overlap. */
  private readonly cover: Uint8Array;

  constructor(width: number, height: number) {
    this.picture = { data: new Uint8Array(4 * width * height), width, height };
    this.cover = new Uint8Array(width * height);
  }

  /** By the non-zero winding rule. */
  fill(rings: Lines, paint: Paint): void {
    const { width, height } = this.picture;
    const scans = new Map<number, [x: number, turn: number][]>();
    for (const ring of rings) {
      for (let at = 0; at < ring.length; at += 2) {
        const [x0, y0, x1, y1] = [0, 1, 2, 3].map((k) => ring[(at + k) % ring.length]);
        const [first, end] = [Math.min(y0, y1), Math.max(y0, y1)].map((y) => Math.round(clamp(y, 0, height) * SCANS));
        for (let scan = first; scan < end; scan++) {
          const x = x0 + (x1 - x0) * clamp(((scan + 0.5) / SCANS - y0) / (y1 - y0), 0, 1);
          if (!scans.has(scan)) scans.set(scan, []);
          scans.get(scan)?.push([clamp(x, 0, width), Math.sign(y1 - y0)]);
        }
      }
    }
    // How much the cover rises from each pixel of a row to the next.
    const rises = new Float64Array(width + 2);
    for (const y of new Set(Array.from(scans.keys(), (scan) => Math.floor(scan / SCANS)))) {
      let [left, right] = [width, 0];
      for (let scan = y * SCANS; scan < (y + 1) * SCANS; scan++) {
        let winding = 0;
        for (const [x, turn] of scans.get(scan)?.sort((a, b) => a[0] - b[0]) ?? []) {
          const [rise, pixel] = [(Number(winding + turn !== 0) - Number(winding !== 0)) / SCANS, Math.floor(x)];
          winding += turn;
          rises[pixel] += rise * (pixel + 1 - x);
          rises[pixel + 1] += rise * (x - pixel);
          [left, right] = [Math.min(left, pixel), Math.max(right, pixel + 1)];
        }
      }
      for (let x = left, cover = 0; x <= right; x++) {
        cover += rises[x];
        rises[x] = 0;
        if (cover > 1e-3) blend(this.picture, x, y, paint, paint[3] * Math.min(cover, 1));
      }
    }
  }

  stroke(lines: Lines, thickness: number, paint: Paint): void {
    const { cover, picture } = this;
    const { width, height } = picture;
    const reach = Math.max(thickness, 1) / 2 + 0.5;
    const touched: number[] = [];
    const piece = (x0: number, y0: number, dx: number, dy: number) => {
      const right = Math.min(width - 1, Math.max(x0, x0 + dx) + reach);
      const bottom = Math.min(height - 1, Math.max(y0, y0 + dy) + reach);
      for (let y = Math.max(0, Math.ceil(Math.min(y0, y0 + dy) - reach)); y <= bottom; y++) {
        for (let x = Math.max(0, Math.ceil(Math.min(x0, x0 + dx) - reach)); x <= right; x++) {
          const share = Math.round(255 * Math.min(1, reach - distanceToVector(x - x0, y - y0, dx, dy)));
          if (!(share > cover[y * width + x])) continue;
          if (cover[y * width + x] === 0) touched.push(y * width + x);
          cover[y * width + x] = share;
        }
      }
    };
    for (const line of lines) {
      for (let at = 2; at < line.length; at += 2) {
        const [dx, dy] = [line[at] - line[at - 2], line[at + 1] - line[at - 1]];
        const count = Math.max(1, Math.ceil(Math.hypot(dx, dy) / PIECE));
        for (let n = 0; n < count; n++)
          piece(line[at - 2] - 0.5 + (n * dx) / count, line[at - 1] - 0.5 + (n * dy) / count, dx / count, dy / count);
      }
    }
    for (const at of touched) {
      blend(picture, at % width, Math.floor(at / width), paint, (paint[3] * Math.min(thickness, 1) * cover[at]) / 255);
      cover[at] = 0;
    }
  }
}
