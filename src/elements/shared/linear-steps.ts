// A constant linear map from a triangle's edge data to all its B-coefficients, for splits with threefold rotational
// symmetry. Each step computes a coefficient, and its images under the two rotations, from a few earlier numbers.

/**
 * An orbit is a coefficient and its images under the two rotations. It takes five slots, [r0, r1, r2, r0, r1], so that
 * any of its members is followed by its own two images.
 */
export const ORBIT = 5;

export interface LinearSteps {
  /** Room for the orbits of the inputs, and then for that of each step. */
  readonly work: Float64Array;
  readonly inputCount: number;
  /** Where each step's terms end. */
  readonly ends: Int32Array;
  /** For each term, its index in `work` and its weight. */
  readonly sources: Int32Array;
  readonly weights: Float64Array;
  /** The index in `work` of each B-coefficient, piece after piece. */
  readonly outputs: Int32Array;
}

/** Writes the B-coefficients. `inputs` holds the numbers of one edge after another. */
export function applySteps(steps: LinearSteps, inputs: Float64Array, out: Float64Array): void {
  const { work, inputCount, ends, sources, weights, outputs } = steps;
  let at = 0;
  for (let i = 0; i < inputCount; i++, at += ORBIT) {
    work[at] = work[at + 3] = inputs[i];
    work[at + 1] = work[at + 4] = inputs[inputCount + i];
    work[at + 2] = inputs[2 * inputCount + i];
  }
  for (let step = 0, term = 0; step < ends.length; step++, at += ORBIT) {
    let first = 0;
    let second = 0;
    let third = 0;
    for (const end = ends[step]; term < end; term++) {
      const source = sources[term];
      const weight = weights[term];
      first += weight * work[source];
      second += weight * work[source + 1];
      third += weight * work[source + 2];
    }
    work[at] = work[at + 3] = first;
    work[at + 1] = work[at + 4] = second;
    work[at + 2] = third;
  }
  for (let n = 0; n < outputs.length; n++) out[n] = work[outputs[n]];
}
