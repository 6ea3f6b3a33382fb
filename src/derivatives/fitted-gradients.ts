import { newArray, runPass } from '../core/passes.ts';
import { vertexNeighbours } from '../mesh/adjacency.ts';
import type { GradientWeights } from '../mesh/computed.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { CubicFit } from './cubic-fit.ts';
import type { Sloped } from './derivatives.ts';

/** Stencils take about 400 bytes a vertex, so they are kept only for a mesh that is used again, and is not huge. */
const MAX_KEPT_VERTICES = 1_000_000;

/** The gradient of a local cubic fit at every vertex. The result is the same whether or not weights were kept. */
export function fittedGradients(mesh: Triangulation, values: Float64Array): Float64Array {
  const gradients = newArray(Float64Array, 2 * values.length);
  const { computed } = mesh;
  vertexNeighbours(mesh);
  if (computed.gradientWeightCount && values.length <= MAX_KEPT_VERTICES) {
    computed.gradientWeights ??= buildStencils(mesh, computed.gradientWeightCount);
    runPass(applyStencils, { stencils: computed.gradientWeights, values, gradients }, values.length);
  } else {
    const weightCount = newArray(Int32Array, 1);
    runPass(fitGradients, { mesh, values, gradients, weightCount }, values.length);
    computed.gradientWeightCount = weightCount[0];
  }
  return gradients;
}

export function fitGradients(
  { mesh, values, gradients, weightCount }: Sloped & { weightCount: Int32Array },
  first: number,
  end: number,
): void {
  const fit = new CubicFit(mesh);
  let count = 0;
  for (let v = first; v < end; v++) {
    fitGradientAt(fit, values, v, gradients);
    count += fit.around.count;
  }
  Atomics.add(weightCount, 0, count);
}

export function fitGradientAt(fit: CubicFit, values: Float64Array, v: number, gradients: Float64Array): void {
  fit.centreOn(v);
  applyStencil(fit.around.vertices, fit.weights, 0, fit.around.count, values, v, gradients);
}

export function applyStencils(
  { stencils, values, gradients }: Omit<Sloped, 'mesh'> & { stencils: GradientWeights },
  first: number,
  end: number,
): void {
  const { starts, members, weights } = stencils;
  for (let v = first; v < end; v++) applyStencil(members, weights, starts[v], starts[v + 1], values, v, gradients);
}

function buildStencils(mesh: Triangulation, size: number): GradientWeights {
  const fit = new CubicFit(mesh);
  const starts = newArray(Int32Array, mesh.xy.length / 2 + 1);
  const members = newArray(Int32Array, size);
  const weights = newArray(Float64Array, 2 * size);
  for (let v = 0, at = 0; v + 1 < starts.length; starts[++v] = at) {
    fit.centreOn(v);
    for (let i = 0; i < fit.around.count; i++, at++) {
      members[at] = fit.around.vertices[i];
      weights[2 * at] = fit.weights[2 * i];
      weights[2 * at + 1] = fit.weights[2 * i + 1];
    }
  }
  return { starts, members, weights };
}

function applyStencil(
  members: Int32Array,
  weights: Float64Array,
  start: number,
  end: number,
  values: Float64Array,
  v: number,
  gradients: Float64Array,
): void {
  const centre = values[v];
  let dx = 0;
  let dy = 0;
  for (let i = start; i < end; i++) {
    const rise = values[members[i]] - centre;
    dx += weights[2 * i] * rise;
    dy += weights[2 * i + 1] * rise;
  }
  gradients[2 * v] = dx;
  gradients[2 * v + 1] = dy;
}
