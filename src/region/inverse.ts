import { boundsOf } from '../core/grid.ts';
import { clamp } from '../core/numbers.ts';
import { indexBoxes, searchBoxes } from '../mesh/search/box-tree.ts';
import { createMapJet, type RegionNet, X_BY_U, X_BY_V, Y_BY_U, Y_BY_V } from './net.ts';

const MAX_NEWTON_STEPS = 20;
/** Where in a patch Newton's method starts. The first nearly always serves. */
const SEEDS = [0.5, 0.5, 0.1, 0.1, 0.9, 0.1, 0.1, 0.9, 0.9, 0.9];

/** Finds the parameters of a point by Newton's method, on each patch whose control points surround it. */
export function createInverse(net: RegionNet): (x: number, y: number) => [u: number, v: number] {
  const { size, degree, control } = net;
  const [columns, rows] = size.map((count) => count - degree);
  const evaluate = createMapJet(net);
  const bounds = boundsOf(control);
  const tolerance =
    4 * Number.EPSILON * Math.max(...bounds.map(Math.abs)) + 1e-13 * (bounds[2] - bounds[0] + bounds[3] - bounds[1]);
  const boxes = new Float64Array(4 * columns * rows);
  for (let patch = 0; patch < columns * rows; patch++) {
    const starts = Array.from(
      { length: degree + 1 },
      (_, j) => 2 * ((Math.floor(patch / columns) + j) * size[0] + (patch % columns)),
    );
    boxes.set(boundsOf(starts.flatMap((start) => [...control.subarray(start, start + 2 * degree + 2)])), 4 * patch);
  }
  const index = indexBoxes(boxes);

  const solve = (x: number, y: number, patch: number, seed: number): [number, number] | undefined => {
    const [i, j] = [patch % columns, Math.floor(patch / columns)];
    let u = (i + SEEDS[seed]) / columns;
    let v = (j + SEEDS[seed + 1]) / rows;
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      const at = evaluate(u, v);
      const [dx, dy] = [x - at[0], y - at[1]];
      if (Math.abs(dx) <= tolerance && Math.abs(dy) <= tolerance) return [u, v];
      const jacobian = at[X_BY_U] * at[Y_BY_V] - at[Y_BY_U] * at[X_BY_V];
      const nextU = clamp(u + (dx * at[Y_BY_V] - dy * at[X_BY_V]) / jacobian, i / columns, (i + 1) / columns);
      const nextV = clamp(v + (dy * at[X_BY_U] - dx * at[Y_BY_U]) / jacobian, j / rows, (j + 1) / rows);
      if (!(Math.abs(nextU - u) + Math.abs(nextV - v) > Number.EPSILON)) break;
      [u, v] = [nextU, nextV];
    }
    return undefined;
  };

  return (x, y) => {
    const patches = Number.isFinite(x + y)
      ? searchBoxes(index, x - tolerance, y - tolerance, x + tolerance, y + tolerance)
      : [];
    for (let seed = 0; seed < SEEDS.length; seed += 2) {
      for (const patch of patches) {
        const found = solve(x, y, patch, seed);
        if (found) return found;
      }
    }
    return [NaN, NaN];
  };
}
