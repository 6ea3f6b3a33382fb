// The points that data belong to. New data may have other gaps, and so need another mesh over the same points.
import { buildPlainMesh } from '../mesh/build/point-mesh.ts';
import { Mesh, type MeshBuilder } from '../mesh/mesh.ts';
import { PLAIN } from '../mesh/shape.ts';
import { copyNumbers, copyPoints } from '../mesh/sites.ts';
import { areSameGaps, type Gaps, type MeshSource } from '../mesh/source.ts';

export interface Domain {
  readonly source: MeshSource;
  /** The points that have a record in the data. */
  readonly points: Float64Array;
  /** If the user gave a mesh: `NONE` for each point that it leaves out, whose data are never read. */
  readonly vertexOfPoint?: Int32Array;
  /** The gaps that the user's mesh already had. */
  readonly gaps?: Gaps;
  readonly build: MeshBuilder;
  /** The meshes to use again: that for data with no gaps, and the latest for data with some. */
  readonly meshes: { whole?: Mesh; gapped?: Mesh };
}

export function domainOf(meshOrXy: Mesh | ArrayLike<number>, copy = copyNumbers): Domain {
  if (!(meshOrXy instanceof Mesh))
    return domainOfSource({ kind: 'points', points: copyPoints(meshOrXy, copy), shape: PLAIN }, buildPlainMesh);
  const { source, gaps, build, xy, dataSites } = meshOrXy;
  const { vertexOfPoint } = dataSites;
  return {
    source,
    points: xy.subarray(0, 2 * vertexOfPoint.length),
    vertexOfPoint,
    gaps,
    build,
    meshes: { whole: meshOrXy },
  };
}

/** A domain whose mesh is yet to be built. */
export function domainOfSource(source: MeshSource, build: MeshBuilder): Domain {
  return { source, points: source.points, build, meshes: {} };
}

/** Keeps a mesh for data with its gaps. One from a file has another source, since it cannot fit the vertices that it added. */
export function offerMesh(domain: Domain, mesh: Mesh): void {
  if (mesh.source === domain.source) domain.meshes[areSameGaps(mesh.gaps, domain.gaps) ? 'whole' : 'gapped'] = mesh;
}

export function meshOver(domain: Domain, gaps?: Gaps): Mesh {
  const { source, build, meshes } = domain;
  if (!gaps) {
    meshes.whole ??= build(source, domain.gaps);
    return meshes.whole;
  }
  if (!meshes.gapped || !areSameGaps(gaps, meshes.gapped.gaps)) meshes.gapped = build(source, gaps);
  return meshes.gapped;
}
