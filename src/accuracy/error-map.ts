import type { Spline } from '../spline/spline.ts';
import { bandErrors, largestIn } from './band-errors.ts';
import { fractionDone, type Job, resolveJob, windowsOf } from './job.ts';
import { type Sums, scaleAbove, Totals } from './totals.ts';
import type { ErrorFigures, ErrorMap, ErrorMapOptions, ErrorReference, ReferenceGrid } from './types.ts';

const BAND_NODES = 2 ** 18;

/**
 * The signed error s - f at evenly spaced nodes, with its figures, in f64 on the CPU.
 * The reference is a formula, a test function, a callback, another spline, or a grid, which brings its own nodes.
 */
export function errorMap<Options extends ErrorMapOptions>(
  spline: Spline,
  reference: ErrorReference,
  options: Options,
): ErrorMap<Float64Array, Options>;
export function errorMap<Options extends Partial<ErrorMapOptions> = object>(
  spline: Spline,
  reference: ReferenceGrid,
  options?: Options,
): ErrorMap<Float64Array, Options>;
export function errorMap(spline: Spline, reference: ErrorReference, options?: Partial<ErrorMapOptions>): ErrorFigures {
  const steps = measureInBands(resolveJob(spline, reference, options));
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Pauses after each band, so that a caller can stay responsive. */
export function* measureInBands(job: Job): Generator<void, ErrorFigures> {
  const { shape } = job;
  const totals = new Totals(job);
  const values = job.keepsValues ? new Float64Array(shape.width * shape.height) : undefined;
  for (const window of windowsOf(shape, BAND_NODES)) {
    const { errors, unmatched } = bandErrors(job, window);
    values?.set(errors, window.bottom * shape.width);
    totals.unmatched += unmatched;
    totals.add(window, sumUp(errors));
    job.advance(fractionDone(shape, window));
    yield;
  }
  return { ...(values && { values }), ...totals.figures(Number.EPSILON) };
}

function sumUp(errors: Float64Array): Sums {
  const scale = scaleAbove(largestIn(errors));
  const perScale = 1 / scale;
  let [count, absolute, squares, max, node] = [0, 0, 0, -1, 0];
  for (let k = 0; k < errors.length; k++) {
    const size = Math.abs(errors[k]) * perScale;
    if (Number.isNaN(size)) continue;
    count++;
    absolute += size;
    squares += size * size;
    if (size > max) {
      max = size;
      node = k;
    }
  }
  return { scale, count, absolute, squares, max, node };
}
