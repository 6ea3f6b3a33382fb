// Chooses the penalty by restricted maximum likelihood (REML): it is read as a prior on the surface, and the one that
// makes the data most probable wins. See Wood, "Fast stable restricted maximum likelihood and marginal likelihood
// estimation of semiparametric generalized linear models".
import { clamp } from '../../core/numbers.ts';
import { RESOLUTION } from './clearances.ts';
import { minimise, type Trial } from './nelder-mead.ts';
import { type Penalty, scaled, stiffness } from './penalty.ts';
import type { Plate } from './plate.ts';
import { type Sampled, sampleParts } from './sample-parts.ts';
import { System } from './system.ts';

// The search is over three logarithms, in the plate's own scale:
// - the level: the penalty on the shortest wave that the mesh shows, over the data's weight;
// - the tension: the spacing, over the length beyond which stretching outweighs bending;
// - the reach: the length below which the variation of curvature outweighs bending, over the spacing.
const [MIN_LEVEL, MAX_LEVEL, EXACT_LEVEL] = [-14, 14, -22];
const LEVELS = [-9, -4.5, -1.5, 1.5, 5];
const [FIRST_TENSION, MAX_TENSION] = [-1.5, 2.3];
const [MIN_REACH, MAX_REACH] = [-2, 3.5];
/** Scores are -2 log likelihood. A richer model must gain this much, which chance gives less than once in a hundred. */
const WORTHWHILE = 7;

export interface Choice {
  readonly penalty: Penalty;
  /** The noise that goes with weight 1, as the likelihood estimates it. */
  readonly noise: number;
  readonly score: number;
}

/** `before` is the choice on another mesh, if any. `tick` is called after each trial. Undefined if none can be solved. */
export function choosePenalty(plate: Plate, tick: () => void, before?: Penalty): Choice | undefined {
  const parts = sampleParts(plate, penaltyAt(plate, [LEVELS[2], FIRST_TENSION]), tick);
  const choose = (isFaulted: boolean) => {
    const likelihood = new Likelihood(plate, parts, isFaulted, tick, plate.data.noise);
    const choice = likelihood.maximise(before);
    // A noise that was given but is too small to matter says nothing of the surface's shape.
    const isNegligible = plate.data.noise && choice && likelihood.coordinatesOf(choice.penalty)[0] < MIN_LEVEL + 0.1;
    return isNegligible ? new Likelihood(plate, parts, isFaulted, tick, 0).maximise(before) : choice;
  };
  const creased = choose(false);
  const faulted = plate.mesh.creases && choose(true);
  return faulted && !(creased && creased.score <= faulted.score + WORTHWHILE) ? faulted : creased;
}

/** The penalty at a point of the search. */
export function penaltyAt({ spacing, density }: Plate, at: readonly number[], isFaulted = false): Penalty {
  const [level, tension, reach = -Infinity] = at;
  const stretching = (Math.exp(tension) / spacing) ** 2;
  const shape = { stretching, bending: 1, variation: (Math.exp(reach) * spacing) ** 2, isFaulted };
  return scaled(shape, (Math.exp(level) * density) / stiffness(shape, RESOLUTION / spacing));
}

class Likelihood {
  readonly #plate: Plate;
  readonly #parts: readonly Sampled[];
  readonly #isFaulted: boolean;
  readonly #tick: () => void;
  readonly #noise?: number;
  readonly #limits: readonly (readonly [number, number])[];
  /** Without the variation of curvature, and with it. */
  readonly #systems: System[][] = [];
  readonly #tried = new Map<string, Choice>();
  #freedom = 1;

