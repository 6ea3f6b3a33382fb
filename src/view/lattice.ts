// A mesh's vertices as integers, whose differences the GPU takes exactly.
import type { Triangulation } from '../mesh/triangulation.ts';

/** Steps across the longer side of a mesh. Differences of points a little outside it still fit an i32. */
export const LATTICE_SIZE = 2 ** 30;
/** Where a neighbour's number, counted from 1, runs out of bits. */
export const MAX_PACKED_TRIANGLES = 2 ** 25 - 1;

/** How many times longer a unit of y is drawn than a unit of x: 1, unless the mesh was built in other units. */
export function stretchOf({ units }: Triangulation): number {
  return units ? units[0] / units[1] : 1;
}

export class Lattice {
  readonly stepsPerUnit: readonly [number, number];
  /** The far corner of the mesh's bounds. */
  readonly end: readonly [number, number];
  private readonly origin: readonly [number, number];

  constructor(mesh: Triangulation) {
    const { bounds } = mesh;
    const steps = LATTICE_SIZE / Math.max(bounds[2] - bounds[0], (bounds[3] - bounds[1]) * stretchOf(mesh));
    this.stepsPerUnit = [steps, steps * stretchOf(mesh)];
    this.origin = [bounds[0], bounds[1]];
    this.end = [this.nearest(bounds[2], 0), this.nearest(bounds[3], 1)];
  }

  steps(coordinate: number, axis: number): number {
    return (coordinate - this.origin[axis]) * this.stepsPerUnit[axis];
  }

  nearest(coordinate: number, axis: number): number {
    return Math.max(0, Math.min(Math.round(this.steps(coordinate, axis)), LATTICE_SIZE - 1));
  }

  coordinate(steps: number, axis: number): number {
    return this.origin[axis] + steps / this.stepsPerUnit[axis];
  }

  round(xy: Float64Array): Int32Array {
    const points = new Int32Array(xy.length);
    for (let n = 0; n < xy.length; n++) points[n] = this.nearest(xy[n], n & 1);
    return points;
  }
}

/**
 * Eight words for each triangle, so that a step of a walk is two loads: six coordinates of 30 bits, each above two bits
 * of the third neighbour; then the first two neighbours, of 25 bits, each below seven more.
 */
export function packTriangles({ triangles, twins }: Triangulation, points: Int32Array): Int32Array {
  const words = new Int32Array((8 * triangles.length) / 3);
  const across = (h: number) => ((twins[h] + 3) / 3) | 0;
  for (let h = 0, at = 0; h < triangles.length; h += 3, at += 8) {
    const third = across(h + 2);
    for (let n = 0; n < 6; n++) {
      words[at + n] = (points[2 * triangles[h + (n >> 1)] + (n & 1)] << 2) | ((third >> (2 * n)) & 3);
    }
    words[at + 6] = across(h) | ((third >> 12) << 25);
    words[at + 7] = across(h + 1) | ((third >> 19) << 25);
  }
  return words;
}
