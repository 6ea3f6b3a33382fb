// The lines of shaders/view/contours.wgsl, which gives the method, on the CPU.

import { countBelow } from '../../picture/scale.ts';
import type { Frame } from '../scene/frame.ts';
import { gapAt } from '../scene/look.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import { lengthOf, saturate, smoothstep } from './maths.ts';

const MINOR_WIDTH = 0.8;
const MAJOR_WIDTH = 1.4;
const LISTED_WIDTH = 1;

export class ContourPen {
  private readonly frame: Pick<Frame, 'projection' | 'look'>;
  private readonly sampler: SurfaceSampler;
  private readonly ratio: number;
  private readonly pixel: readonly number[];
  private readonly rounding: number;
  private readonly faint: number;

  /** `ratio` is the pixels in a CSS pixel, and `pixel` is one's width and height in the user's units. */
  constructor(
    frame: Pick<Frame, 'projection' | 'look'>,
    sampler: SurfaceSampler,
    ratio: number,
    pixel: readonly number[],
  ) {
    this.frame = frame;
    this.sampler = sampler;
    this.ratio = ratio;
    this.pixel = pixel;
    this.rounding = sampler.rounding;
    this.faint = sampler.faintness(frame.look.interval);
  }

  /** How much of the pixel a contour covers, at a point with this value and gradient. */
  cover(x: number, y: number, value: number, sx: number, sy: number): number {
    const { pixel, ratio, rounding } = this;
    const { interval, levels, usualSlope } = this.frame.look;
    const rise = lengthOf(sx * pixel[0], sy * pixel[1]);
    const spacing = interval / rise;
    if (!(spacing <= 1e7)) return 0;
    let [level, ink] = [0, 0];
    if (levels) {
      const next = Math.min(countBelow(levels, value), levels.length - 1);
      const nearest = next > 0 && value - levels[next - 1] < levels[next] - value ? next - 1 : next;
      level = levels[nearest];
      ink = 0.6 * this.stroke(Math.abs(value - level) / rise, LISTED_WIDTH, gapAt(levels, nearest) / rise);
    } else {
      const minorLevel = interval * Math.round(value / interval);
      const majorLevel = 5 * interval * Math.round(value / interval / 5);
      const minor = 0.5 * this.stroke(Math.abs(value - minorLevel) / rise, MINOR_WIDTH, spacing);
      const major = 0.7 * this.stroke(Math.abs(value - majorLevel) / rise, MAJOR_WIDTH, 5 * spacing);
      level = major > minor ? majorLevel : minorLevel;
      ink = Math.max(minor, major);
    }
    if (ink === 0) return 0;

    const isAbove = value - level > rounding;
    const crossesWithin = (pixels: number) => {
      const toward = (slope: number, size: number) => (isAbove ? -pixels : pixels) * ((slope * size) / rise) * size;
      const [farX, farY] = [x + toward(sx, pixel[0]), y + toward(sy, pixel[1])];
      const height = this.sampler.value(farX, farY) - level;
      if (!(isAbove ? height <= rounding : height > rounding)) return false;
      return (
        Math.abs(height) > this.faint ||
        !this.isRipple(level, [this.sampler.around(x, y), this.sampler.around(farX, farY)])
      );
    };
    const distance = Math.abs(value - level) / rise;
    if (!crossesWithin(1.25 * distance + 0.1) && !crossesWithin(0.5 * MAJOR_WIDTH * ratio + 1.1)) return 0;
    const slope = lengthOf(sx, sy / this.frame.projection.stage.stretch);
    return (0.25 + 0.75 * smoothstep(0.04, 0.3, slope / usualSlope)) * ink;
  }

  /** Whether the pieces stay within `faint` of the level, and their triangles' corners are all on one side of it. */
  private isRipple(level: number, pieces: ReturnType<SurfaceSampler['around']>[]): boolean {
    const sides = pieces.flatMap((piece) => piece?.corners ?? []).map((height) => height - level > this.rounding);
    const isFaint = (height: number) => Math.abs(height - level) <= this.faint;
    return new Set(sides).size === 1 && pieces.every((piece) => piece?.net.every(isFaint));
  }

  private stroke(distance: number, width: number, spacing: number): number {
    const pixels = width * this.ratio;
    const cover = saturate(0.5 * Math.max(pixels, 1) + 0.5 - distance) * Math.min(pixels, 1);
    return cover && cover * smoothstep(2, 7, spacing / this.ratio);
  }
}
