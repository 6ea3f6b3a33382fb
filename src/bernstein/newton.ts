// M. Ainsworth and M. A. Sánchez, "Computing the Bézier control points of the Lagrangian interpolant in arbitrary
// dimension": the Newton form of the interpolant, built up in the Bernstein basis.
import { checkChoice, checkOptionNames, demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { checkLimit } from '../core/limits.ts';
import { counted } from '../core/notices.ts';
import { finiteList } from './arguments.ts';
import { indexOfLargest } from './barycentric.ts';
import { divideDifferences } from './divided-differences.ts';

const MAX_AXIS_NODES = 1000;

export interface NewtonBernsteinOptions {
  /** The order in which the nodes are taken: as `'given'` (the default), or `'leja'`, each far from those before. */
  readonly order?: 'given' | 'leja';
}

/**
 * The B-coefficients on [0, 1] of the polynomial that takes `values` at `nodes`. For vector values, give each
 * node's components together; the control points come back in the same layout.
 */
export function newtonBernstein(
  nodes: ArrayLike<number>,
  values: ArrayLike<number>,
  options: NewtonBernsteinOptions = {},
): Float64Array {
  return solveAxes([checkAxis('nodes', nodes)], values, options);
}

/**
 * The tensor-product B-coefficients on the unit square or cube of the polynomial that takes `values` on the grid of
 * `axes`, such as `[xs, ys]` or `[xs, ys, zs]`. In both, components vary fastest, then x, then y.
 */
export function newtonBernsteinTensor(
  axes: readonly ArrayLike<number>[],
  values: ArrayLike<number>,
  options: NewtonBernsteinOptions = {},
): Float64Array {
  demand('axes', axes, Array.isArray(axes) && axes.length > 0, 'a list such as [xs, ys]');
  const checked = axes.map((axis, k) => checkAxis(`axes[${k}]`, axis));
  return solveAxes(checked, values, options);
}

function checkAxis(name: string, nodes: ArrayLike<number>): number[] {
  const checked = finiteList(name, nodes, '[x0, x1, ...]');
  checkLimit(checked.length, MAX_AXIS_NODES, 'node', 'Interpolate in pieces.');
  const repeat = checked.findIndex((node, k) => checked.indexOf(node) < k);
  if (repeat < 0) return [...checked];
  const pair = `${name}[${checked.indexOf(checked[repeat])}] and ${name}[${repeat}]`;
  throw new TrisplineError('unsolvable-nodes', `${pair} are both ${checked[repeat]}. Nodes must be distinct.`);
}

/** Checks that there are equally many values for each node, and returns a copy. */
export function checkValues(values: ArrayLike<number>, nodeCount: number): Float64Array {
  const checked = finiteList('values', values, '[f0, f1, ...]');
  if (checked.length % nodeCount === 0) return checked;
  const expected = `values must hold one number, or one vector, for each of ${counted(nodeCount, 'node')}`;
  throw new TrisplineError('invalid-argument', `${expected}, but its length is ${checked.length}.`);
}

export function checkNoOverflow(coefficients: Float64Array): Float64Array {
  if (coefficients.every(Number.isFinite)) return coefficients;
  throw new TrisplineError('not-finite', 'The coefficients overflow. Use fewer nodes, or spread them more widely.');
}

function solveAxes(axes: number[][], values: ArrayLike<number>, options: NewtonBernsteinOptions): Float64Array {
  checkOptionNames(options, ['order']);
  const order = checkChoice('order', options.order ?? 'given', ['given', 'leja']);
  const nodeCount = axes.reduce((product, axis) => product * axis.length, 1);
  const data = checkValues(values, nodeCount);
  let stride = data.length / nodeCount;
  for (const axis of axes) {
    solveAxis(axis, data, stride, order);
    stride *= axis.length;
  }
  return checkNoOverflow(data);
}

/** Turns values into B-coefficients in place, along every line of `data` whose entries lie `stride` apart. */
export function solveAxis(nodes: number[], data: Float64Array, stride: number, order: 'given' | 'leja'): void {
  const count = nodes.length;
  const sequence = order === 'leja' ? lejaOrder(nodes) : [...nodes.keys()];
  const x = Float64Array.from(sequence, (k) => nodes[k]);
  const [f, w, c] = [0, 1, 2].map(() => new Float64Array(count));
  for (let block = 0; block < data.length; block += stride * count) {
    for (let start = block; start < block + stride; start++) {
      for (let k = 0; k < count; k++) f[k] = data[start + stride * sequence[k]];
      solveLine(x, f, w, c);
      for (let k = 0; k < count; k++) data[start + stride * k] = c[k];
    }
  }
}

/** The paper's algorithm 1: `f` becomes divided differences, `w` the Newton polynomial, `c` the interpolant. */
function solveLine(x: Float64Array, f: Float64Array, w: Float64Array, c: Float64Array): void {
  divideDifferences(x, f, w);
  w.fill(0)[0] = 1;
  c.fill(0)[0] = f[0];
  for (let s = 1; s < x.length; s++) {
    const root = x[s - 1];
    for (let k = s; k >= 1; k--) {
      const left = k / s;
      const right = (s - k) / s;
      w[k] = left * w[k - 1] * (1 - root) - right * w[k] * root;
      c[k] = left * c[k - 1] + right * c[k] + f[s] * w[k];
    }
    w[0] *= -root;
    c[0] += f[s] * w[0];
  }
}

/** Starts from the largest node; each next one has the largest product of distances to those before. */
function lejaOrder(nodes: number[]): number[] {
  const sequence = [indexOfLargest(nodes)];
  // Logarithms, since the products underflow. A node already taken scores -Infinity.
  let scores = nodes.map(() => 0);
  for (let k = 0; k < nodes.length - 1; k++) {
    scores = scores.map((score, n) => score + Math.log(Math.abs(nodes[n] - nodes[sequence[k]])));
    sequence.push(scores.indexOf(Math.max(...scores)));
  }
  return sequence;
}
