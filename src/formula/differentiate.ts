import { type Graph, ONE, ZERO } from './graph.ts';
import { lowerRule } from './lower.ts';
import { OPERATIONS } from './operations.ts';

/** How many conditionals deep the chain rule looks for a constant branch. */
const MAX_BRANCH_DEPTH = 4;

/** Adds the derivative of a term by the variable X or Y to the graph, and returns its term. */
export function differentiate(graph: Graph, root: number, variable: number): number {
  const derivatives = new Map([[variable, ONE]]);
  const derivativeOf = (term: number) => derivatives.get(term) ?? ZERO;
  for (const term of graph.neededBy([root])) {
    const inner = graph.terms[term].operands.map(derivativeOf);
    if (inner.some((derivative) => derivative !== ZERO)) derivatives.set(term, chainRule(graph, term, inner));
  }
  return derivativeOf(root);
}

function chainRule(graph: Graph, term: number, inner: number[]): number {
  const { operation, operands } = graph.terms[term];
  if (operation === undefined) return ZERO;
  if (operation === '?') return inner[1] === inner[2] ? inner[1] : graph.apply('?', operands[0], inner[1], inner[2]);
  if (operation === '-') return graph.apply('-', inner[0], inner[1]);
  return OPERATIONS[operation].partials.reduce((sum, rule, k) => {
    if (inner[k] === ZERO) return sum;
    const partial = lowerRule(graph, rule, { x: operands[0], y: operands[1], r: term });
    return graph.apply('+', sum, scaled(graph, partial, inner[k], MAX_BRANCH_DEPTH));
  }, ZERO);
}

/**
 * `partial * inner`, but zero wherever the inner function is constant, even if `partial` is infinite there.
 * So sqrt(max(0, x)) has the derivative 0 at negative x.
 */
function scaled(graph: Graph, partial: number, inner: number, depth: number): number {
  if (partial === ZERO || inner === ZERO) return ZERO;
  const { operation, operands } = graph.terms[inner];
  if (operation !== '?' || depth === 0 || !operands.includes(ZERO)) return graph.apply('*', partial, inner);
  const [test, ...branches] = operands;
  return graph.apply('?', test, ...branches.map((branch) => scaled(graph, partial, branch, depth - 1)));
}
