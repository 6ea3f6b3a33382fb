import type { Groups } from '../mesh/adjacency.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { CubicFit } from './cubic-fit.ts';

/** Every vertex's fit, as a sparse matrix from values to gradients. */
interface Stencils extends Groups {
  readonly weights: Float64Array;
}

/** Stencils take about 400 bytes a vertex, so they are kept only for a mesh that is used again, and is not huge. */
const MAX_KEPT_VERTICES = 1_000_000;
/** How many weights a mesh's first use met, until its second use keeps them. */
const history = new WeakMap<Triangulation, number | Stencils>();

/** The gradient of a local cubic fit at every vertex. The result is the same whether or not weights were kept. */
export function fittedGradients(mesh: Triangulation, values: Float64Array): Float64Array {
  const gradients = new Float64Array(2 * values.length);
  let known = history.get(mesh);
  if (typeof known === 'number' && values.length <= MAX_KEPT_VERTICES) known = buildStencils(mesh, known);
  if (typeof known === 'object') {
    const { starts, members, weights } = known;
    for (let v = 0; v < values.length; v++)
      applyStencil(members, weights, starts[v], starts[v + 1], values, v, gradients);
  } else {
    const fit = new CubicFit(mesh);
    known = 0;
    for (let v = 0; v < values.length; v++) {
      fit.centreOn(v);
      applyStencil(fit.around.vertices, fit.weights, 0, fit.around.count, values, v, gradients);
      known += fit.around.count;
    }
  }
  history.set(mesh, known);
  return gradients;
}

function buildStencils(mesh: Triangulation, size: number): Stencils {
  const fit = new CubicFit(mesh);
  const starts = new Int32Array(mesh.xy.length / 2 + 1);
  const members = new Int32Array(size);
  const weights = new Float64Array(2 * size);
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
