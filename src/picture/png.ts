import { encode } from 'fast-png';
import type { Grid } from '../core/grid.ts';
import type { Colour } from './colours.ts';
import type { Picture } from './picture.ts';
import { entryFinder, type Legend, paletteOf } from './scale.ts';

/** One pixel for each node, north up. NaN takes the colour `outside`, and is clear if there is none. */
export function gridPicture({ values, width, height }: Grid, legend: Legend, outside?: Colour): Picture {
  const colours = new Uint32Array(paletteOf(legend).buffer);
  const entryOf = entryFinder(legend);
  const [blank] = new Uint32Array(Uint8Array.from(outside ? [...outside, 255] : [0, 0, 0, 0]).buffer);
  const pixels = new Uint32Array(width * height);
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const value = values[j * width + i];
      pixels[(height - 1 - j) * width + i] = Number.isNaN(value) ? blank : colours[entryOf(value)];
    }
  }
  return { data: new Uint8Array(pixels.buffer), width, height };
}

export function encodePng({ data, width, height }: Picture): Uint8Array {
  return encode({ data, width, height, channels: 4, depth: 8 });
}
