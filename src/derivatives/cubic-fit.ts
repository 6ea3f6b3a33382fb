// The gradient of a weighted least-squares cubic through a vertex, as weights on the values around it.

import { distanceBetween, type Triangulation } from '../mesh/triangulation.ts';
import { solveCubic, TERMS } from './cubic-solve.ts';
import { weighSamples, writeWeights } from './cubic-weights.ts';
import { MOMENT_COUNT, sumHighMoments, sumLowMoments } from './moments.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { SAMPLE_X, SAMPLE_Y } from './samples.ts';

export const FEWEST_POINTS = 14;
/**
 * Tikhonov damping for each term, as a share of the linear terms' trace. Dividing by the binomial coefficients makes it
 * invariant under rotation.
 */
const DAMPING = [1e-12, 1e-12, 1e-4, 1e-4 / 2, 1e-4, 1e-4, 1e-4 / 3, 1e-4 / 3, 1e-4];
const dampedFrom = (term: number) => Float64Array.from(DAMPING).fill(0, 0, term);
/** Cubic terms are always damped; lower ones only when the points cannot determine them, so quadratics stay exact. */
export const ATTEMPTS = [
  { damping: dampedFrom(5), minPivot: 1e-6 },
  { damping: dampedFrom(2), minPivot: 1e-10 },
  { damping: dampedFrom(0), minPivot: 1e-13 },
];

export class CubicFit {
  readonly around: Neighbourhood;
  /** For each vertex around, what its rise from the centre adds to [dx, dy]. */
  weights = new Float64Array(2 * 64);
  /** For each vertex around, its scaled x and y and its weight in the fit. */
  private samples = new Float64Array(3 * 64);
  private readonly xy: Float64Array;
  private readonly moments = new Float64Array(MOMENT_COUNT);
  private readonly inverse = new Float64Array(2 * TERMS);

  constructor(mesh: Triangulation) {
    this.xy = mesh.xy;
    this.around = new Neighbourhood(mesh);
  }

  /** Fills `around` and `weights` for a vertex. */
  centreOn(centre: number): void {
    const { around } = this;
    around.gather(centre, FEWEST_POINTS);
    if (2 * around.count > this.weights.length) {
      this.weights = new Float64Array(4 * around.count);
      this.samples = new Float64Array(6 * around.count);
    }
    this.placeSamples(centre);
    const scale = scaleAround(this.xy, centre, around);
    weighSamples(this.samples, around.count, scale);
    sumLowMoments(this.samples, around.count, this.moments);
    sumHighMoments(this.samples, around.count, this.moments);
    solveDamped(this.moments, this.inverse);
    writeWeights(this.samples, around.count, scale, this.inverse, this.weights);
  }

  private placeSamples(centre: number): void {
    const { xy, samples } = this;
    const { vertices, count } = this.around;
    const x = xy[2 * centre];
    const y = xy[2 * centre + 1];
    for (let i = 0; i < count; i++) {
      samples[3 * i + SAMPLE_X] = xy[2 * vertices[i]] - x;
      samples[3 * i + SAMPLE_Y] = xy[2 * vertices[i] + 1] - y;
    }
  }
}

/** As `solveCubic`, with the least damping that serves. */
export function solveDamped(moments: Float64Array, inverse: Float64Array): void {
  for (let n = 0; n < ATTEMPTS.length; n++) {
    if (solveCubic(moments, ATTEMPTS[n].damping, ATTEMPTS[n].minPivot, inverse)) return;
  }
  // The points lie on a line, to within rounding: all that they give is the slope along it.
  inverse.fill(0);
  inverse[0] = inverse[TERMS + 1] = 1 / (moments[0] + moments[2]);
}

/** The factor that measures offsets from a centre in the mean length of its edges. */
export function scaleAround(xy: Float64Array, centre: number, { vertices, adjacent }: Neighbourhood): number {
  let lengths = 0;
  for (let i = 0; i < adjacent; i++) lengths += distanceBetween(xy, centre, vertices[i]);
  return adjacent / lengths;
}
