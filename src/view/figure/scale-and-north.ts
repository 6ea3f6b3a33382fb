// The scale bar and the north arrow, each in the corner of the map where it hides least.
import { metresPerDegree } from '../../core/crs.ts';
import { clamp } from '../../core/numbers.ts';
import { outlineOf, type Shape } from '../../picture/drawing.ts';
import type { Box } from '../../picture/picture.ts';
import { tickAt } from '../../picture/ticks.ts';
import type { Projection } from '../camera/projection.ts';
import type { Frame } from '../scene/frame.ts';
import { typeset } from './axis-ticks.ts';
import { overlap, rectangleOf } from './clip.ts';
import type { Layout } from './layout.ts';
import { faded, type Pen } from './pen.ts';

/** Something of a known size that can be drawn anywhere. */
interface Ornament {
  readonly size: readonly [width: number, height: number];
  /** Corners from best to worst: 1 is added for the right, and 2 for the top. */
  readonly corners: readonly number[];
  draw(left: number, top: number): Shape[];
}

const SAMPLES_A_SIDE = 6;

function scaleBar({ settings: { units }, projection }: Frame, { pen, box }: Layout): Ornament {
  const { em } = pen;
  const latitude = clamp(projection.fromScene(projection.behind(0, box[1] + box[3] / 2))[1], -89, 89);
  const perPixel =
    (projection.camera.span / projection.shortSide) * (units === 'degrees' ? metresPerDegree(latitude)[0] : 1);
  const longest = perPixel * clamp(0.3 * box[2], Math.min(5 * em, 0.6 * box[2]), 12 * em);
  const power = Math.floor(Math.log10(longest));
  const digit = [5, 2].find((each) => each * 10 ** power <= longest) ?? 1;
  const isMetres = units === 'degrees' || units === 'm';
  const [unit, shift] = isMetres && power >= 3 ? ['km', 3] : [isMetres ? 'm' : units, 0];
  const label = `${typeset(tickAt(Number(`${digit}e${power - shift}`)).label)} ${unit}`.trim();
  const [length, parts] = [(digit * 10 ** power) / perPixel, digit === 5 ? 5 : 4];
  const width = Math.max(length, pen.widest([label]));
  return {
    size: [width, 1.55 * em],
    corners: [0, 1, 2, 3],
    draw(left, top) {
      const part = (n: number) =>
        outlineOf([left + (width - length) / 2 + (n * length) / parts, top + 1.15 * em, length / parts, 0.36 * em]);
      const blocks = Array.from({ length: parts }, (_, n) => ({
        ...pen.rule([part(n)]),
        fill: n % 2 ? pen.paper : pen.ink,
      }));
      return [...blocks, pen.text(label, left + width / 2, top + 0.42 * em)];
    },
  };
}

/** In 3D it lies on the ground, and so turns with the camera. */
function northArrow({ right, up, stage }: Projection, pen: Pen): Ornament {
  const { em } = pen;
  const size = stage.is3d ? ([4 * em, 4 * em] as const) : ([1.2 * em, 3 * em] as const);
  const squash = Math.max(0.5, Math.hypot(up[0], up[1]));
  return {
    size,
    corners: [3, 2, 1, 0],
    draw(left, top) {
      const [x, y] = [left + size[0] / 2, top + 2 * em];
      const at = (east: number, north: number) => [
        x + em * (east * right[0] + north * right[1]),
        y - em * squash * (north * right[0] - east * right[1]),
      ];
      const half = (side: number) => [...at(0, 0.95), ...at(0.5 * side, -0.95), ...at(0, -0.5), ...at(0, 0.95)];
      const [tipX, tipY] = at(0, 0.95);
      const beyond = 1 + (0.65 * em) / Math.hypot(tipX - x, tipY - y);
      return [
        { ...pen.rule([half(-1)], false), fill: pen.ink },
        { ...pen.rule([half(1)], false), fill: pen.paper },
        pen.text('N', x + beyond * (tipX - x), y + beyond * (tipY - y), { isBold: true }),
      ];
    },
  };
}

/** The shapes by name, and the boxes that they take. A mesh whose axes are in different units has neither. */
export function drawScaleAndNorth(frame: Frame, layout: Layout) {
  const { settings, projection, samplers } = frame;
  const { pen, box, area } = layout;
  const { is3d } = projection.stage;
  const [inset, rim] = [0.5 * pen.em, 0.4 * pen.em];
  const taken: Box[] = [];

  // It is judged on the whole map, so that nothing jumps from corner to corner as the camera moves.
  const hidden = ([left, top, width, height]: Box) => {
    let count = 0;
    for (let n = 0; n < SAMPLES_A_SIDE ** 2 && !is3d; n++) {
      const [i, j] = [n % SAMPLES_A_SIDE, Math.floor(n / SAMPLES_A_SIDE)].map((k) => k / (SAMPLES_A_SIDE - 1));
      const x = area[0] + ((left + i * width - box[0]) / box[2]) * (area[2] - area[0]);
      const y = area[3] - ((top + j * height - box[1]) / box[3]) * (area[3] - area[1]);
      if (!Number.isNaN(samplers[0].value(x, y))) count++;
    }
    return count;
  };
  const place = ({ size, corners, draw }: Ornament): Shape[] => {
    const [width, height] = size.map((side) => side + 2 * rim);
    if (width + 2 * inset > box[2] || height + 2 * inset > box[3]) return [];
    const [best] = corners
      .map(
        (corner): Box => [
          box[0] + (corner & 1 ? box[2] - width - inset : inset),
          box[1] + (corner & 2 ? inset : box[3] - height - inset),
          width,
          height,
        ],
      )
      .filter((spot) => !taken.some((other) => overlap(rectangleOf(spot), rectangleOf(other))))
      .sort((a, b) => hidden(a) - hidden(b));
    if (!best) return [];
    taken.push(best);
    const panel = is3d ? [] : [{ lines: [outlineOf(best)], fill: faded(pen.paper, 0.8), isCrisp: true }];
    return [...panel, ...draw(best[0] + rim, best[1] + rim)];
  };
  const isGround = !samplers[0].mesh.units || settings.units === 'degrees';
  const shapes = {
    'scale-bar': isGround && settings.scaleBar && !is3d ? place(scaleBar(frame, layout)) : [],
    'north-arrow': isGround && settings.northArrow ? place(northArrow(projection, pen)) : [],
  };
  return { shapes, taken };
}
