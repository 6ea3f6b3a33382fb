import { casteljau } from '../../bernstein/casteljau.ts';
import { coefficientCount } from '../../bernstein/indexing.ts';
import { memo } from '../../core/memo.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';
import { blendValue } from '../../patches/blend.ts';
import { type Patches, patchLength } from '../../patches/patches.ts';
import type { Split } from '../../patches/split.ts';
import { blendBound, blendFan } from '../contours/rational.ts';
import { type Clipper, LINE, type Polygon, writeLine } from './clip.ts';
import type { Envelope } from './envelope.ts';
import { CUBIC_LENGTH, writePowers } from './powers.ts';

/** Writes the corners of a triangle, less (x, y). */
export function writeCorners({ xy, triangles }: Triangulation, t: number, x: number, y: number, out: Float64Array) {
  for (let k = 0; k < 3; k++) {
    out[2 * k] = xy[2 * triangles[3 * t + k]] - x;
    out[2 * k + 1] = xy[2 * triangles[3 * t + k] + 1] - y;
  }
}

/** For each corner of a polygon: a height, its gradient, and the height at the middle of the cell that ends there. */
export const JET = 4;
/** A piece's factors, then its first corner and the derivatives [v_x, w_x, v_y, w_y]. */
const PLACED_CUBIC = CUBIC_LENGTH + 6;
/** A piece with less area than this share of its squared sides is made by rounding. */
const FLAT = 1e-15;

/** The (v, w) of a cell's corners in a piece. */
const local = new Float64Array(6);

/** A side is inner if another piece has it too. */
const innerSidesOf = memo(({ pieces }: Split) =>
  pieces.map((piece) => {
    const isShared = (k: number) =>
      pieces.some((other) => other !== piece && other.includes(piece[k]) && other.includes(piece[(k + 1) % 3]));
    return +isShared(0) | (+isShared(1) << 1) | (+isShared(2) << 2);
  }),
);

/** One triangle's pieces in the plane. Positions are taken from its first corner, and heights from the datum. */
export class PlacedPatch {
  readonly degree: number;
  readonly coefficients: Float64Array;
  readonly corners = new Float64Array(6);
  /** The corners of one piece after another. A rational patch is cut into the fan that its contours use. */
  pieces: Float64Array;
  pieceCount: number;
  /** Where its first corner is, from the origin of the cells that it is sampled on. */
  readonly shift = new Float64Array(2);
  /** A bound on the rational term. */
  blend = 0;
  /** Whether `addJets` serves. */
  readonly isCubic: boolean;
  private readonly cubics: Float64Array;
  /** The sides that part each piece from the others, from `lineStarts[piece]`. */
  private lines: Float64Array;
  private readonly lineStarts: number[] = [0];
  /** For each piece, a bit for each side that is not on the triangle's own. */
  private readonly innerSides: number[];
  private readonly envelope: Envelope;
  private readonly patches: Patches;
  private readonly points: Float64Array;
  private readonly pieceLength: number;
  private triangle = NONE;

  constructor(envelope: Envelope) {
    this.envelope = envelope;
    this.patches = envelope.spline.patches;
    this.degree = this.patches.degree;
    this.coefficients = new Float64Array(patchLength(this.patches));
    this.points = this.patches.split.points.slice();
    this.pieceCount = this.patches.split.pieces.length;
    this.pieces = new Float64Array(6 * this.pieceCount);
    this.pieceLength = coefficientCount(this.degree);
    this.isCubic = this.degree <= 3 && !this.patches.blended;
    this.cubics = new Float64Array(this.isCubic ? PLACED_CUBIC * this.pieceCount : 0);
    this.lines = new Float64Array(3 * LINE * this.pieceCount);
    this.innerSides = innerSidesOf(this.patches.split);
  }

