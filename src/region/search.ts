import { type Corners, findTangles, fitBoundary } from './boundary.ts';
import { rankCorners } from './corners.ts';
import { misfitOf, severity } from './misfit.ts';
import { cornerTurns, type Degree, fillCoons, insertKnots, type NetSize, type RegionNet, sidesOf } from './net.ts';
import type { Outline } from './outline.ts';
import { createRegionMap } from './region-map.ts';
import { Relaxation } from './relaxation.ts';
import { pathLength } from './ring.ts';
import type { Functional, RegionMap, RegionProgress } from './types.ts';
import { convexify, untangle } from './untangle.ts';

/** Sets of corners to try before the net may grow. */
const CORNER_RETRIES = 3;
const MAX_PULLS = 3;
/** A net folded deeper than this is not worth the second stage. The mean Jacobian is 1. */
const HOPELESS = -0.05;

export interface Settings {
  readonly size: NetSize;
  readonly maxSize: NetSize;
  readonly degree: Degree;
  readonly functional: Functional;
  readonly onProgress?: (progress: RegionProgress) => void;
}

interface Attempt {
  /** In the frame of the search; `map` is in the caller's. */
  readonly net: RegionNet;
  readonly map: RegionMap;
  readonly misfit: number;
  /** Lower is better. */
  readonly rank: number;
}

/** Tries nets from coarse to fine, until one is proved injective and follows the outline. */
export function searchOutline(outline: Outline, corners: Corners | undefined, settings: Settings): RegionMap {
  const search = new Search(outline, corners, settings);
  const first = search.fit(settings.size, CORNER_RETRIES);
  const isSound = first.misfit <= 1 && findTangles(first.net).length === 0;
  let best = first;
  for (const size of finerSizes(first.net, settings.maxSize)) {
    if (isDone(best)) break;
    best = better(best, search.fit(size, 1));
    // Knot insertion adds inner freedom and keeps a good boundary, whereas a new fit follows more bays and may be
    // harder.
    const [alongU, alongV] = size.map(
      (count, axis) => (count - settings.degree) / (settings.size[axis] - settings.degree),
    );
    if (isDone(best) || !isSound || !Number.isInteger(alongU) || !Number.isInteger(alongV)) continue;
    best = better(best, search.solve(insertKnots(first.net, [alongU, alongV])));
  }
  return best.map;
}

const isDone = ({ map, misfit }: Attempt) => map.injective && misfit <= 1;
const better = (first: Attempt, second: Attempt) => (second.rank < first.rank ? second : first);

class Search {
  readonly #outline: Outline;
  readonly #corners: Corners | undefined;
  readonly #settings: Settings;

  constructor(outline: Outline, corners: Corners | undefined, settings: Settings) {
    this.#outline = outline;
    this.#corners = corners;
    this.#settings = settings;
  }

