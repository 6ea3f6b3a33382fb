// Interpolation on a simplex, after Ainsworth and Sánchez, "Computing the Bézier control points of the Lagrangian
// interpolant in arbitrary dimension": p = q + Γ r. The linear form Γ vanishes on a hyperplane full of nodes, q
// interpolates on that hyperplane, and r, of one degree less, interpolates (f - q) / Γ at the other nodes.
//
// The paper cuts the hyperplane with the simplex's edges, which fails for one through a corner or along an edge. Here q
// simply leaves out the barycentric coordinate that weighs most in Γ. The others no longer sum to 1, but still tell the
// points of the hyperplane apart, and Bernstein polynomials are homogeneous in them.
import { countRecords } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { checkLimit } from '../core/limits.ts';
import { degreeOf, finiteList } from './arguments.ts';
import { coordinatesIn, directionIn, indexOfLargest, simplexCorners } from './barycentric.ts';
import { bernsteinAt } from './basis.ts';
import { dot, findFullHyperplane, type Hyperplane } from './hyperplane.ts';
import { checkNoOverflow, checkValues, solveAxis } from './newton.ts';
import { raisedIndex, simplexCount, simplexIndex, simplexIndices } from './simplex-indexing.ts';

const MAX_SIMPLEX_NODES = 500;
/** How far rounding may move a node off its hyperplane, relative to the size of its coordinates. */
export const NODE_ROUNDING = 64 * Number.EPSILON;

export interface Node {
  /** The caller's index, for messages. */
  readonly id: number;
  /** Barycentric coordinates, which need not sum to 1. */
  readonly point: number[];
  readonly value: number[];
}

/**
 * The B-coefficients on a triangle `[x0, y0, x1, y1, x2, y2]`, or a simplex of any dimension, of the polynomial that
 * takes `values` at the flat Cartesian `nodes`. Their number sets the degree n. On a triangle, n + 1 of them must lie
 * on a line, n of the others on a second line, and so on; they may be listed in any order.
 */
export function newtonBernsteinSimplex(
  simplex: ArrayLike<number>,
  nodes: ArrayLike<number>,
  values: ArrayLike<number>,
): Float64Array {
  const corners = simplexCorners(simplex);
  const dimension = corners.length - 1;
  const layout = `of ${dimension} coordinates for each node`;
  const count = countRecords('nodes', nodes, dimension, layout);
  checkLimit(count, MAX_SIMPLEX_NODES, 'node', 'Use a lower degree.');
  const flat = finiteList('nodes', nodes, layout);
  const degree = degreeOf('nodes', count, corners.length);
  const data = checkValues(values, count);
  const record = (list: Float64Array, n: number) =>
    list.subarray((n * list.length) / count, ((n + 1) * list.length) / count);
  const located = Array.from({ length: count }, (_, id) => ({
    id,
    point: [...coordinatesIn(corners, record(flat, id))],
    value: [...record(data, id)],
  }));
  return checkNoOverflow(Float64Array.from(solveSimplex(located, degree, toleranceIn(corners)).flat()));
}

/** Rounding is relative to Cartesian coordinates, so it counts more in a thin simplex or one far from the origin. */
function toleranceIn(corners: number[][]): number {
  const shifts = corners[0].flatMap((_, axis, origin) => {
    const reach = Math.max(...corners.map((corner) => Math.abs(corner[axis])));
    return [...directionIn(corners, origin.map(() => 0).with(axis, reach))].map(Math.abs);
  });
  return NODE_ROUNDING * Math.max(1, ...shifts);
}

/** The B-coefficients in storage order, each a vector as the values are. */
export function solveSimplex(nodes: Node[], degree: number, tolerance: number): number[][] {
  const corners = nodes[0].point.length;
  if (degree === 0 || corners === 1) return [nodes[0].value.map((entry) => entry / nodes[0].point[0] ** degree)];
  if (corners === 2 && isPlainLine(nodes, tolerance)) return solveOnLine(nodes, degree);
  const { form, members } = fullHyperplane(nodes, degree, tolerance);
  const omitted = indexOfLargest(form);
  const projected = members.map((n) => ({ ...nodes[n], point: nodes[n].point.toSpliced(omitted, 1) }));
  const q = solveSimplex(projected, degree, tolerance);
  const exponentsOfQ = simplexIndices(corners - 1, degree).map((exponents) => exponents.toSpliced(omitted, 0, 0));

  const divided = ({ id, point, value }: Node): Node => {
    const rest = [...value];
    for (const [n, exponents] of exponentsOfQ.entries()) addScaled(rest, -bernsteinAt(exponents, point), q[n]);
    const distance = dot(form, point);
    return { id, point, value: rest.map((entry) => entry / distance) };
  };
  const r = solveSimplex(nodes.filter((_, n) => !members.includes(n)).map(divided), degree - 1, tolerance);

  const p = nodes.map(({ value }) => value.map(() => 0));
  for (const [n, exponents] of exponentsOfQ.entries()) addScaled(p[simplexIndex(exponents)], 1, q[n]);
  for (const [n, exponents] of simplexIndices(corners, degree - 1).entries()) {
    for (const [k, weight] of form.entries()) {
      addScaled(p[raisedIndex(exponents, k)], (weight * (exponents[k] + 1)) / degree, r[n]);
    }
  }
  return p;
}

function addScaled(sum: number[], factor: number, vector: number[]): void {
  for (let k = 0; k < sum.length; k++) sum[k] += factor * vector[k];
}

/** Whether the nodes are distinct and near enough to the interval to be given a parameter on it. */
function isPlainLine(nodes: Node[], tolerance: number): boolean {
  const t = nodes.map(({ point: [a, b] }) => b / (a + b)).sort((a, b) => a - b);
  return t.every((value, k) => Math.abs(value) < 4 && (k === 0 || value - t[k - 1] > tolerance));
}

function solveOnLine(nodes: Node[], degree: number): number[][] {
  const t = nodes.map(({ point: [a, b] }) => b / (a + b));
  const width = nodes[0].value.length;
  const data = Float64Array.from(nodes.flatMap(({ point: [a, b], value }) => value.map((f) => f / (a + b) ** degree)));
  solveAxis(t, data, width, 'leja');
  return nodes.map((_, n) => [...data.subarray(n * width, (n + 1) * width)]);
}

function fullHyperplane(nodes: Node[], degree: number, tolerance: number): Hyperplane {
  const corners = nodes[0].point.length;
  const wanted = simplexCount(corners - 1, degree);
  const points = nodes.map(({ point }) => point);
  const found = findFullHyperplane(points, degree, tolerance);
  if (found?.members.length === wanted) return found;
  const flat = ['point', 'line', 'plane'][corners - 2] ?? 'hyperplane';
  const named = (list: Node[]) => list.map(({ id }, k) => (k < 12 ? id : '...')).slice(0, 13);
  const problem = found
    ? `nodes ${named(found.members.map((n) => nodes[n])).join(', ')} ` +
      (corners === 2 ? 'coincide' : `lie on one ${flat}, where only ${wanted} may`)
    : `no ${flat} passes through ${wanted} of nodes ${named(nodes).join(', ')}`;
  throw new TrisplineError(
    'unsolvable-nodes',
    `The nodes break the solvability condition: ${problem}. For degree n on a triangle, put n + 1 distinct nodes on ` +
      'a line, n others on a second line, and so on; in higher dimensions, fill hyperplanes in the same way.',
  );
}
