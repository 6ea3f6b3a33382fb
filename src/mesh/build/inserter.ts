// Adds one site at a time to a Delaunay mesh: a walk to its triangle, a split, and flips.

import { newArray } from '../../core/passes.ts';
import { inCircle, orientation } from '../predicates.ts';
import { NONE } from '../triangulation.ts';

/** A vertex at infinity, joined to every hull edge, so that a site outside the hull is in a triangle too. */
const GHOST = NONE;

/** A triangle takes four slots here, so that stepping round it needs a mask and no division. */
export interface GrowingMesh {
  readonly xy: Float64Array;
  readonly skew: number;
  /** Site v makes triangles 2 v and 2 v + 1, so the triangles end up in the sites' order. */
  readonly corners: Int32Array;
  readonly twins: Int32Array;
}

const next = (h: number) => (h & ~3) | ((0b001001 >> ((h & 3) << 1)) & 3);
const previous = (h: number) => (h & ~3) | ((0b010010 >> ((h & 3) << 1)) & 3);

/** The mesh of one counter-clockwise triangle, whose first vertex is site 0. */
export function seedMesh(xy: Float64Array, skew: number, [a, b, c]: Int32Array): GrowingMesh {
  const [corners, twins] = [0, 1].map(() => newArray(Int32Array, 4 * xy.length));
  // These two triangles are never made.
  corners[8 * b + 4] = corners[8 * c + 4] = GHOST;
  const [inner, ab, bc, ca] = [8 * a, 8 * a + 4, 8 * b, 8 * c];
  setTriangle(corners, inner, a, b, c);
  setTriangle(corners, ab, b, a, GHOST);
  setTriangle(corners, bc, c, b, GHOST);
  setTriangle(corners, ca, a, c, GHOST);
  [ab, bc, ca].forEach((ghost, k, ghosts) => {
    link(twins, inner + k, ghost);
    link(twins, ghost + 2, ghosts[(k + 1) % 3] + 1);
  });
  return { xy, skew, corners, twins };
}

