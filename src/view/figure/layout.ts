// Where the parts of a figure go. It depends on the surface and the settings but not on the camera, so the frame
// stays still while the map moves within it.
import { measureText } from '#canvas';
import type { Bounds } from '../../core/grid.ts';
import { clamp } from '../../core/numbers.ts';
import type { Box } from '../../picture/picture.ts';
import { barTicks, type Legend } from '../../picture/scale.ts';
import type { Tick } from '../../picture/ticks.ts';
import { groundOf } from '../scene/ground.ts';
import { lookOf } from '../scene/look.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import type { ViewSettings } from '../settings.ts';
import { axisTicks, type Notation, numberLabels, typeset } from './axis-ticks.ts';
import { LEADING, Pen } from './pen.ts';

export interface Layout {
  readonly pen: Pen;
  /** What a fitted camera shows. */
  readonly area: Bounds;
  /** Where the surface is drawn, in whole CSS pixels. */
  readonly box: Box;
  /** The lines of each text. */
  readonly texts: Record<'title' | 'xLabel' | 'yLabel' | 'caption', readonly string[]>;
  /** The height on which the title is centred. */
  readonly titleMiddle: number;
  readonly barLength: number;
  /** From the box to the colour bar. */
  readonly barGap: number;
  /** The size of a picture that would have no room to spare. */
  readonly needed: readonly [width: number, height: number];
}

// Lengths in ems.
export const TITLE_SIZE = 1.2;
export const EDGE = 0.9;
export const TICK = 0.35;
/** From an axis to its numbers, and from them to its name. */
export const TICK_GAP = 0.65;
export const NAME_GAP = 0.5;
const BAR_GAP = 1.3;
export const BAR_WIDTH = 1.15;
const SHORTEST_BAR = 11;

/** The ground that is left round a surface of irregular outline, as a share of its longer side. */
const SURROUND = 0.025;

export const notationOf = ({ units }: ViewSettings, axis: number): Notation =>
  units === 'degrees' ? (['longitude', 'latitude'] as const)[axis] : 'number';

/** The name of the x or y axis. Degrees need none. */
export function axisName({ xLabel, yLabel, units }: ViewSettings, axis: number): string {
  return [xLabel, yLabel][axis] || (units && units !== 'degrees' ? `${'xy'[axis]} (${units})` : '');
}

export function mapTicks(settings: ViewSettings, pen: Pen, window: Bounds, axis: number, length: number): Tick[] {
  const spacingFor = (labels: string[]) =>
    axis === 0 ? Math.max(4 * pen.em, pen.widest(labels) + 1.5 * pen.em) : 3.6 * pen.em;
  return axisTicks(window[axis], window[axis + 2], length, notationOf(settings, axis), spacingFor);
}

export function colourTicks(legend: Legend, pen: Pen, length: number): Tick[] {
  const ticks = barTicks(legend, clamp(length / (3.6 * pen.em), 2, 9));
  const isEven = !legend.isLog && !legend.steps && ticks.length > 1;
  const labels = isEven ? numberLabels(ticks.map(({ value }) => value)) : ticks.map(({ label }) => typeset(label));
  return ticks.map(({ value }, n) => ({ value, label: labels[n] }));
}

/** The room that some ticks and the lines of a name take beside an upright axis. */
export function marginFor(pen: Pen, ticks: readonly Tick[], lines: number): number {
  return pen.widest(ticks.map(({ label }) => label)) + pen.em * (TICK_GAP + (lines && NAME_GAP + lines * LEADING));
}

function areaOf({ bounds, mode }: ViewSettings, sampler: SurfaceSampler, stretch: number): Bounds {
  const [left, bottom, right, top] = sampler.mesh.bounds;
  const corners = [0, 1, 2, 3].map((n) => sampler.value(n & 1 ? right : left, n & 2 ? top : bottom));
  if (bounds || mode === '3d' || !corners.some(Number.isNaN)) return bounds ?? sampler.mesh.bounds;
  const margin = SURROUND * Math.max(right - left, (top - bottom) * stretch);
  return [left - margin, bottom - margin / stretch, right + margin, top + margin / stretch];
}

