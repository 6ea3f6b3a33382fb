// Makes a frame a figure: the surface keeps to a box, and lines and text are drawn under and over it.
import type { Drawing } from '../../picture/drawing.ts';
import type { Figure, Frame } from '../scene/frame.ts';
import { drawBoxAxes } from './box-axes.ts';
import { drawColourBar } from './colour-bar.ts';
import { windowIn } from './framing.ts';
import { BAR_WIDTH, colourTicks, type Layout, mapTicks, marginFor } from './layout.ts';
import { drawMapAxes, drawTitle } from './map-axes.ts';
import { dotsOf, drawContours, drawDots, drawOutline, hasDots, levelsToTrace } from './map-shapes.ts';
import { drawScaleAndNorth } from './scale-and-north.ts';

/** Zooming lengthens the numbers on the ticks. The box gives way to them once they would leave the picture. */
function narrowed({ settings, projection, look }: Frame, layout: Layout): Layout {
  const { pen, box, texts, barLength, barGap } = layout;
  const { is3d, width } = projection.stage;
  const yTicks = settings.axes && !is3d && mapTicks(settings, pen, windowIn(projection, box), 1, box[3]);
  const ticks = settings.legend && look.legend && colourTicks(look.legend, pen, barLength);
  const before = yTicks ? marginFor(pen, yTicks, texts.yLabel.length) : 0;
  const after = ticks ? barGap + pen.em * BAR_WIDTH + marginFor(pen, ticks, texts.caption.length) : 0;
  const [left, right] = [Math.max(box[0], Math.ceil(before)), Math.min(box[0] + box[2], Math.floor(width - after))];
  return right > left ? { ...layout, box: [left, box[1], right - left, box[3]] } : layout;
}

function drawFigure(frame: Frame, layout: Layout, levels?: readonly number[]): ReturnType<Figure['draw']> {
  const { settings, projection, look } = frame;
  const { is3d, width } = projection.stage;
  const { shapes, taken } = drawScaleAndNorth(frame, layout);
  const dots = hasDots(frame) ? dotsOf(frame, layout.box) : [];
  const { walls = [], axes = [] } = settings.axes && is3d ? drawBoxAxes(frame, layout) : {};
  const isOutlined = settings.figure && !is3d && frame.samplers.length === 1 && !frame.samplers[0].source;
  const over: Drawing = {
    outline: isOutlined ? drawOutline(frame, layout) : [],
    ...(levels && drawContours(frame, layout, levels, taken, dots)),
    sites: drawDots(dots, layout),
    ...shapes,
    axes: settings.axes && !is3d ? drawMapAxes(settings, layout, windowIn(projection, layout.box), width) : axes,
    legend: settings.legend && look.legend ? drawColourBar(look.legend, layout) : [],
    title: drawTitle(layout, width),
  };
  return { under: { walls }, over };
}

/** What the figure draws as shapes is taken out of the frame that is shaded. */
export function asFigure(frame: Frame, wholeLayout: Layout): Frame {
  const { settings, look } = frame;
  const layout = narrowed(frame, wholeLayout);
  const levels = levelsToTrace(frame);
  const overlays = settings.overlays.filter((overlay) => overlay !== 'sites' || !hasDots(frame));
  let drawn: ReturnType<Figure['draw']> | undefined;
  return {
    ...frame,
    settings: { ...settings, overlays, legend: false },
    look: levels ? { ...look, interval: 0, levels: undefined } : look,
    figure: { box: layout.box, draw: () => (drawn ??= drawFigure(frame, layout, levels)) },
  };
}
