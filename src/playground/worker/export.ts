// Surfaces and pictures as the bytes of files.
import { contours, type Spline } from '../../index.ts';
import { writeContours, writeGrid, writeSpline, writeSurface } from '../../io/index.ts';
import { type Legend, legendPanel } from '../../picture/legend.ts';
import { drawPicture, type Picture } from '../../picture/picture.ts';
import { encodePng } from '../../picture/png.ts';
import type { Settings } from '../settings.ts';
import { splinesOf } from './fit.ts';
import type { Report } from './jobs.ts';
import type { SurfaceSpec } from './surface-spec.ts';

interface Request extends Pick<Settings, 'nodes' | 'interval'> {
  readonly spec: SurfaceSpec;
  readonly format: Exclude<Settings['format'], 'png'>;
}

/** The legend goes beside the picture, where it covers nothing. */
export function exportPicture({ picture, legend }: { picture: Picture; legend?: Legend }) {
  if (!legend) return encodePng(picture);
  const margin = Math.max(8, Math.round(picture.height / 60));
  const panel = legendPanel(legend, 0.6 * picture.height, margin);
  const [width, height] = [picture.width + panel.width + margin, picture.height];
  const whole = { width, height, data: new Uint8Array(4 * width * height) };
  drawPicture(whole, picture, 0, 0);
  drawPicture(whole, panel, picture.width, margin);
  return encodePng(whole);
}

/** Square cells, with `nodes` along the longer side. A rescaled mesh has no proportions to keep. */
function gridShape({ mesh: { bounds, triangulation } }: Spline, nodes: number) {
  if (triangulation.units) return { width: nodes, height: nodes, bounds };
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
  if (format === 'tspl') return writeSpline(spline, options);
  if (format === 'glb' || format === 'obj') return writeSurface(spline, format, options);
  if (format === 'geojson') return writeContours(contours(spline, { interval: interval ?? undefined }), options);
  return writeGrid(spline.grid(gridShape(spline, nodes)), format, options);
}
