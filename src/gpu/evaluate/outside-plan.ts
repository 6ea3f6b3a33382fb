import type { GridShape } from '../../core/grid.ts';
import { Nearest } from '../../mesh/search/nearest.ts';
import { ScanConverter, type Window } from '../../mesh/search/scan-converter.ts';
import type { PatchStore } from '../store/patch-store.ts';
import { PointPlan } from './point-plan.ts';
import type { Work } from './work-list.ts';

/** The work that gives the nodes outside the domain the results at their nearest boundary points. */
export function planOutside(store: PatchStore, grid: GridShape, window: Window, rowLength: number): Work[] {
  const gaps = new Float32Array((window.top - window.bottom) * rowLength).fill(Number.NaN);
  const cover = (j: number, left: number, right: number) => {
    const start = (j - window.bottom) * rowLength - window.left;
    gaps.fill(0, start + left, start + right);
  };
  const scanner = new ScanConverter(store.mesh, grid, window);
  while (scanner.next()) {
    for (let j = scanner.firstRow, r = 0; j < scanner.endRow; j++, r += 2)
      cover(j, scanner.spans[r], scanner.spans[r + 1]);
  }
  scanner.visitRemaining((i, j) => cover(j, i, i + 1));

  const plan = new PointPlan(store);
  const nearest = new Nearest(store.mesh);
  nearest.visitGaps(grid, window, gaps, rowLength, (node, t) => plan.addNearest(node, t, nearest));
  return plan.finish();
}
