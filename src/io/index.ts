export type { Source } from './bytes.ts';
export { type Dataset, type ReadOptions, readColumns, readData } from './read.ts';
export { readShapes, type Shapes } from './readers/shapes.ts';
export type { Column, DataFormat } from './table/table.ts';
export { type GridFormat, writeGrid } from './write.ts';
