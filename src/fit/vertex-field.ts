// From the user's columns to the field that an element reads.

import { errorWithRemedy } from '../core/errors.ts';
import { estimateDerivatives } from '../derivatives/estimators.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS } from '../elements/methods.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { rescaled } from '../mesh/rescale.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import type { VertexSources } from '../mesh/vertex-sources.ts';
import { applyStencil } from '../mesh/vertex-sources.ts';
import type { FitDescription } from './description.ts';
import { correctOvershoot } from './overshoot-correction.ts';
import { boundedDegree, boundField, clampAll } from './range.ts';

/**
 * With fewer triangles than this, the default estimator splits triangles at their incentres. Centroids are no more
 * accurate on so coarse a mesh, and they raise a ridge along each thin triangle, which would fill much of the surface.
 */
export const FEW_TRIANGLES = 128;

/** `atSites` has each column that was given, in the order of the sites. */
export function vertexField(mesh: Mesh, atSites: Float64Array[], description: FitDescription): Field {
  const { range } = description;
  const atVertices = atSites.map((numbers, order) => columnAtVertices(mesh, numbers, order + 1));
  // A fit may have put an added vertex out of range.
  clampAll(atVertices[0], range);
  const field = completeField(mesh, atVertices, description);
  return range ? boundField(mesh.triangulation, field, range, description.method) : field;
}

/** One column in the order of the vertices, and in the units of the rescaled mesh. */
function columnAtVertices({ vertexSources, triangulation }: Mesh, atSites: Float64Array, stride: number): Float64Array {
  if (!vertexSources) return atSites;
  const numbers = spreadToVertices(vertexSources, atSites, stride);
  const [x, y] = triangulation.units ?? [1, 1];
  return stride > 1
    ? numbers.map((number, i) => number * x ** (stride - 1 - (i % stride)) * y ** (i % stride))
    : numbers;
}

/** One column of data, from the order of the sites to that of the mesh's vertices. */
function spreadToVertices({ origins, stencils }: VertexSources, atSites: Float64Array, stride: number): Float64Array {
  const spread = new Float64Array(stride * origins.length);
  for (let v = 0; v < origins.length && stride * origins[v] < atSites.length; v++) {
    for (let k = 0; k < stride; k++) spread[stride * v + k] = atSites[stride * origins[v] + k];
  }
  stencils.forEach((stencil, added) => {
    const at = stride * (origins.length - stencils.length + added);
    for (let k = 0; k < stride; k++) spread[at + k] = applyStencil(stencil, atSites, stride, k);
  });
  return spread;
}

/** The data at the vertices, with estimates for the derivatives that the element needs and the user did not give. */
function completeField(
  { triangulation, vertexSources, build }: Mesh,
  given: Float64Array[],
  description: FitDescription,
): Field {
  const { method, derivatives, range } = description;
  const mesh = rescaled(triangulation);
  const { order } = ELEMENTS[method];
  const none = new Float64Array(0);
  const [values, gradients, hessians = none] = given;
  if (order === 0 || given.length > order) {
    return { mesh, values, gradients: gradients ?? none, hessians, edgeRule: 'normal' };
  }
  if (order === 2) {
    if (mesh.creases && !gradients) {
      const problem = `'${method}' cannot crease along breaklines.`;
      throw errorWithRemedy('unsupported', problem, { option: 'method', value: 'clough-tocher' });
    }
    const field: Field = {
      mesh,
      values,
      ...estimateDerivatives(derivatives, mesh, values, 2, gradients),
      edgeRule: 'neighbour',
    };
    if (!gradients && derivatives === 'auto') correctOvershoot(field, ELEMENTS[method].patches(field));
    return field;
  }
  const edgeRule = derivatives === 'auto' && mesh.triangles.length < 3 * FEW_TRIANGLES ? 'incentre' : 'neighbour';
  const estimate = (on: Triangulation, from: Float64Array) => estimateDerivatives(derivatives, on, from, 1).gradients;
  if (!mesh.creases && !mesh.boundaryBreaklines)
    return { mesh, values, gradients: estimate(mesh, values), hessians, edgeRule };
  if (!build.breaklines) throw new Error('This mesh needs buildMesh.');
  const { creasedField } = build.breaklines;
  const bounded = range && { range, degree: boundedDegree(method) };
  return { ...creasedField(mesh, values, vertexSources, estimate, bounded), hessians, edgeRule };
}
