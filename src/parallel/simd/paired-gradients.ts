// The pass `fitGradients`, two vertices at a time in WebAssembly. Its results are the same bit for bit.
import { ATTEMPTS, CubicFit, FEWEST_POINTS, scaleAround, solveDamped } from '../../derivatives/cubic-fit.ts';
import { TERMS } from '../../derivatives/cubic-solve.ts';
import { fitGradientAt, type fitGradients } from '../../derivatives/fitted-gradients.ts';
import { MOMENT_COUNT } from '../../derivatives/moments.ts';
import { SAMPLE_X, SAMPLE_Y } from '../../derivatives/samples.ts';
import encoded from './kernel.ts?simd';

/** A vertex with more around it is fitted alone. */
const MAX_SAMPLES = 128;
/** Where the kernel's arrays start in its memory, counted in doubles. They are equally long, and each item has two. */
const ROOM = 2 * 3 * MAX_SAMPLES;
const NUMBERS = 0;
const SAMPLES = ROOM;
const RISES = 2 * ROOM;
const DAMPING = 3 * ROOM;
const MOMENTS = 4 * ROOM;
const INVERSE = 5 * ROOM;
const WEIGHTS = 6 * ROOM;

interface Kernel {
  readonly memory: WebAssembly.Memory;
  invert(count: number, ...addresses: number[]): number;
  sumGradient(count: number, ...addresses: number[]): void;
}

function loadKernel(): Kernel | undefined {
  try {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernel;
  } catch {
    return undefined;
  }
}

/** Undefined if the engine has no SIMD, or a page's security policy forbids WebAssembly. */
export function pairedGradients(): typeof fitGradients | undefined {
  const kernel = loadKernel();
  if (!kernel) return undefined;
  const { invert, sumGradient } = kernel;
  const [moments, inverse] = [new Float64Array(MOMENT_COUNT), new Float64Array(2 * TERMS)];
  const memory = new Float64Array(kernel.memory.buffer);
  const [{ damping, minPivot }] = ATTEMPTS;
  for (let n = 0; n < 2 * damping.length; n++) memory[DAMPING + n] = damping[n >> 1];

  /** Writes the samples round a vertex into a lane, and returns how many there are. */
  function fillLane({ around }: CubicFit, xy: Float64Array, values: Float64Array, v: number, lane: number): number {
    around.gather(v, FEWEST_POINTS);
    const { vertices, count } = around;
    if (count > MAX_SAMPLES) return count;
    const x = xy[2 * v];
    const y = xy[2 * v + 1];
    const value = values[v];
    for (let i = 0; i < count; i++) {
      const other = vertices[i];
      memory[SAMPLES + 2 * (3 * i + SAMPLE_X) + lane] = xy[2 * other] - x;
      memory[SAMPLES + 2 * (3 * i + SAMPLE_Y) + lane] = xy[2 * other + 1] - y;
      memory[RISES + 2 * i + lane] = values[other] - value;
    }
    memory[NUMBERS + lane] = scaleAround(xy, v, around);
    memory[NUMBERS + 2 + lane] = minPivot;
    return count;
  }

  /** Each lane may need its own damping. */
  function solveApart(): void {
    for (let lane = 0; lane < 2; lane++) {
      for (let n = 0; n < moments.length; n++) moments[n] = memory[MOMENTS + 2 * n + lane];
      solveDamped(moments, inverse);
      for (let n = 0; n < inverse.length; n++) memory[INVERSE + 2 * n + lane] = inverse[n];
    }
  }

  function fitLanes(one: number, two: number): boolean {
    const count = Math.max(one, two);
    if (count > MAX_SAMPLES) return false;
    // The shorter lane is filled up with samples at its centre, which add nothing to any sum.
    for (let i = Math.min(one, two), lane = +(two < one); i < count; i++) {
      memory[SAMPLES + 2 * (3 * i + SAMPLE_X) + lane] = 0;
      memory[SAMPLES + 2 * (3 * i + SAMPLE_Y) + lane] = 0;
      memory[RISES + 2 * i + lane] = 0;
    }
    if (!invert(count, 8 * NUMBERS, 8 * SAMPLES, 8 * DAMPING, 8 * MOMENTS, 8 * INVERSE)) solveApart();
    sumGradient(count, 8 * NUMBERS, 8 * SAMPLES, 8 * RISES, 8 * INVERSE, 8 * WEIGHTS);
    return true;
  }

  return ({ mesh, values, gradients, weightCount }, first, end) => {
    const fit = new CubicFit(mesh);
    let count = 0;
    for (let v = first; v < end; v += 2) {
      const w = Math.min(v + 1, end - 1);
      const one = fillLane(fit, mesh.xy, values, v, 0);
      const two = fillLane(fit, mesh.xy, values, w, 1);
      count += w > v ? one + two : one;
      if (fitLanes(one, two)) {
        gradients[2 * v] = memory[NUMBERS];
        gradients[2 * v + 1] = memory[NUMBERS + 2];
        gradients[2 * w] = memory[NUMBERS + 1];
        gradients[2 * w + 1] = memory[NUMBERS + 3];
      } else {
        fitGradientAt(fit, values, v, gradients);
        fitGradientAt(fit, values, w, gradients);
      }
    }
    Atomics.add(weightCount, 0, count);
  };
}