  constructor(plate: Plate, parts: readonly Sampled[], isFaulted: boolean, tick: () => void, noise?: number) {
    this.#plate = plate;
    this.#parts = parts;
    this.#isFaulted = isFaulted;
    this.#tick = tick;
    this.#noise = noise;
    const exactLevel = plate.data.exact ? EXACT_LEVEL : MIN_LEVEL;
    this.#limits = [
      noise === 0 ? [exactLevel, exactLevel] : [MIN_LEVEL, MAX_LEVEL],
      [Math.log(plate.spacing / 2), MAX_TENSION],
      [MIN_REACH, MAX_REACH],
    ];
  }

  maximise(before?: Penalty): Choice | undefined {
    const isLevelFree = this.#noise !== 0;
    const known = before && this.coordinatesOf(before);
    const starts = known ? [known] : (isLevelFree ? LEVELS : [0]).map((level) => [level, FIRST_TENSION]);
    let best = starts.map((at) => this.#trial(at)).reduce((a, b) => (b.score < a.score ? b : a));
    if (known && best.score === Infinity) return this.maximise();
    const levelStep = isLevelFree ? 1.2 : 0;
    best = this.#descend(best, [levelStep, -1, 0.8].slice(0, best.at.length));
    if (best.at.length === 2) {
      const smoother = this.#trial([...best.at, -0.7]);
      if (smoother.score < best.score - 1) {
        const richer = this.#descend(smoother, [-levelStep, 0.8, 1.5]);
        if (richer.score < best.score - WORTHWHILE) best = richer;
      }
    }
    return best.score < Infinity ? this.#choiceAt(best.at) : undefined;
  }

  coordinatesOf(penalty: Penalty): number[] {
    const { spacing, density } = this.#plate;
    const { stretching, bending, variation } = penalty;
    const level = Math.log(stiffness(penalty, RESOLUTION / spacing) / density);
    const tension = Math.log(spacing * Math.sqrt(stretching / bending));
    return variation > 0 ? [level, tension, Math.log(Math.sqrt(variation / bending) / spacing)] : [level, tension];
  }

  #descend(start: Trial, steps: readonly number[]): Trial {
    const inward = steps.map((step, k) =>
      clamp(start.at[k] + step, ...this.#limits[k]) === start.at[k] ? -step : step,
    );
    // With many points the likelihood can tell apart penalties whose surfaces hardly differ.
    const tolerance = Math.max(0.3, Math.min(this.#freedom, this.#plate.seeds) / 1000);
    const { at } = minimise((point) => this.#choiceAt(point).score, start, inward, tolerance, 8 * steps.length);
    return this.#trial(at);
  }

  #trial(at: readonly number[]): Trial {
    return { at: this.#withinLimits(at), score: this.#choiceAt(at).score };
  }

  #withinLimits(at: readonly number[]): number[] {
    return at.map((coordinate, k) => clamp(coordinate, ...this.#limits[k]));
  }

  #choiceAt(wanted: readonly number[]): Choice {
    const at = this.#withinLimits(wanted);
    const choice = this.#tried.get(at.join()) ?? this.#evaluate(penaltyAt(this.#plate, at, this.#isFaulted));
    this.#tried.set(at.join(), choice);
    return choice;
  }

  #evaluate(penalty: Penalty): Choice {
    const hasVariation = penalty.variation > 0;
    const terms = { hasVariation, isFaulted: this.#isFaulted, weights: this.#plate.data.weights };
    this.#systems[+hasVariation] ??= this.#parts.map(({ part }) => new System(part, terms));
    let [cost, complexity, freedom] = [0, 0, 0];
    for (const [i, system] of this.#systems[+hasVariation].entries()) {
      const evidence = system.evidence(penalty);
      if (!evidence) return { penalty, noise: Number.NaN, score: Infinity };
      const { weight } = this.#parts[i];
      cost += weight * evidence.cost;
      complexity += weight * evidence.complexity;
      freedom += weight * evidence.freedom;
    }
    this.#tick();
    this.#freedom = freedom;
    const variance = Math.max(cost / Math.max(freedom, 1), 1e-40);
    const fit = this.#noise ? cost / this.#noise ** 2 : freedom * Math.log(variance);
    return { penalty, noise: Math.sqrt(variance), score: fit + complexity };
  }
}
