import { type Degree, enclosedArea, legWeight, type NetSize, type RegionNet, sidesOf } from './net.ts';
import { pathLength } from './ring.ts';

/** The legs (edges) of a control net in one direction, each stored at the control point that it leaves. */
class LegSet {
  /** Scaled so that a typical cell is the unit square. */
  readonly vectors: Float64Array;
  /** Where an energy adds its gradient with respect to each leg. */
  readonly forces: Float64Array;
  /** Where it adds the rough size of its second derivative. */
  readonly stiffness: Float64Array;
  readonly #scales: Float64Array;
  readonly #stride: number;

  constructor({ size, degree }: RegionNet, direction: number, scale: number) {
    const [n, m] = size;
    this.vectors = new Float64Array(2 * n * m);
    this.forces = new Float64Array(2 * n * m);
    this.stiffness = new Float64Array(n * m);
    this.#stride = direction === 0 ? 1 : n;
    this.#scales = Float64Array.from({ length: n * m - this.#stride }, (_, point) => {
      const leg = direction === 0 ? point % n : Math.floor(point / n);
      return leg === size[direction] - 1 ? 0 : scale * legWeight(leg, size[direction], degree);
    });
  }

  measure(control: Float64Array): void {
    const [{ vectors }, scales, step] = [this, this.#scales, 2 * this.#stride];
    for (let k = 0; k < 2 * scales.length; k++) vectors[k] = scales[k >> 1] * (control[k + step] - control[k]);
    this.forces.fill(0);
    this.stiffness.fill(0);
  }

  addGradient(gradient: Float64Array): void {
    const [{ forces }, scales, step] = [this, this.#scales, 2 * this.#stride];
    for (let k = 0; k < 2 * scales.length; k++) {
      gradient[k] -= scales[k >> 1] * forces[k];
      gradient[k + step] += scales[k >> 1] * forces[k];
    }
  }

  addStiffness(ofPoints: Float64Array): void {
    this.#scales.forEach((scale, point) => {
      ofPoints[point] += scale * scale * this.stiffness[point];
      ofPoints[point + this.#stride] += scale * scale * this.stiffness[point];
    });
  }
}

/**
 * Every energy is a function of the net's legs. This computes them from the control points, and applies the chain rule
 * back.
 */
export class Legs {
  readonly size: NetSize;
  readonly degree: Degree;
  readonly alongU: LegSet;
  readonly alongV: LegSet;
  /** At each cell's first control point, the least Jacobian coefficient that the energy met there. The mean is 1. */
  readonly lowest: Float64Array;

  constructor(net: RegionNet) {
    const { size, degree, control } = net;
    this.size = size;
    this.degree = degree;
    this.lowest = new Float64Array(size[0] * size[1]);
    const [south, east, north, west] = sidesOf(size).map((points) => pathLength(control, points));
    const stretch = Math.sqrt((south + north) / (east + west));
    const unit = Math.sqrt(Math.abs(enclosedArea(net)));
    this.alongU = new LegSet(net, 0, (size[0] - degree) / (unit * stretch));
    this.alongV = new LegSet(net, 1, ((size[1] - degree) * stretch) / unit);
  }

  /** The value of an energy at some control points, and its gradient. */
  evaluate(energy: Energy, control: Float64Array, gradient: Float64Array): number {
    this.alongU.measure(control);
    this.alongV.measure(control);
    this.lowest.fill(Infinity);
    const value = energy(this);
    gradient.fill(0);
    this.alongU.addGradient(gradient);
    this.alongV.addGradient(gradient);
    return value;
  }

  /** The stiffness of each control point at the last evaluation. */
  pointStiffness(): Float64Array {
    const stiffness = new Float64Array(this.lowest.length);
    this.alongU.addStiffness(stiffness);
    this.alongV.addStiffness(stiffness);
    return stiffness;
  }
}

export type Energy = (legs: Legs) => number;

/** A function of two legs a and b through `|a|² + |b|²`, `a × b` and `a · b`. `at` also sets its derivatives. */
export interface Density {
  at(lengths: number, area: number, skew: number): number;
  readonly byLengths: number;
  readonly byArea: number;
  readonly bySkew: number;
  /** The second derivatives by area and by skew, summed; roughly, and never negative. */
  readonly curvature: number;
}

/** Sums a density over the four corner triangles of every cell of the net. */
export function sumOverCorners({ size: [n, m], alongU, alongV, lowest }: Legs, density: Density): number {
  const { vectors: us, forces: forcesU, stiffness: stiffnessU } = alongU;
  const { vectors: vs, forces: forcesV, stiffness: stiffnessV } = alongV;
  let sum = 0;
  for (let j = 0; j < m - 1; j++) {
    for (let cell = j * n; cell < j * n + n - 1; cell++) {
      for (let corner = 0; corner < 4; corner++) {
        const a = cell + n * (corner >> 1);
        const b = cell + (corner & 1);
        const ax = us[2 * a];
        const ay = us[2 * a + 1];
        const bx = vs[2 * b];
        const by = vs[2 * b + 1];
        const aa = ax * ax + ay * ay;
        const bb = bx * bx + by * by;
        const area = ax * by - ay * bx;
        if (area < lowest[cell]) lowest[cell] = area;
        sum += density.at(aa + bb, area, ax * bx + ay * by);
        const { byLengths, byArea, bySkew, curvature } = density;
        forcesU[2 * a] += 2 * byLengths * ax + byArea * by + bySkew * bx;
        forcesU[2 * a + 1] += 2 * byLengths * ay - byArea * bx + bySkew * by;
        forcesV[2 * b] += 2 * byLengths * bx - byArea * ay + bySkew * ax;
        forcesV[2 * b + 1] += 2 * byLengths * by + byArea * ax + bySkew * ay;
        stiffnessU[a] += 2 * byLengths + curvature * bb;
        stiffnessV[b] += 2 * byLengths + curvature * aa;
      }
    }
  }
  return sum;
}
