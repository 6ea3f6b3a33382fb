import { counted } from '../core/notices.ts';
import { formulaError, nearestName } from './errors.ts';
import { type Graph, ONE, X, Y, ZERO } from './graph.ts';
import { TEST_FUNCTIONS } from './named.ts';
import { CONSTANTS, DEFINITIONS, FUNCTIONS, OPERATIONS, type OperationName, VARIADIC } from './operations.ts';
import { type Binary, type Name, parse, type Syntax } from './parse.ts';

interface Scope {
  readonly graph: Graph;
  readonly source: string;
  readonly variables: Readonly<Record<string, number>>;
  /** The operations that may be called by name. */
  readonly callable: Partial<typeof OPERATIONS>;
}

/** Own keys only, so that `constructor` is as unknown as any other name. */
const isIn = <Table extends object>(table: Table, name: PropertyKey): name is keyof Table => Object.hasOwn(table, name);

/** Adds a user's formula to the graph, and returns its term. */
export function lowerFormula(graph: Graph, source: string): number {
  return lower(parse(source), { graph, source, variables: { x: X, y: Y }, callable: FUNCTIONS });
}

const parsedRules = new Map<string, Syntax>();

/** Adds one of the library's own formulas, with terms in the place of its variables. */
export function lowerRule(graph: Graph, source: string, variables: Scope['variables']): number {
  const tree = parsedRules.get(source) ?? parse(source);
  parsedRules.set(source, tree);
  return lower(tree, { graph, source, variables, callable: OPERATIONS });
}

function lower(tree: Syntax, scope: Scope): number {
  const { graph } = scope;
  const lowerAll = (trees: Syntax[]) => trees.map((each) => lower(each, scope));
  switch (tree.type) {
    case 'Literal':
      return graph.constant(tree.value);
    case 'Identifier':
      return lowerName(tree, scope);
    case 'BinaryExpression':
      return lowerChain(tree, scope);
    case 'CallExpression':
      return lowerCall(tree.callee, lowerAll(tree.arguments), scope);
    case 'ConditionalExpression':
      return graph.apply('?', ...lowerAll([tree.test, tree.consequent, tree.alternate]));
    case 'UnaryExpression':
      return graph.apply(
        tree.operator === '!' ? '==' : (tree.operator as '+' | '-'),
        ZERO,
        lower(tree.argument, scope),
      );
  }
}

/** A long sum is a tree as deep as it is long, so its left side is walked in a loop. */
function lowerChain(tree: Binary, scope: Scope): number {
  const { graph } = scope;
  const links: Binary[] = [];
  let first: Syntax = tree;
  for (; first.type === 'BinaryExpression'; first = first.left) links.push(first);
  const combine = (left: number, link: Binary) => {
    const right = lower(link.right, scope);
    if (link.operator === '&&') return graph.apply('?', left, graph.apply('!=', right, ZERO), ZERO);
    if (link.operator === '||') return graph.apply('?', left, ONE, graph.apply('!=', right, ZERO));
    return graph.apply(link.operator === '^' ? 'pow' : (link.operator as OperationName), left, right);
  };
  return links.reduceRight(combine, lower(first, scope));
}

function lowerName({ name, at }: Name, scope: Scope): number {
  const { graph, source, variables } = scope;
  if (Object.hasOwn(variables, name)) return variables[name];
  if (isIn(CONSTANTS, name)) return graph.constant(CONSTANTS[name]);
  if (isIn(TEST_FUNCTIONS, name)) return lowerRule(graph, TEST_FUNCTIONS[name], variables);
  if (findFunction(name, scope)) throw formulaError(source, at, `${name} is a function. Write ${name}(...).`);
  throw formulaError(source, at, unknownName(name, false));
}

function lowerCall({ name, at }: Name, operands: number[], scope: Scope): number {
  const found = findFunction(name, scope);
  if (!found) {
    const isValue = Object.hasOwn(scope.variables, name) || isIn(CONSTANTS, name);
    const problem = isValue ? `${name} is not a function. Write ${name}*(...).` : unknownName(name, true);
    throw formulaError(scope.source, at, problem);
  }
  const isVariadic = VARIADIC.includes(name);
  if (isVariadic ? operands.length < found.arity : operands.length !== found.arity) {
    const expected = `${isVariadic ? 'at least ' : ''}${counted(found.arity, 'argument')}`;
    throw formulaError(scope.source, at, `${name} takes ${expected}, not ${operands.length}.`);
  }
  return isVariadic ? operands.reduce((left, right) => found.call([left, right])) : found.call(operands);
}

function findFunction(name: string, { graph, callable }: Scope) {
  const defined = (arity: number, formula: string) => ({
    arity,
    call: ([x, y, z]: number[]) => lowerRule(graph, formula, { x, y, z }),
  });
  if (isIn(DEFINITIONS, name)) return defined(DEFINITIONS[name].arity, DEFINITIONS[name].formula);
  if (isIn(TEST_FUNCTIONS, name)) return defined(2, TEST_FUNCTIONS[name]);
  if (!isIn(callable, name)) return undefined;
  return { arity: OPERATIONS[name].partials.length, call: (operands: number[]) => graph.apply(name, ...operands) };
}

function unknownName(name: string, isCalled: boolean): string {
  const functions = Object.keys({ ...FUNCTIONS, ...DEFINITIONS });
  const named = Object.keys(TEST_FUNCTIONS);
  const values = isCalled ? [] : ['x', 'y', ...Object.keys(CONSTANTS)];
  const nearest = /^[xy]{2,8}$/.test(name)
    ? [...name].join('*')
    : nearestName(name.replace(/^arc/, 'a'), [...values, ...functions, ...named]);
  const known = isCalled
    ? `The functions are ${functions.join(', ')}.`
    : `The variables are x and y; the test functions are ${named.join(', ')}.`;
  return `unknown name '${name.slice(0, 40)}'. ${nearest ? `Did you mean ${nearest}?` : known}`;
}
