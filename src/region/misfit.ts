import { enclosedArea, type RegionNet, sampleBoundary } from './net.ts';
import type { Outline } from './outline.ts';
import { areaBetween, farthestFrom } from './ring.ts';

/** A net is too coarse when it misses either of these, as shares of the outline's area. */
const [MAX_AREA_ERROR, MAX_MISMATCH] = [0.03, 0.2];
const SAMPLES_PER_SPAN = 32;

export interface Misfit {
  /** The map's area over the outline's, less 1. */
  readonly areaError: number;
  /** The area that lies in the map or in the outline but not in both, over the outline's. */
  readonly mismatch: number;
}

/** Compares a net, in the outline's frame, with the outline. */
export function misfitOf(net: RegionNet, outline: Outline): Misfit {
  return {
    areaError: enclosedArea(net) / outline.area - 1,
    mismatch: areaBetween(outline.ring, sampleBoundary(net, SAMPLES_PER_SPAN)) / outline.area,
  };
}

/** At most 1 for a net that follows the outline well enough. */
export function severity({ areaError, mismatch }: Misfit): number {
  return Math.max(Math.abs(areaError) / MAX_AREA_ERROR, mismatch / MAX_MISMATCH);
}

/** The Hausdorff distance between the net's boundary and the outline, from samples of both. */
export function deviationOf(net: RegionNet, outline: Outline): number {
  const boundary = sampleBoundary(net, SAMPLES_PER_SPAN);
  // The farthest point of the outline may lie inside one of its edges.
  const count = boundary.length / 2;
  const between = outline.pointsAt(Array.from({ length: count }, (_, k) => (k * outline.perimeter) / count));
  return Math.max(
    farthestFrom(outline.ring, boundary),
    farthestFrom(boundary, outline.ring),
    farthestFrom(boundary, between),
  );
}
