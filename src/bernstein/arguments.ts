import { checkWhole, countRecords, demand, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { simplexCount } from './simplex-indexing.ts';

export const MAX_DEGREE = 60;
export const MAX_DIMENSION = 32;

/** Checks a flat list of finite numbers, of a given length if there is one, and returns a copy. */
export function finiteList(name: string, list: ArrayLike<number>, layout: string, length?: number): Float64Array {
  const count = countRecords(name, list, 1, layout);
  demand(name, list, count > 0 && count === (length ?? count), `a flat array ${layout}`);
  for (let i = 0; i < count; i++) {
    if (Number.isFinite(list[i])) continue;
    const code = typeof list[i] === 'number' ? 'not-finite' : 'invalid-argument';
    throw new TrisplineError(code, `${name}[${i}] must be a finite number, not ${shown(list[i])}.`);
  }
  return new Float64Array(list);
}

export const checkDegree = (degree: number, min = 0) => checkWhole('degree', degree, min, MAX_DEGREE);

export const checkTriangle = (triangle: ArrayLike<number>, name = 'triangle') =>
  finiteList(name, triangle, '[x0, y0, x1, y1, x2, y2]', 6);

/** Refuses coordinates that do not sum to 1, which are most likely Cartesian. */
export function checkBarycentric(name: string, point: ArrayLike<number>, length?: number): Float64Array {
  const checked = finiteList(name, point, `of ${length ?? 'two or more'} barycentric coordinates`, length);
  checkWhole(`The length of ${name}`, checked.length, 2, MAX_DIMENSION + 1);
  const sum = checked.reduce((total, part) => total + part);
  if (Math.abs(sum - 1) <= 1e-6 * Math.max(...checked.map(Math.abs))) return checked;
  throw new TrisplineError(
    'invalid-argument',
    `${name} must be barycentric coordinates, which sum to 1, but ${shown(point)} sum to ${sum}. Use barycentric().`,
  );
}

/** The degree at which a simplex has `count` coefficients. */
export function degreeOf(name: string, count: number, corners: number): number {
  let degree = 0;
  while (simplexCount(corners, degree) < count) degree++;
  if (simplexCount(corners, degree) === count) return degree;
  const [below, above] = [degree - 1, degree].map((near) => `${simplexCount(corners, near)} for degree ${near}`);
  throw new TrisplineError('invalid-argument', `The number of ${name}, ${count}, fits no degree: ${below}, ${above}.`);
}

/** Checks B-coefficients, and returns a copy with their degree. */
export function checkPolynomial(coefficients: ArrayLike<number>, corners = 3): [c: Float64Array, degree: number] {
  const c = finiteList('coefficients', coefficients, 'of B-coefficients');
  return [c, checkDegree(degreeOf('coefficients', c.length, corners))];
}
