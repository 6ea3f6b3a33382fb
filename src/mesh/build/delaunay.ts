// Incremental Delaunay triangulation by edge flips, after Lawson, "Software for C1 surface interpolation", with exact
// predicates and sites in Hilbert order. It keeps every site and breaks ties by position alone, which the sweep-hull
// libraries do not promise.

import { TrisplineError } from '../../core/errors.ts';
import { type Bounds, boundsOf } from '../../core/grid.ts';
import { counted } from '../../core/notices.ts';
import { newArray } from '../../core/passes.ts';
import { inCircle, orientation } from '../predicates.ts';
import { distanceBetween, doubleArea, extentOf, NONE, roundingOf } from '../triangulation.ts';

/** A vertex at infinity, joined to every hull edge, so that a site outside the hull is in a triangle too. */
const GHOST = NONE;
/**
 * Sites go in by rounds, each this many times denser than the last. Coarse rounds keep the flips few on any input, and
 * Hilbert order within a round keeps the walks short.
 */
const ROUND_GROWTH = 8;

/** The triangles and twins of distinct sites. A triangle outside the hull has `NONE` for its first vertex. */
export function delaunay(xy: Float64Array, skew?: number): [triangles: Int32Array, twins: Int32Array] {
  const count = xy.length / 2;
  const bounds = boundsOf(xy);
  const seed = seedTriangle(xy, bounds);
  const builder = new Builder(xy, skew ?? skewFor(bounds, count), seed);

  let stride = 1;
  while (stride * ROUND_GROWTH < count) stride *= ROUND_GROWTH;
  for (; stride >= 1; stride /= ROUND_GROWTH) builder.insertRound(stride | 0, seed);
  return builder.finish();
}

/** A skew well above the rounding of the coordinates, relative to the sites' spacing, and no larger than need be. */
export function skewFor(bounds: Bounds, count: number): number {
  const noise = (roundingOf(bounds) * Math.sqrt(count)) / extentOf(bounds);
  return 2 ** Math.min(Math.max(Math.round(Math.log2(noise)) - 4, -40), -22);
}

/** Site 0, the site furthest from it, and the site furthest from their line, counter-clockwise. */
export function seedTriangle(xy: Float64Array, bounds: Bounds): Int32Array {
  const count = xy.length / 2;
  if (count < 3) {
    throw new TrisplineError(
      'too-few-points',
      `A surface needs at least three distinct points, but the data hold ${counted(count, 'distinct point')}.`,
    );
  }
  let b = 0;
  let c = 0;
  for (let v = 1, most = 0; v < count; v++) {
    const distance = distanceBetween(xy, 0, v);
    if (distance > most) [b, most] = [v, distance];
  }
  for (let v = 1, most = 0; v < count; v++) {
    const area = Math.abs(doubleArea(xy, 0, b, v));
    if (area > most) [c, most] = [v, area];
  }
  const height = doubleArea(xy, 0, b, c) / distanceBetween(xy, 0, b);
  if (Math.abs(height) <= 4 * roundingOf(bounds)) {
    throw new TrisplineError(
      'collinear-points',
      `All ${counted(count, 'point')} are collinear: they lie on one line and enclose no area. Check the x and y data.`,
    );
  }
  return height > 0 ? Int32Array.of(0, b, c) : Int32Array.of(0, c, b);
}

// While building, a triangle takes four slots, so that stepping round it needs a mask and no division.
const next = (h: number) => (h & ~3) | ((0b001001 >> ((h & 3) << 1)) & 3);
const previous = (h: number) => (h & ~3) | ((0b010010 >> ((h & 3) << 1)) & 3);

class Builder {
  private readonly xy: Float64Array;
  private readonly skew: number;
  /** Site v makes triangles 2 v and 2 v + 1, so the triangles end up in the sites' order. */
  private readonly corners: Int32Array;
  private readonly twins: Int32Array;
  /** Triangles of the new site whose far edge is still to be tested. The new site is always their corner 2. */
  private readonly pending: Int32Array;
  /** The first half-edge of a real triangle near the last site. */
  private recent = 0;
  /** The edge that the site just located lies on, if any. */
  private touched = NONE;

  constructor(xy: Float64Array, skew: number, [a, b, c]: Int32Array) {
    this.xy = xy;
    this.skew = skew;
    this.corners = newArray(Int32Array, 4 * xy.length);
    this.twins = newArray(Int32Array, 4 * xy.length);
    this.corners.fill(GHOST);
    this.pending = new Int32Array(xy.length / 2 + 3);
    const [inner, ab, bc, ca] = [8 * a, 8 * a + 4, 8 * b, 8 * c];
    this.setTriangle(inner, a, b, c);
    this.setTriangle(ab, b, a, GHOST);
    this.setTriangle(bc, c, b, GHOST);
    this.setTriangle(ca, a, c, GHOST);
    [ab, bc, ca].forEach((ghost, k, ghosts) => {
      this.link(inner + k, ghost);
      this.link(ghost + 2, ghosts[(k + 1) % 3] + 1);
    });
  }

