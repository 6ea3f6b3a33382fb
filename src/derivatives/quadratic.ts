// The weighted quadratic fit of Ševerkar and Šteblaj, "Spojena kubična Bezierjeva krpa". They leave its radius open.

import { newArray, runPass } from '../core/passes.ts';
import { vertexNeighbours } from '../mesh/adjacency.ts';
import { distanceBetween, type Triangulation } from '../mesh/triangulation.ts';
import type { Derivatives, Sloped } from './derivatives.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { PolynomialFit } from './polynomial-fit.ts';
import { SAMPLE, SAMPLE_RISE, SAMPLE_WEIGHT, SAMPLE_X, SAMPLE_Y } from './samples.ts';

/** The radius reaches just to the next point after this many. */
const NEAREST = 13;
/** They are chosen among at least this many, from the rings around the vertex. */
export const CANDIDATES = 30;
const UNDAMPED = Float64Array.of(0, 0);
const MIN_PIVOT = 1e-2;
/** Tried in turn, with all the candidates, where the nearest are too few or too close to a line or a conic. */
const FALLBACKS = [
  { damping: UNDAMPED, minPivot: 1e-6 },
  { damping: Float64Array.of(0, 1e-4), minPivot: 1e-10 },
  { damping: Float64Array.of(1e-10, 1e-4), minPivot: 0 },
];

export function estimateQuadratic(mesh: Triangulation, values: Float64Array, order: 1 | 2): Derivatives {
  const gradients = newArray(Float64Array, 2 * values.length);
  const hessians = newArray(Float64Array, order === 2 ? 3 * values.length : 0);
  vertexNeighbours(mesh);
  runPass(fitQuadratics, { mesh, values, gradients, hessians }, values.length);
  return { gradients, hessians };
}

export function fitQuadratics(
  { mesh, values, gradients, hessians }: Sloped & Derivatives,
  first: number,
  end: number,
): void {
  const around = new Neighbourhood(mesh);
  const fit = new PolynomialFit(2);
  const jet = new Float64Array(5);
  const distances = new Float64Array(around.vertices.length);
  for (let v = first; v < end; v++) {
    around.gather(v, CANDIDATES);
    for (let i = 0; i < around.count; i++) distances[i] = distanceBetween(mesh.xy, v, around.vertices[i]);
    const sorted = distances.subarray(0, around.count).sort();
    const whole = 2 * sorted[around.count - 1];
    let radius = around.count > NEAREST ? sorted[NEAREST] : whole;
    sumWithin(mesh.xy, values, v, around, radius, fit);
    if (!fit.solve(UNDAMPED, MIN_PIVOT)) {
      radius = whole;
      sumWithin(mesh.xy, values, v, around, radius, fit);
      FALLBACKS.some(({ damping, minPivot }) => fit.solve(damping, minPivot));
    }
    fit.writeDerivatives(radius, jet);
    for (let k = 0; k < 2; k++) gradients[2 * v + k] = jet[k];
    if (hessians.length > 0) for (let k = 0; k < 3; k++) hessians[3 * v + k] = jet[2 + k];
  }
}

/** Lengths are in radii. A point at distance d has its residual weighted by (1 - d) / d. */
function sumWithin(
  xy: Float64Array,
  values: Float64Array,
  v: number,
  { vertices, count }: Neighbourhood,
  radius: number,
  fit: PolynomialFit,
): void {
  const samples = fit.reserve(count);
  let at = 0;
  for (let i = 0; i < count; i++) {
    const n = vertices[i];
    const distance = distanceBetween(xy, v, n) / radius;
    // A vertex on a breakline has a copy on the other side, which rings reach round the line's end.
    if (distance >= 1 || distance === 0) continue;
    samples[at + SAMPLE_X] = (xy[2 * n] - xy[2 * v]) / radius;
    samples[at + SAMPLE_Y] = (xy[2 * n + 1] - xy[2 * v + 1]) / radius;
    samples[at + SAMPLE_WEIGHT] = (1 / distance - 1) ** 2;
    samples[at + SAMPLE_RISE] = values[n] - values[v];
    at += SAMPLE;
  }
  fit.sum(at / SAMPLE);
}
