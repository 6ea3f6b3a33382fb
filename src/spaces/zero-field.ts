import { coefficientCount } from '../bernstein/indexing.ts';
import type { Element, Field } from '../elements/element.ts';
import type { Triangulation } from '../mesh/triangulation.ts';

/** Every datum that an element takes from a function, all zero. `degree` is that of a tabulated element. */
export function zeroField(mesh: Triangulation, { edgeSamples, tabulated }: Element, degree: number): Field {
  const vertexCount = mesh.xy.length / 2;
  const tableLength = (coefficientCount(degree) * mesh.triangles.length) / 3;
  return {
    mesh,
    values: new Float64Array(vertexCount),
    gradients: new Float64Array(2 * vertexCount),
    hessians: new Float64Array(3 * vertexCount),
    edgeRule: edgeSamples ? new Float64Array(edgeSamples.length * mesh.triangles.length) : 'normal',
    table: tabulated ? { degree, coefficients: new Float64Array(tableLength) } : undefined,
  };
}
