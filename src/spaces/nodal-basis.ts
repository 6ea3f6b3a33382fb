// The splines that have 1 for one of an element's data and 0 for all others.
import { interpolationMatrix } from '../bernstein/dual.ts';
import { coefficientCount } from '../bernstein/indexing.ts';
import { checkOptionNames, isArrayLike, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS, type Method } from '../elements/methods.ts';
import { checkMesh, type Mesh } from '../mesh/mesh.ts';
import { distanceBetween, nextEdge } from '../mesh/triangulation.ts';
import { type InterpolateFunctionOptions, resolveMethod, splineOfField } from '../spline/interpolate-function.ts';
import type { Spline } from '../spline/spline.ts';
import { coefficientPoints, splineOfTable } from './coefficients.ts';
import { numberCoefficients } from './numbering.ts';
import { cornerAt, edgesFrom } from './topology.ts';
import { zeroField } from './zero-field.ts';

const AT_POINTS = ['value', 'dx', 'dy', 'dxx', 'dxy', 'dyy'] as const;
const ACROSS_EDGES = ['dn', 'dnn'] as const;

/** One of the data that an element takes from a function. */
export type DegreeOfFreedom =
  /** The value, by default, or a derivative at one of the mesh's points. */
  | { readonly point: number; readonly datum?: (typeof AT_POINTS)[number] }
  /** Along the unit normal to the left of a to b: `'dn'`, by default, at the midpoint; `'dnn'` a third of the way. */
  | { readonly edge: readonly [a: number, b: number]; readonly datum?: (typeof ACROSS_EDGES)[number] }
  /** For `'lagrange'`: the value at one of the `coefficientPoints`. */
  | { readonly at: readonly [x: number, y: number] };

/** The basis function of one degree of freedom. The options are those of `interpolateFunction`. */
export function nodalBasis(mesh: Mesh, freedom: DegreeOfFreedom, options: InterpolateFunctionOptions = {}): Spline {
  const { method, degree } = resolveMethod(options);
  const element = ELEMENTS[method];
  const field = zeroField(checkMesh(mesh).triangulation, element, 1);
  const kind = ['point', 'edge', 'at'].find((name) => name in Object(freedom));
  if (!kind) {
    const message = `A degree of freedom is { point }, { edge } or { at }, not ${shown(freedom)}.`;
    throw new TrisplineError('invalid-argument', message);
  }
  checkOptionNames(freedom, kind === 'at' ? [kind] : [kind, 'datum']);
  if ('at' in freedom) {
    if (element.tabulated) return lagrangeBasis(mesh, degree, freedom.at);
    throw new TrisplineError('invalid-argument', `'${method}' has its data at points and edges. Name one of those.`);
  }
  if ('edge' in freedom) {
    setEdgeDatum(mesh, field, method, freedom.edge, freedom.datum ?? 'dn');
    return splineOfField(mesh, field, method);
  }
  const point = cornerAt(mesh, 'point', freedom.point);
  const datum = indexOfDatum(
    method,
    'a point',
    freedom.datum ?? 'value',
    AT_POINTS.slice(0, coefficientCount(element.order)),
  );
  if (element.tabulated) return lagrangeBasis(mesh, degree, mesh.xy.subarray(2 * point, 2 * point + 2));
  for (const h of edgesFrom(mesh, point)) {
    const vertex = field.mesh.triangles[h];
    if (datum === 0) field.values[vertex] = 1;
    else if (datum < 3) field.gradients[2 * vertex + datum - 1] = 1;
    else field.hessians[3 * vertex + datum - 3] = 1;
  }
  return splineOfField(mesh, field, method);
}

function indexOfDatum(method: Method, place: string, datum: string, choices: readonly string[]): number {
  if (choices.includes(datum)) return choices.indexOf(datum);
  const has = [...new Set(choices)].join(', ') || 'no data';
  throw new TrisplineError('invalid-argument', `'${method}' takes ${has} at ${place}; not ${shown(datum)}.`);
}

function setEdgeDatum(mesh: Mesh, field: Field, method: Method, edge: readonly number[], datum: string): void {
  const samples = ELEMENTS[method].edgeSamples ?? [];
  const names = samples.map(([, order]) => ACROSS_EDGES[order - 1]);
  const sample = indexOfDatum(method, 'an edge', datum, names);
  const [a, b] = [0, 1].map((end) => cornerAt(mesh, `edge[${end}]`, edge?.[end]));
  const halfEdge = (from: number, to: number) => edgesFrom(mesh, from).find((h) => mesh.triangles[nextEdge(h)] === to);
  const [forward, backward] = [halfEdge(a, b), halfEdge(b, a)];
  if (forward === undefined && backward === undefined) {
    throw new TrisplineError('invalid-argument', `No edge joins points ${a} and ${b}. Take two corners of a triangle.`);
  }
  // A field's edge data are derivatives along a normal as long as the edge, to the left of each half-edge.
  const length = distanceBetween(mesh.xy, a, b);
  const order = samples[sample][1];
  const data = field.edgeRule as Float64Array;
  if (forward !== undefined) data[samples.length * forward + sample] = length ** order;
  if (backward !== undefined) data[samples.length * (backward + 1) - 1 - sample] = (-length) ** order;
}

function lagrangeBasis(mesh: Mesh, degree: number, at: ArrayLike<number>): Spline {
  const node = nodeAt(mesh, degree, at);
  const { globalIndices } = numberCoefficients(mesh, degree);
  const matrix = interpolationMatrix(degree);
  const size = coefficientCount(degree);
  const table = new Float64Array(globalIndices.length);
  for (let found = globalIndices.indexOf(node); found >= 0; found = globalIndices.indexOf(node, found + 1)) {
    const column = found % size;
    for (let row = 0; row < size; row++) table[found - column + row] = matrix[size * row + column];
  }
  return splineOfTable(mesh, degree, table);
}

function nodeAt(mesh: Mesh, degree: number, at: ArrayLike<number>): number {
  const points = coefficientPoints(mesh, degree);
  const [x, y] = isArrayLike(at) ? Array.from(at) : [];
  const distance = (n: number) => Math.hypot(points[2 * n] - x, points[2 * n + 1] - y);
  let nearest = 0;
  for (let n = 1; 2 * n < points.length; n++) if (distance(n) < distance(nearest)) nearest = n;
  if (distance(nearest) <= mesh.triangulation.tolerance) return nearest;
  const message = `${shown(at)} is no node of degree ${degree}. Take one from coefficientPoints(mesh, ${degree}).`;
  throw new TrisplineError('invalid-argument', message);
}
