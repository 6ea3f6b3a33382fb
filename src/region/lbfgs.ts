/** Returns a function's value at x, and writes its gradient. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

/** Multiplies a vector, in place, by a rough inverse of the Hessian. Entries that it zeroes never move. */
export type Preconditioner = (vector: Float64Array) => void;

const MEMORY = 6;
const SUFFICIENT_DECREASE = 1e-4;
const MAX_BACKTRACKS = 30;

/** Lowers an objective by limited-memory BFGS with a backtracking line search. Moves x, and returns the value there. */
export function minimize(
  objective: Objective,
  x: Float64Array,
  precondition: Preconditioner,
  iterations: number,
): number {
  const vector = () => new Float64Array(x.length);
  const [gradient, direction, start] = [vector(), vector(), vector()];
  const history: Correction[] = [];
  let value = objective(x, gradient);
  let scale = 1;
  for (let iteration = 0; iteration < iterations; iteration++) {
    direction.set(gradient);
    applyInverseHessian(direction, history, precondition, scale);
    const slope = dot(direction, gradient);
    if (!(slope > 1e-13 * Math.abs(value))) break;
    const { step, change } = (history.length === MEMORY && history.shift()) || { step: vector(), change: vector() };
    start.set(x);
    change.set(gradient);
    let length = 1;
    for (let backtracks = 0; ; backtracks++, length /= 3) {
      if (backtracks === MAX_BACKTRACKS) {
        x.set(start);
        return value;
      }
      for (let k = 0; k < x.length; k++) x[k] = start[k] - length * direction[k];
      const trial = objective(x, gradient);
      if (!(trial <= value - SUFFICIENT_DECREASE * length * slope)) continue;
      value = trial;
      break;
    }
    for (let k = 0; k < x.length; k++) {
      step[k] = x[k] - start[k];
      change[k] = gradient[k] - change[k];
    }
    const curvature = dot(step, change);
    if (!(curvature > 0)) continue;
    history.push({ step, change, curvature, share: 0 });
    direction.set(change);
    precondition(direction);
    scale = curvature / dot(direction, change);
  }
  return value;
}

/** One past step, and the change that it made to the gradient. */
interface Correction {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
  share: number;
}

/** The two-loop recursion of Nocedal, "Updating quasi-Newton matrices with limited storage". */
function applyInverseHessian(vector: Float64Array, history: Correction[], precondition: Preconditioner, scale: number) {
  for (const past of history.toReversed()) {
    past.share = dot(past.step, vector) / past.curvature;
    addMultiple(vector, past.change, -past.share);
  }
  precondition(vector);
  for (let k = 0; k < vector.length; k++) vector[k] *= scale;
  for (const past of history) addMultiple(vector, past.step, past.share - dot(past.change, vector) / past.curvature);
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

function addMultiple(target: Float64Array, source: Float64Array, factor: number): void {
  for (let k = 0; k < target.length; k++) target[k] += factor * source[k];
}
