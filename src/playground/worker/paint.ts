// The map's pixels, for a browser without WebGPU.
import { resolveFunction } from '../../formula/index.ts';
import type { Bounds, Grid, Spline } from '../../index.ts';
import { gridPicture } from '../../picture/png.ts';
import type { Look } from '../../view/look.ts';
import type { Shading } from '../../view/settings.ts';
import { splinesOf } from './fit.ts';
import type { Report } from './jobs.ts';
import type { Recipe } from './recipe.ts';

export interface Painting {
  readonly recipe: Recipe;
  readonly width: number;
  readonly height: number;
  /** The outer edges of the picture. */
  readonly window: Bounds;
  readonly look: Look;
  readonly shading: Shading;
  readonly swipe: number;
  /** What turns a derivative along x, and along y, into a slope as it is lit. */
  readonly steepening: readonly [number, number];
}

const INK = [18, 20, 28];
const UNLIT = { scale: 'grey', range: [-4, 1], label: '' } as const;
/** From the north-west, 42 degrees up. */
const SUN = [-0.525, 0.525, 0.669];

type Samples = Grid<Float64Array> & { gradients: Float64Array; hessians?: Float64Array };

function subtractFormula({ values, width, height, bounds }: Samples, formula: string): void {
  const f = resolveFunction(formula);
  const [xy, row] = [new Float64Array(2 * width), new Float64Array(width)];
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      xy[2 * i] = bounds[0] + ((bounds[2] - bounds[0]) * i) / (width - 1);
      xy[2 * i + 1] = bounds[1] + ((bounds[3] - bounds[1]) * j) / (height - 1);
    }
    f.values(xy, width, row);
    for (let i = 0; i < width; i++) values[j * width + i] -= row[i];
  }
}

function quantityOf({ values, gradients, hessians }: Samples, shading: Shading): Float64Array {
  if (shading === 'slope') return values.map((_, n) => Math.hypot(gradients[2 * n], gradients[2 * n + 1]));
  if (hessians) return values.map((_, n) => hessians[3 * n] + hessians[3 * n + 2]);
  return shading === 'hillshade' ? values.map((value) => 0 * value) : values;
}

/** Lays the contours and the light over the colours. */
function finish(data: Uint8ClampedArray, { values, gradients }: Samples, painting: Painting): void {
  const { width, height, look, steepening } = painting;
  for (let n = 0; n < values.length; n++) {
    if (Number.isNaN(values[n])) continue;
    const dx = gradients[2 * n] * steepening[0];
    const dy = gradients[2 * n + 1] * steepening[1];
    const facing = (SUN[2] - dx * SUN[0] - dy * SUN[1]) / Math.sqrt(1 + dx * dx + dy * dy);
    const light = look.isLit ? 0.45 + (0.55 * Math.max(facing, 0)) / SUN[2] : 1;
    const rise = Math.sqrt((values[n + 1] - values[n]) ** 2 + (values[n + width] - values[n]) ** 2);
    const ink = look.interval > 0 ? contourInk(values[n] / look.interval, rise / look.interval) : 0;
    const at = 4 * ((height - 1 - Math.floor(n / width)) * width + (n % width));
    for (let k = 0; k < 3; k++) data[at + k] = light * (data[at + k] + ink * (INK[k] - data[at + k]));
  }
}

/** Every fifth line is heavier, and lines fade where they would crowd. */
function contourInk(level: number, perPixel: number): number {
  const nearest = Math.round(level);
  const cover = Math.max(0, 1 - Math.abs(level - nearest) / perPixel) * Math.max(0, Math.min(1, 1.5 - 4 * perPixel));
  return perPixel > 1e-7 ? cover * (nearest % 5 === 0 ? 0.8 : 0.4) : 0;
}

function paintOne(spline: Spline, painting: Painting): Uint8ClampedArray<ArrayBuffer> {
  const { width, height, window, shading, look, recipe } = painting;
  const [dx, dy] = [(window[2] - window[0]) / width / 2, (window[3] - window[1]) / height / 2];
  const shape = { width, height, bounds: [window[0] + dx, window[1] + dy, window[2] - dx, window[3] - dy] };
  const samples: Samples =
    shading === 'curvature' ? spline.grid({ ...shape, hessians: true }) : spline.grid({ ...shape, gradients: true });
  if (shading === 'error' && recipe.formula) subtractFormula(samples, recipe.formula);
  const { data } = gridPicture({ ...samples, values: quantityOf(samples, shading) }, look.legend ?? UNLIT);
  const pixels = new Uint8ClampedArray(data.buffer as ArrayBuffer);
  if (look.isLit || look.interval > 0) finish(pixels, samples, painting);
  return pixels;
}

export async function paint(painting: Painting, report: Report): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const { width, height, swipe } = painting;
  const [left, right] = (await splinesOf(painting.recipe, report)).splines.map((spline) => paintOne(spline, painting));
  for (let row = 0; right && row < height; row++) {
    const start = 4 * (row * width + Math.round(swipe * width));
    left.set(right.subarray(start, 4 * (row + 1) * width), start);
  }
  return left;
}
