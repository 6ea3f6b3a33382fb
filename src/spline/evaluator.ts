import { casteljau, casteljauJet } from '../bernstein/casteljau.ts';
import { NONE, type Triangulation, writeFrame } from '../mesh/triangulation.ts';
import { addBlendJet, blendValue } from '../patches/blend.ts';
import { type Patches, patchLength, writePatches } from '../patches/patches.ts';
import { PieceFinder } from '../patches/piece-finder.ts';
import { MAP_LENGTH, V_BY_V, V_BY_W, W_BY_V, W_BY_W } from '../patches/split.ts';

/** Filling a table costs about as much as making every patch this many times. */
export const TABLE_COST = 3;
/** 64 MiB. */
export const MAX_TABLE_LENGTH = 2 ** 23;

/** The f64 reference for every method. It holds one triangle at a time, and takes points as that triangle's (v, w). */
export class Evaluator {
  /** The triangle's B-coefficients, piece after piece. */
  readonly coefficients: Float64Array;
  readonly pieces: PieceFinder;
  readonly patches: Patches;
  private readonly mesh: Triangulation;
  private readonly pieceLength: number;
  private readonly frame = new Float64Array(4);
  private readonly jet = new Float64Array(6);
  /** Every triangle's coefficients, once they have been made often enough to be worth keeping. */
  private table?: Float64Array;
  private loadsBeforeTable: number;
  private triangle = NONE;
  private framed = NONE;

  constructor(mesh: Triangulation, patches: Patches, table?: Float64Array) {
    this.table = table;
    this.mesh = mesh;
    this.patches = patches;
    this.coefficients = new Float64Array(patchLength(patches));
    const count = mesh.triangles.length / 3;
    this.loadsBeforeTable = count * this.coefficients.length <= MAX_TABLE_LENGTH ? TABLE_COST * count : -1;
    this.pieces = new PieceFinder(mesh, patches);
    this.pieceLength = this.coefficients.length / patches.split.pieces.length;
  }

  load(t: number): void {
    if (t === this.triangle) return;
    const { coefficients, table } = this;
    if (table) {
      for (let n = 0, at = t * coefficients.length; n < coefficients.length; n++) coefficients[n] = table[at + n];
    } else {
      if (--this.loadsBeforeTable === 0) this.tabulate();
      this.patches.write(t, coefficients);
    }
    this.pieces.load(t);
    this.triangle = t;
  }

  value(v: number, w: number): number {
    const at = this.pieces.find(v, w) * this.pieceLength;
    const { local } = this.pieces;
    const value = casteljau(this.coefficients, at, this.patches.degree, 1 - local[0] - local[1], local[0], local[1]);
    return this.patches.blended ? value + blendValue(this.coefficients, v, w) : value;
  }

  /** [s, s_x, s_y, s_xx, s_xy, s_yy], in an array that the next call overwrites. `frame` may replace the triangle's. */
  differentiate(v: number, w: number, frame?: Float64Array): Float64Array {
    return this.differentiateOn(this.pieces.find(v, w), v, w, frame);
  }

  /** The same from a given piece, in which the point is at `pieces.local`. */
  differentiateOn(piece: number, v: number, w: number, frame: Float64Array = this.frame): Float64Array {
    const { jet } = this;
    const { local, maps } = this.pieces;
    casteljauJet(
      this.coefficients,
      piece * this.pieceLength,
      this.patches.degree,
      1 - local[0] - local[1],
      local[0],
      local[1],
      jet,
    );
    if (this.patches.blended) addBlendJet(this.coefficients, v, w, jet);

    if (this.framed !== this.triangle) writeFrame(this.mesh, this.triangle, this.frame);
    this.framed = this.triangle;
    const m = piece * MAP_LENGTH;
    const vx = maps[m + V_BY_V] * frame[0] + maps[m + V_BY_W] * frame[2];
    const vy = maps[m + V_BY_V] * frame[1] + maps[m + V_BY_W] * frame[3];
    const wx = maps[m + W_BY_V] * frame[0] + maps[m + W_BY_W] * frame[2];
    const wy = maps[m + W_BY_V] * frame[1] + maps[m + W_BY_W] * frame[3];
    const sv = jet[1];
    const sw = jet[2];
    const svv = jet[3];
    const svw = jet[4];
    const sww = jet[5];
    jet[1] = sv * vx + sw * wx;
    jet[2] = sv * vy + sw * wy;
    jet[3] = svv * vx * vx + 2 * svw * vx * wx + sww * wx * wx;
    jet[4] = svv * vx * vy + svw * (vx * wy + vy * wx) + sww * wx * wy;
    jet[5] = svv * vy * vy + 2 * svw * vy * wy + sww * wy * wy;
    return jet;
  }

  private tabulate(): void {
    const count = this.mesh.triangles.length / 3;
    this.table = new Float64Array(count * this.coefficients.length);
    writePatches(this.patches, this.table, 0, count);
  }
}
