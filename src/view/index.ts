export { createView, type ViewOptions } from './create-view.ts';
export type { ViewEvents } from './events.ts';
export type { Camera } from './lens.ts';
export type { ViewChanges, ViewSettings } from './settings.ts';
export type { View, ViewLegend } from './view.ts';
export type { Probe } from './viewpoint.ts';
