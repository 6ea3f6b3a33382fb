// Values on their way to the GPU. The estimator divides differences of values by distances, so rounding an f64 to f32
// would make smooth data look rough where points are close. Such values go as 32-bit integers across their own range,
// which are 64 times finer or more. Where even that is too coarse, each has a second word.
import { clamp } from '../../core/numbers.ts';
import type { Range } from '../../elements/shared/range.ts';
import { distanceBetween, extentOf, nextEdge, type Triangulation } from '../../mesh/triangulation.ts';
import type { Survey } from './point-rules.ts';
import { CALL, CALL_WORDS } from './schemas.ts';

export const FLOATS = 0;
const STEPS = 1;
/** All the steps, and then the fraction of a step that each lacks, as an f32. */
export const STEPS_AND_FRACTIONS = 2;

/** The kernels count in units of this many steps, and hold the last 8 bits in the lower of two f32s. */
const UNIT = 2 ** 31;
const LOW_STEPS = 256;
/** Along an edge of this share of the mesh, a plane rises by a few thousand steps. */
const SHORT_EDGE = 2 ** -20;

export function needsFractions({ xy, triangles, bounds }: Triangulation): boolean {
  const short = SHORT_EDGE * extentOf(bounds);
  return triangles.some((v, h) => distanceBetween(xy, v, triangles[nextEdge(h)]) < short);
}

/** Fills the words of the values, and the struct `Call` that says how to read them. */
export class Encoder {
  readonly call = new Uint32Array(CALL_WORDS);
  readonly #callFloats = new Float32Array(this.call.buffer);
  readonly #words: Int32Array<ArrayBuffer>;
  readonly #floats: Float32Array<ArrayBuffer>;
  readonly #hasFractions: boolean;
  readonly #range: Range;

  /** `pivot` is any point that is read. */
  constructor(count: number, pivot: number, range: Range, hasFractions: boolean) {
    this.#words = new Int32Array(hasFractions ? 2 * count : count);
    this.#floats = new Float32Array(this.#words.buffer);
    this.#hasFractions = hasFractions;
    this.#range = range;
    this.call[CALL.count] = count;
    this.call[CALL.pivot] = pivot;
    this.call.set([rankAbove(range[0]), 2 ** 32 - rankAbove(-range[1])], CALL.ranks);
  }

  get maxBytes(): number {
    return this.#words.byteLength;
  }

  /** For values that are on the GPU already. */
  expectFloats(): void {
    this.#describe(FLOATS, 1, 0, 0, (bound) => twoFloats(clamp(bound, -1e38, 1e38)));
  }

  encode(values: Float64Array, { low, high, areFloats }: Survey): Int32Array<ArrayBuffer> {
    const words = this.#words;
    const floats = this.#floats;
    const count = values.length;
    if (areFloats) {
      this.expectFloats();
      floats.set(values);
      return words.subarray(0, count);
    }
    // With a power of two for the step, and a multiple of it for the origin, round values stay exact.
    const least = Math.max((high - low) / (2 * UNIT - 4 * LOW_STEPS), Math.abs(high) * 2 ** -60, 2 ** -150);
    const step = 2 ** Math.ceil(Math.log2(least));
    const origin = LOW_STEPS * step * Math.round((low + high) / 2 / (LOW_STEPS * step));
    const perStep = 1 / step;
    const hasFractions = this.#hasFractions;
    for (let p = 0; p < count; p++) words[p] = Math.floor((values[p] - origin) * perStep + 0.5);
    for (let p = 0; hasFractions && p < count; p++) floats[count + p] = (values[p] - origin) * perStep - words[p];

    const doubt = (hasFractions ? 2 ** -16 : 0.5) / UNIT;
    // A bound is rounded as the values are, so that one which lies on it stays there.
    this.#describe(hasFractions ? STEPS_AND_FRACTIONS : STEPS, step * UNIT, origin, doubt, (bound) => {
      const exact = clamp((bound - origin) * perStep, -1e30, 1e30);
      const steps = Math.floor(exact + 0.5);
      const upper = Math.fround(LOW_STEPS * Math.floor(steps / LOW_STEPS));
      return [upper / UNIT, (steps - upper + (hasFractions ? Math.fround(exact - steps) : 0)) / UNIT];
    });
    return words;
  }

  #describe(format: number, unit: number, origin: number, doubt: number, encodeBound: (bound: number) => number[]) {
    const floats = this.#callFloats;
    this.call[CALL.format] = format;
    floats[CALL.unit] = unit;
    floats[CALL.doubt] = doubt;
    floats.set(twoFloats(origin), CALL.origin);
    floats.set(encodeBound(this.#range[0]), CALL.low);
    floats.set(encodeBound(this.#range[1]), CALL.high);
  }
}

const twoFloats = (value: number) => [value, value - Math.fround(value)];

/** The rank, as in shaders/refit/numbers.wgsl, of the least f32 that is no less than a bound. */
function rankAbove(bound: number): number {
  const [size] = new Uint32Array(Float32Array.of(Math.abs(bound)).buffer);
  return 2 ** 31 + Math.sign(bound) * size + (Math.fround(bound) < bound ? 1 : 0);
}
