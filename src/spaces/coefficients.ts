// A continuous spline as one vector, in which neighbouring triangles share the B-coefficients on their common edge.
import { coefficientCount, multiIndices } from '../bernstein/indexing.ts';
import { checkWhole, countRecords } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { ELEMENTS } from '../elements/methods.ts';
import { checkMesh, type Mesh } from '../mesh/mesh.ts';
import { copyNumbers } from '../mesh/sites.ts';
import { MAX_LAGRANGE_DEGREE, splineOfField } from '../spline/interpolate-function.ts';
import { packPatches } from '../spline/pack-surface.ts';
import { checkSpline, type Spline } from '../spline/spline.ts';
import { conformPieces } from './edge-points.ts';
import { type Numbering, numberCoefficients } from './numbering.ts';
import { meshOfPieces } from './split-mesh.ts';
import { zeroField } from './zero-field.ts';

/** One polynomial on each triangle of `mesh`. Coefficients are in the order vertices, edges, interiors. */
export interface SplineCoefficients<List extends ArrayLike<number> = Float64Array> {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly coefficients: List;
}

export const checkSplineDegree = (degree: unknown) => checkWhole('degree', degree, 1, MAX_LAGRANGE_DEGREE);

/** A spline's shared B-coefficients, on the mesh of its micro-triangles. */
export function toCoefficients(spline: Spline): SplineCoefficients {
  const { patches, method } = checkSpline(spline);
  if (patches.blended) {
    const message = `'${method}' is rational, so it has no B-coefficients. Use a polynomial method, such as 'zhan'.`;
    throw new TrisplineError('unsupported', message);
  }
  const pieces = meshOfPieces(spline.mesh, patches);
  const { coefficients: table } = packPatches(spline.mesh.triangulation, patches);
  checkNoneFlattened(pieces, table, patches.degree);
  const { mesh, nets } =
    method === 'zhan' ? conformPieces(spline.mesh, patches, pieces, table) : { mesh: pieces, nets: table };
  checkNoneFlattened(mesh, nets, patches.degree);
  const { count, globalIndices } = numberCoefficients(mesh, patches.degree);
  const coefficients = new Float64Array(count);
  for (let n = 0; n < globalIndices.length; n++) coefficients[globalIndices[n]] = nets[n];
  return { mesh, degree: patches.degree, coefficients };
}

function checkNoneFlattened({ triangles }: Mesh, nets: Float64Array, degree: number): void {
  if (triangles.length * coefficientCount(degree) === 3 * nets.length) return;
  const message = 'A triangle is so thin that rounding flattens its pieces. Remove it, or use an unsplit method.';
  throw new TrisplineError('invalid-mesh', message);
}

/** The spline with these shared B-coefficients. Its method is `'lagrange'`, whatever its smoothness. */
export function fromCoefficients(form: SplineCoefficients<ArrayLike<number>>): Spline {
  const numbering = numberCoefficients(checkMesh(form?.mesh), checkSplineDegree(form.degree));
  const coefficients = checkVector('coefficients', form.coefficients, numbering.count);
  return splineOfVector(form.mesh, form.degree, numbering, coefficients);
}

/** The domain point of each shared B-coefficient, as flat xy. */
export function coefficientPoints(mesh: Mesh, degree: number): Float64Array {
  const { count, globalIndices } = numberCoefficients(checkMesh(mesh), checkSplineDegree(degree));
  const { xy, triangles } = mesh.triangulation;
  const weights = multiIndices(degree).map((exponents) => exponents.map((exponent) => exponent / degree));
  const points = new Float64Array(2 * count);
  for (let h = 0, at = 0; h < triangles.length; h += 3, at += weights.length) {
    for (let axis = 0; axis < 2; axis++) {
      const [a, b, c] = [0, 1, 2].map((k) => xy[2 * triangles[h + k] + axis]);
      for (const [n, [u, v, w]] of weights.entries()) points[2 * globalIndices[at + n] + axis] = u * a + v * b + w * c;
    }
  }
  return points;
}

export function checkVector(name: string, list: ArrayLike<number>, length: number): Float64Array {
  if (countRecords(name, list, 1, '[c0, c1, ...]') !== length) {
    throw new TrisplineError('invalid-argument', `${name} has ${list.length} numbers, but the space needs ${length}.`);
  }
  const vector = copyNumbers(list);
  const bad = vector.findIndex((entry) => !Number.isFinite(entry));
  if (bad >= 0) throw new TrisplineError('not-finite', `${name}[${bad}] is ${list[bad]}. Give a finite number.`);
  return vector;
}

export function splineOfVector(mesh: Mesh, degree: number, { globalIndices }: Numbering, vector: Float64Array): Spline {
  const coefficients = new Float64Array(globalIndices.length).map((_, n) => vector[globalIndices[n]]);
  return splineOfTable(mesh, degree, coefficients);
}

/** From the B-coefficients of one triangle after another. */
export function splineOfTable(mesh: Mesh, degree: number, coefficients: Float64Array): Spline {
  const field = { ...zeroField(mesh.triangulation, ELEMENTS.linear, degree), table: { degree, coefficients } };
  const { triangles } = mesh.triangulation;
  const size = (3 * coefficients.length) / triangles.length;
  const corners = [0, size - degree - 1, size - 1];
  for (let h = 0; h < triangles.length; h++) {
    field.values[triangles[h]] = coefficients[size * Math.floor(h / 3) + corners[h % 3]];
  }
  return splineOfField(mesh, field, 'lagrange');
}
