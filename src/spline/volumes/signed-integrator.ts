// Parts a polynomial on a triangle into what is above zero and what is below. Cells are halved until each has one
// sign, or rises steadily along one side, so that each slice along that side has at most one root.

import { Cell } from '../contours/cell.ts';
import { Slicer } from './slicer.ts';
import type { Totals } from './totals.ts';

const MAX_HALVINGS = 40;
/** Cells multiply along a ridge or a valley at zero, and never come to rise steadily. Past this many, all are sliced. */
const mostCells = (degree: number) => Math.max(24, 2 * degree * degree);

export class SignedIntegrator {
  /** The B-coefficients, which the caller fills. */
  readonly heights: Float64Array;
  private readonly root: Cell;
  private readonly spares: Cell[] = [];
  private readonly slicer: Slicer;
  private readonly noise: number;
  private readonly totals: Totals;

  constructor(degree: number, noise: number, totals: Totals) {
    this.root = new Cell(degree);
    this.heights = this.root.heights;
    this.slicer = new Slicer(degree);
    this.noise = noise;
    this.totals = totals;
  }

  private mean(heights: Float64Array): number {
    let sum = 0;
    for (let n = 0; n < heights.length; n++) sum += heights[n];
    return sum / heights.length;
  }

  /** Adds the polynomial, on a triangle of this area. A dip through zero of less than its `misfit` is not looked for. */
  add(area: number, misfit = 0): void {
    const { root, heights, spares } = this;
    this.slicer.noise = this.noise + misfit;
    let size = 0;
    for (let n = 0; n < heights.length; n++) size = Math.max(size, Math.abs(heights[n]));
    if (size <= this.noise) this.totals.area += area;
    if (size <= this.noise || this.settle(root, area, false)) return;
    for (let cells = [root], depth = 1; cells.length > 0; depth++) {
      const isLast = depth === MAX_HALVINGS || cells.length > mostCells(root.degree);
      const unsettled: Cell[] = [];
      for (const cell of cells) {
        const halves = [spares.pop() ?? new Cell(root.degree), spares.pop() ?? new Cell(root.degree)];
        cell.bisect(halves[0], halves[1], 0);
        for (const half of halves) (this.settle(half, area / 2 ** depth, isLast) ? spares : unsettled).push(half);
        if (cell !== root) spares.push(cell);
      }
      cells = unsettled;
    }
  }

  /** Adds a cell if it is simple enough, or if it must be. */
  private settle({ heights }: Cell, area: number, isLast: boolean): boolean {
    const { slicer, totals } = this;
    let low = Infinity;
    let high = -Infinity;
    for (let n = 0; n < heights.length; n++) {
      if (heights[n] < low) low = heights[n];
      if (heights[n] > high) high = heights[n];
    }
    const mean = this.mean(heights);
    if (low >= -slicer.noise || high <= slicer.noise) {
      totals.add(high > -low, mean * area, area);
      return true;
    }
    if (!slicer.chooseSide(heights) && !isLast) return false;
    slicer.integrate(heights);
    totals.add(true, slicer.volume * area, slicer.area * area);
    totals.add(false, (mean - slicer.volume) * area, (1 - slicer.area) * area);
    return true;
  }
}
