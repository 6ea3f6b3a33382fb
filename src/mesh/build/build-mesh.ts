import { stencilsOf } from '../constrain/added-vertices.ts';
import { constrain } from '../constrain/constrained.ts';
import { keepGaps } from '../constrain/masks.ts';
import { crossingNotices } from '../creases/crossings.ts';
import { creasedField } from '../creases/field.ts';
import { Mesh } from '../mesh.ts';
import type { Gaps, MeshSource } from '../source.ts';
import { givenMesh } from './given-mesh.ts';
import { leaveOutLong } from './max-edge.ts';
import { pointMesh } from './point-mesh.ts';
import { chooseUnits } from './units.ts';

/** Builds a mesh from any source. It keeps the source's arrays as its own. */
export function buildMesh(source: MeshSource, gaps?: Gaps): Mesh {
  if (source.kind === 'triangles') return new Mesh({ ...givenMesh(source, gaps?.kept), gaps }, buildMesh);
  const lines = source.shape.lines.length > 0 ? { constrain, keepGaps, stencilsOf } : undefined;
  return new Mesh(pointMesh(source, gaps, { chooseUnits, leaveOutLong, lines }), buildMesh);
}

buildMesh.breaklines = { creasedField, crossingNotices };
