// All that decides one picture, for the GPU and the CPU alike.
import { clamp } from '../../core/numbers.ts';
import { type Paint, parsePaint } from '../../picture/colours.ts';
import type { Drawing } from '../../picture/drawing.ts';
import type { Box } from '../../picture/picture.ts';
import { type Projection, radians, type Vector } from '../camera/projection.ts';
import type { ViewSettings } from '../settings.ts';
import type { Look } from './look.ts';
import type { SurfaceSampler } from './surface-sampler.ts';

/** What a figure adds to the shaded surface. */
export interface Figure {
  /** Where the surface shows, in CSS pixels. */
  readonly box: Box;
  draw(): { readonly under: Drawing; readonly over: Drawing };
}

export interface Frame {
  readonly settings: ViewSettings;
  /** One for `spline`, and then one for `compare` if it is set. */
  readonly samplers: readonly SurfaceSampler[];
  readonly projection: Projection;
  readonly look: Look;
  readonly figure?: Figure;
}

/** As many as a canvas may have pixels. */
const MAX_SAMPLES = 2 ** 24;

/** The pixels in which the surface shows, in a picture of the given pixels. */
export function surfaceBox({ figure, projection: { stage } }: Frame, width: number, height: number): Box {
  if (!figure) return [0, 0, width, height];
  const [left, right] = [figure.box[0], figure.box[0] + figure.box[2]].map((x) =>
    Math.round((x * width) / stage.width),
  );
  const [top, bottom] = [figure.box[1], figure.box[1] + figure.box[3]].map((y) =>
    Math.round((y * height) / stage.height),
  );
  return [Math.min(left, width - 1), Math.min(top, height - 1), Math.max(1, right - left), Math.max(1, bottom - top)];
}

/** The samples along each side of a pixel: 3, or 2 if the pixels are small, or fewer if there would be too many. */
export function samplesOf(
  { settings, projection: { stage } }: Frame,
  [width, height]: readonly number[],
  longestSide = Infinity,
): number {
  const most = Math.min(Math.sqrt(MAX_SAMPLES / (width * height)), longestSide / Math.max(width, height));
  return settings.antialias ? clamp(Math.floor(most), 1, width < 1.5 * stage.width ? 3 : 2) : 1;
}

/** RGBA from 0 to 1, not premultiplied. */
export function backgroundOf({ background }: Pick<ViewSettings, 'background'>): number[] {
  return (parsePaint(background) as Paint).map((channel, k) => (k < 3 ? channel / 255 : channel));
}

/** The direction toward the sun, which stays at the upper left of the picture however the camera turns. */
export function sunOf({ right, stage }: Projection): Vector {
  const [bearing, height] = [Math.atan2(-right[1], right[0]) - radians(stage.is3d ? 80 : 45), radians(42)];
  return [Math.sin(bearing) * Math.cos(height), Math.cos(bearing) * Math.cos(height), Math.sin(height)];
}
