import { indexOfLargest } from './barycentric.ts';
import { simplexCount } from './simplex-indexing.ts';

/** The search overlooks a hyperplane that exists with a chance of about e^-40. */
const CERTAINTY = 40;

export const dot = (a: readonly number[], b: readonly number[]) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

const largest = (list: readonly number[]) => Math.abs(list[indexOfLargest(list)]);

export interface Hyperplane {
  /** The linear form in barycentric coordinates that vanishes on it. */
  readonly form: number[];
  /** The indices of the points that lie on it. */
  readonly members: number[];
}

/**
 * Finds a hyperplane (in a triangle, a line) through at least as many points as a polynomial of this degree has
 * coefficients on it. Points are in barycentric coordinates, scaled in any way.
 *
 * The search is by random sampling (RANSAC) with a fixed seed. Trying every subset is out of reach beyond two
 * dimensions, but a large share of the points lies on the hyperplane, so few draws are needed.
 */
export function findFullHyperplane(points: number[][], degree: number, tolerance: number): Hyperplane | undefined {
  const corners = points[0].length;
  const wanted = simplexCount(corners - 1, degree);
  const margins = points.map((point) => tolerance * largest(point));
  const all = [...points.keys()];
  const isOff = (forms: number[][], n: number) => forms.some((form) => Math.abs(dot(form, points[n])) > margins[n]);
  const through = (choose: (forms: number[][]) => number | undefined): Hyperplane => {
    let forms = points[0].map((_, k, point) => point.map((_, m) => Number(m === k)));
    while (forms.length > 1) {
      const n = choose(forms);
      forms = n !== undefined && isOff(forms, n) ? vanishingAt(forms, points[n]) : forms.slice(1);
    }
    return { form: forms[0], members: all.filter((n) => !isOff(forms, n)) };
  };

  let state = 1;
  const draw = (forms: number[][]) => {
    const candidates = forms.length === corners ? all : all.filter((n) => isOff(forms, n));
    state = (state * 48271) % 2147483647;
    return candidates[state % candidates.length];
  };
  for (let trials = CERTAINTY / chanceOfHit(corners, degree); trials > 0; trials--) {
    const { members } = through(draw);
    if (members.length < wanted) continue;
    // The members that lie farthest apart fix the hyperplane most accurately.
    const distances = (forms: number[][]) => members.map((n) => largest(forms.map((form) => dot(form, points[n]))));
    const refitted = through((forms) => members[indexOfLargest(distances(forms))]);
    if (refitted.members.length >= wanted) return refitted;
  }
  return undefined;
}

/** One form fewer: the combinations of `forms` that also vanish at `point`, each scaled to a largest entry of 1. */
function vanishingAt(forms: number[][], point: number[]): number[][] {
  const values = forms.map((form) => dot(form, point));
  const pivot = indexOfLargest(values);
  return forms
    .map((form, k) => form.map((entry, m) => entry * values[pivot] - forms[pivot][m] * values[k]))
    .toSpliced(pivot, 1)
    .map((form) => form.map((entry) => entry / largest(form)));
}

/** A lower bound on the chance that points drawn one by one, each outside the span of the rest, all lie on it. */
function chanceOfHit(corners: number, degree: number): number {
  let chance = 1;
  for (let drawn = 0; drawn < corners - 1; drawn++) {
    const spanned = drawn === 0 ? 0 : simplexCount(drawn, degree);
    chance *= (simplexCount(corners - 1, degree) - spanned) / (simplexCount(corners, degree) - spanned);
  }
  return chance;
}
