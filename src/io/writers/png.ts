import { legendPanel } from '../../picture/legend.ts';
import { drawPicture, type Picture } from '../../picture/picture.ts';
import { encodePng } from '../../picture/png.ts';
import type { Legend } from '../../picture/scale.ts';

/** A picture as the bytes of a PNG file. A legend goes beside the picture, where it covers nothing. */
export function writePng(picture: Picture, legend?: Legend): Uint8Array {
  if (!legend) return encodePng(picture);
  const margin = Math.max(8, Math.round(picture.height / 60));
  const panel = legendPanel(legend, 0.6 * picture.height, margin);
  const [width, height] = [picture.width + panel.width + margin, picture.height];
  const whole = { width, height, data: new Uint8Array(4 * width * height) };
  drawPicture(whole, picture, 0, 0);
  drawPicture(whole, panel, picture.width, margin);
  return encodePng(whole);
}
