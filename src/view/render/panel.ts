import { paintShapes } from '#canvas';
import { legendPanel } from '../../picture/legend.ts';
import type { Picture } from '../../picture/picture.ts';
import type { Frame } from '../scene/frame.ts';

/** Between the legend and the picture's edges, in CSS pixels. */
const PANEL_MARGIN = 12;

export interface Panel {
  readonly picture: Picture;
  readonly left: number;
  readonly top: number;
}

/** The legend as it is drawn on a picture of the given pixels, if it is wanted and has room. */
export function panelOf({ settings, look, projection }: Frame, width: number, height: number): Panel | undefined {
  if (!settings.legend || !look.legend) return undefined;
  const ratio = width / projection.stage.width;
  const textSize = Math.max(6, Math.round((projection.shortSide < 500 ? 8 : 10) * ratio));
  const margin = Math.round(PANEL_MARGIN * ratio);
  const picture = legendPanel(look.legend, 0.6 * height, textSize, Math.min(30 * textSize, width / 2 - margin));
  const hasRoom = picture.width + margin <= width / 2 && picture.height + margin <= height;
  return hasRoom ? { picture, left: width - picture.width - margin, top: margin } : undefined;
}

/** A figure's shapes under or over the surface, painted on a clear sheet as large as the picture. */
export function sheetOf(
  { figure, projection }: Frame,
  side: 'under' | 'over',
  width: number,
  height: number,
): Panel | undefined {
  const shapes = Object.values(figure?.draw()[side] ?? {}).flat();
  if (shapes.length === 0) return undefined;
  return { picture: paintShapes(shapes, width, height, width / projection.stage.width), left: 0, top: 0 };
}
