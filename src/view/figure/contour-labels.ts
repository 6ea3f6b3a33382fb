// Chooses where contours are labelled: on straight, uncrowded stretches, well apart.
import type { Box } from '../../picture/picture.ts';
import { cornersOf, isWithin, overlap, type Rectangle } from './clip.ts';

/** The lines of one level, in pixels. */
export interface Labelled {
  readonly lines: readonly (readonly number[])[];
  /** Half the width and height of its label; undefined if it is to have none. */
  readonly halves?: readonly [number, number];
}

interface Spot extends Rectangle {
  readonly level: number;
  readonly cost: number;
}

/** Lines are followed in steps of this many pixels, which is also the size of the cells that their ink is counted in. */
const STEP = 3;
/** The least distances between labels, in heights of one: of the same level, and of any two. */
const [SAME_LEVEL_GAP, ANY_GAP] = [17, 1.6];
/** A line is labelled only if it is this many times as long as its label. */
const LEAST_LENGTH = 3;
/** A label may hide this many times its own length of lines, its own among them. */
const MAX_CROWDING = 3.2;
/** A marked site counts as this many steps of a line. */
const DOT_INK = 12;

/** Points a step apart along a line. */
function paced(line: readonly number[]): number[] {
  const points: number[] = [];
  for (let at = 2, ahead = 0; at < line.length; at += 2) {
    const [dx, dy] = [line[at] - line[at - 2], line[at + 1] - line[at - 1]];
    const length = Math.sqrt(dx * dx + dy * dy);
    for (; ahead < length; ahead += STEP)
      points.push(line[at - 2] + (dx * ahead) / length, line[at - 1] + (dy * ahead) / length);
    ahead -= length;
  }
  return points;
}

/** How much is drawn in each cell of a box. */
class InkGrid {
  private readonly box: Box;
  private readonly columns: number;
  private readonly cells: Uint16Array;

  constructor(box: Box) {
    this.box = box;
    this.columns = Math.ceil(box[2] / STEP) + 1;
    this.cells = new Uint16Array(this.columns * (Math.ceil(box[3] / STEP) + 1));
  }

  add(points: readonly number[], ink: number): void {
    for (let at = 0; at < points.length; at += 2) this.cells[this.cellOf(points[at], points[at + 1])] += ink;
  }

  /** The length of line under a rectangle, in lengths of the rectangle. */
  crowding({ x, y, cos, sin, halves }: Rectangle): number {
    const seen = new Set<number>();
    for (let u = -halves[0]; u <= halves[0]; u += 0.7 * STEP)
      for (let v = -halves[1]; v <= halves[1]; v += 0.7 * STEP)
        seen.add(this.cellOf(x + u * cos - v * sin, y + u * sin + v * cos));
    let sum = 0;
    for (const cell of seen) sum += this.cells[cell];
    return (sum * STEP) / (2 * halves[0] + STEP);
  }

  private cellOf(x: number, y: number): number {
    return Math.floor((y - this.box[1]) / STEP) * this.columns + Math.floor((x - this.box[0]) / STEP);
  }
}

/** Each spot's `level` is a place in `levels`. Labels keep off the rectangles of `avoided`, and shun `dots`. */
export function placeLabels(
  levels: readonly Labelled[],
  box: Box,
  avoided: readonly Rectangle[],
  dots: readonly number[],
  isOnSurface: (x: number, y: number) => boolean,
): Spot[] {
  const ink = new InkGrid(box);
  const paths = levels.map(({ lines }) => lines.map(paced));
  for (const points of paths.flat()) ink.add(points, 1);
  ink.add(dots, DOT_INK);

  const spots: Spot[] = [];
  levels.forEach(({ halves }, level) => {
    if (!halves) return;
    const reach = Math.ceil(halves[0] / STEP);
    for (const points of paths[level]) {
      const count = points.length / 2;
      for (let n = reach; n + reach < count && count >= 2 * reach * LEAST_LENGTH; n += 2) {
        const [from, to] = [2 * (n - reach), 2 * (n + reach)];
        const [dx, dy] = [points[to] - points[from], points[to + 1] - points[from + 1]];
        const chord = Math.hypot(dx, dy);
        const bend = 1 - chord / (2 * reach * STEP);
        if (bend > 0.15) continue;
        const [x, y] = [0, 1].map((k) => (points[from + k] + 2 * points[2 * n + k] + points[to + k]) / 4);
        const spot = { x, y, cos: dx / chord, sin: dy / chord, halves };
        if (!isWithin(spot, box) || avoided.some((other) => overlap(spot, other))) continue;
        const crowding = ink.crowding(spot);
        const cost = crowding + 8 * bend + 0.3 * Math.abs(spot.sin) + (6 * reach) / count;
        if (crowding <= MAX_CROWDING) spots.push({ ...spot, level, cost });
      }
    }
  });
  spots.sort((a, b) => a.cost - b.cost);

  const chosen: Spot[] = [];
  const isClear = (spot: Spot) =>
    chosen.every(
      (other) =>
        (other.level !== spot.level ||
          Math.hypot(other.x - spot.x, other.y - spot.y) > 2 * SAME_LEVEL_GAP * spot.halves[1]) &&
        !overlap(spot, other, 2 * ANY_GAP * spot.halves[1]),
    ) && cornersOf(spot, 0.8).every(([x, y]) => isOnSurface(x, y));
  // Every level has its first label before any has a second.
  for (const spot of spots) if (!chosen.some(({ level }) => level === spot.level) && isClear(spot)) chosen.push(spot);
  for (const spot of spots) if (spot.cost < MAX_CROWDING && isClear(spot)) chosen.push(spot);
  return chosen;
}
