// How the GPU turns what it is given, a position or a node's column and row, into a point of the lattice.
import * as d from 'typegpu/data';
import { TrisplineError } from '../../core/errors.ts';
import { type GridShape, gridSpacing } from '../../core/grid.ts';
import { clamp } from '../../core/numbers.ts';
import { extentOf, roundingOf, type Triangulation } from '../../mesh/triangulation.ts';
import { LATTICE_SIZE, Lattice } from './lattice.ts';
import type { Placement } from './schemas.ts';

export type Pair = readonly [x: number, y: number];
export type PlacementValues = d.Infer<typeof Placement>;

const MIDDLE = LATTICE_SIZE / 2;
/** In steps. f32 still holds the square of this. */
const FARTHEST = 2 ** 55;
/** In steps: how far f32 can misjudge the distance to the longest edge. */
const ROUGH_REACH = 512;
/** In steps: how far rounding to f32 can move a position that is measured from a corner of the mesh. */
const POSITION_ROUNDING = 128;
/** Outside these extents, f32 cannot hold the parts of a position's product with the scale. */
const EXTENTS = [1e-24, 1e30];

/** A coordinate in steps, as the whole number that `Query` holds. One far from the lattice is all remainder. */
export function wholeSteps(steps: number): number {
  return Math.abs(steps - MIDDLE) < LATTICE_SIZE ? Math.floor(steps + 0.5) : MIDDLE;
}

/** The low corner of a mesh's bounds. An origin that is in use is kept if it is near, as when a point is dropped. */
export function originFor(mesh: Triangulation, inUse?: Pair): Pair {
  const lattice = new Lattice(mesh);
  const isNear = inUse?.every((coordinate, axis) => Math.abs(lattice.steps(coordinate, axis)) < LATTICE_SIZE / 4);
  return inUse && isNear ? inUse : Object.freeze([mesh.bounds[0], mesh.bounds[1]] as const);
}

/** For f32 positions in the data's units, less `origin`. One that rounding has moved off the boundary is inside. */
export function placePositions(mesh: Triangulation, origin: Pair): PlacementValues {
  const lattice = new Lattice(mesh);
  const extents = lattice.stepsPerUnit.map((steps) => LATTICE_SIZE / steps);
  if (!extents.every((extent) => extent >= EXTENTS[0] && extent <= EXTENTS[1])) {
    throw new TrisplineError(
      'limit-exceeded',
      `32-bit positions need a mesh from ${EXTENTS[0]} to ${EXTENTS[1]} across. Scale the coordinates.`,
    );
  }
  const zero = origin.map((coordinate, axis) => lattice.steps(coordinate, axis));
  return placement(mesh, zero, lattice.stepsPerUnit, POSITION_ROUNDING, 0);
}

/** For queries that the CPU has already put in steps. */
export function placeSteps(mesh: Triangulation): PlacementValues {
  return placement(mesh, [0, 0], [1, 1], 0, 0);
}

/** For the nodes of a grid, counted from `anchor`: the one nearest the mesh, so that no count overflows in steps. */
export function placeGrid(mesh: Triangulation, grid: GridShape): { placement: PlacementValues; anchor: number[] } {
  const { stepsPerUnit } = new Lattice(mesh);
  const spacing = gridSpacing(grid);
  const first = spacing.map((_, axis) => grid.bounds[axis] - mesh.bounds[axis]);
  const anchor = [grid.width, grid.height].map((nodes, axis) =>
    clamp(Math.round((MIDDLE / stepsPerUnit[axis] - first[axis]) / spacing[axis]) || 0, 0, nodes - 1),
  );
  const zero = anchor.map((node, axis) => (first[axis] + node * spacing[axis]) * stepsPerUnit[axis]);
  const scale = spacing.map((distance, axis) => distance * stepsPerUnit[axis]);
  // In a sliver the CPU takes a node at its rounded coordinates, and in a thin enough one that changes the value.
  const sliverWidth = 1e6 * roundingOf(mesh.bounds) * Math.max(...stepsPerUnit);
  return { placement: placement(mesh, zero, scale, 0, sliverWidth), anchor };
}

/** The point `zero + position * scale`, in steps. */
function placement(
  mesh: Triangulation,
  zero: readonly number[],
  scale: readonly number[],
  leastTolerance: number,
  sliverWidth: number,
): PlacementValues {
  const { stepsPerUnit } = new Lattice(mesh);
  const pair = (along: (axis: number) => number) => d.vec2f(along(0), along(1));
  const tolerance = pair((axis) => clamp(mesh.tolerance * stepsPerUnit[axis], leastTolerance, LATTICE_SIZE / 4));
  const kept = scale.map((steps) => Math.min(steps, FARTHEST));
  return {
    scaleX: inParts(kept[0]),
    scaleY: inParts(kept[1]),
    whole: d.vec2i(wholeSteps(zero[0]), wholeSteps(zero[1])),
    rest: pair((axis) => clamp(zero[axis] - wholeSteps(zero[axis]), -FARTHEST, FARTHEST)),
    farthest: pair((axis) => Math.min(FARTHEST / kept[axis], 3e38)),
    tolerance,
    stepsPerExtent: pair((axis) => stepsPerUnit[axis] * extentOf(mesh.bounds)),
    reach: Math.max(tolerance.x, tolerance.y) + ROUGH_REACH,
    sliverWidth: Math.min(sliverWidth, LATTICE_SIZE),
  };
}

/** Four numbers that add up to one, of which the first three have 12 bits each. */
function inParts(number: number): d.v4f {
  const float = new Float32Array(1);
  const bits = new Uint32Array(float.buffer);
  let left = number;
  const take = () => {
    float[0] = left;
    bits[0] &= 0xfffff000;
    left -= float[0];
    return float[0];
  };
  return d.vec4f(take(), take(), take(), left);
}
