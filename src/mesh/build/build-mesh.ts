import { Mesh } from '../mesh.ts';
import { isPlain } from '../shape.ts';
import { findSites } from '../sites.ts';
import type { Gaps, MeshSource } from '../source.ts';
import { givenMesh } from './given-mesh.ts';
import { hullMesh } from './hull-mesh.ts';
import { shapedMesh } from './shaped.ts';

/** Every mesh is built here. It keeps the source's arrays as its own. */
export function buildMesh(source: MeshSource, gaps?: Gaps): Mesh {
  if (source.kind === 'triangles') return new Mesh({ ...givenMesh(source, gaps?.kept), gaps });
  const { points, shape } = source;
  if (!isPlain(shape) || gaps?.masks) return new Mesh({ ...shapedMesh(points, shape, gaps), source, gaps });
  const sites = findSites(points, gaps?.kept);
  return new Mesh({ points, sites, triangulation: hullMesh(sites.xy), source, gaps });
}
