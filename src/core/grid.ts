import { checkWhole, demand } from './arguments.ts';
import { MAX_GRID_SIDE } from './limits.ts';

/** `[xmin, ymin, xmax, ymax]` */
export type Bounds = readonly [xmin: number, ymin: number, xmax: number, ymax: number];

/** Evenly spaced nodes that include both ends of `bounds`. A side of one node lies at the minimum. */
export interface GridShape {
  readonly width: number;
  readonly height: number;
  readonly bounds: Bounds;
}

/** `values[j * width + i]` is the node in column i and row j. Row 0 is at `ymin`; NaN is outside the domain. */
export interface Grid<Values extends Float32Array | Float64Array = Float32Array | Float64Array> extends GridShape {
  readonly values: Values;
}

/** A grid as a caller asks for it. */
export interface GridOptions {
  readonly width: number;
  readonly height: number;
  /** `[xmin, ymin, xmax, ymax]`; by default the mesh's. */
  readonly bounds?: ArrayLike<number>;
}

/** Checks a caller's grid and fills in its bounds. */
export function resolveGrid(options: GridOptions, defaultBounds: Bounds): GridShape {
  const width = checkWhole('width', options?.width, 1, MAX_GRID_SIDE);
  const height = checkWhole('height', options.height, 1, MAX_GRID_SIDE);
  const given = options.bounds ?? defaultBounds;
  const bounds: Bounds = [given[0], given[1], given[2], given[3]];
  const spans = (min: number, max: number, nodes: number) => min < max || (min === max && nodes === 1);
  const isBox = spans(bounds[0], bounds[2], width) && spans(bounds[1], bounds[3], height);
  const isRight = given.length === 4 && bounds.every(Number.isFinite) && isBox;
  demand('bounds', given, isRight, 'finite [xmin, ymin, xmax, ymax] with xmin < xmax and ymin < ymax');
  return { width, height, bounds };
}

/** The distances between neighbouring nodes; 0 along a side of one node. */
export function gridSpacing({ width, height, bounds }: GridShape): [dx: number, dy: number] {
  return [
    width > 1 ? (bounds[2] - bounds[0]) / (width - 1) : 0,
    height > 1 ? (bounds[3] - bounds[1]) / (height - 1) : 0,
  ];
}

/** The size of a raster's cells. A grid of one row or one column gets square cells. */
export function cellSize(shape: GridShape): [dx: number, dy: number] {
  const [dx, dy] = gridSpacing(shape);
  return [dx || dy || 1, dy || dx || 1];
}

export function hasSquareCells(shape: GridShape): boolean {
  const [dx, dy] = cellSize(shape);
  return Math.abs(dx - dy) * shape.height <= 1e-6 * dx;
}

/** The smallest box around flat coordinates. */
export function boundsOf(xy: ArrayLike<number>): Bounds {
  let xmin = Infinity;
  let ymin = Infinity;
  let xmax = -Infinity;
  let ymax = -Infinity;
  for (let i = 0; i < xy.length; i += 2) {
    const x = xy[i];
    const y = xy[i + 1];
    if (x < xmin) xmin = x;
    if (x > xmax) xmax = x;
    if (y < ymin) ymin = y;
    if (y > ymax) ymax = y;
  }
  return [xmin, ymin, xmax, ymax];
}
