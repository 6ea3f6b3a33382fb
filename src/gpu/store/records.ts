// A triangle as the kernels read it: a record of vec4s, with a header and then each piece's coefficients.
import { TrisplineError } from '../../core/errors.ts';
import { extentOf, type Triangulation, writeFrame } from '../../mesh/triangulation.ts';
import { BLEND_OFFSETS } from '../../patches/blend.ts';
import { type Patches, patchLength } from '../../patches/patches.ts';

/** Where each field of the header starts, in floats. shaders/patch.wgsl reads them. */
export const HEADER = {
  /** The derivatives of the barycentric coordinates v and w, with x and y in units of the mesh's extent. */
  vByX: 0,
  wByX: 1,
  vByY: 2,
  wByY: 3,
  /** The triangle's first coefficient, which is subtracted from them all. The float after it is unused. */
  base: 4,
  /** The split's point p is at float 2 p; the corners 0 to 2 are left out. */
  splitPoints: 6,
} as const;

export interface StoredPatches extends Patches {
  /** Clough-Tocher's, of which a record keeps 12 coefficients in 30. shaders/view/compact-net.wgsl makes the rest. */
  readonly isCompact?: boolean;
}

/** Lengths in vec4s. */
export interface RecordLayout {
  readonly header: number;
  readonly piece: number;
  readonly total: number;
}

export function recordLayout(patches: StoredPatches): RecordLayout {
  const { points, pieces } = patches.split;
  const header = Math.ceil(points.length / 4);
  const piece = patches.isCompact ? 1 : Math.ceil(patchLength(patches) / pieces.length / 4);
  return { header, piece, total: header + piece * pieces.length };
}

/** Writes the records of triangles `first` up to, and without, `end`. */
export function writeRecords(
  mesh: Triangulation,
  patches: StoredPatches,
  first: number,
  end: number,
  out: Float32Array,
): void {
  const layout = recordLayout(patches);
  const extent = extentOf(mesh.bounds);
  const coefficients = new Float64Array(patchLength(patches));
  const pieceLength = coefficients.length / patches.split.pieces.length;
  // A compact piece ends after c111, and passes over c201, which is third.
  const [kept, passed] = patches.isCompact ? [4, 2] : [pieceLength, pieceLength];
  const points = patches.split.points.slice();
  const frame = new Float64Array(4);
  let largest = 0;
  for (let t = first, at = 0; t < end; t++, at += 4 * layout.total) {
    patches.write(t, coefficients);
    writeFrame(mesh, t, frame);
    const base = Math.fround(coefficients[0]);
    out[at + HEADER.vByX] = frame[0] * extent;
    out[at + HEADER.wByX] = frame[2] * extent;
    out[at + HEADER.vByY] = frame[1] * extent;
    out[at + HEADER.wByY] = frame[3] * extent;
    out[at + HEADER.base] = base;
    patches.placeSplit?.(mesh, t, points);
    for (let n = HEADER.splitPoints; n < points.length; n++) out[at + n] = points[n];
    for (let from = 0, to = at + 4 * layout.header; from < coefficients.length; to += 4 * layout.piece) {
      for (let n = 0; n < kept; n++) {
        const coefficient = coefficients[n < passed ? from + n : from + n + 1];
        out[to + n] = coefficient - base;
        if (!(Math.abs(coefficient) <= largest)) largest = Math.abs(coefficient);
      }
      from += pieceLength;
    }
    // A blend's rational coefficients are not heights, so the base is not subtracted from them.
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
