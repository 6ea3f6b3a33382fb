import { Mesh, type MeshParts } from '../mesh.ts';
import { isPlain, PLAIN } from '../shape.ts';
import { findSites } from '../sites.ts';
import type { Gaps, MeshSource, PointSource } from '../source.ts';
import { hullMesh } from './hull-mesh.ts';
import { type ShapeSupport, shapedMesh } from './shaped.ts';

/** Triangulates points. Any shape but the plain one needs `support`. */
export function pointMesh(source: PointSource, gaps?: Gaps, support?: ShapeSupport): MeshParts {
  const { points, shape } = source;
  if (!isPlain(shape) || gaps?.masks) return { ...shapedMesh(points, shape, gaps, support), source, gaps };
  const sites = findSites(points, gaps?.kept);
  return { points, sites, triangulation: hullMesh(sites.xy), source, gaps };
}

/** `buildMesh` for bare points. It spares a page that only interpolates the code for lines and given triangles. */
export function buildPlainMesh(source: MeshSource, gaps?: Gaps): Mesh {
  if (source.kind !== 'points' || source.shape !== PLAIN) throw new Error('This source needs buildMesh.');
  return new Mesh(pointMesh(source, gaps), buildPlainMesh);
}
