// A weighted least-squares polynomial through the origin, of any degree.
import { coefficientCount, coefficientIndex, multiIndices } from '../bernstein/indexing.ts';
import { factorise, solveInPlace } from '../core/cholesky.ts';
import { SAMPLE, SAMPLE_RISE, SAMPLE_WEIGHT, SAMPLE_X, SAMPLE_Y } from './samples.ts';

export class PolynomialFit {
  /** After `solve`: the factors of x, y, x², x y, y², x³, and so on. */
  private readonly solution: Float64Array;
  private samples = new Float64Array(0);
  private readonly degree: number;
  /** Weighted sums of x^p y^q, and of the rise times those. */
  private readonly moments: Float64Array;
  private readonly rises: Float64Array;
  private readonly momentOfEntry: Uint8Array;
  private readonly normal: Float64Array;
  private readonly factor: Float64Array;

  constructor(degree: number) {
    const powers = multiIndices(degree).slice(1);
    this.degree = degree;
    this.solution = new Float64Array(powers.length);
    this.moments = new Float64Array(coefficientCount(2 * degree));
    this.rises = new Float64Array(coefficientCount(degree));
    this.momentOfEntry = Uint8Array.from(
      powers.flatMap(([, p, q], row) => powers.slice(0, row + 1).map(([, r, s]) => coefficientIndex(p + r, q + s))),
    );
    this.normal = new Float64Array(this.momentOfEntry.length);
    this.factor = new Float64Array(this.normal.length);
  }

  /** `samples`, with room for this many and one more. */
  reserve(count: number): Float64Array {
    if (SAMPLE * count >= this.samples.length) this.samples = new Float64Array(2 * SAMPLE * (count + 1));
    return this.samples;
  }

  /** Sums the normal equations of the first `count` samples. */
  sum(count: number): void {
    // Samples are summed two at a time, which halves the writes to memory. A zero sample pads an odd count.
    this.samples.fill(0, SAMPLE * count, SAMPLE * (count + 1));
    sumPowers(this.samples, count, 2 * this.degree, false, this.moments);
    sumPowers(this.samples, count, this.degree, true, this.rises);
  }

  /**
   * Solves the normal equations by Cholesky factorisation. Terms of degree d get the Tikhonov damping `damping[d - 1]`,
   * relative to the linear terms' trace. Returns false if a relative pivot is under `minPivot`.
   */
  solve(damping: Float64Array, minPivot: number): boolean {
    const { moments, momentOfEntry, normal, solution } = this;
    for (let entry = 0; entry < normal.length; entry++) normal[entry] = moments[momentOfEntry[entry]];
    const trace = normal[0] + normal[2];
    for (let degree = 1, term = 0; degree <= this.degree; degree++) {
      // Binomial coefficients keep the damping the same in every direction.
      for (let q = 0, binomial = 1; q <= degree; binomial *= (degree - q) / ++q, term++) {
        normal[(term * (term + 3)) / 2] += (trace * damping[degree - 1]) / binomial;
        solution[term] = this.rises[term + 1];
      }
    }
    // A pivot is relative to its own diagonal entry, so it would not detect samples that all lie near one axis.
    if (Math.min(normal[0], normal[2]) < minPivot * trace) return false;
    if (factorise(normal, solution.length, minPivot, this.factor) < solution.length) return false;
    solveInPlace(this.factor, solution.length, solution, 0);
    return true;
  }

  /** Writes the solution's [dx, dy, dxx, dxy, dyy] at the origin, for samples that were measured in `unit`. */
  writeDerivatives(unit: number, jet: Float64Array): void {
    for (let k = 0; k < 2; k++) jet[k] = this.solution[k] / unit;
    for (let k = 2; k < 5; k++) jet[k] = ((k === 3 ? 1 : 2) * this.solution[k]) / (unit * unit);
  }
}

function sumPowers(samples: Float64Array, count: number, degree: number, byRise: boolean, sums: Float64Array): void {
  sums.fill(0);
  for (let a = 0, b = SAMPLE; a < SAMPLE * count; a += 2 * SAMPLE, b += 2 * SAMPLE) {
    const ax = samples[a + SAMPLE_X];
    const bx = samples[b + SAMPLE_X];
    let aStart = byRise ? samples[a + SAMPLE_WEIGHT] * samples[a + SAMPLE_RISE] : samples[a + SAMPLE_WEIGHT];
    let bStart = byRise ? samples[b + SAMPLE_WEIGHT] * samples[b + SAMPLE_RISE] : samples[b + SAMPLE_WEIGHT];
    for (let q = 0; q <= degree; q++, aStart *= samples[a + SAMPLE_Y], bStart *= samples[b + SAMPLE_Y]) {
      for (let d = q, at = coefficientIndex(0, q), aTerm = aStart, bTerm = bStart; d <= degree; at += ++d) {
        sums[at] += aTerm + bTerm;
        aTerm *= ax;
        bTerm *= bx;
      }
    }
  }
}
