// The error as a surface of its own, for a renderer to shade by. Unlike an error map it belongs to no grid.

import { multiIndices } from '../bernstein/indexing.ts';
import { boundsOf } from '../core/grid.ts';
import { checkLimit } from '../core/limits.ts';
import { enlarged } from '../core/numbers.ts';
import { type FunctionInput, resolveFunction, undefinedAt } from '../formula/index.ts';
import { assemble, extentOf, NONE, type Triangulation } from '../mesh/triangulation.ts';
import type { Patches } from '../patches/patches.ts';
import { UNSPLIT } from '../patches/split.ts';
import type { Spline } from '../spline/spline.ts';
import { largestIn } from './band-errors.ts';
import { CellFit, FIT_DEGREE, FIT_LENGTH } from './cell-fit.ts';
import { type Cell, cellOfPiece, halve } from './cells.ts';
import { roundingFloor } from './rounding.ts';

export interface ErrorPatches {
  /** Loose triangles that tile the spline's mesh. They share no vertices, and a corner may lie on another's side. */
  readonly mesh: Triangulation;
  /** s - f, in its own units. */
  readonly patches: Patches;
  /** The largest absolute error among the samples. */
  readonly max: number;
  /** How many triangles are as small as allowed and still rough, as at a kink. They are shaded flat. */
  readonly unresolved: number;
}

/** About 500 MB in all. */
const MAX_CELLS = 2 ** 20;
/** A cell spans at most this share of the mesh, so that a callback is sampled finely enough. */
const LARGEST_CELL = 1 / 16;

/** No cell is halved once it is narrower than `1 / detail` of the mesh. */
export function errorPatches(spline: Spline, input: FunctionInput, detail = 1024): ErrorPatches {
  const { triangulation } = spline.mesh;
  const { split } = spline.patches;
  const count = triangulation.triangles.length / 3;
  const checkCount = (cells: number) =>
    checkLimit(cells, MAX_CELLS, 'error cell', 'Use a coarser mesh, or less detail.');
  checkCount(count * split.pieces.length);
  const f = resolveFunction(input);
  const fit = new CellFit(spline, f, 0, roundingFloor(spline, 0));
  const extent = extentOf(triangulation.bounds);
  const list = new CellList();
  let [max, unresolved] = [0, 0];

  function cover(t: number, cell: Cell, usual: number): void {
    const isSmooth = fit.frame(t, cell, [LARGEST_CELL * extent, LARGEST_CELL * extent]);
    const isLeast = extentOf(boundsOf(fit.corners)) * detail <= extent;
    const agrees = (isSmooth || isLeast) && fit.attempt(t, cell, usual);
    if (!agrees && !isLeast) {
      const inherited = isSmooth ? Math.max(usual, fit.usualError()) : usual;
      for (const half of halve(cell, fit.corners, [extent, extent])) cover(t, half, inherited);
      return;
    }
    const [errors] = fit.errors;
    const gap = errors.findIndex((error) => !Number.isFinite(error));
    if (gap >= 0) throw undefinedAt(f, fit.xy[2 * gap], fit.xy[2 * gap + 1], errors[gap]);
    checkCount(list.count + 1);
    const at = list.add(fit.corners);
    if (agrees) fit.write(0, list.coefficients, at);
    else {
      list.coefficients.set(planeThroughCorners(errors), at);
      unresolved++;
    }
    max = Math.max(max, largestIn(errors));
  }

  for (let t = 0; t < count; t++) {
    fit.evaluator.load(t);
    for (const piece of split.pieces.keys()) cover(t, cellOfPiece(split, fit.evaluator.pieces, piece), 0);
  }
  return { ...list.finish(), max, unresolved };
}

function planeThroughCorners(samples: Float64Array): number[] {
  const [a, b, c] = [samples[0], samples[FIT_LENGTH - 1 - FIT_DEGREE], samples[FIT_LENGTH - 1]];
  return multiIndices(FIT_DEGREE).map(([i, j, k]) => (i * a + j * b + k * c) / FIT_DEGREE);
}

class CellList {
  count = 0;
  coefficients = new Float64Array(256 * FIT_LENGTH);
  private readonly xy: number[] = [];

  /** Returns where the cell's coefficients go. */
  add(corners: Float64Array): number {
    const at = FIT_LENGTH * this.count++;
    if (at === this.coefficients.length) this.coefficients = enlarged(this.coefficients);
    this.xy.push(...corners);
    return at;
  }

  finish(): { mesh: Triangulation; patches: Patches } {
    const { coefficients } = this;
    const triangles = new Int32Array(3 * this.count).map((_, h) => h);
    const write = (t: number, out: Float64Array) =>
      out.set(coefficients.subarray(FIT_LENGTH * t, FIT_LENGTH * (t + 1)));
    return {
      mesh: assemble(Float64Array.from(this.xy), triangles, new Int32Array(triangles.length).fill(NONE)),
      patches: { degree: FIT_DEGREE, split: UNSPLIT, write },
    };
  }
}
