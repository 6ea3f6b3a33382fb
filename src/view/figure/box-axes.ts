// The 3D view's box: its far walls and floor go under the surface, and its near edges carry the ticks.
import { measureText } from '#canvas';
import type { Shape } from '../../picture/drawing.ts';
import { tickAt } from '../../picture/ticks.ts';
import { NEAR } from '../camera/projection.ts';
import type { Frame } from '../scene/frame.ts';
import { exaggerationOf } from '../scene/look.ts';
import { axisTicks, typeset } from './axis-ticks.ts';
import { clip, isWithin, overlap, type Rectangle, reachOf, rectangleOf } from './clip.ts';
import { floorAndTop } from './framing.ts';
import { axisName, type Layout, NAME_GAP, notationOf, TICK, TICK_GAP } from './layout.ts';
import { faded, LEADING } from './pen.ts';

const AXES = [0, 1, 2];

/** Whether a line of text at this angle would be upside down, and so must be turned round. */
export const upright = (angle: number) => angle - Math.PI * Math.floor(angle / Math.PI + 0.5 + 1e-6);

export function drawBoxAxes({ settings, projection, samplers, look }: Frame, { pen, box, area }: Layout) {
  const { em } = pen;
  const ends = [[area[0], area[2]], [area[1], area[3]], floorAndTop(settings, samplers[0])];
  const project = ([x, y, z]: number[]) => projection.project(projection.toScene(x, y, z));
  const pixelOf = (point: number[]) => project(point).slice(0, 2);
  const corners = Array.from({ length: 8 }, (_, n) => AXES.map((axis) => ends[axis][(n >> axis) & 1]));
  const stated = `Vertical exaggeration ${typeset(tickAt(exaggerationOf(settings, samplers[0])).label)}×`;
  const note = pen.text(stated, box[0], box[1] + box[3] - 0.5 * em, { anchor: 0 });
  // From within the box, or close beside it, its edges say nothing.
  if (corners.some((corner) => project(corner)[2] < 10 * NEAR)) return { walls: [], axes: [note] };

  const inBox = (lines: number[][]) => lines.flatMap((line) => clip(line, rectangleOf(box), 'inside'));
  const middle = pixelOf(AXES.map((axis) => (ends[axis][0] + ends[axis][1]) / 2));
  const axes: Shape[] = [note];
  const written: Rectangle[] = [rectangleOf([box[0], note.y - em, pen.widest([stated]), em])];

  /** Draws an axis on the edge that is lowest in the picture, or for heights the leftmost, and returns its ticks. */
  const drawAxis = (axis: number) => {
    const edges = corners.filter((_, n) => !((n >> axis) & 1) && n < 4);
    const score = (start: number[]) => {
      const [a, b] = ends[axis].map((end) => pixelOf(start.with(axis, end)));
      return axis === 2 ? a[0] + b[0] : -a[1] - b[1];
    };
    const [start] = edges.sort((a, b) => score(a) - score(b));
    const [from, to] = ends[axis].map((end) => pixelOf(start.with(axis, end)));
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (length < em) return [];
    const [ux, uy] = [0, 1].map((k) => (to[k] - from[k]) / length);
    const outward = Math.sign((from[1] - middle[1]) * ux - (from[0] - middle[0]) * uy) || 1;
    const [nx, ny] = [-uy * outward, ux * outward];
    const spacingFor = (labels: string[]) =>
      Math.max(
        (axis === 2 ? 1.7 : 4) * em,
        Math.min((pen.widest(labels) + 1.5 * em) / Math.abs(ux), (1.7 * em) / Math.abs(uy)),
      );
    const ticks = axisTicks(
      ends[axis][0],
      ends[axis][1],
      length,
      axis === 2 ? 'number' : notationOf(settings, axis),
      spacingFor,
    );
    const lines = [[...from, ...to]];
    let depth = 0;
    for (const { value, label } of ticks) {
      const [x, y] = pixelOf(start.with(axis, value));
      lines.push([x, y, x + TICK * em * nx, y + TICK * em * ny]);
      const shape = { cos: 1, sin: 0, halves: [pen.widest([label]) / 2, 0.4 * em] } as const;
      const reach = reachOf(shape, nx, ny);
      // A label goes off the tick's end and to its side, so that it stays plain which tick it names.
      const spot = {
        ...shape,
        x: x + TICK_GAP * em * nx + shape.halves[0] * Math.max(-1, Math.min(1, 2.5 * nx)),
        y: y + (TICK_GAP + 0.4) * em * ny,
      };
      if (!isWithin(spot, box) || written.some((other) => overlap(spot, other, 0.2 * em))) continue;
      written.push(spot);
      axes.push(pen.text(label, spot.x, spot.y));
      depth = Math.max(depth, (spot.x - x) * nx + (spot.y - y) * ny + reach);
    }
    axes.push(pen.rule(inBox(lines), false));

    // The legend names the heights, if it shows them.
    const isNamed = settings.legend && look.legend && (settings.shading === 'value' || settings.shading === 'error');
    const name = pen.wrap(
      axis < 2 ? axisName(settings, axis) : isNamed ? '' : settings.label,
      Math.max(length, 12 * em),
      3,
    );
    const half = (name.length * LEADING * em) / 2;
    const [x, y] = [nx, ny].map((n, k) => (from[k] + to[k]) / 2 + n * (depth + NAME_GAP * em + half));
    const halves = [Math.max(0, ...name.map((line) => measureText(line, em))) / 2, half] as const;
    const picture = [0, 0, box[0] + box[2] + em, projection.stage.height] as const;
    if (isWithin({ x, y, cos: ux, sin: uy, halves }, picture))
      axes.push(...pen.block(name, x, y, { angle: upright(Math.atan2(uy, ux)) }));
    return ticks;
  };
  const ticks = [2, 0, 1].map(drawAxis);

  const eye = projection.fromScene(projection.eye);
  const walls = AXES.flatMap((axis) =>
    [0, 1].flatMap((side): Shape[] => {
      const plane = ends[axis][side];
      if (side ? eye[axis] >= plane || axis === 2 : eye[axis] <= plane) return [];
      const [u, v] = AXES.filter((other) => other !== axis);
      const at = (a: number, b: number) => pixelOf([plane, plane, plane].with(u, a).with(v, b));
      const outline = [0, 1, 3, 2, 0].map((n) => at(ends[u][n & 1], ends[v][n >> 1]));
      const grid = [
        ...ticks[(u + 1) % 3].map(({ value }) => ends[v].flatMap((end) => at(value, end))),
        ...ticks[(v + 1) % 3].map(({ value }) => ends[u].flatMap((end) => at(end, value))),
      ];
      const isWhole = outline.every(([x, y]) => isWithin(rectangleOf([x, y, 0, 0]), box));
      return [
        ...(isWhole ? [{ lines: [outline.flat()], fill: faded(pen.ink, axis === 2 ? 0.06 : 0.03) }] : []),
        { lines: inBox(grid), stroke: faded(pen.ink, 0.16), width: 0.8 * pen.hairline },
        { lines: inBox([outline.flat()]), stroke: faded(pen.ink, 0.3), width: 0.8 * pen.hairline },
      ];
    }),
  );
  return { walls, axes };
}
