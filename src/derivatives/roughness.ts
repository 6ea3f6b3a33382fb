import { vertexNeighbours } from '../mesh/adjacency.ts';
import type { Triangulation } from '../mesh/triangulation.ts';

/**
 * How badly the gradients around each vertex explain the values: 0 for a quadratic, falling with the square of the spacing
 * for any smooth function, and about 0.1 to 0.5 for noise.
 *
 * Along an edge, a quadratic rises by the mean of its end slopes. The measure is the square of what is left over,
 * beside the square of the bending, and then its mean over the vertex and its neighbours.
 */
export function measureRoughness(mesh: Triangulation, values: Float64Array, gradients: Float64Array): Float32Array {
  const { xy } = mesh;
  const { starts, members } = vertexNeighbours(mesh);
  const own = new Float32Array(values.length);
  for (let v = 0; v < values.length; v++) {
    const x = xy[2 * v];
    const y = xy[2 * v + 1];
    const dx = gradients[2 * v];
    const dy = gradients[2 * v + 1];
    let misfit = 0;
    let bending = 0;
    for (let i = starts[v], end = starts[v + 1]; i < end; i++) {
      const n = members[i];
      const ex = xy[2 * n] - x;
      const ey = xy[2 * n + 1] - y;
      const rise = values[n] - values[v];
      const here = rise - dx * ex - dy * ey;
      const there = rise - gradients[2 * n] * ex - gradients[2 * n + 1] * ey;
      const weight = 1 / (ex * ex + ey * ey);
      misfit += weight * (here + there) * (here + there);
      // The last term keeps the rounding of a plane from passing for noise.
      bending += weight * (here * here + there * there + 1e-8 * rise * rise);
    }
    own[v] = bending > 0 ? misfit / (4 * bending) : 0;
  }

  const roughness = new Float32Array(values.length);
  for (let v = 0; v < values.length; v++) {
    let sum = own[v];
    for (let i = starts[v], end = starts[v + 1]; i < end; i++) sum += own[members[i]];
    roughness[v] = sum / (starts[v + 1] - starts[v] + 1);
  }
  return roughness;
}
