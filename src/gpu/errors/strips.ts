// The triangles of a tile whose errors are differences of remainders, as shaders/error-strips.wgsl reads them.
import { CornerRemainder } from '../../accuracy/corner-remainder.ts';
import type { Job } from '../../accuracy/job.ts';
import { PatchRemainder } from '../../accuracy/patch-remainder.ts';
import { Remainders } from '../../accuracy/remainders.ts';
import { CUBIC_TERMS, type Square } from '../../accuracy/squares.ts';
import { enlarged } from '../../core/numbers.ts';
import type { ResolvedFunction } from '../../formula/index.ts';
import type { Window } from '../../mesh/search/scan-converter.ts';
import { patchLength } from '../../patches/patches.ts';
import { HEADER, type RecordLayout, recordLayout } from '../store/records.ts';
import { CORNERS, SQUARE_FLOATS, STRIP, STRIP_WORDS } from './error-kernels.ts';

/** A thread takes whole rows of a triangle's box, with about this many nodes in all. */
const STRIP_NODES = 256;
/** Once a tile has this many floats of records, its other triangles are scanned. */
const MAX_RECORD_FLOATS = 2 ** 24;

/** The arrays are overwritten when the next tile is listed. */
export interface Strips {
  /**
   * A record of src/gpu/store/records.ts for each triangle, with slopes by column and row, and its slack for a base. Or
   * else its `CORNERS`, from which a kernel is to make `recordBytes` of such records.
   */
  readonly triangles: Uint32Array<ArrayBuffer>;
  readonly recordBytes?: number;
  readonly squares: Uint32Array<ArrayBuffer>;
  readonly strips: Uint32Array<ArrayBuffer>;
  /** How far a node may be from its true error, and a bound on those errors. */
  readonly uncertainty: number;
  readonly bound: number;
}

class FloatList {
  words: Uint32Array<ArrayBuffer>;
  floats: Float32Array<ArrayBuffer>;
  length = 0;

  constructor(capacity: number) {
    this.words = new Uint32Array(capacity);
    this.floats = new Float32Array(this.words.buffer);
  }

  makeRoom(count: number): void {
    if (this.length + count <= this.words.length) return;
    this.words = enlarged(this.words, 4 * this.words.length);
    this.floats = new Float32Array(this.words.buffer);
  }

  /** Returns where the new floats start. */
  add(count: number): number {
    this.makeRoom(count);
    this.length += count;
    return this.length - count;
  }

  get filled(): Uint32Array<ArrayBuffer> {
    return this.words.subarray(0, this.length);
  }
}

export class StripLister {
  readonly remainders: Remainders;
  private readonly layout: RecordLayout;
  /** Where each coefficient goes in a record. */
  private readonly places: Int32Array;
  // These hold a usual tile. Pages that are never touched cost nothing.
  private readonly triangles = new FloatList(2 ** 19);
  private readonly squares = new FloatList(2 ** 14);
  private readonly strips = new FloatList(2 ** 18);
  private readonly placeOfSquare = new Map<Square, number>();
  private window: Window = { left: 0, right: 0, bottom: 0, top: 0 };
  /** In vec4s. */
  private recordsLength = 0;
  private lastSquare?: Square;
  private lastPlace = 0;
  private uncertainty = 0.5;
  private bound = 0.5;

  constructor(job: Job, f: ResolvedFunction) {
    this.remainders = new Remainders(job, f);
    const { patches } = this.remainders;
    const layout = recordLayout(patches);
    const each = patchLength(patches) / patches.split.pieces.length;
    this.layout = layout;
    this.places = Int32Array.from(
      { length: patchLength(patches) },
      (_, n) => 4 * (layout.header + Math.floor(n / each) * layout.piece) + (n % each),
    );
  }

  start(window: Window): void {
    this.window = window;
    this.recordsLength =
      this.triangles.length =
      this.squares.length =
      this.strips.length =
      this.uncertainty =
      this.bound =
        0;
    this.placeOfSquare.clear();
    this.lastSquare = undefined;
  }

