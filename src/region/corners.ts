import { isArrayLike, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { evenArcLengths } from './arc-length.ts';
import { type Corners, fitBoundary } from './boundary.ts';
import { fillCoons, type NetSize, type RegionNet } from './net.ts';
import type { Outline } from './outline.ts';
import { Relaxation } from './relaxation.ts';
import { turnAt } from './ring.ts';
import { estimateDistortion } from './untangle.ts';

const ARC_SAMPLES = 480;
const MAX_ARC_SAMPLES = 5000;
const SHARPEST_CANDIDATES = 20;
/** A trial gives up sooner on a boundary that crosses itself. */
const TRIAL_PLANS = 15;
const SPREAD_CANDIDATES = 12;
const [EVEN_TRIALS, TRIALS] = [7, 12];
/** Corners closer than this share of the perimeter give much the same map. */
const ALIKE = 0.06;
const [TRIAL_SIDE, MAX_TRIAL_SIDE] = [24, 48];

/** The caller's corners, given as indices of outline points: the first, then the others counter-clockwise. */
export function locateCorners(outline: Outline, corners: unknown, pointCount: number): Corners {
  const indices = isArrayLike(corners) && corners.length === 4 ? Array.from(corners) : [];
  const positions = indices
    .filter((k) => Number.isInteger(k) && k >= 0 && k < pointCount)
    .map((k) => outline.positionOf(k));
  if (new Set(positions).size !== 4) {
    throw new TrisplineError(
      'invalid-argument',
      `corners must be the indices of four different points of the outline, from 0 to ${pointCount - 1}; not ${shown(corners)}.`,
    );
  }
  return positions
    .map((position) => position + (position < positions[0] ? outline.perimeter : 0))
    .sort((a, b) => a - b);
}

/** Sets of corners, best first. The likeliest by angles and side lengths are ranked by the coarse net of each. */
export function rankCorners(outline: Outline, size: NetSize, report: (net: RegionNet) => void): Corners[] {
  const shrink = Math.min(
    1,
    Math.max(0.4, TRIAL_SIDE / Math.sqrt(size[0] * size[1])),
    MAX_TRIAL_SIDE / Math.sqrt(size[0] * size[1]),
  );
  const [n, m] = size.map((count) => Math.max(Math.min(count, 6), Math.round(count * shrink)));
  const trials = shortlist(outline, size).map(({ corners, cost }) => {
    const { net, isSimple } = fitBoundary(outline, corners, [n, m], 1, TRIAL_PLANS);
    fillCoons(net);
    const distortion = estimateDistortion(new Relaxation(net, true));
    report(net);
    return { corners, cost: rounded(Math.log(distortion) + cost / 4 + (isSimple ? 0 : 1)) };
  });
  return trials.sort((a, b) => a.cost - b.cost).map(({ corners }) => corners);
}

interface Candidate {
  readonly position: number;
  /** Zero at a right angle. */
  readonly cost: number;
}

interface Choice {
  readonly corners: Corners;
  readonly cost: number;
  /** The part of the cost that is zero when all legs of the boundary are equally long. */
  readonly unevenness: number;
}

/** The cheapest sets of four candidates, no two of them much alike. */
function shortlist(outline: Outline, size: NetSize): Choice[] {
  const { perimeter } = outline;
  const choices = [...subsets(findCandidates(outline, size), 4)].map((chosen) => rate(chosen, perimeter, size));
  const covers = (a: Corners, b: Corners) =>
    a.every((p) => b.some((q) => distanceAround(p, q, perimeter) < ALIKE * perimeter));
  const kept: Choice[] = [];
  const keepBest = (limit: number, costOf: (choice: Choice) => number) => {
    for (const choice of choices.sort((a, b) => costOf(a) - costOf(b))) {
      if (kept.length === limit) return;
      if (!kept.some(({ corners }) => covers(corners, choice.corners) && covers(choice.corners, corners)))
        kept.push(choice);
    }
  };
  keepBest(EVEN_TRIALS, ({ cost }) => cost);
  // A long region does better with two corners at each end, however uneven that makes the sides.
  keepBest(TRIALS, ({ cost, unevenness }) => cost - 0.9 * unevenness);
  return kept;
}

function* subsets<Item>(items: Item[], count: number): Generator<Item[]> {
  if (count === 0) yield [];
  for (let k = count - 1; count > 0 && k < items.length; k++) {
    for (const subset of subsets(items.slice(0, k), count - 1)) yield [...subset, items[k]];
  }
}

/** Rates four candidates by their angles and the lengths of their sides, and turns them to suit the net's shape. */
function rate(chosen: Candidate[], perimeter: number, [n, m]: NetSize): Choice {
  const ends = [...chosen.map(({ position }) => position), chosen[0].position + perimeter];
  const [a, b, c, d] = [0, 1, 2, 3].map((side) => (ends[side + 1] - ends[side]) / perimeter);
  const [upright, turned] = [
    [n, m],
    [m, n],
  ].map(([first, second]) =>
    rounded(1.5 * Math.log(2 * (n + m - 2) * ((a * a + c * c) / (first - 1) + (b * b + d * d) / (second - 1)))),
  );
  const unevenness = Math.min(upright, turned);
  const mismatch = 8 * ((a - c) ** 2 + (b - d) ** 2);
  const cost = rounded(chosen.reduce((sum, { cost }) => sum + cost, unevenness + mismatch));
  return { corners: turned < upright ? ends.slice(1) : ends.slice(0, 4), cost, unevenness };
}

/** In order: where the outline turns most like a corner, at several scales, and a few points wherever it does not. */
function findCandidates(outline: Outline, [n, m]: NetSize): Candidate[] {
  const { perimeter } = outline;
  const leg = perimeter / Math.max(2 * (n + m), 48);
  // Both corners at the end of a thin band must be told apart.
  const width = Math.max((2 * outline.area) / perimeter, perimeter / MAX_ARC_SAMPLES);
  const reaches = [
    Math.min(leg / 2, width / 4),
    Math.min(1.5 * leg, width),
    Math.min(perimeter / 30, 2 * width),
    perimeter / 20,
  ];
  const count = ARC_SAMPLES * Math.ceil((6 * perimeter) / width / ARC_SAMPLES);
  const candidateAt = (position: number): Candidate => {
    const cost = reaches.reduce((sum, reach) => sum + angleCost(outline, position, reach), 0) / reaches.length;
    return { position, cost: rounded(cost) };
  };
  const arcLengths = evenArcLengths(outline, 0, perimeter, count).subarray(0, count);
  const all = Array.from(arcLengths, candidateAt).sort((a, b) => a.cost - b.cost);
  // A plain polygon offers its own vertices, however close together.
  const isPlain = outline.ring.length / 2 <= SPREAD_CANDIDATES;
  const kept = isPlain ? [0, ...outline.verticesBetween(0, perimeter)].map(candidateAt) : [];
  const keepClear = (gap: number, limit: number, maxCost: number) => {
    for (const { position, cost } of all) {
      if (kept.length >= limit || cost > maxCost) return;
      if (kept.every((other) => distanceAround(other.position, position, perimeter) > gap))
        kept.push({ position, cost });
    }
  };
  keepClear(Math.min(2 * leg, width / 3), SHARPEST_CANDIDATES, 0.7);
  keepClear(perimeter / (SPREAD_CANDIDATES + 0.1), Infinity, Infinity);
  return kept.sort((a, b) => a.position - b.position);
}

/** 0 at a right angle and 1 on a straight. A sharper angle costs less than a blunter one. */
function angleCost(outline: Outline, position: number, reach: number): number {
  const excess = turnAt(outline.pointsAt([position - reach, position, position + reach]), 0, 1, 2) / (Math.PI / 2) - 1;
  return excess * excess * (excess > 0 ? 0.3 : 1);
}

function distanceAround(a: number, b: number, perimeter: number): number {
  const apart = Math.abs(a - b) % perimeter;
  return Math.min(apart, perimeter - apart);
}

/** Keeps rounding errors from choosing among equals, so that a moved or scaled outline gets the same corners. */
function rounded(cost: number): number {
  return Math.round(1e4 * cost) / 1e4;
}
