import { casteljau } from '../../bernstein/casteljau.ts';
import { coefficientCount } from '../../bernstein/indexing.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';
import { blendValue } from '../../patches/blend.ts';
import { type Patches, patchLength } from '../../patches/patches.ts';
import { blendBound, blendFan } from '../contours/rational.ts';
import type { Envelope } from './envelope.ts';

/** Writes the corners of a triangle, less (x, y). */
export function writeCorners({ xy, triangles }: Triangulation, t: number, x: number, y: number, out: Float64Array) {
  for (let k = 0; k < 3; k++) {
    out[2 * k] = xy[2 * triangles[3 * t + k]] - x;
    out[2 * k + 1] = xy[2 * triangles[3 * t + k] + 1] - y;
  }
}

/** The (v, w) of a cell's corners in a piece. */
const local = new Float64Array(6);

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
    return this;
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
