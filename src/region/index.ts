export type { RegionNet } from './net.ts';
export { parametrize } from './parametrize.ts';
export { createRegionMap } from './region-map.ts';
export { regionToSvg } from './svg.ts';
export { regionToMesh } from './to-mesh.ts';
export type { BoundaryCurves, FittedRegionMap, Fold, ParametrizeOptions, RegionMap, RegionProgress } from './types.ts';
