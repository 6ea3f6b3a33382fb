// A triangle as the kernels read it: a record of vec4s, with a header and then each piece's coefficients.
// The header is the frame [v_x, w_x, v_y, w_y], the base, a spare number, and the split's points if they move.
import { TrisplineError } from '../../core/errors.ts';
import { extentOf, type Triangulation, writeFrame } from '../../mesh/triangulation.ts';
import { BLEND_OFFSETS } from '../../patches/blend.ts';
import { type Patches, patchLength } from '../../patches/patches.ts';

/** Where the header holds the split's points. The corners are left out, so point p is at 2 p. */
export const FIRST_SPLIT_NUMBER = 6;

/** Lengths in vec4s. */
export interface RecordLayout {
  readonly header: number;
  readonly piece: number;
  readonly total: number;
}

export function recordLayout(patches: Patches): RecordLayout {
  const { points, pieces } = patches.split;
  const header = Math.ceil((patches.placeSplit ? points.length : FIRST_SPLIT_NUMBER) / 4);
  const piece = Math.ceil(patchLength(patches) / pieces.length / 4);
  return { header, piece, total: header + piece * pieces.length };
}

/** Writes the records of triangles `first` up to, and without, `end`. */
export function writeRecords(
  mesh: Triangulation,
  patches: Patches,
  first: number,
  end: number,
  out: Float32Array,
): void {
  const layout = recordLayout(patches);
  const extent = extentOf(mesh.bounds);
  const coefficients = new Float64Array(patchLength(patches));
  const pieceLength = coefficients.length / patches.split.pieces.length;
  const points = patches.split.points.slice();
  const frame = new Float64Array(4);
  let largest = 0;
  for (let t = first, at = 0; t < end; t++, at += 4 * layout.total) {
    patches.write(t, coefficients);
    writeFrame(mesh, t, frame);
    const base = Math.fround(coefficients[0]);
    out[at] = frame[0] * extent;
    out[at + 1] = frame[2] * extent;
    out[at + 2] = frame[1] * extent;
    out[at + 3] = frame[3] * extent;
    out[at + 4] = base;
    if (patches.placeSplit) {
      patches.placeSplit(mesh, t, points);
      for (let n = FIRST_SPLIT_NUMBER; n < points.length; n++) out[at + n] = points[n];
    }
    for (let from = 0, to = at + 4 * layout.header; from < coefficients.length; to += 4 * layout.piece) {
      for (let n = 0; n < pieceLength; n++, from++) {
        out[to + n] = coefficients[from] - base;
        if (!(Math.abs(coefficients[from]) <= largest)) largest = Math.abs(coefficients[from]);
      }
    }
    // The numbers of a blend are not heights, so the base is no part of them.
    if (patches.blended)
      for (let n = BLEND_OFFSETS; n < pieceLength; n++) out[at + 4 * layout.header + n] = coefficients[n];
  }
  if (!(largest < 1e38)) {
    throw new TrisplineError(
      'limit-exceeded',
      `The surface reaches ${largest}, which the GPU's 32-bit numbers cannot hold. Scale the values, or use the CPU.`,
    );
  }
}
