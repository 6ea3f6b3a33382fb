// The gradient of a weighted least-squares cubic through a vertex, as weights on the values around it.

import { multiIndices } from '../bernstein/indexing.ts';
import { factorise, invertColumn } from '../core/cholesky.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { MOMENT_COUNT, momentIndex, sumHighMoments, sumLowMoments } from './moments.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { SAMPLE_WEIGHT, SAMPLE_X, SAMPLE_Y } from './polynomial-fit.ts';

/** The terms are x, y, x², x y, y², x³, x² y, x y², y³. */
const POWERS = multiIndices(3).slice(1);
const TERMS = 9;
const MOMENT_OF_ENTRY = Uint8Array.from(
  POWERS.flatMap(([, p, q], row) => POWERS.slice(0, row + 1).map(([, r, s]) => momentIndex(p + r, q + s))),
);
export const FEWEST_POINTS = 14;
/**
 * Tikhonov damping for each term, as a share of the linear terms' trace. Dividing by the binomial coefficients makes it
 * invariant under rotation.
 */
const DAMPING = [1e-12, 1e-12, 1e-4, 1e-4 / 2, 1e-4, 1e-4, 1e-4 / 3, 1e-4 / 3, 1e-4];
/** Cubic terms are always damped; lower ones only when the points cannot determine them, so quadratics stay exact. */
const FIRST_DAMPED = [5, 2, 0];
/** The smallest relative pivot that each of those attempts accepts. */
const MIN_PIVOT = [1e-6, 1e-10, 1e-13];

export class CubicFit {
  readonly around: Neighbourhood;
  /** For each vertex around, what its rise from the centre adds to [dx, dy]. */
  weights = new Float64Array(2 * 64);
  /** For each vertex around, its scaled x and y and its weight in the fit. */
  private samples = new Float64Array(3 * 64);
  private readonly xy: Float64Array;
  private readonly moments = new Float64Array(MOMENT_COUNT);
  private readonly normal = new Float64Array(MOMENT_OF_ENTRY.length);
  private readonly factor = new Float64Array(this.normal.length);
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
    this.sumNormalEquations();
    this.solve();
    this.writeWeights(scale, 0);
    this.writeWeights(scale, 1);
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

  private sumNormalEquations(): void {
    const { samples, moments, normal } = this;
    sumLowMoments(samples, this.around.count, moments);
    sumHighMoments(samples, this.around.count, moments);
    for (let entry = 0; entry < normal.length; entry++) normal[entry] = moments[MOMENT_OF_ENTRY[entry]];
  }

  private solve(): void {
    const { normal, factor } = this;
    const trace = normal[0] + normal[2];
    let damped = TERMS;
    for (let attempt = 0; attempt < FIRST_DAMPED.length; attempt++) {
      for (; damped > FIRST_DAMPED[attempt]; damped--)
        normal[(damped * (damped + 1)) / 2 - 1] += trace * DAMPING[damped - 1];
      if (factorise(normal, TERMS, MIN_PIVOT[attempt], factor) === TERMS) {
        invertColumn(factor, TERMS, 0, this.inverse, 0);
        invertColumn(factor, TERMS, 1, this.inverse, TERMS);
        return;
      }
    }
    // The points lie on a line, to within rounding: all that they give is the slope along it.
    this.inverse.fill(0);
    this.inverse[0] = this.inverse[TERMS + 1] = 1 / trace;
  }

  private writeWeights(scale: number, axis: number): void {
    const { samples, weights, inverse } = this;
    const at = axis * TERMS;
    const cx = inverse[at];
    const cy = inverse[at + 1];
    const cxx = inverse[at + 2];
    const cxy = inverse[at + 3];
    const cyy = inverse[at + 4];
    const cxxx = inverse[at + 5];
    const cxxy = inverse[at + 6];
    const cxyy = inverse[at + 7];
    const cyyy = inverse[at + 8];
    for (let i = 0, count = this.around.count; i < count; i++) {
      const x = samples[3 * i + SAMPLE_X];
      const y = samples[3 * i + SAMPLE_Y];
      const cubic = x * (cx + x * (cxx + x * cxxx + y * cxxy) + y * cxy) + y * (cy + y * (cyy + y * cyyy + x * cxyy));
      weights[2 * i + axis] = cubic * samples[3 * i + SAMPLE_WEIGHT] * scale;
    }
  }
}
