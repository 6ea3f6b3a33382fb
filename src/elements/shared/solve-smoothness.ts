// Solves an element's smoothness conditions once, in an order that keeps each step short.
import { coefficientCount, multiIndices } from '../../bernstein/indexing.ts';
import { conditionsAcross } from '../../bernstein/smoothness.ts';
import { MAP_LENGTH, type Split, writePieceMaps } from '../../patches/split.ts';
import { type LinearSteps, ORBIT } from './linear-steps.ts';

/** An element on a split with threefold rotational symmetry. What is said of the first edge holds for all three. */
export interface Definition {
  readonly split: Split;
  readonly degree: number;
  /** The order of the derivatives that are continuous between two pieces. */
  smoothness(first: number, second: number): number;
  /** The B-coefficients that the first edge's data give, as indices among those of all pieces. */
  readonly inputs: readonly number[];
}

/** Weights on the coefficients at the distinct domain points, whose sum is zero. */
type Equation = Float64Array;

/** A weight this small is what rounding left of a zero. */
const NEGLIGIBLE = 1e-11;

export function solveSmoothness(definition: Definition): LinearSteps {
  const { inputs } = definition;
  const { variables, turned } = numberVariables(definition);
  const equations = equationsOf(definition, variables, turned.length);
  const slots = turned.map(() => -1);
  let orbits = 0;
  const settle = (variable: number) => {
    for (const [turn, image] of [variable, turned[variable], turned[turned[variable]]].entries())
      slots[image] = ORBIT * orbits + turn;
    orbits++;
  };
  for (const input of inputs) settle(variables[input]);

  const ends: number[] = [];
  const sources: number[] = [];
  const weights: number[] = [];
  const isUnknown = (variable: number) => slots[variable] < 0;
  while (slots.includes(-1)) {
    const equation =
      shortestSolvable(equations, isUnknown) ?? shortestSolvable(eliminate(equations, isUnknown), isUnknown);
    if (!equation) throw new Error('The conditions do not determine the element.');
    const [target] = termsOf(equation).filter(isUnknown);
    const terms = termsOf(equation).filter((variable) => variable !== target);
    sources.push(...terms.map((variable) => slots[variable]));
    weights.push(...terms.map((variable) => -equation[variable] / equation[target]));
    ends.push(weights.length);
    settle(target);
  }
  return {
    work: new Float64Array(ORBIT * orbits),
    inputCount: inputs.length,
    ends: Int32Array.from(ends),
    sources: Int32Array.from(sources),
    weights: Float64Array.from(weights),
    outputs: Int32Array.from(variables, (variable) => slots[variable]),
  };
}

/** The variable of each B-coefficient, and where each variable goes when each corner moves to the next. */
function numberVariables({ split: { points, pieces }, degree }: Definition) {
  const domainPoints = pieces.flatMap((piece) =>
    multiIndices(degree).map((exponents) =>
      [0, 1].map((axis) => piece.reduce((sum, p, k) => sum + (exponents[k] * points[2 * p + axis]) / degree, 0)),
    ),
  );
  const find = (among: number[][], [v, w]: number[]) => among.findIndex((p) => Math.hypot(p[0] - v, p[1] - w) < 1e-9);
  const distinct = domainPoints.filter((point, n) => find(domainPoints, point) === n);
  return {
    variables: domainPoints.map((point) => find(distinct, point)),
    turned: distinct.map(([v, w]) => find(distinct, [1 - v - w, v])),
  };
}

function equationsOf({ split, degree, smoothness }: Definition, variables: number[], count: number): Equation[] {
  const equations: Equation[] = [];
  const size = coefficientCount(degree);
  const { pieces, points } = split;
  const maps = new Float64Array(MAP_LENGTH * pieces.length);
  writePieceMaps(pieces, points, maps);
  pieces.forEach((piece, near) => {
    for (let far = 0; far < near; far++) {
      const apexes = pieces[far].filter((p) => !piece.includes(p));
      if (apexes.length > 1) continue;
      const [v, w] = [0, 3].map((row) => {
        const m = MAP_LENGTH * near + row;
        return maps[m] + maps[m + 1] * points[2 * apexes[0]] + maps[m + 2] * points[2 * apexes[0] + 1];
      });
      const twins = pieces[far].map((p) => piece.indexOf(p));
      const conditions = conditionsAcross(twins, Float64Array.of(1 - v - w, v, w), degree, smoothness(near, far));
      for (const { order, target, sources, weights } of conditions) {
        const equation = new Float64Array(count);
        for (let n = 0; n < sources.length; n++) equation[variables[size * near + sources[n]]] = weights[n];
        equation[variables[size * far + target]] = -1;
        if (order > 0) equations.push(equation);
      }
    }
  });
  return equations;
}

function termsOf(equation: Equation): number[] {
  const terms: number[] = [];
  for (let n = 0; n < equation.length; n++) if (Math.abs(equation[n]) > NEGLIGIBLE) terms.push(n);
  return terms;
}

/** Of the equations with one unknown, that with the fewest terms. */
function shortestSolvable(equations: Equation[], isUnknown: (variable: number) => boolean): Equation | undefined {
  const lengths = equations
    .map(termsOf)
    .map((terms) => (terms.filter(isUnknown).length === 1 ? terms.length : Infinity));
  const least = Math.min(...lengths);
  return least < Infinity ? equations[lengths.indexOf(least)] : undefined;
}

/** Gauss-Jordan elimination of the unknowns, with partial pivoting. */
function eliminate(equations: Equation[], isUnknown: (variable: number) => boolean): Equation[] {
  const rest = equations.map((equation) => equation.slice());
  const solved: Equation[] = [];
  for (let variable = 0; variable < equations[0].length; variable++) {
    if (!isUnknown(variable)) continue;
    const sizes = rest.map((equation) => Math.abs(equation[variable]));
    const largest = Math.max(...sizes);
    if (largest <= NEGLIGIBLE) continue;
    const [pivot] = rest.splice(sizes.indexOf(largest), 1);
    for (const equation of [...rest, ...solved]) {
      const factor = equation[variable] / pivot[variable];
      if (factor !== 0) for (let n = 0; n < pivot.length; n++) equation[n] -= factor * pivot[n];
    }
    solved.push(pivot);
  }
  return solved;
}
