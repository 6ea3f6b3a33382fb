import { type Bounds, boundsOf } from '../core/grid.ts';
import type { Computed } from './computed.ts';

/**
 * The triangles that all computation runs on: plain data, with distinct vertices that are all in use.
 * Half-edge h = 3 t + k runs from corner k of triangle t to its next corner, counter-clockwise.
 */
export interface Triangulation {
  readonly xy: Float64Array;
  /** Three vertices for each triangle; `triangles[h]` is where half-edge h starts. */
  readonly triangles: Int32Array;
  /** The half-edge that runs the other way along the same edge, or `NONE` on the boundary. */
  readonly twins: Int32Array;
  readonly bounds: Bounds;
  /** A point no further than this from a triangle counts as inside. */
  readonly tolerance: number;
  /** True only when the domain is known to be convex, to within the tolerance. */
  readonly convex: boolean;
  /** Set if the mesh was triangulated, and is to be fitted, in other units than those of `xy`. */
  readonly units?: Units;
  /** The length that `maxEdge: 'auto'` chose, if it found gaps. */
  readonly chosenMaxEdge?: number;
  /** If there are breaklines: 1 for both half-edges of each inner edge along one. */
  readonly creases?: Uint8Array;
  /** The boundary half-edges that lie along a breakline, if any do. */
  readonly boundaryBreaklines?: Int32Array;
  readonly computed: Computed<Triangulation>;
}

/** The lengths along x and y that count as 1. */
export type Units = readonly [x: number, y: number];

/** No vertex, half-edge or triangle. */
export const NONE = -1;

export function nextEdge(h: number): number {
  return h % 3 === 2 ? h - 2 : h + 1;
}

export function previousEdge(h: number): number {
  return h % 3 === 0 ? h + 2 : h - 1;
}

export function triangleOf(h: number): number {
  return (h / 3) | 0;
}

export function extentOf(bounds: Bounds): number {
  return Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
}

/** How far the rounding of a few operations can move a point within these bounds. */
export function roundingOf(bounds: Bounds): number {
  return 2 * Number.EPSILON * Math.max(...bounds.map(Math.abs));
}

/** A distance, not a barycentric margin, so that thin triangles do not shrink it. */
export function toleranceOf(bounds: Bounds): number {
  return Math.max(2 * roundingOf(bounds), 5e-11 * extentOf(bounds));
}

export function assemble(xy: Float64Array, triangles: Int32Array, twins: Int32Array, convex = false): Triangulation {
  const bounds = boundsOf(xy);
  return { xy, triangles, twins, bounds, tolerance: toleranceOf(bounds), convex, computed: {} };
}

/** A changed copy. What was computed for the original would be wrong for it, so it starts afresh. */
export function alteredMesh(mesh: Triangulation, changes: Partial<Triangulation>): Triangulation {
  return { ...mesh, computed: {}, ...changes };
}

type Part = keyof Triangulation['computed'];
type PartOf<Name extends Part> = NonNullable<Triangulation['computed'][Name]>;

/** Returns the function that gives one part of `mesh.computed`, and makes it if it is not yet there. */
export function computedPart<Name extends Part>(name: Name, compute: (mesh: Triangulation) => PartOf<Name>) {
  return (mesh: Triangulation): PartOf<Name> => {
    mesh.computed[name] ??= compute(mesh);
    return mesh.computed[name] as PartOf<Name>;
  };
}

/** Twice the signed area of the triangle of vertices a, b and c, in plain floating point. */
export function doubleArea(xy: Float64Array, a: number, b: number, c: number): number {
  const x = xy[2 * a];
  const y = xy[2 * a + 1];
  return (xy[2 * b] - x) * (xy[2 * c + 1] - y) - (xy[2 * b + 1] - y) * (xy[2 * c] - x);
}

export function distanceBetween(xy: Float64Array, a: number, b: number): number {
  return Math.sqrt((xy[2 * b] - xy[2 * a]) ** 2 + (xy[2 * b + 1] - xy[2 * a + 1]) ** 2);
}

/** Closes the gaps left by triangles whose first vertex is `NONE`, in place. Their edges become boundary. */
export function compactTriangles(triangles: Int32Array, twins: Int32Array): [triangles: Int32Array, twins: Int32Array] {
  // The first half-edge of each triangle that goes.
  const gaps: number[] = [];
  for (let h = 0; h < triangles.length; h += 3) {
    if (triangles[h] !== NONE) continue;
    gaps.push(h);
    for (let k = h; k < h + 3; k++) if (twins[k] !== NONE && twins[twins[k]] === k) twins[twins[k]] = NONE;
  }
  for (let n = 0, start = 0; n <= gaps.length; start = gaps[n++] + 3) {
    const end = n < gaps.length ? gaps[n] : triangles.length;
    triangles.copyWithin(start - 3 * n, start, end);
    for (let h = start; h < end; h++) {
      const twin = twins[h];
      twins[h - 3 * n] = twin - 3 * (twin >= start && twin < end ? n : countBelow(gaps, twin));
    }
  }
  const length = triangles.length - 3 * gaps.length;
  return [triangles.subarray(0, length), twins.subarray(0, length)];
}

function countBelow(ascending: number[], limit: number): number {
  let low = 0;
  for (let high = ascending.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Writes the derivatives [v_x, v_y, w_x, w_y] of triangle t's barycentric coordinates. */
export function writeFrame({ xy, triangles }: Triangulation, t: number, frame: Float64Array): void {
  const a = triangles[3 * t];
  const b = triangles[3 * t + 1];
  const c = triangles[3 * t + 2];
  const scale = 1 / doubleArea(xy, a, b, c);
  frame[0] = (xy[2 * c + 1] - xy[2 * a + 1]) * scale;
  frame[1] = (xy[2 * a] - xy[2 * c]) * scale;
  frame[2] = (xy[2 * a + 1] - xy[2 * b + 1]) * scale;
  frame[3] = (xy[2 * b] - xy[2 * a]) * scale;
}
