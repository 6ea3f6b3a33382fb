// What a map shows as shapes: its outline, its sites, and contours traced on the patches, with gaps for their labels.
import { measureText } from '#canvas';
import { memo } from '../../core/memo.ts';
import { clamp, extremesOf } from '../../core/numbers.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import { nextEdge } from '../../mesh/triangulation.ts';
import { isDark } from '../../picture/colours.ts';
import type { Shape } from '../../picture/drawing.ts';
import type { Box } from '../../picture/picture.ts';
import { entryFinder, paletteOf, shortened } from '../../picture/scale.ts';
import { multiplesAround, tickAt } from '../../picture/ticks.ts';
import { type Contours, contours } from '../../spline/contours/contours.ts';
import type { Spline } from '../../spline/spline.ts';
import type { Projection } from '../camera/projection.ts';
import { isFlat } from '../scene/colour-scale.ts';
import type { Frame } from '../scene/frame.ts';
import { paddedRange, type Range, type SurfaceSampler } from '../scene/surface-sampler.ts';
import { MAX_LEVELS } from '../settings.ts';
import { typeset } from './axis-ticks.ts';
import { upright } from './box-axes.ts';
import { clip, rectangleOf } from './clip.ts';
import { placeLabels } from './contour-labels.ts';
import type { Layout } from './layout.ts';
import { DARK_INK, faded, WHITE } from './pen.ts';

/** Closer than this, lines traced once would show their corners, and the shaded ones take over. */
const MAX_ZOOM = 64;
/** Past this many, sites are left to the shaded overlay, which thins them. */
const MAX_DOTS = 20_000;
/** With more levels than this, every fifth is heavier, and only those are labelled. */
const MAX_EVEN_LEVELS = 20;
/** A line that spans fewer pixels than this would be only a speck; on a map of very many lines, than the second. */
const [LEAST_SPAN, LEAST_SPAN_IN_CROWD] = [3, 10];
const CROWD = 500;
/** The lightness below which ink turns white. Text needs more contrast than lines do. */
const [DARK_FOR_LINES, DARK_FOR_TEXT] = [0.26, 0.42];
/** Points of a line that are nearer than this many pixels to the last one are left out. */
const GRAIN = 0.4;

const traced = memo((_: Spline): { key?: string; lines?: Contours['lines'] } => ({}));

const zoomOf = ({ samplers, projection }: Frame) => samplers[0].extent / projection.camera.span;

/** Automatic contours go on a little past the colours where the data do, but not down to the bottom of a blunder. */
function pastOutliers([low, high]: Range, { heights }: SurfaceSampler): Range {
  const [least, most] = extremesOf(heights);
  return [clamp(least, low - (high - low) / 4, low), clamp(most, high, high + (high - low) / 4)];
}

/** The levels of the contours, if they can be drawn as shapes: on a map of one spline's own surface. */
export function levelsToTrace(frame: Frame): readonly number[] | undefined {
  const { settings, look, samplers, projection } = frame;
  const isPlain =
    !projection.stage.is3d && samplers.length === 1 && !samplers[0].source && settings.shading !== 'stripes';
  if (!isPlain || !look.interval || zoomOf(frame) > MAX_ZOOM || isFlat(samplers[0].ranges.value)) return undefined;
  if (look.levels) return look.levels;
  const [low, high] = settings.contours === true ? pastOutliers(look.heights, samplers[0]) : paddedRange(samplers[0]);
  if ((high - low) / look.interval > 2 * MAX_LEVELS) return undefined;
  return multiplesAround(low, high, look.interval).filter((level) => level >= low && level <= high);
}

export const hasDots = ({ settings, samplers, projection }: Frame) =>
  settings.overlays.includes('sites') &&
  !projection.stage.is3d &&
  samplers.length === 1 &&
  (samplers[0].source ?? samplers[0]).mesh.xy.length <= 2 * MAX_DOTS;

/** The last lines of a spline are kept, and are traced again only for other levels or a far finer tolerance. */
function linesOf(frame: Frame, levels: readonly number[]): Contours['lines'] {
  const spline = frame.settings.spline as Spline;
  const [sampler] = frame.samplers;
  const [low, high] = sampler.ranges.value;
  const fineness = 16 ** Math.max(0, Math.ceil(Math.log2(zoomOf(frame) / 2) / 2));
  const tolerance = Math.max((high - low) / 8000 / fineness, 1e-11 * sampler.magnitude);
  const [held, key] = [traced(spline), `${tolerance} ${levels}`];
  if (held.key !== key) Object.assign(held, { key, lines: contours(spline, { levels, tolerance }).lines });
  return held.lines ?? [];
}

function inPixels(xy: ArrayLike<number>, { camera, scale, shortSide, stage }: Projection, grain: number): number[] {
  const pixels: number[] = [];
  for (let at = 0; at < xy.length; at += 2) {
    const x = stage.width / 2 + (xy[at] - camera.x) * scale[0] * shortSide;
    const y = stage.height / 2 - (xy[at + 1] - camera.y) * scale[1] * shortSide;
    const isNear = Math.abs(x - pixels[pixels.length - 2]) + Math.abs(y - pixels[pixels.length - 1]) < grain;
    if (!isNear || at === xy.length - 2) pixels.push(x, y);
  }
  return pixels;
}

function spanOf(line: readonly number[]): number {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < line.length; at += 2) {
    [left, right] = [Math.min(left, line[at]), Math.max(right, line[at])];
    [top, bottom] = [Math.min(top, line[at + 1]), Math.max(bottom, line[at + 1])];
  }
  return Math.hypot(right - left, bottom - top);
}

