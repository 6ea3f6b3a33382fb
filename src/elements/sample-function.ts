// Everything that an element reads from a function, taken at once.
import { checkedDerivatives, type DerivativeOrder, type ResolvedFunction } from '../formula/index.ts';
import { NONE, nextEdge, type Triangulation } from '../mesh/triangulation.ts';
import type { EdgeSample, Field } from './element.ts';
import { ELEMENTS, type Method } from './methods.ts';
import { tabulate } from './shared/tabulate.ts';

/** [f, fx, fy, fxx, fxy, fyy] up to an order, in an array that the next call overwrites. */
type Probe = (x: number, y: number, order: DerivativeOrder) => Float64Array;

/** `degree` is that of a tabulated element. */
export function sampleFunction(mesh: Triangulation, f: ResolvedFunction, method: Method, degree: number): Field {
  const { order, edgeSamples, tabulated } = ELEMENTS[method];
  const jet = new Float64Array(6);
  const neededBy = `The method '${method}'`;
  const probe: Probe = (x, y, upTo) => {
    checkedDerivatives(f, x, y, jet, upTo, neededBy);
    return jet;
  };
  return {
    mesh,
    ...sampleVertices(mesh, probe, order),
    edgeRule: edgeSamples ? sampleEdges(mesh, probe, edgeSamples) : 'normal',
    table: tabulated ? { degree, coefficients: tabulate(mesh, f, degree) } : undefined,
  };
}

function sampleVertices({ xy }: Triangulation, probe: Probe, order: DerivativeOrder) {
  const values = new Float64Array(xy.length / 2);
  const gradients = new Float64Array(order >= 1 ? 2 * values.length : 0);
  const hessians = new Float64Array(order >= 2 ? 3 * values.length : 0);
  for (let v = 0; v < values.length; v++) {
    const jet = probe(xy[2 * v], xy[2 * v + 1], order);
    values[v] = jet[0];
    if (order >= 1) for (let k = 0; k < 2; k++) gradients[2 * v + k] = jet[1 + k];
    if (order >= 2) for (let k = 0; k < 3; k++) hessians[3 * v + k] = jet[3 + k];
  }
  return { values, gradients, hessians };
}

/** Each edge is sampled once, so that its two sides agree to the last bit. */
function sampleEdges({ xy, triangles, twins }: Triangulation, probe: Probe, samples: readonly EdgeSample[]) {
  const count = samples.length;
  const data = new Float64Array(count * triangles.length);
  for (let h = 0; h < triangles.length; h++) {
    const twin = twins[h];
    if (twin > h) continue;
    const a = triangles[h];
    const b = triangles[nextEdge(h)];
    const ex = xy[2 * b] - xy[2 * a];
    const ey = xy[2 * b + 1] - xy[2 * a + 1];
    for (let s = 0; s < count; s++) {
      const at = samples[s][0];
      const order = samples[s][1];
      const jet = probe(xy[2 * a] + at * ex, xy[2 * a + 1] + at * ey, order);
      const across = order === 1 ? jet[2] * ex - jet[1] * ey : ey * (jet[3] * ey - 2 * jet[4] * ex) + jet[5] * ex * ex;
      data[count * h + s] = across;
      if (twin !== NONE) data[count * twin + count - 1 - s] = order === 1 ? -across : across;
    }
  }
  return data;
}
