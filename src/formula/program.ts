import { type Graph, X, Y } from './graph.ts';
import { OPERATIONS, type Operation } from './operations.ts';

/** The operations that have a loop of their own, in the order of the cases in `Program.execute`. */
const INLINED = ['+', '-', '*', '/', 'exp', 'sqrt', 'sin', 'cos', 'abs'];
/** The fields of a step, after its case: the register that it writes, and the three that it reads. Then its length. */
const TARGET = 1;
const FIRST_OPERAND = 2;
const SECOND_OPERAND = 3;
const THIRD_OPERAND = 4;
const STEP = 5;
/** Keeps a very long formula's registers within 2 MB, by giving it fewer lanes. */
const MAX_REGISTER_VALUES = 2 ** 18;

/**
 * A register machine that evaluates terms of a graph. A register holds one term at up to `lanes` points, which share
 * the cost of dispatching each step.
 */
export class Program {
  private readonly lanes: number;
  private readonly registers: Float64Array;
  private readonly steps: Int32Array;
  private readonly applied: Operation['apply'][] = [];
  private readonly results: Int32Array;

  constructor(graph: Graph, roots: readonly number[], lanes: number) {
    const terms = graph.neededBy([X, Y, ...roots]);
    this.lanes = Math.max(1, Math.min(lanes, Math.floor(MAX_REGISTER_VALUES / terms.length)));
    this.registers = new Float64Array(terms.length * this.lanes);
    const offsets = new Map(terms.map((term, k) => [term, k * this.lanes]));
    const offsetOf = (term: number) => offsets.get(term) ?? 0;
    const steps: number[] = [];
    for (const [term, offset] of offsets) {
      const { operation, operands, value } = graph.terms[term];
      if (value !== undefined) this.registers.fill(value, offset, offset + this.lanes);
      if (operation === undefined) continue;
      steps.push(INLINED.indexOf(operation), offset, ...[0, 1, 2].map((k) => offsetOf(operands[k])));
      this.applied.push(OPERATIONS[operation].apply);
    }
    this.steps = Int32Array.from(steps);
    this.results = Int32Array.from(roots, offsetOf);
  }

  /** Writes every root at one point to `out`. */
  at(x: number, y: number, out: Float64Array): void {
    const { registers, results } = this;
    registers[0] = x;
    registers[this.lanes] = y;
    this.execute(1);
    for (let k = 0; k < results.length; k++) out[k] = registers[results[k]];
  }

  /** Writes the first root at `count` points to `out`. */
  over(xy: ArrayLike<number>, count: number, out: Float64Array): void {
    const { registers, lanes } = this;
    const result = this.results[0];
    for (let first = 0; first < count; first += lanes) {
      const n = Math.min(lanes, count - first);
      for (let i = 0; i < n; i++) {
        registers[i] = xy[2 * (first + i)];
        registers[lanes + i] = xy[2 * (first + i) + 1];
      }
      this.execute(n);
      for (let i = 0; i < n; i++) out[first + i] = registers[result + i];
    }
  }

  private execute(n: number): void {
    const { registers: r, steps } = this;
    for (let s = 0; s < steps.length; s += STEP) {
      let to = steps[s + TARGET];
      let a = steps[s + FIRST_OPERAND];
      let b = steps[s + SECOND_OPERAND];
      const end = to + n;
      switch (steps[s]) {
        case 0:
          while (to < end) r[to++] = r[a++] + r[b++];
          break;
        case 1:
          while (to < end) r[to++] = r[a++] - r[b++];
          break;
        case 2:
          while (to < end) r[to++] = r[a++] * r[b++];
          break;
        case 3:
          while (to < end) r[to++] = r[a++] / r[b++];
          break;
        case 4:
          while (to < end) r[to++] = Math.exp(r[a++]);
          break;
        case 5:
          while (to < end) r[to++] = Math.sqrt(r[a++]);
          break;
        case 6:
          while (to < end) r[to++] = Math.sin(r[a++]);
          break;
        case 7:
          while (to < end) r[to++] = Math.cos(r[a++]);
          break;
        case 8:
          while (to < end) r[to++] = Math.abs(r[a++]);
          break;
        default: {
          const apply = this.applied[s / STEP];
          for (let c = steps[s + THIRD_OPERAND]; to < end; ) r[to++] = apply(r[a++], r[b++], r[c++]);
        }
      }
    }
  }
}
