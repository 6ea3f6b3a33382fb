// Cuts the triangles that screening left unsure into cells on which both surfaces are single polynomials.

import type { BoxIndex } from '../../mesh/computed.ts';
import { searchBoxes } from '../../mesh/search/box-tree.ts';
import { indexTriangles } from '../../mesh/search/triangle-index.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';
import { Clipper, Polygon } from './clip.ts';
import { Difference } from './difference.ts';
import type { Envelope } from './envelope.ts';
import type { Ground } from './ground.ts';
import { PlacedPatch, writeCorners } from './placed-patch.ts';
import { ABOVE, BELOW, CUT, OUTSIDE, UNSURE } from './screening.ts';
import type { Totals } from './totals.ts';

export interface OverlayTask {
  readonly top: Envelope;
  /** Absent for a level, which is the datum. */
  readonly bottom?: Envelope;
  readonly within?: Triangulation;
  readonly ground: Ground;
  readonly noise: number;
  readonly totals: Totals;
}

/** Pairs come a leaf of the trees at a time, so a few patches of each surface are worth keeping. */
const KEPT_PATCHES = 256;

export class Overlay {
  private readonly task: OverlayTask;
  private readonly difference: Difference;
  private readonly tops: PlacedPatch[] = new Array(KEPT_PATCHES);
  private readonly bottoms: PlacedPatch[] = new Array(KEPT_PATCHES);
  private readonly withinIndex?: BoxIndex;
  /** The triangles of `within` that overlap each of the top's that its outline cuts. */
  private readonly overlaps = new Map<number, number[]>();
  private readonly corners = new Float64Array(6);
  private readonly whole = new Polygon();
  private readonly shared = new Clipper();
  private readonly inside = new Clipper();
  private readonly onTop = new Clipper();
  private readonly onBoth = new Clipper();
  private started = NONE;

  constructor(task: OverlayTask) {
    this.task = task;
    this.difference = new Difference(task.ground, task.noise, task.totals);
    this.withinIndex = task.within && indexTriangles(task.within);
  }

  /** Adds a triangle of the top, against the level. */
  addTriangle(s: number): void {
    const { difference, task } = this;
    this.start(s);
    const top = patchOf(task.top, this.tops, s);
    difference.top = top;
    if (task.top.states[s] & CUT) this.addWithin(s, this.whole);
    else if (top.blend > 0 || task.ground.span < Infinity) this.addPieces(this.whole);
    else difference.addPatch(top);
  }

  /** Adds the ground that a triangle of the top shares with one of the bottom. */
  readonly addPair = (s: number, t: number): void => {
    const { difference, corners } = this;
    const { top, bottom = top } = this.task;
    const states = top.states[s] | bottom.states[t];
    if (!(states & UNSURE) || states & OUTSIDE) return;
    if (s !== this.started) this.start(s);
    writeCorners(bottom.mesh, t, difference.x, difference.y, corners);
    const shared = this.shared.toTriangle(this.whole, corners);
    if (!shared) return;
    // A triangle that is not unsure has been summed whole, and tells which side this ground is on.
    difference.top = top.states[s] & UNSURE ? patchOf(top, this.tops, s) : undefined;
    difference.bottom = bottom.states[t] & UNSURE ? patchOf(bottom, this.bottoms, t) : undefined;
    difference.side = states & ABOVE ? 1 : states & BELOW ? -1 : 0;
    difference.gap = Math.abs(top.means[s] - bottom.means[t]);
    for (let k = 0; difference.bottom && k < 2; k++) difference.bottom.shift[k] = corners[k];
    if (top.states[s] & bottom.states[t] & CUT) this.addWithin(s, shared);
    else this.addPieces(shared);
  };

  /** Takes positions from the triangle's first corner, which keeps their digits far from the origin. */
  private start(s: number): void {
    const { difference, whole } = this;
    const { mesh } = this.task.top;
    this.started = s;
    difference.x = mesh.xy[2 * mesh.triangles[3 * s]];
    difference.y = mesh.xy[2 * mesh.triangles[3 * s] + 1];
    writeCorners(mesh, s, difference.x, difference.y, whole.xy);
    whole.length = 6;
  }

  private addWithin(s: number, polygon: Polygon): void {
    const { difference, corners, inside, withinIndex } = this;
    const { within, top } = this.task;
    if (!within || !withinIndex) return;
    const clip = (source: Polygon, t: number) => {
      writeCorners(within, t, difference.x, difference.y, corners);
      return inside.toTriangle(source, corners);
    };
    const [x0, y0, x1, y1] = top.index.itemBoxes.subarray(4 * s, 4 * s + 4);
    const overlapping = this.overlaps.get(s) ?? searchBoxes(withinIndex, x0, y0, x1, y1, (t) => !!clip(this.whole, t));
    this.overlaps.set(s, overlapping);
    for (const t of overlapping) {
      const part = clip(polygon, t);
      if (part) this.addPieces(part);
    }
  }

  private addPieces(polygon: Polygon): void {
    const { difference, onTop, onBoth } = this;
    const { top, bottom } = difference;
    for (let p = 0; p < (top?.pieceCount ?? 1); p++) {
      const part = top ? top.clip(polygon, p, onTop) : polygon;
      if (!part) continue;
      if (!bottom) difference.addPolygon(part, p, 0);
      for (let q = 0; bottom && q < bottom.pieceCount; q++) {
        const cell = bottom.clip(part, q, onBoth);
        if (cell) difference.addPolygon(cell, p, q);
      }
    }
  }
}

function patchOf(envelope: Envelope, kept: PlacedPatch[], t: number): PlacedPatch {
  kept[t % KEPT_PATCHES] ??= new PlacedPatch(envelope);
  return kept[t % KEPT_PATCHES].load(t);
}
