// Finds a mesh and a penalty that suit each other: the penalty is chosen on a mesh, and says how fine a mesh it needs.
import { FINEST, RESOLUTION } from './clearances.ts';
import { type Choice, choosePenalty, penaltyAt } from './likelihood.ts';
import type { Measurements } from './measurements.ts';
import { type Penalty, stiffness } from './penalty.ts';
import { buildPlate, type Plate, residualsOf } from './plate.ts';
import { LOST_IN_ROUNDING, solvePlate, unsolved } from './solve.ts';

/** With more points than this, a coarse mesh is tried first. It has about 20 times `COARSE_CELLS` vertices. */
const [MIN_COARSE_POINTS, COARSE_CELLS] = [1500, 14];
/** Up to this many points, nearly each may be a vertex. Beyond it the mesh grows slowly, which bounds time and memory. */
const FULL_DETAIL = 50_000;
/** The least numbers of vertices on which the penalty is chosen, and the surface solved. */
const [TRIAL_VERTICES, FINAL_VERTICES] = [150, 1000];
/** A choice stands on a mesh with up to this many times more, or fewer, sites than it was made on. */
const LIKE = 2.5;
const MAX_ROUNDS = 3;

export function chooseLevel(data: Measurements, tick: () => void): Choice & { plate: Plate } {
  const count = data.sites.length;
  const build = (crowd: number, penalty: Penalty | undefined, evenVertices: number) => {
    const plate = buildPlate(data, { crowd, penalty, evenVertices, keepsExact: true });
    tick();
    return plate;
  };
  // The variation of curvature makes each vertex dearer, and is only chosen for data that need fewer.
  const finest = (penalty?: Penalty) => FINEST * Math.max(count / FULL_DETAIL, 1) ** (penalty?.variation ? 1.4 : 1.1);
  const choose = (plate: Plate, before?: Penalty) => {
    const choice = choosePenalty(plate, tick, before);
    if (!choice) throw unsolved(LOST_IN_ROUNDING);
    return choice;
  };

  const coarse =
    count > MIN_COARSE_POINTS && !data.exact ? build(count / COARSE_CELLS, undefined, TRIAL_VERTICES) : undefined;
  let plate = coarse && leavesOnlyNoise(coarse) ? coarse : build(finest(), undefined, TRIAL_VERTICES);
  let choice = choose(plate);
  for (let round = 1; ; round++) {
    const { penalty } = choice;
    if (count > MIN_COARSE_POINTS && suits(plate, penalty, finest(penalty))) return { ...choice, plate };
    const next = build(finest(penalty), penalty, count > MIN_COARSE_POINTS ? TRIAL_VERTICES : FINAL_VERTICES);
    const isLike = count <= MIN_COARSE_POINTS || Math.abs(Math.log(next.seeds / plate.seeds)) < Math.log(LIKE);
    if (isLike || round === MAX_ROUNDS) return { ...choice, plate: next };
    plate = next;
    choice = choose(plate, penalty);
  }
}

/** Whether a mesh planned for this penalty and crowd would be much like the plate's. */
function suits({ plan, spacing, density }: Plate, penalty: Penalty, crowd: number): boolean {
  const levelOf = (of?: Penalty) => Math.max((of ? stiffness(of, RESOLUTION / spacing) : 0) / density, 0.1);
  return plan.crowd === crowd && Math.abs(Math.log(levelOf(penalty) / levelOf(plan.penalty))) < 1;
}

/** Whether the residuals of a lightly smoothed fit are unrelated from one point to the next. */
function leavesOnlyNoise(plate: Plate): boolean {
  const { weights } = plate.data;
  const residuals = residualsOf(
    plate,
    solvePlate(plate, penaltyAt(plate, [-1, -2], true), () => {}),
  ).map((residual, i) => residual * Math.sqrt(weights[i]));
  let [squares, products] = [0, 0];
  for (let i = 1; i < residuals.length; i++) {
    squares += residuals[i] * residuals[i];
    products += residuals[i] * residuals[i - 1];
  }
  return products < 0.05 * squares;
}

/** The mesh for data that lie on a plane, which need no solving. */
export function planarPlate(data: Measurements): Plate {
  return buildPlate(data, { crowd: data.sites.length, evenVertices: TRIAL_VERTICES, keepsExact: false });
}