  /** Inserts every `stride`-th site that no coarser round took. */
  insertRound(stride: number, seed: Int32Array): void {
    const count = this.xy.length / 2;
    for (let site = stride, step = 1; site < count; site += stride, step++) {
      if (step % ROUND_GROWTH === 0 || site === seed[1] || site === seed[2]) continue;
      this.insert(site, this.locate(site));
    }
  }

  /** Packs the triangles into three slots each. */
  finish(): [Int32Array, Int32Array] {
    const { corners, twins } = this;
    let length = 0;
    for (let t = 0; t < corners.length; t += 4) {
      const isGhost = (corners[t] | corners[t + 1] | corners[t + 2]) < 0;
      for (let h = t; h < t + 3; h++, length++) {
        corners[length] = isGhost ? NONE : corners[h];
        twins[length] = twins[h] - (twins[h] >> 2);
      }
    }
    return [corners.subarray(0, length), twins.subarray(0, length)];
  }

  /** Walks to the triangle that holds the site. Such a walk always ends on a Delaunay mesh. */
  private locate(site: number): number {
    const { xy, corners, twins } = this;
    let entry = this.recent;
    let side = orientation(xy, corners[entry], corners[entry + 1], site);
    this.touched = side === 0 ? entry : NONE;
    if (side < 0) entry = twins[entry];
    for (;;) {
      const right = next(entry);
      const left = previous(entry);
      const apex = corners[left];
      if (apex === GHOST) return entry;
      side = orientation(xy, corners[right], apex, site);
      let exit = right;
      if (side >= 0) {
        if (side === 0) this.touched = right;
        side = orientation(xy, apex, corners[entry], site);
        if (side === 0) this.touched = left;
        if (side >= 0) return this.touched === NONE ? entry : this.touched;
        exit = left;
      }
      this.touched = NONE;
      entry = twins[exit];
    }
  }

  /** Splits the triangle of half-edge h in three, then flips until the mesh is Delaunay again. */
  private insert(site: number, h: number): void {
    const { corners, twins, pending } = this;
    const a = corners[h];
    const b = corners[next(h)];
    const c = corners[previous(h)];
    const beyondAb = twins[h];
    const beyondBc = twins[next(h)];
    const beyondCa = twins[previous(h)];
    const ab = h & ~3;
    const bc = 8 * site;
    const ca = bc + 4;
    this.setTriangle(ab, a, b, site);
    this.setTriangle(bc, b, c, site);
    this.setTriangle(ca, c, a, site);
    this.link(ab, beyondAb);
    this.link(bc, beyondBc);
    this.link(ca, beyondCa);
    this.link(ab + 1, bc + 2);
    this.link(bc + 1, ca + 2);
    this.link(ca + 1, ab + 2);

    pending[0] = ca;
    pending[1] = bc;
    pending[2] = ab;
    // A site on the edge a b leaves a flat triangle, which the first flip removes.
    let isFlat = this.touched !== NONE;
    for (let top = 2; top >= 0; isFlat = false) {
      const t = pending[top];
      if (isFlat || this.isIllegal(t, site)) pending[++top] = this.flip(t, site);
      else {
        if ((corners[t] | corners[t + 1]) >= 0) this.recent = t;
        top--;
      }
    }
  }

  private isIllegal(t: number, site: number): boolean {
    const { xy, corners } = this;
    const a = corners[t];
    const b = corners[t + 1];
    const far = corners[previous(this.twins[t])];
    if ((a | b | far) >= 0) return inCircle(xy, b, a, far, site, this.skew);
    if (far === GHOST) return false;
    return (b === GHOST ? orientation(xy, site, a, far) : orientation(xy, site, far, b)) > 0;
  }

  /** Turns (a, b, site) and (b, a, far) into (a, far, site) and (far, b, site), and returns the second. */
  private flip(t: number, site: number): number {
    const { corners, twins } = this;
    const twin = twins[t];
    const other = twin & ~3;
    const far = corners[previous(twin)];
    const beyondAFar = twins[next(twin)];
    const beyondFarB = twins[previous(twin)];
    this.setTriangle(other, far, corners[t + 1], site);
    corners[t + 1] = far;
    this.link(other + 1, twins[t + 1]);
    this.link(t, beyondAFar);
    this.link(other, beyondFarB);
    this.link(t + 1, other + 2);
    return other;
  }

  private setTriangle(t: number, a: number, b: number, c: number): void {
    this.corners[t] = a;
    this.corners[t + 1] = b;
    this.corners[t + 2] = c;
  }

  private link(h: number, twin: number): void {
    this.twins[h] = twin;
    this.twins[twin] = h;
  }
}
