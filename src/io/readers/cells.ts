import type { NamedColumn } from '../table/table.ts';

/** Where the centre of cell (i, j) lies: x = x0 + i xi + j xj, and likewise y. */
export type Placement = readonly [x0: number, xi: number, xj: number, y0: number, yi: number, yj: number];

/** The centres of a raster's cells, row by row. */
export function cellCentres(width: number, height: number, [x0, xi, xj, y0, yi, yj]: Placement): NamedColumn[] {
  const x = new Float64Array(width * height);
  const y = new Float64Array(width * height);
  for (let j = 0, at = 0; j < height; j++) {
    for (let i = 0; i < width; i++, at++) {
      x[at] = x0 + i * xi + j * xj;
      y[at] = y0 + i * yi + j * yj;
    }
  }
  return [
    ['x', x],
    ['y', y],
  ];
}

/** Turns nodata into NaN, in place. A huge nodata, such as -3.4e38, matches within rounding, since headers print it to few digits. */
export function blankNodata(values: Float64Array, nodata: number): Float64Array {
  const tolerance = Math.abs(nodata) > 1e30 && Number.isFinite(nodata) ? 1e-5 * Math.abs(nodata) : 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === nodata || Math.abs(values[i] - nodata) <= tolerance) values[i] = NaN;
  }
  return values;
}
