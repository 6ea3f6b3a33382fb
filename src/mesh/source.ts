// What a mesh was built from, as plain data, so that it can be built again without some of its points.
import type { Notice } from '../core/notices.ts';
import type { Shape } from './shape.ts';
import type { Units } from './triangulation.ts';

export type MeshSource = PointSource | TriangleSource;

/** Points to triangulate. */
export interface PointSource {
  readonly kind: 'points';
  readonly points: Float64Array;
  readonly shape: Shape;
}

/** Triangles that were given. */
export interface TriangleSource {
  readonly kind: 'triangles';
  readonly points: Float64Array;
  /** Three points for each triangle. */
  readonly corners: Int32Array;
  /** The triangles to use, if some are flat, and the notice that says so. */
  readonly solid?: { readonly triangles: Int32Array; readonly notice: Notice };
  /** The two points of each half-edge that lies along a breakline. */
  readonly breaklines?: Int32Array;
  readonly units?: Units;
  /** Whether x is a longitude. */
  readonly geographic?: boolean;
}

/** The points that a mesh leaves out for want of data. */
export interface Gaps {
  /** 1 for each point that stays. */
  readonly kept: Uint8Array;
  /** Whether the other points are triangulated too, and their triangles then removed. */
  readonly masks: boolean;
}

export function areSameGaps(first?: Gaps, second?: Gaps): boolean {
  if (!first || !second) return first === second;
  return first.masks === second.masks && first.kept.every((flag, p) => flag === second.kept[p]);
}