export function layoutOf(
  settings: ViewSettings,
  size: { width: number; height: number },
  samplers: readonly SurfaceSampler[],
): Layout {
  const pen = new Pen(size, settings.background);
  const { em } = pen;
  const { stretch } = groundOf(settings, samplers[0]);
  const area = areaOf(settings, samplers[0], stretch);
  const legend = settings.legend ? lookOf(settings, samplers, area).legend : undefined;
  const hasAxes = settings.axes && settings.mode === '2d';
  const [sides, ends] = settings.padding.map((padding) => Math.max(padding, EDGE * em));
  const [wide, high] = [size.width - 2 * sides, size.height - 2 * ends];
  const linesIn = (room: number) => room / (LEADING * em);

  const title = pen.wrap(settings.title, wide, linesIn(high / 3) / TITLE_SIZE, TITLE_SIZE * em, true);
  const xLabel = pen.wrap(hasAxes ? axisName(settings, 0) : '', wide, linesIn(high / 6));
  const above = title.length && em * (title.length * LEADING * TITLE_SIZE + 0.55);
  const below = hasAxes ? em * (TICK_GAP + 0.8 + (xLabel.length && NAME_GAP + xLabel.length * LEADING)) : 0;
  const tall = Math.max(high - above - below, 1);
  const yLabel = pen.wrap(hasAxes ? axisName(settings, 1) : '', tall, linesIn(wide / 6));
  const caption = pen.wrap(legend?.label ?? '', tall, linesIn(wide / 5));

  // The ticks depend on the box, and the box on the width of their labels, so it takes a second round.
  const aspect =
    hasAxes || (settings.bounds && settings.mode === '2d') ? (area[2] - area[0]) / (area[3] - area[1]) / stretch : 0;
  let [width, height, barLength, before, after] = [wide, tall, tall, 0, 0];
  let barGap = BAR_GAP * em;
  for (let round = 0; round < 2; round++) {
    const overhang = hasAxes ? pen.widest(mapTicks(settings, pen, area, 0, width).map(({ label }) => label)) / 2 : 0;
    // A bar that is longer than the box must clear the last number below it.
    if (barLength > height) barGap = Math.max(barGap, overhang + TICK * em);
    const bar = legend
      ? barGap + em * BAR_WIDTH + marginFor(pen, colourTicks(legend, pen, barLength), caption.length)
      : 0;
    before = Math.max(
      before,
      overhang,
      hasAxes ? marginFor(pen, mapTicks(settings, pen, area, 1, height), yLabel.length) : 0,
    );
    after = Math.max(after, overhang, bar);
    const room = Math.max(wide - before - after, 1);
    [width, height] = aspect ? [Math.min(room, tall * aspect), Math.min(tall, room / aspect)] : [room, tall];
    barLength = Math.min(tall, Math.max(SHORTEST_BAR * em, settings.mode === '3d' ? 0.62 * tall : height));
  }

  const longest = (lines: string[], type = em, isBold = false) =>
    Math.max(0, ...lines.map((line) => measureText(line, type, isBold)));
  const middle = Math.max(height, legend ? barLength : 0, longest([...yLabel, ...caption]));
  const across = Math.max(before + width + after, longest(title, TITLE_SIZE * em, true), longest(xLabel));
  const top = (size.height - above - middle - below) / 2;
  const [boxWidth, boxHeight] = [width, height].map((side) => Math.max(1, Math.round(side)));
  const left = clamp(Math.round((size.width - width + before - after) / 2), 0, size.width - boxWidth);
  const boxTop = clamp(Math.round(top + above + (middle - height) / 2), 0, size.height - boxHeight);
  return {
    pen,
    area,
    box: [left, boxTop, boxWidth, boxHeight],
    texts: { title, xLabel, yLabel, caption },
    titleMiddle: top + (above - 0.55 * em) / 2,
    barLength,
    barGap,
    needed: [Math.ceil(across + 2 * sides), Math.ceil(above + middle + below + 2 * ends)],
  };
}
