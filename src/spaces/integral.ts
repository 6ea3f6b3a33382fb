import { coefficientCount } from '../bernstein/indexing.ts';
import { doubleArea } from '../mesh/triangulation.ts';
import { blendMean } from '../patches/blend-integral.ts';
import { patchLength } from '../patches/patches.ts';
import { checkSpline, type Spline } from '../spline/spline.ts';

/** The exact integral over the mesh: the volume above zero, less the volume below. */
export function integral(spline: Spline): number {
  const { patches, mesh } = checkSpline(spline);
  const { xy, triangles } = mesh.triangulation;
  const { pieces } = patches.split;
  const points = patches.split.points.slice();
  const patch = new Float64Array(patchLength(patches));
  const size = coefficientCount(patches.degree);
  let total = 0;
  let lost = 0;
  for (let t = 0; 3 * t < triangles.length; t++) {
    patches.write(t, patch);
    patches.placeSplit?.(mesh.triangulation, t, points);
    // Every Bernstein polynomial has the same integral.
    let sum = patches.blended ? blendMean(patch) : 0;
    for (let p = 0, n = 0; p < pieces.length; p++) {
      const share = doubleArea(points, pieces[p][0], pieces[p][1], pieces[p][2]);
      for (const end = n + size; n < end; n++) sum += share * patch[n];
    }
    // Kahan's compensated summation keeps the error from growing with the number of triangles.
    const term = sum * doubleArea(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) - lost;
    lost = total + term - total - term;
    total += term;
  }
  return total / (2 * size);
}
