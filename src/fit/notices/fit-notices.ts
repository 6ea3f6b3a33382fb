// What a user should hear of a finished fit.
import type { Notice } from '../../core/notices.ts';
import { extremesOf } from '../../core/numbers.ts';
import type { Field } from '../../elements/element.ts';
import { ELEMENTS } from '../../elements/methods.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { everyItem } from '../../mesh/search/box-tree.ts';
import { gatherPoints } from '../../mesh/sites.ts';
import { NONE } from '../../mesh/triangulation.ts';
import type { Patches } from '../../patches/patches.ts';
import type { FitDescription } from '../description.ts';
import { unheldNotices } from './breaklines.ts';
import { gapNotices } from './long-triangles.ts';
import { overshootNotices } from './overshoot.ts';
import { unitsNotices } from './unequal-axes.ts';

/** `atSites` has each column that the user gave, in the order of the sites. */
export function fitNotices(
  mesh: Mesh,
  atSites: Float64Array[],
  field: Field,
  patches: Patches,
  { method, derivatives }: FitDescription,
): Notice[] {
  const { source, sites, vertexSources, triangulation } = mesh;
  const [values] = atSites;
  const givenOrder = atSites.length - 1;
  // A masked site has no value of its own.
  const known = vertexSources
    ? Float64Array.from(
        vertexSources.sites.vertexOfPoint.filter((site) => site !== NONE),
        (site) => values[site],
      )
    : values;
  const extremes = extremesOf(known);
  const isLimited = derivatives === 'auto' && givenOrder === 0;
  const siteCount = sites.xy.length / 2 - (vertexSources?.stencils.length ?? 0);
  const mayRescale = source.kind === 'points' && !triangulation.units;
  return [
    ...(mesh.build.breaklines?.crossingNotices(mesh, values, extremes[1] - extremes[0]) ?? []),
    ...(ELEMENTS[method].order === 2 && givenOrder === 0 ? unheldNotices(mesh, method) : []),
    ...(mayRescale ? unitsNotices(sites.xy.subarray(0, 2 * siteCount), field.values.subarray(0, siteCount)) : []),
    ...gapNotices(mesh),
    ...overshootNotices(field, patches, { method, extremes, givenOrder, isLimited }),
  ];
}

/** The notices that hold for a smoothed surface too. `mesh` is that of the points, which have the `values`. */
export function domainNotices(mesh: Mesh, values: Float64Array): Notice[] {
  const mayRescale = mesh.source.kind === 'points' && !mesh.triangulation.units;
  const used = everyItem(mayRescale ? values.length : 0).filter((p) => mesh.sites.vertexOfPoint[p] !== NONE);
  const known = Float64Array.from(used, (p) => values[p]);
  return [...(mayRescale ? unitsNotices(gatherPoints(mesh.xy, used), known) : []), ...gapNotices(mesh)];
}
