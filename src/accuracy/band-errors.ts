// The f64 reference for error maps: the spline's values on a grid, minus the reference's.
import { TrisplineError } from '../core/errors.ts';
import type { ResolvedFunction } from '../formula/index.ts';
import type { Window } from '../mesh/search/scan-converter.ts';
import { Evaluator } from '../spline/evaluator.ts';
import { allOutside, sampleBand } from '../spline/sampling.ts';
import { Spline } from '../spline/spline.ts';
import type { Job } from './job.ts';
import { NodeQueue } from './node-queue.ts';
import type { ReferenceGrid } from './types.ts';

export interface BandErrors {
  /** NaN at the nodes that do not count. */
  readonly errors: Float64Array;
  /** Nodes inside the domain at which the reference has no value. */
  readonly unmatched: number;
}

/** The errors in a window of whole rows. A spline's extension past its mesh does not count. */
export function bandErrors(job: Job, window: Window): BandErrors {
  const { spline, shape, reference } = job;
  const { triangulation } = spline.mesh;
  const samples = allOutside(shape.width * (window.top - window.bottom), { gradients: job.order === 1 });
  sampleBand(triangulation, new Evaluator(triangulation, spline.patches), { whole: shape, window, shape }, samples);
  const { values, gradients } = samples;
  if (reference.f) return subtractFunction(job, reference.f, window, values, gradients);
  return subtractKnown(knownIn(job, reference.known, window), values, gradients);
}

function subtractFunction(
  job: Job,
  f: ResolvedFunction,
  window: Window,
  values: Float64Array,
  gradients?: Float64Array,
) {
  const [xs, ys] = job.axes;
  const queue = new NodeQueue(f, job.order, values);
  for (let j = window.bottom, node = 0; j < window.top; j++) {
    for (let i = 0; i < xs.length; i++, node++) {
      if (Number.isNaN(values[node])) continue;
      if (gradients) queue.add(node, xs[i], ys[j], gradients[2 * node], gradients[2 * node + 1]);
      else queue.add(node, xs[i], ys[j], values[node], 0);
    }
  }
  queue.flush();
  return { errors: values, unmatched: 0 };
}

/** A reference's values or gradients, and the number of the window's first node among them. */
type Known = readonly [numbers: ArrayLike<number>, firstNode: number];

function knownIn({ shape, order }: Job, known: Spline | ReferenceGrid, { bottom, top }: Window): Known {
  const isSpline = known instanceof Spline;
  const { values, gradients } = isSpline
    ? known.grid({ ...shape, rows: [bottom, top], gradients: order === 1 })
    : known;
  return [(order === 1 && gradients) || values, isSpline ? 0 : bottom * shape.width];
}

function subtractKnown([known, firstNode]: Known, values: Float64Array, gradients?: Float64Array): BandErrors {
  let unmatched = 0;
  for (let node = 0, at = firstNode; node < values.length; node++, at++) {
    if (Number.isNaN(values[node])) continue;
    const error = gradients
      ? Math.hypot(gradients[2 * node] - known[2 * at], gradients[2 * node + 1] - known[2 * at + 1])
      : values[node] - (known[at] ?? Number.NaN);
    if (Math.abs(error) === Infinity) {
      throw new TrisplineError('not-finite', `The reference grid is infinite at node ${at}. Use NaN for no value.`);
    }
    if (Number.isNaN(error)) unmatched++;
    values[node] = error;
  }
  return { errors: values, unmatched };
}

/** The largest magnitude among numbers, passing over NaN. */
export function largestIn(numbers: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < numbers.length; k++) if (Math.abs(numbers[k]) > largest) largest = Math.abs(numbers[k]);
  return largest;
}
