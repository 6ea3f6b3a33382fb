export type { ViewLegend } from '../picture/scale.ts';
export type { Camera } from './camera/projection.ts';
export type { Probe } from './camera/viewpoint.ts';
export { createView, type ViewOptions } from './create-view.ts';
export type { ViewEvents } from './events.ts';
export type { ViewChanges, ViewSettings } from './settings.ts';
export type { View } from './view.ts';
