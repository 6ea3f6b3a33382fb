import { checkWhole } from '../../core/arguments.ts';
import { resolveGrid } from '../../core/grid.ts';
import { checkLimit, MAX_GRID_SIDE, MAX_POINTS } from '../../core/limits.ts';
import type { Mesh } from '../mesh.ts';
import { createMesh } from './create-mesh.ts';

/**
 * A rectangle of `columns` by `rows` cells, each cut by its rising diagonal. `bounds` is `[xmin, ymin, xmax, ymax]`,
 * by default the unit square. Point `j * (columns + 1) + i` is in column i and row j, as in a grid.
 */
export function rectangleMesh(columns: number, rows: number = columns, bounds?: ArrayLike<number>): Mesh {
  const width = checkWhole('columns', columns, 1, MAX_GRID_SIDE - 1) + 1;
  const height = checkWhole('rows', rows, 1, MAX_GRID_SIDE - 1) + 1;
  checkLimit(width * height, MAX_POINTS, 'point', 'Use fewer cells.');
  const [xmin, ymin, xmax, ymax] = resolveGrid({ width, height, bounds }, [0, 0, 1, 1]).bounds;
  const xy = new Float64Array(2 * width * height);
  const triangles = new Int32Array(6 * columns * rows);
  for (let j = 0, p = 0, h = 0; j < height; j++) {
    for (let i = 0; i < width; i++, p++) {
      xy[2 * p] = i === columns ? xmax : xmin + (i * (xmax - xmin)) / columns;
      xy[2 * p + 1] = j === rows ? ymax : ymin + (j * (ymax - ymin)) / rows;
      if (i === columns || j === rows) continue;
      triangles.set([p, p + 1, p + width + 1, p, p + width + 1, p + width], h);
      h += 6;
    }
  }
  return createMesh(xy, triangles);
}