  /** Lists a triangle if it can, and tells whether that leaves nothing of it to scan. */
  readonly claim = (t: number): boolean => {
    const { remainders, triangles } = this;
    const { ofSpline } = remainders;
    const isByCorners = ofSpline instanceof CornerRemainder;
    if (isByCorners) {
      triangles.makeRoom(CORNERS.length);
      ofSpline.out = triangles.floats;
      ofSpline.at = triangles.length + CORNERS.data;
    }
    const outcome = 4 * this.recordsLength < MAX_RECORD_FLOATS ? remainders.load(t, this.window) : 'refused';
    if (outcome !== 'loaded') return outcome === 'none';
    const { square } = remainders;
    if (isByCorners) this.keepCorners();
    else this.addRecord(ofSpline);
    if (square !== this.lastSquare) this.lastPlace = this.placeOf(square);
    this.lastSquare = square;
    this.addStrips(this.recordsLength, this.lastPlace);
    this.recordsLength += this.layout.total;
    if (remainders.uncertainty > this.uncertainty) this.uncertainty = remainders.uncertainty;
    if (remainders.bound > this.bound) this.bound = remainders.bound;
    return true;
  };

  finish(): Strips | undefined {
    const { triangles, squares, strips, uncertainty, bound } = this;
    if (strips.length === 0) return undefined;
    const recordBytes = this.remainders.ofSpline instanceof PatchRemainder ? undefined : 16 * this.recordsLength;
    return {
      triangles: triangles.filled,
      recordBytes,
      squares: squares.filled,
      strips: strips.filled,
      uncertainty,
      bound,
    };
  }

  /** The rest of them is in place already. */
  private keepCorners(): void {
    const { slopes, slack } = this.remainders;
    const at = this.triangles.add(CORNERS.length);
    const { floats } = this.triangles;
    for (let n = 0; n < 4; n++) floats[at + n] = slopes[n];
    floats[at + CORNERS.slack] = slack;
  }

  private addRecord({ coefficients, points }: PatchRemainder): void {
    const { slopes, slack } = this.remainders;
    const at = this.triangles.add(4 * this.layout.total);
    const { floats } = this.triangles;
    for (let n = 0; n < 4; n++) floats[at + HEADER.vByX + n] = slopes[n];
    floats[at + HEADER.base] = slack;
    for (let n = HEADER.splitPoints; n < points.length; n++) floats[at + n] = points[n];
    const { places } = this;
    for (let n = 0; n < places.length; n++) floats[at + places[n]] = coefficients[n];
  }

  /** A square has its fit's factors from degree 3 on, and then the step in ξ from node to node. */
  private placeOf(square: Square): number {
    const known = this.placeOfSquare.get(square);
    if (known !== undefined) return known;
    const at = this.squares.add(SQUARE_FLOATS);
    const { floats } = this.squares;
    const factors = square.fit?.factors ?? [];
    for (let n = CUBIC_TERMS; n < factors.length; n++) floats[at + n - CUBIC_TERMS] = factors[n];
    floats[at + SQUARE_FLOATS - 1] = square.perNode;
    this.placeOfSquare.set(square, at / 4);
    return at / 4;
  }

  private addStrips(record: number, place: number): void {
    const { window } = this;
    const { box, corners, slopes, anchor, square } = this.remainders;
    const i = box.left;
    const columns = box.right - i;
    const rows = Math.ceil(STRIP_NODES / columns);
    for (let j = box.bottom; j < box.top; j += rows) {
      const at = this.strips.add(STRIP_WORDS);
      const { words, floats } = this.strips;
      words[at + STRIP.record] = record;
      words[at + STRIP.square] = place;
      words[at + STRIP.firstNode] = (j - window.bottom) * (window.right - window.left) + i - window.left;
      words[at + STRIP.size] = columns | (Math.min(rows, box.top - j) << 16);
      floats[at + STRIP.barycentric] = slopes[0] * (i - corners[0]) + slopes[2] * (j - corners[1]);
      floats[at + STRIP.barycentric + 1] = slopes[1] * (i - corners[0]) + slopes[3] * (j - corners[1]);
      floats[at + STRIP.fromAnchor] = i - anchor[0];
      floats[at + STRIP.fromAnchor + 1] = j - anchor[1];
      floats[at + STRIP.fromCentre] = i - square.i;
      floats[at + STRIP.fromCentre + 1] = j - square.j;
    }
  }
}
