export type { FileSource } from './bytes.ts';
export { type Dataset, type ReadOptions, readColumns, readData } from './read.ts';
export { readShapes, type Shapes } from './readers/shapes.ts';
export { readSpline } from './spline-file/read.ts';
export { writeSpline } from './spline-file/write.ts';
export { type SurfaceFormat, writeSurface } from './surface/write-surface.ts';
export type { DataFormat, FileColumn } from './table/table.ts';
export { type GridFormat, writeGrid } from './write.ts';
export { writeContours } from './writers/contours.ts';
