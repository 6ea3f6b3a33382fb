// What the command line and the playground need beyond the package's entries. It is not published, so it may change.
// Before adding to it, look for a public call that serves, or move the logic that needs it into the library.
// The bundler resolves each name to its own file, so a front end loads only what it uses.

// The choices and limits that help texts and forms list.
export { QUANTITIES } from './accuracy/types.ts';
export { ESTIMATOR_NAMES } from './derivatives/estimators.ts';
export { DATA_METHODS, METHODS } from './elements/methods.ts';
export { DUPLICATE_RULES } from './fit/data.ts';
export { OUTSIDE_RULES } from './fit/description.ts';
export { MISSING_RULES } from './fit/missing.ts';
export { noisyNotices } from './fit/notices/noisy.ts';
// From users' files and formulas to something that can be fitted.
export { checkedValues, resolveFunction, TEST_FUNCTIONS } from './formula/index.ts';
export { stretchOf } from './gpu/search/lattice.ts';
export { meshOfFile, sliverNotices } from './io/file-mesh.ts';
export { chooseRing, readOutline } from './io/outline.ts';
export { readValues } from './io/read-values.ts';
export { findNumberColumn, readBreaklines } from './io/readers/breaklines.ts';
export { findShapes } from './io/readers/shapes.ts';
export { checkBeside, withLines } from './io/shaping.ts';
// Writers that give a file in parts, so that it is never whole in memory.
export { splineChunks } from './io/spline-file/write.ts';
export { encodeSurface, SURFACE_FORMATS } from './io/surface/write-surface.ts';
export { describeColumn } from './io/table/columns.ts';
export { ROLES } from './io/table/names.ts';
export { bandsOf, GRID_FORMATS, gridEncoder } from './io/write.ts';
export { contourChunks } from './io/writers/contours.ts';
export { csvHeader, csvRows } from './io/writers/csv.ts';
export type { Raster } from './io/writers/raster.ts';
export { COLOUR_SCALES } from './picture/colours.ts';
export { FUNCTIONALS } from './region/parametrize.ts';
export { MAX_SIDE } from './region/region-map.ts';
export { MAX_FOLDS, RANKED_METHODS } from './spline/cross-validate.ts';
export { DERIVATIVE_SOURCES } from './sweep/fit.ts';
export { ABSCISSAS, FIGURES } from './sweep/plot.ts';
export { resolveSettings } from './sweep/settings.ts';
export { EYE_DISTANCE, Projection } from './view/camera/projection.ts';
export type { Painting } from './view/cpu/painting.ts';
export { packForView, unpackForView } from './view/handover.ts';
export { checkChanges, isFigure, MODES, OVERLAYS, SHADINGS } from './view/settings.ts';

// Parts that most runs never need, which are loaded on demand.
export const loadDevices = () => import('./gpu/device/device.ts');
export const loadPngWriter = () => import('./io/writers/png.ts');
export const loadCanvasMap = () => import('./view/cpu/canvas-map.ts');
export const loadPainting = () => import('./view/cpu/painting.ts');
export const loadPageFit = () => import('./view/figure/page-fit.ts');
export const loadCpuPicture = () => import('./view/cpu/picture.ts');
export const loadPartDoubts = () => import('./fit/part/doubts.ts');