/** The edge of the surface, without which its palest colours would run into the paper. */
export function drawOutline({ samplers: [{ mesh }], projection }: Frame, { box, pen }: Layout): Shape[] {
  const { xy, triangles } = mesh;
  const lines = Array.from(boundaryEdges(mesh)).flatMap((h) => {
    const ends = [h, nextEdge(h)].flatMap((edge) => [xy[2 * triangles[edge]], xy[2 * triangles[edge] + 1]]);
    return clip(inPixels(ends, projection, 0), rectangleOf(box), 'inside');
  });
  return [{ lines, stroke: faded(pen.ink, 0.45), width: 0.6 * pen.hairline }];
}

/** The sites in the box, flat, in pixels. */
export function dotsOf({ samplers: [sampler], projection }: Frame, [left, top, width, height]: Box): number[] {
  const pixels = inPixels((sampler.source ?? sampler).mesh.xy, projection, 0);
  const isIn = (at: number) =>
    Math.abs(pixels[at] - left - width / 2) <= width / 2 + 0.5 &&
    Math.abs(pixels[at + 1] - top - height / 2) <= height / 2 + 0.5;
  return pixels.filter((_, at) => isIn(at - (at % 2)));
}

/** Dots shrink as they crowd. */
export function drawDots(dots: readonly number[], { box, pen }: Layout): Shape[] {
  const lines = Array.from({ length: dots.length / 2 }, (_, n) => [
    dots[2 * n],
    dots[2 * n + 1],
    dots[2 * n] + 0.02,
    dots[2 * n + 1],
  ]);
  const width = clamp(Math.sqrt((box[2] * box[3]) / lines.length) / 11, 1, 4 * pen.hairline);
  const rims = width > 2.4 ? [{ lines, stroke: faded(WHITE, 0.9), width: width + 1.6 * pen.hairline }] : [];
  return lines.length > 0 ? [...rims, { lines, stroke: DARK_INK, width }] : [];
}

export function drawContours(
  frame: Frame,
  { box, pen }: Layout,
  levels: readonly number[],
  taken: readonly Box[],
  dots: readonly number[],
) {
  const { settings, look, projection, samplers } = frame;
  const all = linesOf(frame, levels);
  const isCrowded = all.length > CROWD;
  const isIndexed = !look.levels && new Set(all.map(({ level }) => level)).size > MAX_EVEN_LEVELS;
  const size = 0.78 * pen.em;
  const drawn = levels.map((level) => {
    const isHeavy = isIndexed && Math.round(level / look.interval) % 5 === 0;
    const label = typeset(
      tickAt(look.legend?.steps ? shortened(level, look.heights[1] - look.heights[0]) : level).label,
    );
    const lines = all
      .filter((line) => line.level === level)
      .map(({ xy }) => inPixels(xy, projection, GRAIN))
      .filter((line) => spanOf(line) >= (isCrowded ? LEAST_SPAN_IN_CROWD : LEAST_SPAN))
      .flatMap((line) => clip(line, rectangleOf(box), 'inside'));
    const halves = [measureText(label, size) / 2 + 0.2 * size, 0.5 * size] as const;
    return {
      level,
      label,
      lines,
      isHeavy,
      halves: settings.contourLabels && (isHeavy || !isIndexed) ? halves : undefined,
    };
  });
  const jetAt = (left: number, top: number) => {
    const [x, y] = projection.fromScene(projection.behind(left, top));
    return samplers[0].jet(x, y);
  };
  /** Ink is dark, but white where the colour under a point of a level is darker than a limit. */
  const inkAt = (level: number, left: number, top: number, limit: number) => {
    if (!look.legend) return DARK_INK;
    const [, dx, dy, dxx, , dyy] = (settings.shading !== 'value' && jetAt(left, top)) || new Float64Array(6);
    const shown = settings.shading === 'value' ? level : settings.shading === 'slope' ? Math.hypot(dx, dy) : dxx + dyy;
    return isDark(paletteOf(look.legend).subarray(4 * entryFinder(look.legend)(shown)), limit) ? WHITE : DARK_INK;
  };
  const spots = placeLabels(drawn, box, taken.map(rectangleOf), dots, (left, top) => jetAt(left, top) !== undefined);
  const withGaps = (line: number[]) => {
    const reach = spanOf(line);
    const near = spots.filter(
      ({ x, y, halves }) => Math.hypot(x - line[0], y - line[1]) <= reach + halves[0] + halves[1],
    );
    return near.reduce((parts, spot) => parts.flatMap((part) => clip(part, spot, 'outside')), [line]);
  };
  const strokesOf = ({ level, lines, isHeavy }: (typeof drawn)[number]): Shape[] => {
    const inks = lines.map((line) =>
      inkAt(level, line[2 * (line.length >> 2)], line[2 * (line.length >> 2) + 1], DARK_FOR_LINES),
    );
    return [...new Set(inks)].map((ink) => ({
      lines: lines.filter((_, n) => inks[n] === ink).flatMap(withGaps),
      stroke: faded(ink, (isHeavy ? 0.8 : 0.7) * (ink === WHITE ? 0.7 : 1)),
      width: pen.hairline * (isHeavy ? 1.2 : isCrowded ? 0.55 : 0.7),
    }));
  };
  return {
    contours: drawn.flatMap(strokesOf),
    'contour-labels': spots.map(({ x, y, cos, sin, level }) => {
      const fill = inkAt(levels[level], x, y, DARK_FOR_TEXT);
      return pen.text(drawn[level].label, x, y, { size, fill, angle: upright(Math.atan2(sin, cos)) });
    }),
  };
}
