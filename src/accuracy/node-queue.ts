// Errors against a function, node by node in f64.
import { checkedDerivatives, checkedValues, type ResolvedFunction } from '../formula/index.ts';
import type { ErrorOrder } from './job.ts';

const CAPACITY = 1024;
export const GRADIENT_NEEDED_BY = 'The error of the gradient';

/** Holds the spline's results at some nodes, so that the function can be called for many at once. */
export class NodeQueue {
  private readonly f: ResolvedFunction;
  private readonly order: ErrorOrder;
  private readonly errors: Float64Array;
  private readonly nodes = new Int32Array(CAPACITY);
  private readonly xy = new Float64Array(2 * CAPACITY);
  private readonly results = new Float64Array(2 * CAPACITY);
  private readonly exact = new Float64Array(CAPACITY);
  private length = 0;

  constructor(f: ResolvedFunction, order: ErrorOrder, errors: Float64Array) {
    this.f = f;
    this.order = order;
    this.errors = errors;
  }

  /** Takes the spline's value, or the two parts of its gradient. `errors[node]` is right after the next `flush`. */
  add(node: number, x: number, y: number, first: number, second: number): void {
    const at = this.length++;
    this.nodes[at] = node;
    this.xy[2 * at] = x;
    this.xy[2 * at + 1] = y;
    this.results[2 * at] = first;
    this.results[2 * at + 1] = second;
    if (this.length === CAPACITY) this.flush();
  }

  /** Throws if the function is undefined at a node. */
  flush(): void {
    const { f, errors, nodes, xy, results, exact, length } = this;
    this.length = 0;
    if (this.order === 0) {
      checkedValues(f, xy, length, exact);
      for (let k = 0; k < length; k++) errors[nodes[k]] = results[2 * k] - exact[k];
      return;
    }
    for (let k = 0; k < length; k++) {
      checkedDerivatives(f, xy[2 * k], xy[2 * k + 1], exact, 1, GRADIENT_NEEDED_BY);
      errors[nodes[k]] = Math.hypot(results[2 * k] - exact[1], results[2 * k + 1] - exact[2]);
    }
  }
}