  /** The best attempt at one size, from a fresh boundary for each of a few sets of corners. */
  fit(size: NetSize, tries: number): Attempt {
    const attempts: Attempt[] = [];
    const choices = this.#corners
      ? [this.#corners]
      : rankCorners(this.#outline, size, (net) => this.#report('corners', net));
    for (const corners of choices.slice(0, tries)) {
      const { net, isSimple } = fitBoundary(this.#outline, corners, size, this.#settings.degree);
      fillCoons(net);
      this.#report('start', net);
      attempts.push(isSimple ? this.solve(net) : this.#judge(net, false));
      if (attempts.some(isDone)) break;
    }
    return attempts.reduce(better);
  }

  /** Untangles a net whose boundary is simple. If the boundary gave way too far, draws it back. */
  solve(net: RegionNet): Attempt {
    const relaxation = new Relaxation(net, true);
    const fitted = severity(misfitOf(net, this.#outline)) <= 1;
    improve(relaxation, this.#settings.functional, (stage) => this.#report(stage, net));
    let best = this.#judge(net, true);
    for (
      let pull = 0;
      pull < MAX_PULLS && fitted && best.map.injective && !isDone(best) && relaxation.tighten();
      pull++
    ) {
      const isBilinear = net.degree === 1;
      untangle(relaxation, isBilinear ? 'net' : 'map', () => this.#report(isBilinear ? 'convex' : 'certify', net));
      best = better(best, this.#judge(net, true));
    }
    return best;
  }

  #judge(net: RegionNet, isSimple: boolean): Attempt {
    const map = createRegionMap(this.#restored(net));
    const misfit = severity(misfitOf(net, this.#outline));
    // A proved map ranks first. Next comes one with a simple boundary, whose folds at least show where the trouble is.
    return { net, map, misfit, rank: (map.injective ? 0 : isSimple ? 1 : 2) + misfit / (1 + misfit) };
  }

  #report(stage: RegionProgress['stage'], net: RegionNet): void {
    this.#settings.onProgress?.({ stage, net: this.#restored(net) });
  }

  #restored(net: RegionNet): RegionNet {
    return { ...net, control: this.#outline.restore(net.control) };
  }
}

/** The same for a boundary that must be kept exactly: only knots can be inserted. */
export function searchWithin(boundary: RegionNet, { maxSize, functional, onProgress }: Settings): RegionMap {
  const spans = boundary.size.map((count) => count - 2);
  const most = maxSize.map((count, axis) => Math.floor((count - 2) / spans[axis]));
  fillCoons(boundary);
  for (let parts = 1, net = boundary; ; parts = Math.ceil(1.3 * parts)) {
    if (parts > 1) net = insertKnots(boundary, [Math.min(parts, most[0]), Math.min(parts, most[1])]);
    const report = (stage: RegionProgress['stage']) =>
      onProgress?.({ stage, net: { ...net, control: net.control.slice() } });
    report('start');
    improve(new Relaxation(net, false), functional, report);
    const map = createRegionMap(net);
    if (map.injective || parts >= Math.max(...most) || cornerTurns(boundary).some((turn) => turn <= 0)) return map;
  }
}

/** First a convex net; then, for a biquadratic map, a positive Jacobian too. */
function improve(relaxation: Relaxation, functional: Functional, report: (stage: 'convex' | 'certify') => void): void {
  const { net } = relaxation;
  if (functional !== 'distortion') {
    convexify(relaxation, functional, () => report('convex'));
    if (createRegionMap(net).injective) return;
  }
  const worst = untangle(relaxation, 'net', () => report('convex'));
  if (net.degree === 1 || worst < HOPELESS) return;
  if (worst > 0 && untangle(relaxation, 'both', () => report('certify')) > 0) return;
  // A convex net is welcome, but the proof does not need one.
  untangle(relaxation, 'map', () => report('certify'));
}

/** Ever finer sizes up to the limit. The direction with the longer legs grows first. */
function* finerSizes({ size, degree, control }: RegionNet, maxSize: NetSize): Generator<NetSize> {
  const sides = sidesOf(size).map((points) => pathLength(control, points) / (points.length - 1));
  const legs = [Math.max(sides[0], sides[2]), Math.max(sides[1], sides[3])];
  let last = size;
  for (let step = 1; last[0] < maxSize[0] || last[1] < maxSize[1]; step++) {
    const [n, m] = size.map((count, axis) => {
      const lag = Math.min(Math.floor(Math.log2(Math.max(...legs) / legs[axis])), 3);
      const own = Math.max(0, step - lag);
      const grown = Math.ceil((count - degree) * 2 ** (own >> 1) * (own & 1 ? 1.5 : 1)) + degree;
      return Math.min(grown, maxSize[axis]);
    });
    // A last step of a few points would cost a whole attempt and gain nothing.
    if (n + m < 1.1 * (last[0] + last[1]) && n >= 0.9 * maxSize[0] && m >= 0.9 * maxSize[1] && step > 1) return;
    if (n > last[0] || m > last[1]) yield [n, m];
    last = [n, m];
  }
}
