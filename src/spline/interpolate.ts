import type { PointData } from '../fit/data.ts';
import { describeFit, type InterpolateOptions } from '../fit/description.ts';
import { domainOf } from '../fit/domain.ts';
import { fitSurface } from '../fit/fit.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { Spline } from './spline.ts';

/** A smooth surface through data at the points of a mesh, or at flat coordinates `[x0, y0, x1, y1, ...]`. */
export function interpolate(
  meshOrXy: Mesh | ArrayLike<number>,
  data: PointData,
  options: InterpolateOptions = {},
): Spline {
  const description = describeFit(options);
  return new Spline(fitSurface(domainOf(meshOrXy), description, { data }));
}
