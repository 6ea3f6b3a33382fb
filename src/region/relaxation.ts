import { findTangles } from './boundary.ts';
import { pointsOfCrossings } from './crossings.ts';
import { minimize, type Objective } from './lbfgs.ts';
import { type Energy, Legs } from './legs.ts';
import { cornerTurns, type RegionNet, sidesOf } from './net.ts';
import { multilevelPreconditioner } from './preconditioner.ts';
import { pathLength } from './ring.ts';

/**
 * A released boundary point is held by a spring, and this is the energy of moving it by the length of its legs. An
 * undistorted cell costs 8. A stiffer spring keeps closer to the outline, and undoes fewer folds.
 */
const SPRING_STIFFNESS = 20_000;
/** A corner that turns by less than this many radians has next to no Jacobian, whatever the inner points do. */
const BLUNT = 0.05;

/** Minimises an energy over a net's control points. Boundary points are fixed unless they have been released. */
export class Relaxation {
  readonly net: RegionNet;
  readonly #legs: Legs;
  readonly #gradient: Float64Array;
  readonly #home: Float64Array;
  /** The boundary points that may yet be released, each with the stiffness of its spring. */
  readonly #held = new Map<number, number>();
  readonly #released = new Map<number, number>();
  readonly #outer: number[];
  readonly #cells: number;

  constructor(net: RegionNet, mayMoveBoundary: boolean) {
    const { control } = net;
    this.net = net;
    this.#legs = new Legs(net);
    this.#gradient = new Float64Array(control.length);
    this.#home = control.slice();
    this.#cells = (net.size[0] - 1) * (net.size[1] - 1);
    const sides = sidesOf(net.size);
    this.#outer = sides.flatMap((points) => [...points]);
    if (!mayMoveBoundary) return;
    for (const points of sides) {
      for (let k = 1; k < points.length - 1; k++) {
        this.#held.set(points[k], (8 * SPRING_STIFFNESS) / pathLength(control, points.subarray(k - 1, k + 2)) ** 2);
      }
    }
    cornerTurns(net).forEach((turn, side) => {
      if (turn > BLUNT) return;
      for (const point of [...sides[(side + 3) % 4].subarray(-4), ...sides[side].subarray(0, 4)]) this.#letGo(point);
    });
  }

  /** An energy's mean over the cells, and the least Jacobian coefficient that it meets, where their mean is 1. */
  measure(energy: Energy): { mean: number; worst: number } {
    const mean = this.#objective(energy)(this.net.control, this.#gradient) / this.#cells;
    return { mean, worst: this.#legs.lowest.reduce((least, value) => Math.min(least, value)) };
  }

  /** Lets go of the boundary around each fold that `measure` last found. */
  releaseAtFolds(): void {
    const [n, m] = this.net.size;
    for (const point of this.#held.keys()) {
      const [i, j] = [point % n, Math.floor(point / n)];
      for (let row = Math.max(0, j - 3); row < Math.min(m, j + 3); row++) {
        const cells = this.#legs.lowest.subarray(row * n + Math.max(0, i - 3), row * n + Math.min(n, i + 3));
        if (cells.some((value) => value <= 0)) this.#letGo(point);
      }
    }
  }

  /** Stiffens the springs of the released points, and says whether there are any. */
  tighten(): boolean {
    for (const [point, spring] of this.#released) this.#released.set(point, 10 * spring);
    return this.#released.size > 0;
  }

  #letGo(point: number): void {
    const spring = this.#held.get(point);
    if (spring !== undefined) this.#released.set(point, spring);
    this.#held.delete(point);
  }

  /** Lowers an energy, and returns its mean over the cells. A simple boundary stays simple. */
  descend(energy: Energy, iterations: number): number {
    const { control } = this.net;
    const before = control.slice();
    for (;;) {
      const value = this.#minimize(energy, iterations);
      const tangles = this.#released.size > 0 ? findTangles(this.net) : [];
      const culprits = pointsOfCrossings(this.net, tangles).filter((point) => this.#released.delete(point));
      if (culprits.length === 0) return value / this.#cells;
      control.set(before);
    }
  }

  #objective(energy: Energy): Objective {
    return (control, gradient) => {
      let value = this.#legs.evaluate(energy, control, gradient);
      for (const [point, spring] of this.#released) {
        for (let k = 2 * point; k < 2 * point + 2; k++) {
          gradient[k] += spring * (control[k] - this.#home[k]);
          value += (spring * (control[k] - this.#home[k]) ** 2) / 2;
        }
      }
      return value;
    };
  }

  #minimize(energy: Energy, iterations: number): number {
    const objective = this.#objective(energy);
    objective(this.net.control, this.#gradient);
    const stiffness = this.#legs.pointStiffness();
    for (const point of this.#outer) stiffness[point] += this.#released.get(point) ?? Infinity;
    return minimize(objective, this.net.control, multilevelPreconditioner(this.net.size, stiffness), iterations);
  }
}
