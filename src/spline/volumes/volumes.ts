// Cut and fill. Triangles that are clearly above or below the base are integrated whole, and the rest are overlaid.

import { checkOptionNames, demand } from '../../core/arguments.ts';
import { joinBoxes } from '../../mesh/search/box-join.ts';
import type { Path } from '../../mesh/shape.ts';
import { checkSpline, Spline } from '../spline.ts';
import { boundNodes, Envelope } from './envelope.ts';
import { areaOf, groundOf } from './ground.ts';
import { Overlay } from './overlay.ts';
import { ABOVE, BELOW, screen, UNSURE } from './screening.ts';
import { Totals } from './totals.ts';
import { meshWithin } from './within.ts';

export interface VolumeOptions {
  /** Counts only the ground within a ring, a list of rings, or a list of such polygons. A ring in another is a hole. */
  readonly within?: Path | readonly Path[] | readonly (readonly Path[])[];
  /** Takes x and y for degrees of longitude and latitude, and gives areas in square metres. By default, as the meshes do. */
  readonly geographic?: boolean;
}

export interface Volumes {
  /** The volumes where the spline is above the base and below it. Neither is negative. */
  readonly above: number;
  readonly below: number;
  /** `above - below`. */
  readonly net: number;
  /** In plan. Ground where the two are level with each other counts in neither. */
  readonly areaAbove: number;
  readonly areaBelow: number;
  /** All the ground that was measured: what the spline shares with the base and with `within`. */
  readonly area: number;
  /** That ground as a share of the spline's domain, of a base spline's, and of `within`. */
  readonly shares: { readonly spline: number; readonly base?: number; readonly within?: number };
}

/** Heights that differ by less than this share of their size are level: fitting leaves that much rounding. */
const LEVEL = 1e-12;

/** The volumes between a spline and a level, or a second spline on any mesh. */
export function volumes(spline: Spline, base: number | Spline, options: VolumeOptions = {}): Volumes {
  checkSpline(spline);
  demand('base', base, base instanceof Spline || Number.isFinite(base), 'a finite level or a spline');
  checkOptionNames(options, ['within', 'geographic']);
  const hasTwo = typeof base !== 'number';
  const { geographic = spline.mesh.isGeographic || (hasTwo && base.mesh.isGeographic) } = options;
  const ground = groundOf(spline.mesh, geographic);
  const within =
    options.within === undefined ? undefined : meshWithin(options.within, geographic ? spline.mesh.bounds : undefined);
  const top = new Envelope(spline, hasTwo ? undefined : base, hasTwo, ground);
  const bottom = hasTwo ? new Envelope(base, top.datum, true, ground) : undefined;
  const noise = LEVEL * Math.max(top.size, bottom?.size ?? 0);
  screen(top, bottom, within, noise, ground);

  const totals = new Totals();
  addWhole(top, 1, totals);
  const overlay = new Overlay({ top, bottom, within: within?.triangulation, ground, noise, totals });
  if (bottom) {
    addWhole(bottom, -1, totals);
    // Only the states of unsure triangles are as high as UNSURE.
    const [inTop, inBottom] = [top, bottom].map(({ index, states }) => boundNodes(index, states, 1));
    joinBoxes(top.index, bottom.index, overlay.addPair, (a, b) => inTop[a] >= UNSURE || inBottom[b] >= UNSURE);
  } else {
    for (let t = 0; t < top.states.length; t++) if (top.states[t] & UNSURE) overlay.addTriangle(t);
  }

  const { area, areaAbove, areaBelow } = totals;
  const [above, below] = [Math.max(totals.above, 0), Math.max(totals.below, 0)];
  const shareOf = (whole: number) => Math.min(area / whole, 1);
  const shares = {
    spline: shareOf(sumOf(top.areas)),
    ...(bottom && { base: shareOf(sumOf(bottom.areas)) }),
    ...(within && { within: shareOf(areaOf(within.triangulation, ground)) }),
  };
  return { above, below, net: above - below, areaAbove, areaBelow, area, shares };
}

/** The integral of a difference is the difference of the integrals, so each surface can be summed over its own mesh. */
function addWhole({ states, areas, means }: Envelope, sign: 1 | -1, totals: Totals): void {
  for (let t = 0; t < states.length; t++) {
    if (states[t] !== ABOVE && states[t] !== BELOW) continue;
    totals.add(states[t] === ABOVE, sign * means[t] * areas[t], sign > 0 ? areas[t] : 0);
  }
}

function sumOf(numbers: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) sum += numbers[i];
  return sum;
}
