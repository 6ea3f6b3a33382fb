// Surfaces and pictures as the bytes of files.
import { systemOf } from '../../core/crs.ts';
import { contours, type Spline } from '../../index.ts';
import { loadPngWriter } from '../../internal.ts';
import { writeContours, writeGrid, writeSpline, writeSurface } from '../../io/index.ts';
import type { View, ViewLegend } from '../../view/index.ts';
import type { Settings } from '../settings.ts';
import { splinesOf } from './fit.ts';
import type { Report } from './progress.ts';
import type { SurfaceSpec } from './surface-spec.ts';

interface Request extends Pick<Settings, 'nodes' | 'interval'> {
  readonly spec: SurfaceSpec;
  readonly format: Exclude<Settings['format'], 'png'>;
}

export async function exportPicture(input: { picture: Awaited<ReturnType<View['read']>>; legend?: ViewLegend }) {
  return (await loadPngWriter()).writePng(input.picture, input.legend);
}

/** Square cells, with `nodes` along the longer side. A rescaled mesh has no proportions to keep. */
function gridShape({ mesh: { bounds, triangulation, isGeographic } }: Spline, nodes: number) {
  if (triangulation.units && !isGeographic) return { width: nodes, height: nodes, bounds };
  const sides = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const cell = Math.max(...sides) / (nodes - 1);
  const [width, height] = sides.map((side) => Math.max(2, Math.floor(side / cell + 1e-9) + 1));
  const end = (axis: number, count: number) => (count === nodes ? bounds[2 + axis] : bounds[axis] + (count - 1) * cell);
  return { width, height, bounds: [bounds[0], bounds[1], end(0, width), end(1, height)] };
}

export async function exportSurface({ spec, format, nodes, interval }: Request, report: Report) {
  const { splines, dataset } = await splinesOf(spec, report);
  const [spline, options] = [splines[0], { epsg: dataset.epsg }];
  report({ label: 'Writing the file' });
  if (format === 'tspl') return writeSpline(spline, systemOf(dataset));
  if (format === 'glb' || format === 'obj') return writeSurface(spline, format, options);
  if (format === 'geojson') return writeContours(contours(spline, { interval: interval ?? undefined }), options);
  return writeGrid(spline.grid(gridShape(spline, nodes)), format, systemOf(dataset));
}
