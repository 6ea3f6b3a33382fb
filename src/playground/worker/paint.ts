// The map's pixels, for a browser without WebGPU.
import { loadPainting, type Painting } from '../../internal.ts';
import { splinesOf } from './fit.ts';
import type { Report } from './progress.ts';
import type { SurfaceSpec } from './surface-spec.ts';

export async function paint({ spec, painting }: { spec: SurfaceSpec; painting: Painting }, report: Report) {
  const { splines } = await splinesOf(spec, report);
  return (await loadPainting()).paint(painting, splines, spec.formula);
}