  load(t: number): this {
    if (t === this.triangle) return this;
    this.triangle = t;
    const { patches, coefficients, points, corners, pieces } = this;
    const { mesh, datum } = this.envelope;
    const split = patches.split.pieces;
    patches.write(t, coefficients);
    patches.placeSplit?.(mesh, t, points);
    for (let n = 0; n < split.length * this.pieceLength; n++) coefficients[n] -= datum;
    writeCorners(mesh, t, mesh.xy[2 * mesh.triangles[3 * t]], mesh.xy[2 * mesh.triangles[3 * t] + 1], corners);
    for (let p = 0, at = 0; p < split.length; p++) {
      for (let k = 0; k < 3; k++, at += 2) {
        const v = points[2 * split[p][k]];
        const w = points[2 * split[p][k] + 1];
        pieces[at] = v * corners[2] + w * corners[4];
        pieces[at + 1] = v * corners[3] + w * corners[5];
      }
    }
    if (patches.blended) this.cutFan();
    this.placePieces();
    return this;
  }

  /** The part in one piece of a polygon that lies in the triangle. */
  clip(polygon: Polygon, piece: number, clipper: Clipper): Polygon | undefined {
    return clipper.toLines(polygon, this.lines, this.lineStarts[piece], this.lineStarts[piece + 1], this.shift);
  }

  /** Adds `sign` times one piece to the jets of a polygon, whose cells fan out from its first corner. */
  addJets(piece: number, { xy, length }: Polygon, sign: number, jets: Float64Array): void {
    const { cubics: p, shift } = this;
    const at = PLACED_CUBIC * piece;
    const f = sign * p[at];
    const fv = sign * p[at + 1];
    const fw = sign * p[at + 2];
    const fvv = sign * p[at + 3];
    const fvw = sign * p[at + 4];
    const fww = sign * p[at + 5];
    const fvvv = sign * p[at + 6];
    const fvvw = sign * p[at + 7];
    const fvww = sign * p[at + 8];
    const fwww = sign * p[at + 9];
    const x0 = p[at + 10] + shift[0];
    const y0 = p[at + 11] + shift[1];
    const vx = p[at + 12];
    const wx = p[at + 13];
    const vy = p[at + 14];
    const wy = p[at + 15];
    const firstV = (xy[0] - x0) * vx + (xy[1] - y0) * vy;
    const firstW = (xy[0] - x0) * wx + (xy[1] - y0) * wy;
    let lastV = 0;
    let lastW = 0;
    for (let i = 0, jet = 0; i < length; i += 2, jet += JET) {
      const v = (xy[i] - x0) * vx + (xy[i + 1] - y0) * vy;
      const w = (xy[i] - x0) * wx + (xy[i + 1] - y0) * wy;
      // By powers of v, with factors that depend on w.
      const square = fvv + w * fvvw + v * fvvv;
      const linear = fv + w * (fvw + w * fvww) + v * square;
      const byV = linear + v * (square + v * fvvv);
      const byW = fw + w * (2 * fww + 3 * w * fwww) + v * (fvw + 2 * w * fvww + v * fvvw);
      jets[jet] += f + w * (fw + w * (fww + w * fwww)) + v * linear;
      jets[jet + 1] += byV * vx + byW * wx;
      jets[jet + 2] += byV * vy + byW * wy;
      if (i >= 4) {
        const s = (firstV + lastV + v) * (1 / 3);
        const t = (firstW + lastW + w) * (1 / 3);
        jets[jet + 3] +=
          f + t * (fw + t * (fww + t * fwww)) + s * (fv + t * (fvw + t * fvww) + s * (fvv + t * fvvw + s * fvvv));
      }
      lastV = v;
      lastW = w;
    }
  }

