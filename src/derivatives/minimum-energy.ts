// The gradients that minimise the sum of ∫ s''² over the cubics along all edges, as SciPy finds them. See Nielson, "A
// method for interpolating scattered data based upon a minimum norm network".
import { vertexNeighbours } from '../mesh/adjacency.ts';
import type { Triangulation } from '../mesh/triangulation.ts';

/** A sweep at least halves the error in the energy's own norm, whatever the mesh, so this is never reached. */
const MAX_SWEEPS = 60;
/** Sweeps stop when they move the slopes along the edges by this share of what the first one did. */
const TOLERANCE = 1e-11;
/** Flattens the slope in a direction that no edge spans. */
const DAMPING = 1e-14;

/** Gauss-Seidel sweeps, each of which solves for one vertex at a time. */
export function leastEnergyGradients(mesh: Triangulation, values: Float64Array): Float64Array {
  const gradients = new Float64Array(2 * values.length);
  const first = sweep(mesh, values, gradients);
  for (let done = 1, gain = first; done < MAX_SWEEPS && gain > TOLERANCE * TOLERANCE * first; done++) {
    gain = sweep(mesh, values, gradients);
  }
  return gradients;
}

/** Returns by how much the energy fell. */
function sweep(mesh: Triangulation, values: Float64Array, gradients: Float64Array): number {
  const { xy } = mesh;
  const { starts, members } = vertexNeighbours(mesh);
  let gain = 0;
  for (let v = 0; v < values.length; v++) {
    let xx = 0;
    let cross = 0;
    let yy = 0;
    let pullX = 0;
    let pullY = 0;
    for (let i = starts[v], end = starts[v + 1]; i < end; i++) {
      const n = members[i];
      const ex = xy[2 * n] - xy[2 * v];
      const ey = xy[2 * n + 1] - xy[2 * v + 1];
      const square = ex * ex + ey * ey;
      const weight = 1 / (square * Math.sqrt(square));
      const slopes =
        (gradients[2 * v] + 0.5 * gradients[2 * n]) * ex + (gradients[2 * v + 1] + 0.5 * gradients[2 * n + 1]) * ey;
      const pull = weight * (1.5 * (values[n] - values[v]) - slopes);
      xx += weight * ex * ex;
      cross += weight * ex * ey;
      yy += weight * ey * ey;
      pullX += pull * ex;
      pullY += pull * ey;
    }
    const damping = DAMPING * (xx + yy);
    const determinant = (xx + damping) * (yy + damping) - cross * cross;
    const dx = ((yy + damping) * pullX - cross * pullY) / determinant;
    const dy = ((xx + damping) * pullY - cross * pullX) / determinant;
    gradients[2 * v] += dx;
    gradients[2 * v + 1] += dy;
    gain += dx * pullX + dy * pullY;
  }
  return gain;
}
