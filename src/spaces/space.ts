// The space S_d^(r,rho), by linear algebra on its smoothness conditions. See Lai and Schumaker, "Spline Functions on
// Triangulations".
import { checkOptionNames, checkWhole } from '../core/arguments.ts';
import { checkLimit } from '../core/limits.ts';
import { checkMesh, type Mesh } from '../mesh/mesh.ts';
import type { Spline } from '../spline/spline.ts';
import { checkSplineDegree, checkVector, splineOfVector } from './coefficients.ts';
import { blossomConditions, type Smoothness } from './conditions.ts';
import { backSubstitute } from './elimination.ts';
import { numberCoefficients } from './numbering.ts';
import { eliminateVerified } from './rank.ts';

export interface SplineSpaceOptions {
  readonly degree: number;
  /** r: how many derivatives are continuous across every inner edge, or across the one between points a < b. */
  readonly smoothness: number | ((a: number, b: number) => number);
  /** rho: how many are continuous at every vertex, or at each. By default `smoothness`, if that is a number. */
  readonly vertexSmoothness?: number | ((point: number) => number);
}

export interface SplineSpace {
  readonly dimension: number;
  /** A minimal determining set, as ascending indices into the vector of shared B-coefficients. */
  readonly determiningSet: Uint32Array;
  /** The spline of the space that has these coefficients on the determining set. */
  spline(coefficients: ArrayLike<number>): Spline;
  /** The one that has 1 at `determiningSet[index]` and 0 on the rest of the set. */
  basis(index: number): Spline;
}

const MAX_COEFFICIENTS = 3000;
const MAX_CONDITIONS = 6000;

/** The splines of a degree and smoothness on a small mesh. */
export function splineSpace(mesh: Mesh, options: SplineSpaceOptions): SplineSpace {
  checkOptionNames(options, ['degree', 'smoothness', 'vertexSmoothness']);
  const degree = checkSplineDegree(options.degree);
  const smoothness = resolveSmoothness(options);
  const numbering = numberCoefficients(checkMesh(mesh), degree);
  const advice = { when: 'For this many triangles', option: 'degree', direction: 'lower' } as const;
  checkLimit(numbering.count, MAX_COEFFICIENTS, 'coefficient', advice);
  const blossoms = [...blossomConditions(mesh, degree, numbering, smoothness)];
  checkLimit(blossoms.length, MAX_CONDITIONS, 'smoothness condition', advice);
  const echelon = eliminateVerified(mesh.triangulation, blossoms, numbering.count);

  const bound = new Set(echelon.pivots);
  const free = [...Array(numbering.count).keys()].filter((index) => !bound.has(index));
  const spline = (coefficients: ArrayLike<number>) => {
    const vector = new Float64Array(numbering.count);
    for (const [n, c] of checkVector('coefficients', coefficients, free.length).entries()) vector[free[n]] = c;
    backSubstitute(echelon, vector);
    return splineOfVector(mesh, degree, numbering, vector);
  };
  const basis = (index: number) => {
    checkWhole('index', index, 0, free.length - 1);
    return spline(free.map((_, n) => Number(n === index)));
  };
  return { dimension: free.length, determiningSet: Uint32Array.from(free), spline, basis };
}

function resolveSmoothness({ degree, smoothness, vertexSmoothness }: SplineSpaceOptions): Smoothness {
  const checked = <Points extends number[]>(name: string, order: number | ((...points: Points) => number)) => {
    if (typeof order === 'function') return (...points: Points) => checkWhole(name, order(...points), 0, degree);
    checkWhole(name, order, 0, degree);
    return () => order;
  };
  const least = typeof smoothness === 'number' ? smoothness : 0;
  if (typeof vertexSmoothness === 'number') checkWhole('vertexSmoothness', vertexSmoothness, least, degree);
  return {
    acrossEdge: checked('smoothness', smoothness),
    atPoint: checked('vertexSmoothness', vertexSmoothness ?? least),
  };
}
