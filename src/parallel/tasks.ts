// What a pool asks of its workers. Arguments and results are plain data.

import type { PointData } from '../fit/data.ts';
import type { FitDescription } from '../fit/description.ts';
import type { Domain } from '../fit/domain.ts';
import { fitSurface } from '../fit/fit.ts';
import { scanBlock } from '../io/table/plain-rows.ts';
import { buildMesh } from '../mesh/build/build-mesh.ts';
import { Mesh, type MeshParts, partsOf } from '../mesh/mesh.ts';
import type { MeshSource } from '../mesh/source.ts';
import { alteredMesh, type Triangulation } from '../mesh/triangulation.ts';
import type { Band } from '../spline/band.ts';
import { packSurface } from '../spline/pack-surface.ts';
import type { DerivativeOptions } from '../spline/results.ts';
import { gridOf, type HeldSurface, samplesOf } from './evaluate.ts';

/** Something that the leader keeps, with all that it computes from it. Only the first mention brings the value. */
export interface Reference<Value> {
  readonly id: number;
  readonly value?: Value;
}

export interface SplineReference {
  readonly mesh: Reference<Triangulation>;
  readonly surface: Reference<HeldSurface>;
}

type GivenMesh = Omit<MeshParts, 'triangulation'> & { readonly triangulation: Reference<Triangulation> };

const held = new Map<number, unknown>();

function follow<Value>({ id, value }: Reference<Value>): Value {
  if (value) held.set(id, value);
  return held.get(id) as Value;
}

/** The neighbours go back too, which spares the owner from finding them again. */
function returned(mesh: Mesh): MeshParts {
  const { neighbours, boundaryEdges } = mesh.triangulation.computed;
  return {
    ...partsOf(mesh),
    triangulation: alteredMesh(mesh.triangulation, { computed: { neighbours, boundaryEdges } }),
  };
}

export const TASKS = {
  forget: (id: number) => void held.delete(id),

  scan: scanBlock,

  triangulate: (source: MeshSource) => returned(buildMesh(source)),

  /** The result has no mesh if it is the one given. */
  interpolate(
    domain: Omit<Domain, 'build' | 'meshes'>,
    given: GivenMesh | undefined,
    description: FitDescription,
    data: PointData,
  ) {
    const whole = given && new Mesh({ ...given, triangulation: follow(given.triangulation) }, buildMesh);
    const fit = fitSurface({ ...domain, build: buildMesh, meshes: { whole } }, description, { data });
    const notices = fit.findNotices();
    return { mesh: fit.mesh === whole ? undefined : returned(fit.mesh), surface: packSurface(fit), notices };
  },

  grid: ({ mesh, surface }: SplineReference, band: Band, options: DerivativeOptions) =>
    gridOf(follow(mesh), follow(surface), band, options),

  sample: ({ mesh, surface }: SplineReference, xy: Float64Array, options: DerivativeOptions) =>
    samplesOf(follow(mesh), follow(surface), xy, options),
};

export type Tasks = typeof TASKS;
