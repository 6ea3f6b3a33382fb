import { metresPerDegree } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { type Bounds, boundsOf } from '../../core/grid.ts';
import { fitsDegrees } from '../../core/longitudes.ts';
import type { Notice } from '../../core/notices.ts';
import type { Shape } from '../shape.ts';
import type { Units } from '../triangulation.ts';

/** A notice is given where a degree east is this many times longer or shorter than at the middle latitude. */
const NOTABLE_DISTORTION = 1.5;

type Choice = { units?: Units; notices?: Notice[] };

/** The lengths along x and y that count as 1, if the shape asks for other units than the user's. */
export function chooseUnits(points: Float64Array, { rescale, geographic }: Shape, used?: Uint8Array): Choice {
  if (!rescale && !geographic) return {};
  // A point that is not finite is left for `findSites` to name.
  const bounds = boundsOf(points.map((c, i) => (used?.[i >> 1] !== 0 && Number.isFinite(c) ? c : NaN)));
  const [x0, y0, x1, y1] = bounds;
  if (geographic && y1 > y0) return groundUnits(bounds);
  return { units: [x1 > x0 ? x1 - x0 : 1, y1 > y0 ? y1 - y0 : 1] };
}

/** The degrees in a metre at the middle latitude. One scale serves all, so that patches stay polynomials in degrees. */
function groundUnits(bounds: Bounds): Choice {
  const [, south, , north] = bounds;
  const middle = (south + north) / 2;
  if (!fitsDegrees(bounds) || Math.abs(middle) >= 90) {
    const message = `geographic needs longitude and latitude in degrees, but x and y span ${bounds.join(', ')}.`;
    throw new TrisplineError('invalid-argument', message);
  }
  const [perEast, perNorth] = metresPerDegree(middle);
  const units = [1 / perEast, 1 / perNorth] as const;
  const ratios = [south, north].map((latitude) => metresPerDegree(latitude)[0] / perEast);
  if (ratios.every((ratio) => ratio < NOTABLE_DISTORTION && ratio > 1 / NOTABLE_DISTORTION)) return { units };
  const message = `Lengths are true at latitude ${middle.toFixed(1)}, and far from true at an edge of the data. For so wide an area, project the points first.`;
  return { units, notices: [{ code: 'wide-latitudes', count: 1, message }] };
}
