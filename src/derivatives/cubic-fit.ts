// The gradient of a weighted least-squares cubic through a vertex, as weights on the values around it.

import type { Triangulation } from '../mesh/triangulation.ts';
import { solveCubic, TERMS } from './cubic-solve.ts';
import { MOMENT_COUNT, sumHighMoments, sumLowMoments } from './moments.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { SAMPLE_WEIGHT, SAMPLE_X, SAMPLE_Y } from './polynomial-fit.ts';

export const FEWEST_POINTS = 14;
/**
 * Tikhonov damping for each term, as a share of the linear terms' trace. Dividing by the binomial coefficients makes it
 * invariant under rotation.
 */
const DAMPING = [1e-12, 1e-12, 1e-4, 1e-4 / 2, 1e-4, 1e-4, 1e-4 / 3, 1e-4 / 3, 1e-4];
const dampedFrom = (term: number) => Float64Array.from(DAMPING).fill(0, 0, term);
/** Cubic terms are always damped; lower ones only when the points cannot determine them, so quadratics stay exact. */
const ATTEMPTS = [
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
    const scale = this.placeSamples(centre);
    sumLowMoments(this.samples, around.count, this.moments);
    sumHighMoments(this.samples, around.count, this.moments);
    this.solve();
    this.writeWeights(scale);
  }

  /** Measures the samples in mean edge lengths, and returns the factor that does so. */
  private placeSamples(centre: number): number {
    const { xy, samples } = this;
    const { vertices, count, adjacent } = this.around;
    const x0 = xy[2 * centre];
    const y0 = xy[2 * centre + 1];
    let lengths = 0;
    for (let i = 0; i < adjacent; i++) {
      const x = xy[2 * vertices[i]] - x0;
      const y = xy[2 * vertices[i] + 1] - y0;
      lengths += Math.sqrt(x * x + y * y);
    }
    const scale = adjacent / lengths;
    for (let i = 0; i < count; i++) {
      const x = (xy[2 * vertices[i]] - x0) * scale;
      const y = (xy[2 * vertices[i] + 1] - y0) * scale;
      // The weight is about 1 / r² near the centre, so that near points count by their slopes, and 1 / r⁶ far from it.
      const square = x * x + y * y;
      const fade = (square + 0.3) * (square + 0.3);
      samples[3 * i + SAMPLE_X] = x;
      samples[3 * i + SAMPLE_Y] = y;
      samples[3 * i + SAMPLE_WEIGHT] = 1 / ((square + 1e-4) * fade * fade);
    }
    return scale;
  }

  private solve(): void {
    const { moments, inverse } = this;
    for (let n = 0; n < ATTEMPTS.length; n++) {
      if (solveCubic(moments, ATTEMPTS[n].damping, ATTEMPTS[n].minPivot, inverse)) return;
    }
    // The points lie on a line, to within rounding: all that they give is the slope along it.
    inverse.fill(0);
    inverse[0] = inverse[TERMS + 1] = 1 / (moments[0] + moments[2]);
  }

  private writeWeights(scale: number): void {
    const { samples, weights } = this;
    // Two cubics, a for dx and b for dy.
    const { 0: ax, 1: ay, 2: axx, 3: axy, 4: ayy, 5: axxx, 6: axxy, 7: axyy, 8: ayyy } = this.inverse;
    const { 9: bx, 10: by, 11: bxx, 12: bxy, 13: byy, 14: bxxx, 15: bxxy, 16: bxyy, 17: byyy } = this.inverse;
    for (let i = 0, count = this.around.count; i < count; i++) {
      const x = samples[3 * i + SAMPLE_X];
      const y = samples[3 * i + SAMPLE_Y];
      const weight = samples[3 * i + SAMPLE_WEIGHT];
      const a = x * (ax + x * (axx + x * axxx + y * axxy) + y * axy) + y * (ay + y * (ayy + y * ayyy + x * axyy));
      const b = x * (bx + x * (bxx + x * bxxx + y * bxxy) + y * bxy) + y * (by + y * (byy + y * byyy + x * bxyy));
      weights[2 * i] = a * weight * scale;
      weights[2 * i + 1] = b * weight * scale;
    }
  }
}
