export { errorMapToPng } from './map-picture.ts';
export { type SweepPlotOptions, sweepToSvg } from './plot.ts';
export { sweep } from './sweep.ts';
export { sweepToCsv, sweepToTable } from './tables.ts';
export type { Sweep, SweepOptions, SweepRow } from './types.ts';
