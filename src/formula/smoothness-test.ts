// A smoothness test by interval arithmetic, which finds what sampling can miss. Over a box, every term of a formula
// gets a range, or NaN if it may have a kink, a jump, a pole or a feature much narrower than the box. A false alarm
// costs only time.
import type { Bounds } from '../core/grid.ts';
import { type Graph, type Term, X, Y } from './graph.ts';
import { OPERATIONS, type OperationName } from './operations.ts';

type Range = readonly [low: number, high: number];
/** `f` is the operation itself. The operands have passed the test, and are the same array if they are the same term. */
type Rule = (a: Range, b: Range, f: (x: number, y: number) => number) => Range;

const ROUGH: Range = [Number.NaN, Number.NaN];
/** How much of a sine's argument, or of an exponent, one box may span. */
const [MAX_ANGLE, MAX_EXPONENT] = [4, 8];
const MAX_DEGREE = 64;
/** An exponential below e to this power is lost in rounding. */
const NEGLIGIBLE_EXPONENT = -60;

const width = (a: Range) => a[1] - a[0];
const distance = (a: Range, point: number) => Math.max(a[0] - point, point - a[1], 0);
const size = (a: Range): Range => [distance(a, 0), Math.max(-a[0], a[1])];
/**
 * Whether a singularity at the complex number `real + i imaginary` is more than about a third of the range's width
 * away.
 */
const avoids = (a: Range, real: number, imaginary = 0) => 3 * (distance(a, real) + imaginary) > width(a);

/** The range of an operation that is monotonic in each operand. */
const atCorners: Rule = (a, b, f) => {
  const [p, q, r, s] = [f(a[0], b[0]), f(a[0], b[1]), f(a[1], b[0]), f(a[1], b[1])];
  return [Math.min(p, q, r, s), Math.max(p, q, r, s)];
};

function monotonic(isSmooth: (a: Range, b: Range) => boolean): Rule {
  return (a, b, f) => (isSmooth(a, b) ? atCorners(a, b, f) : ROUGH);
}

const stepwise: Rule = (a, b, f) => {
  const range = atCorners(a, b, f);
  return width(range) === 0 ? range : ROUGH;
};

const wave: Rule = (a, _, f) => {
  const middle = f((a[0] + a[1]) / 2, 0);
  return width(a) > MAX_ANGLE ? ROUGH : [Math.max(middle - width(a) / 2, -1), Math.min(middle + width(a) / 2, 1)];
};

const isSlow = (exponent: Range) => width(exponent) <= MAX_EXPONENT || exponent[1] < NEGLIGIBLE_EXPONENT;
const exponential = monotonic(isSlow);
const singularAtZero = monotonic((a) => avoids(a, 0));
const singularAtOnes = monotonic((a) => avoids(a, 1) && avoids(a, -1));
const sigmoid = monotonic((a) => avoids(a, 0, 1));
const quotient = monotonic((_, b) => avoids(b, 0));
const comparison = monotonic((a, b) => a[1] < b[0] || b[1] < a[0] || width(a) + width(b) === 0);

const RULES: Record<Exclude<OperationName, '?'>, Rule> = {
  '+': (a, b) => [a[0] + b[0], a[1] + b[1]],
  '-': (a, b) => [a[0] - b[1], a[1] - b[0]],
  '*': (a, b, f) => (a === b ? atCorners(size(a), size(a), f) : atCorners(a, b, f)),
  '/': quotient,
  cosine: quotient,
  sin: wave,
  cos: wave,
  tan: monotonic((a) => avoids(a, Math.PI * (Math.floor((a[0] + a[1]) / (2 * Math.PI)) + 0.5))),
  asin: singularAtOnes,
  acos: singularAtOnes,
  acosh: singularAtOnes,
  atanh: singularAtOnes,
  atan: sigmoid,
  tanh: sigmoid,
  asinh: sigmoid,
  atan2: monotonic((y, x) => (x[0] > 0 || distance(y, 0) > 0) && avoidsOrigin(x, y)),
  exp: exponential,
  expm1: exponential,
  sinh: monotonic((a) => width(a) <= MAX_EXPONENT),
  cosh: (a, b, f) => exponential(size(a), b, f),
  log: singularAtZero,
  log2: singularAtZero,
  log10: singularAtZero,
  sqrt: singularAtZero,
  cbrt: singularAtZero,
  log1p: monotonic((a) => avoids(a, -1)),
  pow: monotonic((a, b) => avoids(a, 0) && isSlow(atCorners(size(a), b, (x, y) => y * Math.log(x)))),
  hypot: (a, b, f) => (avoidsOrigin(a, b) ? atCorners(size(a), size(b), f) : ROUGH),
  abs: monotonic((a) => distance(a, 0) > 0 || width(a) === 0),
  sign: stepwise,
  floor: stepwise,
  ceil: stepwise,
  round: stepwise,
  trunc: stepwise,
  '<': comparison,
  '<=': comparison,
  '>': comparison,
  '>=': comparison,
  '==': comparison,
  '!=': comparison,
};

function avoidsOrigin(a: Range, b: Range): boolean {
  return 3 * (distance(a, 0) + distance(b, 0)) > Math.max(width(a), width(b));
}

/** Whole powers are multiplied out, so a tower of them is a product of high degree, as sharp as an exponential. */
const highProduct: Rule = (a, b, f) => {
  const product = RULES['*'](a, b, f);
  return isSlow(atCorners(size(product), b, Math.log)) ? product : ROUGH;
};

/** How many factors a term may have, once it is multiplied out. */
function degreeOf({ operation, operands, value }: Term, degrees: number[]): number {
  const [a, b] = operands.map((operand) => degrees[operand]);
  if (operation === '*') return a + b;
  return value === undefined ? Math.max(1, a ?? 0, b ?? 0) : 0;
}

/** A conditional passes the test if only one branch is taken over the box, and that branch passes. */
function branch(test: Range, yes: Range, no: Range): Range {
  return distance(test, 0) > 0 ? yes : test[0] === 0 && test[1] === 0 ? no : ROUGH;
}

/** The test of whether a formula is defined, smooth and slow to vary all over a box. */
export function smoothnessTest(graph: Graph, root: number): (box: Bounds) => boolean {
  const ranges = graph.terms.map(({ value = 0 }): Range => [value, value]);
  const degrees: number[] = [];
  for (const term of graph.terms) degrees.push(degreeOf(term, degrees));
  const steps = graph.neededBy([root]).flatMap((term) => {
    const { operation, operands } = graph.terms[term];
    if (operation === undefined) return [];
    const [a, b = a, c] = operands;
    const isHigh = operation === '*' && degrees[term] > MAX_DEGREE && degrees[a] > 0 && degrees[b] > 0;
    const rule = operation === '?' ? undefined : isHigh ? highProduct : RULES[operation];
    return { term, rule, a, b, c, f: OPERATIONS[operation].apply as Parameters<Rule>[2] };
  });
  return (box) => {
    ranges[X] = [box[0], box[2]];
    ranges[Y] = [box[1], box[3]];
    for (const { term, rule, a, b, c, f } of steps) {
      if (!rule) ranges[term] = branch(ranges[a], ranges[b], ranges[c]);
      else ranges[term] = Number.isNaN(width(ranges[a]) + width(ranges[b])) ? ROUGH : rule(ranges[a], ranges[b], f);
    }
    return Number.isFinite(width(ranges[root]));
  };
}
