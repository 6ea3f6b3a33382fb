// Where each triangle's B-coefficients are in the vector that all triangles share.
import { coefficientCount, multiIndices } from '../bernstein/indexing.ts';
import { checkLimit } from '../core/limits.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { NONE, nextEdge, previousEdge } from '../mesh/triangulation.ts';
import { edgesFrom } from './topology.ts';

const MAX_INDICES = 2 ** 28;

export interface Numbering {
  /** The length of the shared vector. */
  readonly count: number;
  /** The local-to-global map: the index in that vector of each coefficient of one triangle after another. */
  readonly globalIndices: Int32Array;
}

/** Vertices in the order of the points, then edges in the order of their ends, then the triangles' interiors. */
export function numberCoefficients(mesh: Mesh, degree: number): Numbering {
  const { triangles } = mesh;
  const length = (coefficientCount(degree) * triangles.length) / 3;
  checkLimit(length, MAX_INDICES, 'coefficient', {
    when: 'For this many triangles',
    option: 'degree',
    direction: 'lower',
  });
  let count = 0;
  const ofPoint = new Int32Array(mesh.xy.length / 2).map((_, p) => (edgesFrom(mesh, p).length > 0 ? count++ : NONE));
  const { ofHalfEdge, edgeCount } = numberEdges(mesh);
  const firstOnEdges = count;
  count += (degree - 1) * edgeCount;

  const globalIndices = new Int32Array(length);
  const indices = multiIndices(degree);
  for (let first = 0, at = 0; first < triangles.length; first += 3) {
    for (const exponents of indices) {
      const corner = exponents.indexOf(degree);
      const opposite = exponents.indexOf(0);
      if (corner >= 0) globalIndices[at++] = ofPoint[triangles[first + corner]];
      else if (opposite < 0) globalIndices[at++] = count++;
      else {
        const h = nextEdge(first + opposite);
        const higher = triangles[h] > triangles[nextEdge(h)] ? h : nextEdge(h);
        globalIndices[at++] = firstOnEdges + (degree - 1) * ofHalfEdge[h] + exponents[higher - first] - 1;
      }
    }
  }
  return { count, globalIndices };
}

function numberEdges(mesh: Mesh): { ofHalfEdge: Int32Array; edgeCount: number } {
  const { triangles } = mesh;
  const { twins } = mesh.triangulation;
  const ofHalfEdge = new Int32Array(triangles.length);
  const higherEnd = (h: number) => Math.max(triangles[h], triangles[nextEdge(h)]);
  let edgeCount = 0;
  for (let point = 0; 2 * point < mesh.xy.length; point++) {
    const rising: number[] = [];
    for (const h of edgesFrom(mesh, point)) {
      if (higherEnd(h) > point) rising.push(h);
      const arriving = previousEdge(h);
      if (twins[arriving] === NONE && higherEnd(arriving) > point) rising.push(arriving);
    }
    for (const h of rising.sort((g, h) => higherEnd(g) - higherEnd(h))) {
      if (twins[h] !== NONE) ofHalfEdge[twins[h]] = edgeCount;
      ofHalfEdge[h] = edgeCount++;
    }
  }
  return { ofHalfEdge, edgeCount };
}
