// The sites and the control net, as dots and lines in pixels. Only what can be told apart on screen is visited.
import { coefficientIndex, multiIndices } from '../bernstein/indexing.ts';
import { memo } from '../core/memo.ts';
import { patchLength } from '../elements/patches.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { BoxTree } from './box-tree.ts';
import { type Lens, NEAR, type Vector } from './lens.ts';
import { paddedRange, type Sheet } from './sheet.ts';

/** Floats in a mark: its two ends, its radius and rim, and its colour. */
export const MARK_LENGTH = 12;
export const MAX_MARKS = 2 ** 17;

type Style = readonly [radius: number, rim: number, red: number, green: number, blue: number, opacity: number];

const NET_LINE: Style = [0.5, 0, 0.85, 0.2, 0.12, 0.9];
const NET_POINT: Style = [1.7, 0.6, 0.85, 0.2, 0.12, 1];
/** The net of a triangle is drawn when its points are this many pixels apart. */
const NET_SPACING = 9;

const siteTree = memo(
  ({ xy }: Triangulation) =>
    new BoxTree(
      xy,
      new Int32Array(xy.length / 2).map((_, v) => v),
      1,
      8,
    ),
);
const triangleTree = memo(({ xy, triangles }: Triangulation) => new BoxTree(xy, triangles, 3, 8));

export class Marks {
  readonly floats = new Float32Array(MAX_MARKS * MARK_LENGTH);
  count = 0;
  /** From CSS pixels to the picture's. */
  ratio = 1;

  add(from: Vector, to: Vector, style: Style): void {
    if (this.count === MAX_MARKS || from[2] < NEAR || to[2] < NEAR) return;
    const { floats, ratio } = this;
    const at = MARK_LENGTH * this.count++;
    for (let n = 0; n < 3; n++) {
      floats[at + n] = n < 2 ? from[n] * ratio : from[n];
      floats[at + 3 + n] = n < 2 ? to[n] * ratio : to[n];
    }
    for (let n = 0; n < style.length; n++) floats[at + 6 + n] = n < 2 ? style[n] * ratio : style[n];
  }

  /** One dot stands for all the sites within a pixel or two, and dots shrink as they crowd. */
  addSites(lens: Lens, sheet: Sheet): void {
    const { width, height } = lens.stage;
    const { xy } = sheet.mesh;
    const { heights } = sheet;
    const range = paddedRange(sheet);
    const grain = Math.sqrt(Math.min(heights.length / MAX_MARKS, 4) * ((width * height) / MAX_MARKS));
    const columns = Math.ceil(width / Math.max(grain, 1)) + 1;
    const taken = new Set<number>();
    const pixels: Vector[] = [];
    const take = (v: number) => {
      const pixel = lens.project(lens.toScene(xy[2 * v], xy[2 * v + 1], heights[v]));
      if (pixel[0] < -4 || pixel[1] < -4 || pixel[0] > width + 4 || pixel[1] > height + 4) return;
      const cell = Math.floor(pixel[1] / Math.max(grain, 1)) * columns + Math.floor(pixel[0] / Math.max(grain, 1));
      if (taken.size < taken.add(cell).size) pixels.push(pixel);
    };
    siteTree(sheet.mesh).search((box, first) => {
      if (!lens.sees(box, ...range)) return false;
      if (lens.sizeOf(box, heights[first], heights[first]) > 2 * grain) return true;
      take(first);
      return false;
    }, take);
    const spacing = Math.sqrt((width * height) / pixels.length);
    const radius = Math.max(0.6, Math.min(spacing / 14, 2.6));
    const style: Style = [radius, radius > 1.2 ? radius / 2.6 : 0, 0.07, 0.08, 0.11, radius > 1.2 ? 1 : 0.75];
    for (const pixel of pixels) this.add(pixel, pixel, style);
  }

  addControlNet(lens: Lens, sheet: Sheet): void {
    const { mesh, patches } = sheet;
    const range = paddedRange(sheet);
    const needed = NET_SPACING * patches.degree * Math.sqrt(patches.split.pieces.length);
    const shown: { t: number; size: number }[] = [];
    triangleTree(mesh).search(
      (box) => lens.sees(box, ...range) && lens.sizeOf(box, ...range) >= needed,
      (t) => {
        const [x, y] = [0, 1].map((axis) => [0, 1, 2].map((k) => mesh.xy[2 * mesh.triangles[3 * t + k] + axis]));
        const box = [Math.min(...x), Math.min(...y), Math.max(...x), Math.max(...y)] as const;
        const z = sheet.heights[mesh.triangles[3 * t]];
        const size = lens.sizeOf(box, z, z);
        if (size >= needed && lens.sees(box, ...range)) shown.push({ t, size });
      },
    );
    for (const { t } of shown.sort((a, b) => b.size - a.size)) {
      if (this.count < MAX_MARKS) this.addNetOf(lens, sheet, t);
    }
  }

  private addNetOf(lens: Lens, { mesh, patches }: Sheet, t: number): void {
    const { degree, split } = patches;
    const coefficients = new Float64Array(patchLength(patches));
    const points = split.points.slice();
    patches.write(t, coefficients);
    patches.placeSplit?.(mesh, t, points);
    const [a, b, c] = [0, 1, 2].map((k) => mesh.xy.subarray(2 * mesh.triangles[3 * t + k]));
    split.pieces.forEach(([p, q, r], piece) => {
      const net = multiIndices(degree).map(([i, j, k], n) => {
        const [v, w] = [0, 1].map(
          (m) => (i * points[2 * p + m] + j * points[2 * q + m] + k * points[2 * r + m]) / degree,
        );
        const [x, y] = [0, 1].map((axis) => a[axis] + v * (b[axis] - a[axis]) + w * (c[axis] - a[axis]));
        return lens.project(lens.toScene(x, y, coefficients[(piece * coefficients.length) / split.pieces.length + n]));
      });
      for (const [, j, k] of multiIndices(degree - 1)) {
        const corners = [coefficientIndex(j, k), coefficientIndex(j + 1, k), coefficientIndex(j, k + 1)];
        for (let n = 0; n < 3; n++) this.add(net[corners[n]], net[corners[(n + 1) % 3]], NET_LINE);
      }
      for (const point of net) this.add(point, point, NET_POINT);
    });
  }
}
