// Hessians fitted by least squares to the values and gradients along each vertex's own edges, and then limited. They
// are exact for quadratics.

import { factorise, solveInPlace } from '../core/cholesky.ts';
import { newArray, runPass } from '../core/passes.ts';
import { vertexNeighbours } from '../mesh/adjacency.ts';
import { distanceBetween, type Triangulation } from '../mesh/triangulation.ts';
import type { Derivatives, Judged } from './derivatives.ts';
import { LENIENT_ROUGHNESS } from './gradient-limiter.ts';
import { limiterFactor } from './limiter-factor.ts';

/** On rough data a Hessian may predict this many times the range of the values in its star, and on smooth data more. */
const REACH = 4;
/** The weight of the mixed derivative along and across an edge, relative to the second derivative along it. */
const TWIST_WEIGHT = 2;

const normal = new Float64Array(6);
const factor = new Float64Array(6);
/** [dx, dy, dxx, dxy, dyy], with no gradient. */
const jet = new Float64Array(5);

export function starHessians(judged: Judged): Float64Array {
  const hessians = newArray(Float64Array, 3 * judged.values.length);
  runPass(fitHessians, { ...judged, hessians }, judged.values.length);
  return hessians;
}

export function fitHessians(input: Judged & Derivatives, first: number, end: number): void {
  const { mesh, values, gradients, hessians, roughness } = input;
  const neighbours = vertexNeighbours(mesh);
  for (let v = first; v < end; v++) {
    sumEdges(mesh, values, gradients, v);
    const damping = (normal[0] + normal[2] / 2 + normal[5]) * (1e-14 + roughness[v] * roughness[v]);
    normal[0] += damping;
    normal[2] += 2 * damping;
    normal[5] += damping;
    if (factorise(normal, 3, 0, factor) < 3) continue;
    solveInPlace(factor, 3, jet, 2);
    const share = limiterFactor(mesh.xy, neighbours, values, v, jet, REACH * (1 + LENIENT_ROUGHNESS / roughness[v]));
    for (let k = 0; k < 3; k++) hessians[3 * v + k] = share * jet[2 + k];
  }
}

/**
 * Normal equations for H, from two estimates on each edge e with normal n: eᵀ H e from the edge's cubic at v, and nᵀ H
 * e from the change in the normal slope.
 */
function sumEdges(mesh: Triangulation, values: Float64Array, gradients: Float64Array, v: number): void {
  const { xy } = mesh;
  const { starts, members } = vertexNeighbours(mesh);
  let longest = 0;
  for (let i = starts[v]; i < starts[v + 1]; i++) longest = Math.max(longest, distanceBetween(xy, v, members[i]));
  const scale = 1 / (longest * longest);
  normal.fill(0);
  jet.fill(0);
  for (let i = starts[v]; i < starts[v + 1]; i++) {
    const n = members[i];
    const ex = xy[2 * n] - xy[2 * v];
    const ey = xy[2 * n + 1] - xy[2 * v + 1];
    const changeX = gradients[2 * n] - gradients[2 * v];
    const changeY = gradients[2 * n + 1] - gradients[2 * v + 1];
    const misfit = values[n] - values[v] - gradients[2 * v] * ex - gradients[2 * v + 1] * ey;
    const bend = (6 * misfit - 2 * (changeX * ex + changeY * ey)) * scale;
    const twist = TWIST_WEIGHT * (changeY * ex - changeX * ey) * scale;
    const xx = ex * ex * scale;
    const cross = ex * ey * scale;
    const yy = ey * ey * scale;
    // All edges count alike, but for those under a tenth of the longest.
    const weight = 1 / (xx + yy + 0.01) ** 2;
    const twistCross = TWIST_WEIGHT * cross;
    normal[0] += weight * (xx * xx + twistCross * cross);
    normal[1] += weight * (2 * xx * cross - twistCross * (xx - yy));
    normal[2] += weight * (4 * cross * cross + TWIST_WEIGHT * (xx - yy) ** 2);
    normal[3] += weight * (xx * yy - twistCross * cross);
    normal[4] += weight * (2 * yy * cross + twistCross * (xx - yy));
    normal[5] += weight * (yy * yy + twistCross * cross);
    jet[2] += weight * (xx * bend - cross * twist);
    jet[3] += weight * (2 * cross * bend + (xx - yy) * twist);
    jet[4] += weight * (yy * bend + cross * twist);
  }
}
