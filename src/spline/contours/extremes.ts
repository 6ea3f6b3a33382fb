// The least and greatest values of a surface, by branch and bound on its B-coefficients.

import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Patches } from '../../patches/patches.ts';
import { Evaluator } from '../evaluator.ts';
import { Cell } from './cell.ts';
import { BLEND_ERROR, blendBound, blendFan, fitCubic } from './rational.ts';
import { roundingOf, type ValueBounds } from './value-bounds.ts';

/** As a share of the range. Along a level ridge, four times the accuracy takes twice the cells. */
export const ACCURACY = 1e-6;

/** Bounds that enclose the surface closely, where its coefficients may overstate its range several times. */
export function extremesOf(mesh: Triangulation, patches: Patches, values: ValueBounds): [low: number, high: number] {
  const { degree, split, blended } = patches;
  const evaluator = new Evaluator(mesh, patches);
  const cells = [new Cell(degree)];
  const floor = roundingOf(values.low, values.high) + 1e-9 * (values.high - values.low);
  // Values that the surface is known to take, and bounds on the cells that have been dismissed.
  let [least, most] = values.ofVertices;
  let [low, high] = values.ofVertices;

  const dismisses = (below: number, above: number) => {
    const margin = ACCURACY * (most - least) + floor;
    if (below < least - margin || above > most + margin) return false;
    low = Math.min(low, below);
    high = Math.max(high, above);
    return true;
  };
  const halve = (cell: Cell, depth: number, refits: boolean) => {
    if (cells.length === 2 * depth + 1) cells.push(new Cell(degree), new Cell(degree));
    const [left, right] = [cells[2 * depth + 1], cells[2 * depth + 2]];
    cell.bisect(left, right, 0);
    if (refits) {
      left.heights[0] = right.heights[0] = evaluator.value(left.corners[0], left.corners[1]);
      fitCubic(left, evaluator, 0);
      fitCubic(right, evaluator, 0);
    }
    return [left, right];
  };
  /** `slack` bounds how far a rational patch is from the cell's cubic. */
  const visit = (cell: Cell, depth: number, slack: number) => {
    least = Math.min(least, cell.heights[0]);
    most = Math.max(most, cell.heights[0]);
    let [below, above] = [Infinity, -Infinity];
    for (const height of cell.heights) {
      below = Math.min(below, height);
      above = Math.max(above, height);
    }
    if (dismisses(below - slack, above + slack)) return;
    for (const half of halve(cell, depth, slack > 0)) visit(half, depth + 1, slack / 2);
  };
  const visitRational = (slack: number) => {
    let cell = cells[0];
    const { side, halvings } = blendFan(evaluator.coefficients);
    for (let k = 0; k < side; k++) cell.turn();
    for (let depth = 0; depth < halvings; depth++) {
      const [left, right] = halve(cell, depth, true);
      visit(right, depth + 1, slack);
      cell = left;
      cell.turn();
    }
    fitCubic(cell, evaluator, 0);
    visit(cell, halvings, slack);
  };

  const [{ heights, corners }] = cells;
  for (let t = 0; 2 * t < values.ofTriangles.length; t++) {
    if (dismisses(values.ofTriangles[2 * t], values.ofTriangles[2 * t + 1])) continue;
    evaluator.load(t);
    const bound = blended ? blendBound(evaluator.coefficients) : 0;
    split.pieces.forEach((points, piece) => {
      heights.set(evaluator.coefficients.subarray(piece * heights.length, (piece + 1) * heights.length));
      for (let n = 0; n < 6; n++) corners[n] = evaluator.pieces.points[2 * points[n >> 1] + (n & 1)];
      if (bound > 0) visitRational(BLEND_ERROR * bound);
      else visit(cells[0], 0, 0);
    });
  }
  return [Math.max(low, values.low), Math.min(high, values.high)];
}
