import { distanceToVector } from '../core/numbers.ts';
import type { Colour } from './colours.ts';
import { CAPITAL_HEIGHT, letter } from './font.ts';

/** RGBA bytes, not premultiplied, with row 0 at the top. A canvas's ImageData is one. */
export interface Picture {
  readonly data: Uint8Array | Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
}

export function blankPicture(width: number, height: number, colour: Colour): Picture {
  const picture = { data: new Uint8Array(4 * width * height), width, height };
  fillBox(picture, [0, 0, width, height], colour);
  return picture;
}

/** Lays a colour over one pixel, with an opacity from 0 to 1. */
export function blend(
  { data, width, height }: Picture,
  x: number,
  y: number,
  colour: ArrayLike<number>,
  opacity: number,
) {
  if (x < 0 || y < 0 || x >= width || y >= height || opacity <= 0) return;
  const at = 4 * (y * width + x);
  const under = (data[at + 3] / 255) * (1 - opacity);
  for (let k = 0; k < 3; k++)
    data[at + k] = Math.round((colour[k] * opacity + data[at + k] * under) / (opacity + under));
  data[at + 3] = Math.round(255 * (opacity + under));
}

export type Box = readonly [left: number, top: number, width: number, height: number];

export function fillBox(picture: Picture, [left, top, width, height]: Box, colour: ArrayLike<number>, opacity = 1) {
  for (let y = top; y < top + height; y++)
    for (let x = left; x < left + width; x++) blend(picture, x, y, colour, opacity);
}

export function drawPicture(onto: Picture, { data, width, height }: Picture, left: number, top: number): void {
  const colour = [0, 0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (data[4 * pixel + 3] === 0) continue;
    for (let k = 0; k < 3; k++) colour[k] = data[4 * pixel + k];
    blend(onto, left + (pixel % width), top + Math.floor(pixel / width), colour, data[4 * pixel + 3] / 255);
  }
}

export function cropped({ data, width: whole }: Picture, [left, top, width, height]: Box): Picture {
  const part = new Uint8Array(4 * width * height);
  for (let row = 0, from = 4 * (top * whole + left); row < height; row++, from += 4 * whole)
    part.set(data.subarray(from, from + 4 * width), 4 * row * width);
  return { data: part, width, height };
}

/** Each pixel is the mean of a square of `factor` by `factor`, weighted by their opacities. */
export function shrunk({ data, ...size }: Picture, factor: number): Picture {
  const [width, height] = [size.width / factor, size.height / factor];
  const means = new Uint8ClampedArray(4 * width * height);
  const sums = new Float64Array(4);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const corner = factor * (Math.floor(pixel / width) * size.width + (pixel % width));
    sums.fill(0);
    for (let n = 0; n < factor * factor; n++) {
      const at = 4 * (corner + Math.floor(n / factor) * size.width + (n % factor));
      for (let k = 0; k < 3; k++) sums[k] += data[at + k] * data[at + 3];
      sums[3] += data[at + 3];
    }
    for (let k = 0; k < 3; k++) means[4 * pixel + k] = sums[k] / sums[3];
    means[4 * pixel + 3] = sums[3] / (factor * factor);
  }
  return { data: means, width, height };
}

/** `size` is the height of a capital, in pixels. */
export function textWidth(text: string, size: number): number {
  return Math.ceil((letter(text).width * size) / CAPITAL_HEIGHT) + 1;
}

/** Writes one smooth line of text, whose capitals are `size` pixels high and start at `top`. */
export function drawText(picture: Picture, text: string, left: number, top: number, size: number, colour: Colour) {
  const reach = 0.5 + Math.max(0.6, size / 18);
  const margin = Math.ceil(reach);
  const points = letter(text).segments.map((unit) => margin + (unit * size) / CAPITAL_HEIGHT);
  const width = textWidth(text, size) + 2 * margin + 1;
  const ink = new Float32Array(width * Math.ceil(1.5 * size + 2 * margin + 1));
  for (let s = 0; s < points.length; s += 4) {
    const [x0, y0, x1, y1] = points.slice(s, s + 4);
    for (let y = Math.ceil(Math.min(y0, y1) - reach); y <= Math.max(y0, y1) + reach; y++) {
      for (let x = Math.ceil(Math.min(x0, x1) - reach); x <= Math.max(x0, x1) + reach; x++) {
        ink[y * width + x] = Math.max(ink[y * width + x], reach - distanceToVector(x - x0, y - y0, x1 - x0, y1 - y0));
      }
    }
  }
  const [x, y] = [Math.round(left) - margin, Math.round(top) - margin];
  for (let k = 0; k < ink.length; k++) {
    blend(picture, x + (k % width), y + Math.floor(k / width), colour, Math.min(1, ink[k]));
  }
}
