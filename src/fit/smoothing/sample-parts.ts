// The parts of a plate on which penalties are tried: all of a small one, and a weighted sample of a large one.
import { clamp } from '../../core/numbers.ts';
import { everyItem } from '../../mesh/search/box-tree.ts';
import { type Part, partOf } from './part.ts';
import type { Penalty } from './penalty.ts';
import type { Plate } from './plate.ts';
import { System } from './system.ts';

/** A plate is taken whole if it has no more triangles, or no more that hold data. */
const [MAX_WHOLE, MAX_WHOLE_OCCUPIED] = [2400, 600];
/** A part has at least this many triangles, and this many that hold data. */
const [PART, PART_OCCUPIED] = [700, 150];
/** One part in this many is taken, within these bounds on their number. */
const [ONE_IN, MIN_PARTS, MAX_PARTS] = [6, 6, 14];
/** The most parts whose roughness is measured. */
const MAX_SURVEYED = 150;

export interface Sampled {
  readonly part: Part;
  /** In proportion to how many parts it stands for. The mean is 1. */
  readonly weight: number;
}

/**
 * A few rough places or blunders can hold most of a survey's misfit, and an even sample would miss them. So a part's
 * chance grows with its cost under the `pilot` penalty, and its weight is the inverse of its chance.
 */
export function sampleParts(plate: Plate, pilot: Penalty, tick: () => void): Sampled[] {
  const runs = runsOf(plate);
  const count = clamp(Math.round(runs.length / ONE_IN), MIN_PARTS, MAX_PARTS);
  if (runs.length <= count) return runs.map((run) => ({ part: partOf(plate, run), weight: 1 }));
  const length = Math.min(runs.length, MAX_SURVEYED);
  const parts = Array.from({ length }, (_, i) => partOf(plate, runs[Math.floor(((i + 0.5) * runs.length) / length)]));
  const terms = { hasVariation: false, isFaulted: false, weights: plate.data.weights };
  const costs = parts.map((part, i) => {
    if (i % 16 === 0) tick();
    return new System(part, terms).evidence(pilot)?.cost ?? 0;
  });
  const total = costs.reduce((sum, cost) => sum + cost) || 1;
  const sample: Sampled[] = [];
  let due = 0.5;
  parts.forEach((part, i) => {
    const chance = Math.min(1, (count * (costs[i] / total + 1 / length)) / 2);
    due += chance;
    if (due < 1) return;
    due--;
    sample.push({ part, weight: 1 / chance });
  });
  const mean = sample.reduce((sum, { weight }) => sum + weight, 0) / sample.length;
  return sample.map(({ part, weight }) => ({ part, weight: weight / mean }));
}

/** Triangles run along a Hilbert curve, so each run of them is a compact patch. */
function runsOf({ contents: { starts }, occupied }: Plate): Int32Array[] {
  const all = everyItem(starts.length - 1);
  if (all.length <= MAX_WHOLE || occupied <= MAX_WHOLE_OCCUPIED) return [all];
  const firsts = [0];
  for (let t = 0, held = 0; t < all.length; t++) {
    if (starts[t + 1] > starts[t]) held++;
    if (held < PART_OCCUPIED || t + 1 - firsts[firsts.length - 1] < PART) continue;
    firsts.push(t + 1);
    held = 0;
  }
  // The last run takes what is left over.
  firsts[firsts.length - 1] = all.length;
  return firsts.slice(1).map((end, i) => all.subarray(firsts[i], end));
}
