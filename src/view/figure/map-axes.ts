import { measureText } from '#canvas';
import type { Bounds } from '../../core/grid.ts';
import { clamp } from '../../core/numbers.ts';
import { outlineOf, type Shape } from '../../picture/drawing.ts';
import type { ViewSettings } from '../settings.ts';
import { EDGE, type Layout, mapTicks, marginFor, NAME_GAP, TICK, TICK_GAP, TITLE_SIZE } from './layout.ts';
import { LEADING } from './pen.ts';

/** The middle of the box, or as near to it as lets some lines stay within the picture. */
function centreFor({ box, pen }: Layout, lines: readonly string[], pictureWidth: number, size: number, isBold = false) {
  const half = Math.max(0, ...lines.map((line) => measureText(line, size, isBold))) / 2 + EDGE * pen.em;
  return clamp(box[0] + box[2] / 2, half, pictureWidth - half);
}

export function drawTitle(layout: Layout, pictureWidth: number): Shape[] {
  const { pen, texts, titleMiddle } = layout;
  const size = TITLE_SIZE * pen.em;
  return pen.block(texts.title, centreFor(layout, texts.title, pictureWidth, size, true), titleMiddle, {
    size,
    isBold: true,
  });
}

/** The map's frame, with ticks, numbers and names below it and to its left. `window` is what the box shows. */
export function drawMapAxes(settings: ViewSettings, layout: Layout, window: Bounds, pictureWidth: number): Shape[] {
  const { pen, box, texts } = layout;
  const { em } = pen;
  const [left, top, width, height] = box;
  const bottom = top + height;
  const [xTicks, yTicks] = [width, height].map((length, axis) => mapTicks(settings, pen, window, axis, length));
  const across = (x: number) => left + (width * (x - window[0])) / (window[2] - window[0]);
  const down = (y: number) => bottom - (height * (y - window[1])) / (window[3] - window[1]);
  const xName = bottom + em * (TICK_GAP + 0.8 + NAME_GAP + (texts.xLabel.length * LEADING) / 2);
  const yName = left - marginFor(pen, yTicks, texts.yLabel.length) + (em * texts.yLabel.length * LEADING) / 2;
  return [
    pen.rule([
      outlineOf(box),
      ...xTicks.map(({ value }) => [across(value), bottom, across(value), bottom + TICK * em]),
      ...yTicks.map(({ value }) => [left, down(value), left - TICK * em, down(value)]),
    ]),
    ...xTicks.map(({ value, label }) => pen.text(label, across(value), bottom + (TICK_GAP + 0.4) * em)),
    ...yTicks.map(({ value, label }) => pen.text(label, left - TICK_GAP * em, down(value), { anchor: 1 })),
    ...pen.block(texts.xLabel, centreFor(layout, texts.xLabel, pictureWidth, em), xName),
    ...pen.block(texts.yLabel, yName, top + height / 2, { angle: -Math.PI / 2 }),
  ];
}
