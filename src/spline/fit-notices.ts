// What a user should hear of a finished fit.
import type { Notice } from '../core/notices.ts';
import { extremesOf } from '../core/numbers.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS } from '../elements/methods.ts';
import type { Patches } from '../elements/patches.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { NONE } from '../mesh/triangulation.ts';
import { crossingNotices, unheldNotices } from './breakline-notices.ts';
import { overshootNotices } from './overshoot-notice.ts';
import { unitsNotices } from './units-notice.ts';
import type { FieldSettings } from './vertex-field.ts';

/** `atSites` has each column that the user gave, in the order of the sites. */
export function fitNotices(
  mesh: Mesh,
  atSites: Float64Array[],
  field: Field,
  patches: Patches,
  { method, derivatives }: FieldSettings,
): Notice[] {
  const { shape, sites, sources, triangulation } = mesh;
  const [values] = atSites;
  const givenOrder = atSites.length - 1;
  // A masked site has no value of its own.
  const known = sources
    ? Float64Array.from(
        sources.sites.vertexOfPoint.filter((site) => site !== NONE),
        (site) => values[site],
      )
    : values;
  const extremes = extremesOf(known);
  const isLimited = derivatives === 'auto' && givenOrder === 0;
  const siteCount = sites.xy.length / 2 - (sources?.stencils.length ?? 0);
  const mayRescale = shape && !triangulation.units;
  return [
    ...crossingNotices(mesh, values, extremes[1] - extremes[0]),
    ...(ELEMENTS[method].order === 2 && givenOrder === 0 ? unheldNotices(mesh, method) : []),
    ...(mayRescale ? unitsNotices(sites.xy.subarray(0, 2 * siteCount), field.values.subarray(0, siteCount)) : []),
    ...overshootNotices(field, patches, { method, extremes, givenOrder, isLimited }),
  ];
}
