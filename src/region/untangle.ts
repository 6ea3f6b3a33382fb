import { type ClassicalFunctional, ConvexFunctional, Distortion, EPSILON } from './functionals.ts';
import { type Energy, sumOverCorners } from './legs.ts';
import { sumOverPatches } from './patch-energy.ts';
import type { Relaxation } from './relaxation.ts';

/** L-BFGS iterations between two checks of the net. */
const ROUND = 25;
const MAX_ROUNDS = 200;
const MAX_OMEGA = 2 ** 14;
/** If a fold remains at this softness, the boundary points beside it are released. */
const GIVING_SOFTNESS = 3e-3;
/** Untangling gives up once softness < FINAL_SOFTNESS + SOFTNESS_PER_DEPTH × |worst Jacobian|. */
const [FINAL_SOFTNESS, SOFTNESS_PER_DEPTH] = [1e-7, 1e-3];
/** An untangled net is left alone once a round changes its distortion by less than this share. */
const SETTLED = 0.003;
/** The barrier is not hardened after a round that lowers the energy by more than this share. */
const MOVING = 0.05;

/** The method of Abelló and others: minimise, and raise omega, until the net is epsilon-convex. */
export function convexify(relaxation: Relaxation, classical: ClassicalFunctional, report: () => void): void {
  const functional = new ConvexFunctional(classical);
  const energy: Energy = (legs) => sumOverCorners(legs, functional);
  for (; functional.omega <= MAX_OMEGA; functional.omega *= 2) {
    for (let round = 0; round < 4; round++) {
      relaxation.descend(energy, ROUND);
      report();
    }
    if (relaxation.measure(energy).worst > EPSILON) return;
  }
}

/** What must end up positive: the corner triangles of the net, the Bézier coefficients of the Jacobian, or both. */
export type Goal = 'net' | 'map' | 'both';

/**
 * Minimises distortion behind a barrier that hardens until nothing is folded.
 * Returns the least of the values that the goal names, where their mean is 1.
 */
export function untangle(relaxation: Relaxation, goal: Goal, report: () => void): number {
  const density = new Distortion();
  const energy: Energy = (legs) =>
    (goal === 'map' ? 0 : sumOverCorners(legs, density)) + (goal === 'net' ? 0 : sumOverPatches(legs, density));
  let { worst } = relaxation.measure(energy);
  density.softness = worst > 0 ? 1e-9 : Math.min(1, 0.05 - 0.3 * worst);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = relaxation.measure(energy).mean;
    const gain = 1 - relaxation.descend(energy, ROUND) / before;
    ({ worst } = relaxation.measure(energy));
    report();
    if (worst > 0 && gain < SETTLED) break;
    // Hardening the barrier before the net has converged would lock its folds in.
    if (worst <= 0 && gain > MOVING) continue;
    if (worst <= 0 && density.softness < FINAL_SOFTNESS - SOFTNESS_PER_DEPTH * worst) break;
    if (worst <= 0 && density.softness < GIVING_SOFTNESS) relaxation.releaseAtFolds();
    density.harden(worst, 0.5);
  }
  return worst;
}

/** The mean distortion of a net after a short run, behind the same soft barrier for every net. */
export function estimateDistortion(relaxation: Relaxation): number {
  const density = new Distortion();
  let distortion = Infinity;
  for (density.softness of [1, 0.5, 0.2, 0.1]) {
    distortion = relaxation.descend((legs) => sumOverCorners(legs, density), ROUND);
  }
  return distortion;
}
