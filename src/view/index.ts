export type { Camera } from './lens.ts';
export type { Changes, Settings } from './settings.ts';
export { createView, type View, type ViewEvents, type ViewLegend, type ViewOptions } from './view.ts';
export type { Probe } from './viewpoint.ts';
