import { TrisplineError } from '../core/errors.ts';
import { boundsOf } from '../core/grid.ts';
import { insertKnots, type NetSize, type RegionNet, sampleCurve, sidesOf } from './net.ts';
import { checkSize, finitePoints } from './region-map.ts';
import { signedArea } from './ring.ts';

const SAMPLES_PER_SPAN = 16;

/** Four curves, joined head to tail and counter-clockwise, starting with the caller's first. */
export class CurveLoop {
  /** The smallest net that has room for every curve's control points. */
  readonly size: NetSize;
  /** The curves as one fine polygon, and the index in it of each curve's start. */
  readonly ring: Float64Array;
  readonly corners: number[];
  readonly #curves: Float64Array[];

  constructor(given: unknown) {
    const chained = chain(checkCurves(given));
    const sample = (curves: Float64Array[]) => curves.map((curve) => sampleCurve(curve, 2, SAMPLES_PER_SPAN));
    const isClockwise = signedArea(sample(chained).flat()) < 0;
    this.#curves = isClockwise ? [0, 3, 2, 1].map((k) => reversed(chained[k])) : chained;
    const samples = sample(this.#curves);
    this.ring = Float64Array.from(samples.flat());
    this.corners = samples.map((_, side) => samples.slice(0, side).flat().length / 2);
    const [south, east, north, west] = this.#curves.map((curve) => curve.length / 2);
    this.size = checkSize("The curves' size", [Math.max(south, north), Math.max(east, west)], [3, 3]);
  }

  /** A biquadratic net whose boundary is exactly these curves, if its knots include theirs. */
  exactNet(size: NetSize): RegionNet | undefined {
    const control = new Float64Array(2 * size[0] * size[1]);
    for (const [side, points] of sidesOf(size).entries()) {
      const curve = this.#curves[side];
      const parts = (points.length - 2) / (curve.length / 2 - 2);
      if (!Number.isInteger(parts)) return undefined;
      const band: RegionNet = {
        size: [curve.length / 2, 3],
        degree: 2,
        control: Float64Array.from([...curve, ...curve, ...curve]),
      };
      const refined = parts === 1 ? curve : insertKnots(band, [parts, 1]).control;
      for (const [k, point] of points.entries()) control.set(refined.subarray(2 * k, 2 * k + 2), 2 * point);
    }
    return { size, degree: 2, control };
  }
}

function checkCurves(given: unknown): Float64Array[] {
  if (!Array.isArray(given) || given.length !== 4) {
    throw new TrisplineError('invalid-argument', 'curves must be a list of four curves, each [x0, y0, x1, y1, ...].');
  }
  return given.map((points, k) => {
    const curve = finitePoints(`curves[${k}]`, points);
    if (curve.length >= 6) return curve;
    throw new TrisplineError(
      'too-few-points',
      `A quadratic curve needs 3 control points, and curves[${k}] has ${curve.length / 2}.`,
    );
  });
}

function chain(curves: Float64Array[]): Float64Array[] {
  const [xmin, ymin, xmax, ymax] = boundsOf(curves.flatMap((curve) => [...boundsOf(curve)]));
  const follows = (next: Float64Array, [x, y]: Float64Array) =>
    Math.hypot(next[0] - x, next[1] - y) <= 1e-9 * Math.hypot(xmax - xmin, ymax - ymin);
  const chained = [curves[0]];
  let unused = curves.slice(1).map((curve) => [curve, reversed(curve)]);
  for (let side = 1; side <= 4; side++) {
    const end = chained[side - 1].subarray(-2);
    const next = (side < 4 ? unused.flat() : [curves[0]]).find((curve) => follows(curve, end));
    if (!next) {
      const message = `No other curve meets the one that ends at (${end.join(', ')}). The four must form a closed loop.`;
      throw new TrisplineError('invalid-outline', message);
    }
    chained.push(next);
    unused = unused.filter((ways) => !ways.includes(next));
  }
  return chained.slice(0, 4);
}

function reversed(curve: Float64Array): Float64Array {
  return curve.map((_, k) => curve[curve.length - 2 - k + 2 * (k & 1)]);
}
