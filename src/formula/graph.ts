import { OPERATIONS, type OperationName } from './operations.ts';

/** A term is known by its index in the graph, which is higher than those of its operands. */
export interface Term {
  readonly operation?: OperationName;
  readonly operands: readonly number[];
  /** Set if the term is a constant. */
  readonly value?: number;
}

export const X = 0;
export const Y = 1;
export const ZERO = 2;
export const ONE = 3;

/** Whole powers up to this are multiplied out, which is many times faster than `**`. */
const MAX_EXPANDED_POWER = 32;

/**
 * The expression graph of a formula and its derivatives, with constant folding and common subexpressions stored once.
 */
export class Graph {
  readonly terms: Term[] = [{ operands: [] }, { operands: [] }];
  private readonly indices = new Map<string, number>();

  constructor() {
    this.constant(0);
    this.constant(1);
  }

  constant(value: number): number {
    return this.intern(String(value), { operands: [], value });
  }

  apply(operation: OperationName, ...operands: number[]): number {
    const values = operands.map((operand) => this.terms[operand].value);
    if (values.every((value) => value !== undefined)) {
      return this.constant(OPERATIONS[operation].apply(values[0], values[1], values[2]));
    }
    if (operation === '+' || operation === '*') operands.sort((a, b) => a - b);
    return this.simplified(operation, operands) ?? this.intern(`${operation}(${operands})`, { operation, operands });
  }

  /** Only identities that hold for undefined operands too, so 0 * log(x) stays undefined at negative x. */
  private simplified(operation: OperationName, [a, b, c]: number[]): number | undefined {
    switch (operation) {
      case '+':
        return a === ZERO ? b : b === ZERO ? a : undefined;
      case '-':
        return b === ZERO ? a : undefined;
      case '*':
        return a === ONE ? b : b === ONE ? a : a === b ? this.smoothSquare(a) : undefined;
      case '/':
        return b === ONE ? a : undefined;
      case 'pow':
        return this.constantPower(a, this.terms[b].value ?? NaN);
      case '?':
        return a === ZERO ? c : this.terms[a].value ? b : undefined;
      default:
        return undefined;
    }
  }

  /** Rewrites abs(a)² as a² and hypot(a, b)² as a² + b², which gives them their true Hessian at zero. */
  private smoothSquare(term: number): number | undefined {
    const { operation, operands } = this.terms[term];
    if (operation !== 'abs' && operation !== 'hypot') return undefined;
    if (operands.some((operand) => this.terms[operand].operation === 'hypot')) return undefined;
    return operands.reduce((sum, operand) => this.apply('+', sum, this.apply('*', operand, operand)), ZERO);
  }

  private constantPower(base: number, exponent: number): number | undefined {
    if (exponent === 0.5) return this.apply('sqrt', base);
    if (!Number.isInteger(exponent) || Math.abs(exponent) > MAX_EXPANDED_POWER) return undefined;
    return exponent < 0 ? this.apply('/', ONE, this.wholePower(base, -exponent)) : this.wholePower(base, exponent);
  }

  private wholePower(base: number, exponent: number): number {
    if (exponent === 0) return ONE;
    const half = this.wholePower(base, exponent >> 1);
    return this.apply('*', this.apply('*', half, half), exponent % 2 ? base : ONE);
  }

  private intern(key: string, term: Term): number {
    const index = this.indices.get(key) ?? this.terms.push(term) - 1;
    this.indices.set(key, index);
    return index;
  }

  /** The terms that `roots` depend on, themselves included, each after its operands. */
  neededBy(roots: readonly number[]): number[] {
    const needed = new Set(roots);
    for (const term of needed) for (const operand of this.terms[term].operands) needed.add(operand);
    return [...needed].sort((a, b) => a - b);
  }
}
