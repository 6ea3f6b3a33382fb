// Where the data are smooth, a local quintic fit corrects gradients and Hessians to the accuracy that quintic elements
// can use. It fits only the residual of the current estimates, so whatever its points cannot determine stays as it was.
import { runPass } from '../core/passes.ts';
import { vertexNeighbours } from '../mesh/adjacency.ts';
import { distanceBetween, type Triangulation } from '../mesh/triangulation.ts';
import type { Derivatives, Judged } from './derivatives.ts';
import { limiterFactor } from './limiter-factor.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { PolynomialFit } from './polynomial-fit.ts';
import { SAMPLE, SAMPLE_RISE, SAMPLE_WEIGHT, SAMPLE_X, SAMPLE_Y } from './samples.ts';

const FEWEST_POINTS = 30;
/** The whole correction is taken up to the first roughness, and none from the second. */
const SMOOTH = 0.045;
const ROUGH = 0.065;
/** A correction may predict this share of the range of the values in the vertex's star. */
const REACH = 0.7;
const MIN_PIVOT = 1e-13;

export function correctByQuinticFit(estimates: Judged & Derivatives): void {
  const { mesh, roughness } = estimates;
  // Near an inflection a smooth function looks rough at any spacing, but only for a ring or two. So each vertex's
  // roughness is combined with the least within two rings.
  const leastNearby = minOverStars(mesh, minOverStars(mesh, roughness));
  runPass(fitQuintics, { ...estimates, leastNearby }, roughness.length);
}

export function fitQuintics(
  input: Judged & Derivatives & { leastNearby: Float32Array },
  first: number,
  end: number,
): void {
  const { mesh, values, gradients, hessians, roughness, leastNearby } = input;
  const around = new Neighbourhood(mesh);
  const neighbours = vertexNeighbours(mesh);
  const fit = new PolynomialFit(5);
  const damping = Float64Array.of(1e-10, 1e-10, 0, 0, 0);
  const correction = new Float64Array(5);
  for (let v = first; v < end; v++) {
    const trust = (ROUGH - Math.sqrt(leastNearby[v] * roughness[v])) / (ROUGH - SMOOTH);
    if (!(trust > 0)) continue;
    around.gather(v, FEWEST_POINTS);
    const unit = sumMisfits(mesh.xy, values, input, v, around, fit);
    damping[3] = 1e-8 + 1e-4 * leastNearby[v];
    damping[2] = damping[3] / 1000;
    damping[4] = damping[3] * 50;
    if (!fit.solve(damping, MIN_PIVOT)) continue;
    fit.writeDerivatives(unit, correction);
    const share = Math.min(trust, limiterFactor(mesh.xy, neighbours, values, v, correction, REACH));
    for (let k = 0; k < 2; k++) gradients[2 * v + k] += share * correction[k];
    for (let k = 0; k < 3; k++) hessians[3 * v + k] += share * correction[2 + k];
  }
}

/** The least roughness in each vertex's star. */
function minOverStars(mesh: Triangulation, roughness: Float32Array): Float32Array {
  const { starts, members } = vertexNeighbours(mesh);
  const leastNearby = roughness.slice();
  for (let v = 0; v < leastNearby.length; v++) {
    for (let i = starts[v]; i < starts[v + 1]; i++) leastNearby[v] = Math.min(leastNearby[v], roughness[members[i]]);
  }
  return leastNearby;
}

/** Sums the residuals of the vertex's Taylor quadratic. Returns the unit of length, which is its mean edge length. */
function sumMisfits(
  xy: Float64Array,
  values: Float64Array,
  { gradients, hessians }: Derivatives,
  v: number,
  { vertices, count, adjacent }: Neighbourhood,
  fit: PolynomialFit,
): number {
  let unit = 0;
  for (let i = 0; i < adjacent; i++) unit += distanceBetween(xy, v, vertices[i]) / adjacent;
  const scale = 1 / unit;
  const samples = fit.reserve(count);
  for (let i = 0, at = 0; i < count; i++, at += SAMPLE) {
    const n = vertices[i];
    const x = xy[2 * n] - xy[2 * v];
    const y = xy[2 * n + 1] - xy[2 * v + 1];
    const slopeX = gradients[2 * v] + 0.5 * hessians[3 * v] * x + hessians[3 * v + 1] * y;
    const slopeY = gradients[2 * v + 1] + 0.5 * hessians[3 * v + 2] * y;
    // The weight is about 1 / r² near the centre, so that near points count by their slopes, and 1 / r¹⁴ far from it.
    const square = (x * x + y * y) * scale * scale;
    const fade = (square + 0.5) * (square + 0.5) * (square + 0.5);
    samples[at + SAMPLE_X] = x * scale;
    samples[at + SAMPLE_Y] = y * scale;
    samples[at + SAMPLE_WEIGHT] = 1 / ((square + 1e-4) * fade * fade);
    samples[at + SAMPLE_RISE] = values[n] - values[v] - x * slopeX - y * slopeY;
  }
  fit.sum(count);
  return unit;
}
