import { boundsOf } from '../core/grid.ts';
import { indexBoxes, searchBoxes } from '../mesh/search/box-tree.ts';
import { onSide, type RegionNet, sidesOf } from './net.ts';

/** A quadratic Bézier arc: `[x0, y0, x1, y1, x2, y2]`, and its start and end as parameters of its side. */
type Arc = readonly number[];

const MAX_DEPTH = 40;
/** Relative to the size of the net. Each halving of an arc adds two roundings of 2^-53; this allows 512 in all. */
const ROUNDING = 2 ** -44;

/** Two knot spans of the boundary that are not proved apart. */
export interface Crossing {
  /** The side of each (0 is south, then counter-clockwise), and its first control point, counted along that side. */
  readonly spans: readonly { readonly side: number; readonly first: number }[];
  /** Where the first of them meets the second. */
  readonly at: readonly [u: number, v: number];
}

/**
 * Every pair of spans that may meet. An empty list proves the boundary simple wherever its tangent is not zero,
 * since a quadratic arc can only meet itself by stopping and turning back.
 */
export function findCrossings(net: RegionNet): Crossing[] {
  const { arcs, spans } = boundaryArcs(net);
  const boxes = arcs.map((arc) => boundsOf(arc.slice(0, 6)));
  const margin = ROUNDING * Math.max(...boxes.map((box) => Math.max(...box.map(Math.abs))));
  const index = indexBoxes(Float64Array.from(boxes.flat()));
  const crossings: Crossing[] = [];
  boxes.forEach(([xmin, ymin, xmax, ymax], a) => {
    for (const b of searchBoxes(
      index,
      xmin - margin,
      ymin - margin,
      xmax + margin,
      ymax + margin,
      (other) => other > a,
    )) {
      const [first, second] = b - a === arcs.length - 1 ? [b, a] : [a, b];
      const find = second === (first + 1) % arcs.length ? meetingPastJoint : meeting;
      const piece = find(arcs[first], arcs[second], margin, 0);
      if (piece)
        crossings.push({ spans: [spans[a], spans[b]], at: onSide(spans[first].side, (piece[6] + piece[7]) / 2) });
    }
  });
  return crossings;
}

/** The control points that shape the crossing spans. */
export function pointsOfCrossings({ size, degree }: RegionNet, crossings: Crossing[]): number[] {
  const sides = sidesOf(size);
  return crossings.flatMap(({ spans }) =>
    spans.flatMap(({ side, first }) => [...sides[side].subarray(first, first + degree + 1)]),
  );
}

/** The boundary as arcs, counter-clockwise, relative to the first control point. */
function boundaryArcs({ size, degree, control }: RegionNet) {
  const arcs: Arc[] = [];
  const spans: Crossing['spans'][number][] = [];
  sidesOf(size).forEach((points, side) => {
    const between = (a: number, b: number) =>
      [0, 1].map(
        (axis) => (control[2 * points[a] + axis] - control[axis] + (control[2 * points[b] + axis] - control[axis])) / 2,
      );
    for (let k = 0; k < points.length - degree; k++) {
      const start = between(k, degree === 1 || k === 0 ? k : k + 1);
      const end = between(k + degree, k + degree === points.length - 1 ? k + degree : k + 1);
      arcs.push([
        ...start,
        ...between(k + degree - 1, k + 1),
        ...end,
        k / (points.length - degree),
        (k + 1) / (points.length - degree),
      ]);
      spans.push({ side, first: k });
    }
  });
  return { arcs, spans };
}

/** A tiny piece of `a` that may meet `b`, or nothing if a line separates every pair of their pieces. */
function meeting(a: Arc, b: Arc, margin: number, depth: number): Arc | undefined {
  const isSeparated =
    separates(a, b, a[5] - a[1], a[0] - a[4], margin) ||
    separates(a, b, b[5] - b[1], b[0] - b[4], margin) ||
    separates(a, b, b[2] - a[2], b[3] - a[3], margin);
  if (isSeparated) return undefined;
  if (depth >= MAX_DEPTH) return a;
  const [first, second] =
    extent(a) > extent(b) ? halves(a).map((half) => [half, b]) : halves(b).map((half) => [a, half]);
  return meeting(first[0], first[1], margin, depth + 1) ?? meeting(second[0], second[1], margin, depth + 1);
}

/** The same where `b` starts at the end of `a`. They meet nowhere else if both advance in one direction. */
function meetingPastJoint(a: Arc, b: Arc, margin: number, depth: number): Arc | undefined {
  const arriving = Math.hypot(a[4] - a[2], a[5] - a[3]);
  const leaving = Math.hypot(b[2] - b[0], b[3] - b[1]);
  const dx = (a[4] - a[2]) / arriving + (b[2] - b[0]) / leaving;
  const dy = (a[5] - a[3]) / arriving + (b[3] - b[1]) / leaving;
  const advances = (arc: Arc, k: number) =>
    (arc[k + 2] - arc[k]) * dx + (arc[k + 3] - arc[k + 1]) * dy > margin * (Math.abs(dx) + Math.abs(dy));
  if (advances(a, 0) && advances(a, 2) && advances(b, 0) && advances(b, 2)) return undefined;
  if (depth >= MAX_DEPTH) return a;
  const [farA, nearA] = halves(a);
  const [nearB, farB] = halves(b);
  return (
    meeting(farA, b, margin, depth + 1) ??
    meeting(nearA, farB, margin, depth + 1) ??
    meetingPastJoint(nearA, nearB, margin, depth + 1)
  );
}

function separates(a: Arc, b: Arc, dx: number, dy: number, margin: number): boolean {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < 6; i += 2) {
    for (let k = 0; k < 6; k += 2) {
      const gap = (b[k] - a[i]) * dx + (b[k + 1] - a[i + 1]) * dy;
      least = Math.min(least, gap);
      most = Math.max(most, gap);
    }
  }
  return Math.max(least, -most) > margin * (Math.abs(dx) + Math.abs(dy));
}

function extent([x0, y0, x1, y1, x2, y2]: Arc): number {
  return Math.abs(x1 - x0) + Math.abs(y1 - y0) + Math.abs(x2 - x1) + Math.abs(y2 - y1);
}

function halves([x0, y0, x1, y1, x2, y2, from, to]: Arc): Arc[] {
  const [ax, ay, bx, by] = [(x0 + x1) / 2, (y0 + y1) / 2, (x1 + x2) / 2, (y1 + y2) / 2];
  const [x, y] = [(ax + bx) / 2, (ay + by) / 2];
  return [
    [x0, y0, ax, ay, x, y, from, (from + to) / 2],
    [x, y, bx, by, x2, y2, (from + to) / 2, to],
  ];
}
