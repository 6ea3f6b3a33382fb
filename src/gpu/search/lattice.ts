// The lattice is a grid of 2^30 steps across a mesh. The GPU holds vertices as its integer points, so that their
// differences are exact however far the mesh is from the origin.
import { clamp } from '../../core/numbers.ts';
import type { Triangulation } from '../../mesh/triangulation.ts';
import { inRuns, type Steps } from '../device/steps.ts';

/** Steps across the longer side of a mesh. Differences of points a little outside it still fit an i32. */
export const LATTICE_SIZE = 2 ** 30;

/** How many times longer a unit of y is drawn than a unit of x: 1, unless the mesh was built in other units. */
export function stretchOf({ units }: Triangulation): number {
  return units ? units[0] / units[1] : 1;
}

/** The longer side of the bounds as they are drawn, in units of x. */
export function drawnExtentOf(mesh: Triangulation): number {
  const { bounds } = mesh;
  return Math.max(bounds[2] - bounds[0], (bounds[3] - bounds[1]) * stretchOf(mesh));
}

/** Triangle t's longest side and least height, with its vertices at `points`. */
export function sizeOf({ triangles }: Triangulation, points: Int32Array, t: number): { length: number; width: number } {
  const a = 2 * triangles[3 * t];
  const bx = points[2 * triangles[3 * t + 1]] - points[a];
  const by = points[2 * triangles[3 * t + 1] + 1] - points[a + 1];
  const cx = points[2 * triangles[3 * t + 2]] - points[a];
  const cy = points[2 * triangles[3 * t + 2] + 1] - points[a + 1];
  const length = Math.sqrt(Math.max(bx * bx + by * by, cx * cx + cy * cy, (cx - bx) ** 2 + (cy - by) ** 2));
  return { length, width: length && Math.abs(bx * cy - by * cx) / length };
}

export class Lattice {
  readonly stepsPerUnit: readonly [number, number];
  /** The far corner of the mesh's bounds. */
  readonly end: readonly [number, number];
  private readonly origin: readonly [number, number];

  constructor(mesh: Triangulation) {
    const { bounds } = mesh;
    const steps = LATTICE_SIZE / drawnExtentOf(mesh);
    this.stepsPerUnit = [steps, steps * stretchOf(mesh)];
    this.origin = [bounds[0], bounds[1]];
    this.end = [this.nearest(bounds[2], 0), this.nearest(bounds[3], 1)];
  }

  steps(coordinate: number, axis: number): number {
    return (coordinate - this.origin[axis]) * this.stepsPerUnit[axis];
  }

  nearest(coordinate: number, axis: number): number {
    return clamp(Math.round(this.steps(coordinate, axis)), 0, LATTICE_SIZE - 1);
  }

  coordinate(steps: number, axis: number): number {
    return this.origin[axis] + steps / this.stepsPerUnit[axis];
  }

  *round(xy: Float64Array): Steps<Int32Array> {
    const points = new Int32Array(xy.length);
    yield* inRuns(xy.length, (first, end) => {
      for (let n = first; n < end; n++) points[n] = this.nearest(xy[n], n & 1);
    });
    return points;
  }
}
