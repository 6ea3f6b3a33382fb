import { type Bounds, boundsOf } from './grid.ts';

/** What is known of the whole input, when only the points in a window were kept. It is plain data. */
export interface Crop {
  /** The box round all points, and their count. A LAS file answers by its header, so that every window gets the same. */
  readonly bounds: Bounds;
  readonly count: number;
  /** Convex polygons outside the window, which cover every point that was left out. */
  readonly outlines: readonly Float64Array[];
  /** How many LAS files were passed over unread. */
  readonly skippedFiles: number;
}

export function unionOf(boxes: readonly Bounds[]): Bounds {
  return boundsOf(boxes.flatMap((box) => (box[0] <= box[2] ? box : [])));
}

export function areApart(a: Bounds, b: Bounds): boolean {
  return a[0] > b[2] || a[1] > b[3] || a[2] < b[0] || a[3] < b[1];
}

export function widened([xmin, ymin, xmax, ymax]: Bounds, by: number): Bounds {
  return [xmin - by, ymin - by, xmax + by, ymax + by];
}

export function joinCrops(crops: readonly Crop[]): Crop {
  return {
    bounds: unionOf(crops.map(({ bounds }) => bounds)),
    count: crops.reduce((sum, { count }) => sum + count, 0),
    outlines: crops.flatMap(({ outlines }) => outlines),
    skippedFiles: crops.reduce((sum, { skippedFiles }) => sum + skippedFiles, 0),
  };
}
