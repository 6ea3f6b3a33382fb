import { checkLimit, MAX_TRIANGLES } from '../../core/limits.ts';
import { counted } from '../../core/notices.ts';
import { NumberList } from '../../core/number-list.ts';
import { invalidFile } from '../errors.ts';

const MAX_APEXES = 16;

/** A mesh file's faces, which may have any number of corners. */
export class Faces {
  private readonly corners = new NumberList();
  private readonly ends = new NumberList();

  /** Adds a 0-based corner to the current face. */
  add(corner: number): void {
    this.corners.push(corner);
  }

  close(): void {
    this.ends.push(this.corners.length);
    checkLimit(this.corners.length - 2 * this.ends.length, MAX_TRIANGLES, 'triangle');
  }

  /** The faces cut into triangles, or nothing if the file is a cloud of points. */
  toTriangles(x: Float64Array, y: Float64Array): Uint32Array | undefined {
    const corners = this.corners.toArray();
    const ends = this.ends.toArray();
    if (ends.length === 0) return undefined;
    const triangles = new Uint32Array(3 * Math.max(0, corners.length - 2 * ends.length));
    for (let face = 0, start = 0, at = 0; face < ends.length; start = ends[face++]) {
      const size = ends[face] - start;
      if (size < 3) throw invalidFile(`Face ${face + 1} has ${counted(size, 'corner')}; it needs at least 3.`);
      for (let k = start; k < ends[face]; k++) {
        if (corners[k] >= 0 && corners[k] < x.length && Number.isInteger(corners[k])) continue;
        throw invalidFile(
          `Face ${face + 1} has a corner that is not among the ${counted(x.length, 'vertex', 'vertices')}.`,
        );
      }
      const apex = size === 3 ? 0 : findApex(corners.subarray(start, ends[face]), x, y);
      for (let k = 1; k < size - 1; k++) {
        triangles[at++] = corners[start + apex];
        triangles[at++] = corners[start + ((apex + k) % size)];
        triangles[at++] = corners[start + ((apex + k + 1) % size)];
      }
    }
    return triangles;
  }
}

/** A corner that sees the whole face. If there is none the fan folds, and `createMesh` refuses it. */
function findApex(ring: Float64Array, x: Float64Array, y: Float64Array): number {
  const size = ring.length;
  for (let apex = 0; apex < Math.min(size, MAX_APEXES); apex++) {
    const a = ring[apex];
    let turns = 0;
    for (let k = 1; k < size - 1; k++) {
      const b = ring[(apex + k) % size];
      const c = ring[(apex + k + 1) % size];
      turns += Math.sign((x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]));
    }
    if (Math.abs(turns) === size - 2) return apex;
  }
  return 0;
}
