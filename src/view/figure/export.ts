// A frame as the text of an SVG, whose surface is an image and whose lines and text are shapes.
import { pngOf } from '#canvas';
import { parsePaint } from '../../picture/colours.ts';
import { outlineOf } from '../../picture/drawing.ts';
import { cropped, type Picture } from '../../picture/picture.ts';
import { writeSvg } from '../../picture/svg.ts';
import { type Frame, surfaceBox } from '../scene/frame.ts';

const NOTHING = { under: {}, over: {} };

/** The frame's surface alone, on a clear ground. */
export function bareFrame(frame: Frame): Frame {
  const figure = frame.figure && { box: frame.figure.box, draw: () => NOTHING };
  return { ...frame, figure, settings: { ...frame.settings, background: 'transparent' } };
}

/** `bare` is the picture of the bare frame. */
export async function svgOf(frame: Frame, bare: Picture): Promise<string> {
  const { width, height } = frame.projection.stage;
  const { under, over } = frame.figure?.draw() ?? NOTHING;
  const pixels = surfaceBox(frame, bare.width, bare.height);
  const [across, down] = [width / bare.width, height / bare.height];
  const box = [pixels[0] * across, pixels[1] * down, pixels[2] * across, pixels[3] * down] as const;
  const fill = parsePaint(frame.settings.background);
  const background = fill?.[3] ? [{ lines: [outlineOf([0, 0, width, height])], fill }] : [];
  const png = await pngOf(cropped(bare, pixels));
  return writeSvg([width, height], frame.settings.title, { background, ...under }, { png, box }, over);
}
