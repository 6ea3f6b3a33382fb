import { checkChoice } from '../core/arguments.ts';
import { ELEMENTS, METHODS, type Method } from '../elements/methods.ts';
import { describeFit } from '../fit/description.ts';
import { patchesOf } from '../fit/field-patches.ts';
import { subdivideMesh } from '../mesh/build/refine.ts';
import { checkMesh, type Mesh } from '../mesh/mesh.ts';
import { rescaled } from '../mesh/rescale.ts';
import type { Patches } from '../patches/patches.ts';
import { zeroField } from './zero-field.ts';

/**
 * The micro-triangles on which a method's polynomials lie. The points keep their numbers and the new ones follow them.
 * With n pieces to a triangle, triangle t becomes triangles n t to n t + n - 1.
 */
export function splitMesh(mesh: Mesh, method: Method): Mesh {
  const element = ELEMENTS[checkChoice('method', method, METHODS)];
  const { triangulation } = checkMesh(mesh);
  return meshOfPieces(
    mesh,
    patchesOf(triangulation, zeroField(rescaled(triangulation), element, 1), describeFit({ method })),
  );
}

export function meshOfPieces(mesh: Mesh, { split, placeSplit }: Patches): Mesh {
  if (split.pieces.length === 1) return mesh;
  return subdivideMesh(mesh, split, placeSplit && ((t, points) => placeSplit(mesh.triangulation, t, points)));
}
