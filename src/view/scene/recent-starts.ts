// Point location for a view, which asks for only a few thousand points. An index of a large mesh would cost far more.

import { memo } from '../../core/memo.ts';
import { clamp } from '../../core/numbers.ts';
import { Locator } from '../../mesh/search/locator.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';

/** Up to this many triangles, the index takes a small part of a frame. */
const QUICKLY_INDEXED = 2 ** 17;
/** Cells along each side of the finest grid. */
const FINEST = 512;

/** Each walk starts from the triangle that was last found in the smallest cell around the point, of a pyramid of grids. */
class RecentStarts extends Locator {
  private readonly recent = new Int32Array(2 * FINEST ** 2);

  override locate(x: number, y: number): number {
    const { bounds, computed } = this.mesh;
    if (computed.startGrid) return super.locate(x, y);
    const along = (at: number, axis: number, side: number) =>
      clamp((side * (at - bounds[axis])) / (bounds[axis + 2] - bounds[axis]), 0, side - 1) | 0;
    const cellAt = (side: number) => side * (side + along(y, 1, side)) + along(x, 0, side);
    let start = 0;
    for (let side = FINEST; side > 0 && start === 0; side >>= 1) start = this.recent[cellAt(side)];
    const found = this.locateFrom(start, x, y);
    for (let side = FINEST; side > 0 && found !== NONE; side >>= 1) this.recent[cellAt(side)] = found;
    return found;
  }
}

export const locatorOf = memo(
  (mesh: Triangulation): Locator =>
    mesh.triangles.length > 3 * QUICKLY_INDEXED ? new RecentStarts(mesh) : new Locator(mesh),
);
