// Cuts lines at the edges of rectangles.
import type { Box } from '../../picture/picture.ts';

/** A rectangle about (x, y), whose `halves` lie along the unit vector (cos, sin) and across it. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly cos: number;
  readonly sin: number;
  readonly halves: readonly [along: number, across: number];
}

export function rectangleOf([left, top, width, height]: Box): Rectangle {
  return { x: left + width / 2, y: top + height / 2, cos: 1, sin: 0, halves: [width / 2, height / 2] };
}

/** Of the rectangle scaled by a factor about its centre. */
export function cornersOf({ x, y, cos, sin, halves }: Rectangle, factor: number): number[][] {
  return [0, 1, 2, 3].map((n) => {
    const [u, v] = halves.map((half, k) => half * ((n >> k) & 1 ? factor : -factor));
    return [x + u * cos - v * sin, y + u * sin + v * cos];
  });
}

/** How far a rectangle reaches from its centre along a unit vector. */
export function reachOf({ cos, sin, halves }: Omit<Rectangle, 'x' | 'y'>, dx: number, dy: number): number {
  return halves[0] * Math.abs(dx * cos + dy * sin) + halves[1] * Math.abs(dy * cos - dx * sin);
}

/** By the separating axis theorem. */
export function overlap(a: Rectangle, b: Rectangle, gap = 0): boolean {
  const meetAlong = (dx: number, dy: number) =>
    Math.abs((a.x - b.x) * dx + (a.y - b.y) * dy) < reachOf(a, dx, dy) + reachOf(b, dx, dy) + gap;
  return meetAlong(a.cos, a.sin) && meetAlong(-a.sin, a.cos) && meetAlong(b.cos, b.sin) && meetAlong(-b.sin, b.cos);
}

export function isWithin(inner: Rectangle, [left, top, width, height]: Box): boolean {
  const [across, down] = [reachOf(inner, 1, 0), reachOf(inner, 0, 1)];
  return (
    inner.x - across >= left &&
    inner.x + across <= left + width &&
    inner.y - down >= top &&
    inner.y + down <= top + height
  );
}

/** The parts of a flat line that are inside a rectangle, or outside it. Each segment is clipped as by Liang and Barsky. */
export function clip(line: readonly number[], { x, y, cos, sin, halves }: Rectangle, side: 'inside' | 'outside') {
  const parts: number[][] = [];
  let isJoined = false;
  const keep = (at: number, from: number, to: number) => {
    if (!(to > from)) return;
    const [x0, y0, dx, dy] = [line[at - 2], line[at - 1], line[at] - line[at - 2], line[at + 1] - line[at - 1]];
    if (!isJoined || from > 0) parts.push([x0 + from * dx, y0 + from * dy]);
    parts[parts.length - 1].push(x0 + to * dx, y0 + to * dy);
    isJoined = to === 1;
  };
  for (let at = 2; at < line.length; at += 2) {
    let [enters, leaves] = [0, 1];
    for (let axis = 0; axis < 2; axis++) {
      const [ux, uy] = [axis ? -sin : cos, axis ? cos : sin];
      const start = (line[at - 2] - x) * ux + (line[at - 1] - y) * uy;
      const run = (line[at] - x) * ux + (line[at + 1] - y) * uy - start;
      const half = run < 0 ? -halves[axis] : halves[axis];
      if (run === 0) leaves = Math.abs(start) <= half ? leaves : -1;
      else [enters, leaves] = [Math.max(enters, (-half - start) / run), Math.min(leaves, (half - start) / run)];
    }
    if (side === 'inside') {
      if (leaves > enters) keep(at, enters, leaves);
      else isJoined = false;
    } else if (leaves > enters) {
      keep(at, 0, enters);
      isJoined = false;
      keep(at, leaves, 1);
    } else keep(at, 0, 1);
  }
  return parts;
}
