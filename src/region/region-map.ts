import { checkOptionNames, checkWhole, countPoints, demand, isArrayLike, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { checkLimit } from '../core/limits.ts';
import { boundJacobian } from './certificate.ts';
import { findCrossings } from './crossings.ts';
import { createInverse } from './inverse.ts';
import {
  createMapJet,
  type Degree,
  enclosedArea,
  knotVector,
  type NetSize,
  type RegionNet,
  X_BY_U,
  X_BY_V,
  Y_BY_U,
  Y_BY_V,
} from './net.ts';
import { isConvexNet, meetsSufficientCondition } from './net-checks.ts';
import type { Fold, RegionMap } from './types.ts';

export const MAX_SIDE = 512;
const MAX_GRID_POINTS = 2 ** 26;
/** Lets a parameter that was summed up to 1 count as inside. */
const SLACK = 1e-12;

export function checkSize(name: string, size: unknown, least: NetSize): NetSize {
  if (!isArrayLike(size) || size.length !== 2) {
    throw new TrisplineError(
      'invalid-argument',
      `${name} must be [n, m], counting control points; not ${shown(size)}.`,
    );
  }
  return [checkWhole(`${name}[0]`, size[0], least[0], MAX_SIDE), checkWhole(`${name}[1]`, size[1], least[1], MAX_SIDE)];
}

export function checkDegree(degree: unknown): Degree {
  if (degree === 1 || degree === 2) return degree;
  throw new TrisplineError('invalid-argument', `degree must be 1 or 2, not ${shown(degree)}.`);
}

/** A copy of some points, all finite. */
export function finitePoints(name: string, xy: ArrayLike<number>): Float64Array {
  countPoints(name, xy);
  return Float64Array.from(xy, (value, k) => {
    if (Number.isFinite(value)) return value;
    throw new TrisplineError(
      'not-finite',
      `Point ${k >> 1} of ${name} holds ${shown(value)}. Correct it or leave it out.`,
    );
  });
}

/** A checked copy of a control net. */
export function checkNet(given: Parameters<typeof createRegionMap>[0]): RegionNet {
  const degree = checkDegree(given?.degree);
  const size = checkSize('size', given.size, [degree + 1, degree + 1]);
  const control = finitePoints('control', given.control);
  if (control.length !== 2 * size[0] * size[1]) {
    const message = `control must hold ${size[0]} x ${size[1]} points, not ${control.length / 2}.`;
    throw new TrisplineError('invalid-argument', message);
  }
  return { size, degree, control };
}

/** The map of any control net, such as one read from JSON. Its certificate is worked out when first asked for. */
export function createRegionMap(given: {
  size: ArrayLike<number>;
  degree: number;
  control: ArrayLike<number>;
}): RegionMap {
  const net = checkNet(given);
  const { size, degree, control } = net;
  const evaluate = createMapJet(net);
  let invert: ReturnType<typeof createInverse> | undefined;
  let certificate: ReturnType<typeof certify> | undefined;
  const certified = () => (certificate ??= certify(net));
  const isInside = (u: number, v: number) => Math.min(u, v) >= -SLACK && Math.max(u, v) <= 1 + SLACK;
  return {
    ...net,
    get injective() {
      return certified().folds.length === 0;
    },
    get minJacobian() {
      return certified().minJacobian;
    },
    get folds() {
      return certified().folds;
    },
    convex: isConvexNet(net),
    sufficientCondition: meetsSufficientCondition(net),
    area: enclosedArea(net),
    point(u, v) {
      const at = evaluate(u, v);
      return isInside(u, v) ? [at[0], at[1]] : [NaN, NaN];
    },
    jacobian: (u, v) => (isInside(u, v) ? determinant(evaluate(u, v)) : NaN),
    inverse(x, y) {
      invert ??= createInverse(net);
      return invert(x, y);
    },
    grid: (shape) => sampleGrid(net, shape),
    toJSON: () => ({
      format: 'trispline-region',
      version: 1,
      size,
      degree,
      injective: certified().folds.length === 0,
      ...certified(),
      knots: size.map((count) => knotVector(count, degree)),
      control: Array.from(control),
    }),
  };
}

export function checkRegionMap(map: RegionMap): RegionMap {
  demand('map', map, typeof map?.jacobian === 'function', 'from parametrize or createRegionMap');
  return map;
}

/** A map whose Jacobian is positive and whose boundary is simple covers each point inside that boundary just once. */
function certify(net: RegionNet): { minJacobian: number; folds: Fold[] } {
  const evaluate = createMapJet(net);
  const foldAt = (kind: Fold['kind'], [u, v]: readonly number[]): Fold => {
    const at = evaluate(u, v);
    return { kind, u, v, x: at[0], y: at[1], jacobian: determinant(at) };
  };
  const { minimum, unproved } = boundJacobian(net);
  const folds = [
    ...unproved.map((at) => foldAt('jacobian', at)),
    ...findCrossings(net).map(({ at }) => foldAt('boundary', at)),
  ];
  return { minJacobian: minimum, folds: folds.sort((a, b) => a.jacobian - b.jacobian) };
}

function determinant(at: Float64Array): number {
  return at[X_BY_U] * at[Y_BY_V] - at[Y_BY_U] * at[X_BY_V];
}

function sampleGrid(net: RegionNet, shape: { width: number; height: number }) {
  checkOptionNames(shape, ['width', 'height']);
  const { width, height } = shape;
  const count = checkWhole('width', width, 2, MAX_GRID_POINTS) * checkWhole('height', height, 2, MAX_GRID_POINTS);
  checkLimit(count, MAX_GRID_POINTS, 'grid point', 'Ask for fewer.');
  const evaluate = createMapJet(net);
  const xy = new Float64Array(2 * count);
  const jacobians = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const at = evaluate((k % width) / (width - 1), Math.floor(k / width) / (height - 1));
    xy[2 * k] = at[0];
    xy[2 * k + 1] = at[1];
    jacobians[k] = determinant(at);
  }
  return { xy, jacobians };
}