  /** Adds `sign` times one piece's heights to `samples`. `nodes` are (v, w) in the triangle at `cells[from]`. */
  sample(
    piece: number,
    cells: Float64Array,
    from: number,
    nodes: Float64Array,
    sign: number,
    samples: Float64Array,
  ): void {
    const { coefficients, degree } = this;
    const { blended } = this.patches;
    const corners = blended ? this.corners : this.pieces;
    const at = blended ? 0 : 6 * piece;
    const bx = corners[at + 2] - corners[at];
    const by = corners[at + 3] - corners[at + 1];
    const cx = corners[at + 4] - corners[at];
    const cy = corners[at + 5] - corners[at + 1];
    const scale = 1 / (bx * cy - by * cx);
    for (let k = 0; k < 6; k += 2) {
      const x = cells[from + k] - this.shift[0] - corners[at];
      const y = cells[from + k + 1] - this.shift[1] - corners[at + 1];
      local[k] = (x * cy - y * cx) * scale;
      local[k + 1] = (bx * y - by * x) * scale;
    }
    for (let n = 0; n < samples.length; n++) {
      const v = local[0] + nodes[2 * n] * (local[2] - local[0]) + nodes[2 * n + 1] * (local[4] - local[0]);
      const w = local[1] + nodes[2 * n] * (local[3] - local[1]) + nodes[2 * n + 1] * (local[5] - local[1]);
      samples[n] += sign * casteljau(coefficients, blended ? 0 : piece * this.pieceLength, degree, 1 - v - w, v, w);
      if (blended) samples[n] += sign * blendValue(coefficients, v, w);
    }
  }

  private placePieces(): void {
    if (this.lines.length < 3 * LINE * this.pieceCount) this.lines = new Float64Array(3 * LINE * this.pieceCount);
    const { pieces, lines, lineStarts, cubics } = this;
    for (let piece = 0, at = 0, line = 0; piece < this.pieceCount; piece++, at += 6) {
      const bx = pieces[at + 2] - pieces[at];
      const by = pieces[at + 3] - pieces[at + 1];
      const cx = pieces[at + 4] - pieces[at];
      const cy = pieces[at + 5] - pieces[at + 1];
      const area = bx * cy - by * cx;
      const inner = this.patches.blended ? 0b111 : this.innerSides[piece];
      if (area > FLAT * (Math.abs(bx * cy) + Math.abs(by * cx))) {
        for (let k = 0; k < 3; k++) {
          if (!((inner >> k) & 1)) continue;
          writeLine(pieces, at + 2 * k, k === 2 ? at : at + 2 * k + 2, lines, line);
          line += LINE;
        }
      } else {
        // Nothing is on the left of a line with no direction.
        writeLine(pieces, at, at, lines, line);
        line += LINE;
      }
      lineStarts[piece + 1] = line;
      if (!this.isCubic) continue;
      const to = PLACED_CUBIC * piece;
      const scale = 1 / area;
      writePowers(this.coefficients, piece * this.pieceLength, this.degree, cubics, to);
      cubics[to + 10] = pieces[at];
      cubics[to + 11] = pieces[at + 1];
      cubics[to + 12] = cy * scale;
      cubics[to + 13] = -by * scale;
      cubics[to + 14] = -cx * scale;
      cubics[to + 15] = bx * scale;
    }
  }

  private cutFan(): void {
    const { coefficients, corners } = this;
    const { side, halvings } = blendFan(coefficients);
    this.blend = blendBound(coefficients);
    this.pieceCount = this.blend > 0 ? halvings + 1 : 1;
    if (this.pieces.length < 6 * this.pieceCount) this.pieces = new Float64Array(6 * this.pieceCount);
    for (let n = 0; n < 2 * this.pieceCount; n++) {
      const piece = n >> 1;
      const axis = n & 1;
      const near = corners[2 * ((side + 1) % 3) + axis];
      const toFar = (corners[2 * ((side + 2) % 3) + axis] - near) / 2 ** piece;
      this.pieces[6 * piece + axis] = corners[2 * side + axis];
      this.pieces[6 * piece + 2 + axis] = piece + 1 < this.pieceCount ? near + toFar / 2 : near;
      this.pieces[6 * piece + 4 + axis] = near + toFar;
    }
  }
}
