import { ESTIMATOR_NAMES } from '../derivatives/estimators.ts';
import { ELEMENTS, type Method } from '../elements/methods.ts';
import { checkedDerivatives, type FunctionInput, resolveFunction } from '../formula/index.ts';
import { countEdges } from '../mesh/adjacency.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { distanceBetween, NONE, nextEdge, type Triangulation } from '../mesh/triangulation.ts';
import { interpolate } from '../spline/interpolate.ts';
import { interpolateFunction } from '../spline/interpolate-function.ts';
import type { Spline } from '../spline/spline.ts';
import type { DerivativeSource } from './types.ts';

export const DERIVATIVE_SOURCES: readonly DerivativeSource[] = ['exact', 'vertices', 'estimated', ...ESTIMATOR_NAMES];

export interface FitChoice {
  readonly method: Method;
  readonly derivatives: DerivativeSource;
  readonly degree: number;
}

export function fitFunction(mesh: Mesh, f: FunctionInput, { method, derivatives, degree }: FitChoice): Spline {
  const { order, tabulated } = ELEMENTS[method];
  if (derivatives === 'exact') return interpolateFunction(mesh, f, tabulated ? { method, degree } : { method });
  if (derivatives === 'vertices') return interpolate(mesh, dataAtPoints(mesh, f, order, method), { method });
  const estimator = derivatives === 'estimated' ? undefined : derivatives;
  return interpolate(mesh, dataAtPoints(mesh, f, 0, method), { method, derivatives: estimator });
}

function dataAtPoints({ xy, sites }: Mesh, input: FunctionInput, order: 0 | 1 | 2, method: Method) {
  const f = resolveFunction(input);
  const columns = [1, 2, 3].slice(0, order + 1).map((stride) => new Float64Array((stride * xy.length) / 2));
  const jet = new Float64Array(6);
  const neededBy = `The method '${method}'`;
  for (let p = 0; 2 * p < xy.length; p++) {
    if (sites.vertexOfPoint[p] === NONE) continue;
    checkedDerivatives(f, xy[2 * p], xy[2 * p + 1], jet, order, neededBy);
    for (let n = 0, from = 0; n <= order; n++) for (let k = 0; k <= n; k++) columns[n][(n + 1) * p + k] = jet[from++];
  }
  return { values: columns[0], gradients: columns.at(1), hessians: columns.at(2) };
}

/** How many numbers a fit takes from the function. */
export function degreesOfFreedom({ xy, twins }: Triangulation, { method, derivatives, degree }: FitChoice): number {
  const { order, edgeSamples = [], tabulated } = ELEMENTS[method];
  const vertices = xy.length / 2;
  const edges = countEdges(twins);
  if (tabulated) return vertices + (degree - 1) * edges + (((degree - 1) * (degree - 2)) / 2) * (twins.length / 3);
  const atVertices = (vertices * (order + 1) * (order + 2)) / 2;
  if (derivatives === 'exact') return atVertices + edgeSamples.length * edges;
  return derivatives === 'vertices' ? atVertices : vertices;
}

export function longestEdge({ xy, triangles }: Triangulation): number {
  return triangles.reduce(
    (longest, from, h) => Math.max(longest, distanceBetween(xy, from, triangles[nextEdge(h)])),
    0,
  );
}
