// Dots and lines in pixels, as shaders/view/marks.wgsl reads them.
import { NEAR, type Vector } from '../camera/projection.ts';

/** Where each field of a mark starts, in floats. `size` is the radius and the rim's width, and `colour` is RGBA. */
export const MARK = { start: 0, end: 3, size: 6, colour: 8 } as const;
export const MARK_LENGTH = 12;
export const MAX_MARKS = 2 ** 17;

export type MarkStyle = readonly [
  radius: number,
  rim: number,
  red: number,
  green: number,
  blue: number,
  opacity: number,
];

export class Marks {
  readonly floats = new Float32Array(MAX_MARKS * MARK_LENGTH);
  count = 0;
  /** From CSS pixels to the picture's. */
  ratio = 1;

  get isFull(): boolean {
    return this.count === MAX_MARKS;
  }

  /** Each end is a pixel and a depth. */
  add(from: Vector, to: Vector, style: MarkStyle): void {
    if (this.isFull || !(from[2] >= NEAR && to[2] >= NEAR)) return;
    const { floats, ratio } = this;
    const at = MARK_LENGTH * this.count++;
    for (let n = 0; n < 3; n++) {
      floats[at + MARK.start + n] = n < 2 ? from[n] * ratio : from[n];
      floats[at + MARK.end + n] = n < 2 ? to[n] * ratio : to[n];
    }
    for (let n = 0; n < 2; n++) floats[at + MARK.size + n] = style[n] * ratio;
    for (let n = 0; n < 4; n++) floats[at + MARK.colour + n] = style[2 + n];
  }
}