/** Packs the triangles into three slots each, in place. */
export function packTriangles({ corners, twins }: GrowingMesh): [triangles: Int32Array, twins: Int32Array] {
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

/**
 * It owns the vertices from `low` up to, and without, `high`. It changes only triangles with three of those, and
 * depends only on triangles with two. So inserters whose vertices differ can work at once.
 */
export class Inserter {
  private readonly xy: Float64Array;
  private readonly skew: number;
  private readonly corners: Int32Array;
  private readonly twins: Int32Array;
  private readonly low: number;
  private readonly high: number;
  /** Triangles of the new site whose far edge is still to be tested. The new site is always their corner 2. */
  private readonly pending: Int32Array;
  /** The triangles that it has flipped, in order. */
  private readonly flipped: Int32Array;
  /** The first half-edge of a real triangle near the last site, if one is known. */
  private recent: number;
  /** The edge that the site just located lies on, if any. */
  private touched = NONE;

  constructor({ xy, skew, corners, twins }: GrowingMesh, low = GHOST, high = xy.length >> 1) {
    this.xy = xy;
    this.skew = skew;
    this.corners = corners;
    this.twins = twins;
    this.low = low;
    this.high = high;
    this.pending = new Int32Array(high - low + 3);
    this.flipped = new Int32Array(high - low + 3);
    this.recent = low === GHOST ? 0 : NONE;
  }

  /** Returns false, with the mesh as it was, if others' triangles are in the way. Site `near` is in the mesh. */
  insert(site: number, near: number): boolean {
    if (this.recent === NONE) {
      const [corners, t] = [this.corners, 8 * near];
      if (!this.owns(corners[t]) || !this.owns(corners[t + 1]) || !this.owns(corners[t + 2])) return false;
      this.recent = t;
    }
    const h = this.locate(site);
    if (h !== NONE && this.splitAndFlip(site, h)) return true;
    this.recent = NONE;
    return false;
  }

  private owns(v: number): boolean {
    return v >= this.low && v < this.high;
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
      if (!this.owns(apex)) return NONE;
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
  private splitAndFlip(site: number, h: number): boolean {
    const { corners, twins, pending, flipped } = this;
    const a = corners[h];
    const b = corners[next(h)];
    const c = corners[previous(h)];
    const beyondAb = twins[h];
    const beyondBc = twins[next(h)];
    const beyondCa = twins[previous(h)];
    const ab = h & ~3;
    const bc = 8 * site;
    const ca = bc + 4;
    setTriangle(corners, ab, a, b, site);
    setTriangle(corners, bc, b, c, site);
    setTriangle(corners, ca, c, a, site);
    link(twins, ab, beyondAb);
    link(twins, bc, beyondBc);
    link(twins, ca, beyondCa);
    link(twins, ab + 1, bc + 2);
    link(twins, bc + 1, ca + 2);
    link(twins, ca + 1, ab + 2);

    pending[0] = ca;
    pending[1] = bc;
    pending[2] = ab;
    // A site on the edge a b leaves a flat triangle, which the first flip removes.
    let isFlat = this.touched !== NONE;
    for (let top = 2, flips = 0; top >= 0; isFlat = false) {
      const t = pending[top];
      const far = corners[previous(twins[t])];
      if (!isFlat && !this.isIllegal(t, far, site)) {
        if ((corners[t] | corners[t + 1]) >= 0) this.recent = t;
        top--;
      } else if (this.owns(far)) {
        flipped[flips++] = t;
        pending[++top] = this.flip(t, far, site);
      } else {
        this.remove(site, ab, flips);
        return false;
      }
    }
    return true;
  }

  private isIllegal(t: number, far: number, site: number): boolean {
    const { xy, corners } = this;
    const a = corners[t];
    const b = corners[t + 1];
    if ((a | b | far) >= 0) return inCircle(xy, b, a, far, site, this.skew);
    if (far === GHOST) return false;
    return (b === GHOST ? orientation(xy, site, a, far) : orientation(xy, site, far, b)) > 0;
  }

  /** Turns (a, b, site) and (b, a, far) into (a, far, site) and (far, b, site), and returns the second. */
  private flip(t: number, far: number, site: number): number {
    const { corners, twins } = this;
    const twin = twins[t];
    const other = twin & ~3;
    const beyondAFar = twins[next(twin)];
    const beyondFarB = twins[previous(twin)];
    setTriangle(corners, other, far, corners[t + 1], site);
    corners[t + 1] = far;
    link(twins, other + 1, twins[t + 1]);
    link(twins, t, beyondAFar);
    link(twins, other, beyondFarB);
    link(twins, t + 1, other + 2);
    return other;
  }

  /** The reverse of `flip`. */
  private unflip(t: number): void {
    const { corners, twins } = this;
    const other = twins[t + 1] & ~3;
    const [far, b] = [corners[other], corners[other + 1]];
    const [beyondAFar, beyondFarB] = [twins[t], twins[other]];
    corners[t + 1] = b;
    setTriangle(corners, other, b, corners[t], far);
    link(twins, t + 1, twins[other + 1]);
    link(twins, t, other);
    link(twins, other + 1, beyondAFar);
    link(twins, other + 2, beyondFarB);
  }

  /** Takes back the flips of a site, and its split of triangle `ab`. */
  private remove(site: number, ab: number, flips: number): void {
    const { corners, twins } = this;
    for (let n = flips - 1; n >= 0; n--) this.unflip(this.flipped[n]);
    const [bc, ca] = [8 * site, 8 * site + 4];
    corners[ab + 2] = corners[ca];
    link(twins, ab + 1, twins[bc]);
    link(twins, ab + 2, twins[ca]);
  }
}

function setTriangle(corners: Int32Array, t: number, a: number, b: number, c: number): void {
  corners[t] = a;
  corners[t + 1] = b;
  corners[t + 2] = c;
}

function link(twins: Int32Array, h: number, twin: number): void {
  twins[h] = twin;
  twins[twin] = h;
}
