// Minimises a function of a few numbers. See Nelder and Mead, "A simplex method for function minimization".

export interface Trial {
  readonly at: readonly number[];
  readonly score: number;
}

/** Stops when the simplex's scores differ by less than `tolerance`, or after `rounds`, at the best point that it met. */
export function minimise(
  score: (at: readonly number[]) => number,
  start: Trial,
  steps: readonly number[],
  tolerance: number,
  rounds: number,
): Trial {
  const tryAt = (at: readonly number[]) => ({ at, score: score(at) });
  const moved = steps.flatMap((step, k) => (step === 0 ? [] : tryAt(start.at.with(k, start.at[k] + step))));
  const byScore = (a: Trial, b: Trial) => a.score - b.score || 0;
  let simplex = [start, ...moved].sort(byScore);
  for (let round = 0; round < rounds; round++) {
    const [best, others, worst] = [simplex[0], simplex.slice(0, -1), simplex[moved.length]];
    if (!(worst.score - best.score > tolerance)) break;
    const centre = start.at.map((_, k) => others.reduce((sum, { at }) => sum + at[k], 0) / others.length);
    const along = (reach: number) => tryAt(centre.map((c, k) => c + reach * (c - worst.at[k])));
    let next = along(1);
    if (next.score < best.score) next = [next, along(2)].sort(byScore)[0];
    else if (next.score >= others[others.length - 1].score) {
      next = [next, along(next.score < worst.score ? 0.5 : -0.5)].sort(byScore)[0];
    }
    const shrunk = () => simplex.slice(1).map(({ at }) => tryAt(at.map((c, k) => (c + best.at[k]) / 2)));
    simplex = (next.score < worst.score ? [...others, next] : [best, ...shrunk()]).sort(byScore);
  }
  return simplex[0];
}
