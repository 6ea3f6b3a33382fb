import { clamp } from '../core/numbers.ts';
import { newArray, runPass } from '../core/passes.ts';
import { boundaryEdges, vertexNeighbours } from '../mesh/adjacency.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import type { Judged, Sloped } from './derivatives.ts';
import { Neighbourhood } from './neighbourhood.ts';

/** The roughness of a fit that cannot be trusted: that of plain noise. */
export const NOISE = 0.5;
/** A quadratic passes through this many points, whatever their values. */
const QUADRATIC_TERMS = 6;
/** With this many points beyond those six, a close fit is unlikely to be chance. */
export const ENOUGH_SPARE = 6;
/** Roughness below this is rounding. */
export const EXACT = 1e-14;
/** This share of the squared slopes counts as bending, which keeps the rounding of a plane from passing for noise. */
export const PLANE_ROUNDING = 1e-8;
/**
 * Between these two overshoots of an edge's cubic, as shares of the data's range, roughness rises from 0 to `NOISE`.
 */
export const MILD_OVERSHOOT = 0.25;
export const WILD_OVERSHOOT = 0.35;
/** If a quadratic fits every edge at a vertex to this share of the range, its overshoot is taken to be real. */
export const CONFIRMED_MISFIT = 1e-5;

/**
 * How badly the gradients around each vertex explain the values: 0 for a quadratic, falling with the square of the
 * spacing for any smooth function, and about 0.1 to 0.5 for noise.
 *
 * On an edge e, let a and b be the rise minus gradient · e at its two ends. A quadratic has a + b = 0. The measure is Σ
 * (a + b)² / (4 Σ (a² + b²)) over the vertex's edges, each weighted by 1 / |e|², and then averaged over its star.
 */
export function measureRoughness(sloped: Sloped): Float32Array {
  const { mesh, values } = sloped;
  const [own, roughness] = [0, 1].map(() => newArray(Float32Array, values.length));
  runPass(measureEdges, { ...sloped, own, fewSpare: verticesWithFewSpare(mesh) }, values.length);
  runPass(averageStars, { mesh, own, roughness }, values.length);
  return roughness;
}

export function measureEdges(
  { mesh, values, gradients, own, fewSpare }: Sloped & { own: Float32Array; fewSpare: Map<number, number> },
  first: number,
  end: number,
): void {
  const { xy } = mesh;
  const { starts, members } = vertexNeighbours(mesh);
  for (let v = first; v < end; v++) {
    const x = xy[2 * v];
    const y = xy[2 * v + 1];
    const dx = gradients[2 * v];
    const dy = gradients[2 * v + 1];
    let misfit = 0;
    let bending = 0;
    let slopes = 0;
    for (let i = starts[v], stop = starts[v + 1]; i < stop; i++) {
      const n = members[i];
      const ex = xy[2 * n] - x;
      const ey = xy[2 * n + 1] - y;
      const rise = values[n] - values[v];
      const here = rise - dx * ex - dy * ey;
      const there = rise - gradients[2 * n] * ex - gradients[2 * n + 1] * ey;
      const weight = 1 / (ex * ex + ey * ey);
      misfit += weight * (here + there) * (here + there);
      bending += weight * (here * here + there * there + PLANE_ROUNDING * rise * rise);
      slopes += weight * rise * rise;
    }
    own[v] = bending > 0 ? misfit / (4 * bending) : 0;
    const spare = fewSpare.size > 0 ? fewSpare.get(v) : undefined;
    if (spare === undefined || bending === 0 || (spare > 0 && own[v] < EXACT)) continue;
    // With no spare point the roughness is `NOISE`, and each one moves it toward the measured value. A plane is exempt.
    const bent = 1 - (PLANE_ROUNDING * slopes) / bending;
    own[v] = Math.max(own[v], bent * NOISE * (own[v] / NOISE) ** (spare / ENOUGH_SPARE));
  }
}

export function averageStars(
  { mesh, own, roughness }: { mesh: Triangulation; own: Float32Array; roughness: Float32Array },
  first: number,
  end: number,
): void {
  const { starts, members } = vertexNeighbours(mesh);
  for (let v = first; v < end; v++) {
    let sum = own[v];
    for (let i = starts[v], stop = starts[v + 1]; i < stop; i++) sum += own[members[i]];
    roughness[v] = sum / (starts[v + 1] - starts[v] + 1);
  }
}

/** The vertices of connected components too small to confirm a quadratic, each with its number of points beyond six. */
export function verticesWithFewSpare(mesh: Triangulation): Map<number, number> {
  const enough = QUADRATIC_TERMS + ENOUGH_SPARE;
  const around = new Neighbourhood(mesh);
  const fewSpare = new Map<number, number>();
  // Every component has a boundary, so no inner vertex need be tried.
  for (const h of boundaryEdges(mesh)) {
    around.gather(mesh.triangles[h], enough);
    if (around.count + 1 >= enough) continue;
    const spare = Math.max(around.count + 1 - QUADRATIC_TERMS, 0);
    for (const v of [mesh.triangles[h], ...around.vertices.subarray(0, around.count)]) fewSpare.set(v, spare);
  }
  return fewSpare;
}

/**
 * Raises the roughness at the ends of edges whose cubics leave the range of all the data, and says whether any did.
 * Points near a conic, such as two survey lines, allow a fit with huge curvature. That inflates the denominator of
 * `measureRoughness`, which then takes the fit for a good one.
 */
export function markOvershootAsRough(judged: Judged, [low, high]: readonly [number, number]): boolean {
  const isRaised = newArray(Uint8Array, 1);
  runPass(markOvershoot, { ...judged, middle: (low + high) / 2, range: high - low, isRaised }, judged.values.length);
  return isRaised[0] === 1;
}

export function markOvershoot(
  input: Judged & { middle: number; range: number; isRaised: Uint8Array },
  first: number,
  end: number,
): void {
  const { mesh, values, gradients, roughness, middle, range, isRaised } = input;
  const { xy } = mesh;
  const { starts, members } = vertexNeighbours(mesh);
  for (let v = first; v < end; v++) {
    let farthest = 0;
    let isMisfit = false;
    for (let i = starts[v], stop = starts[v + 1]; i < stop; i++) {
      const n = members[i];
      const ex = xy[2 * n] - xy[2 * v];
      const ey = xy[2 * n + 1] - xy[2 * v + 1];
      const rise = values[n] - values[v];
      const here = gradients[2 * v] * ex + gradients[2 * v + 1] * ey - rise;
      const there = gradients[2 * n] * ex + gradients[2 * n + 1] * ey - rise;
      // The cubic at a quarter of the way, and at half.
      const quarter = values[v] - middle + rise / 4 + (9 * here - 3 * there) / 64;
      const half = values[v] - middle + rise / 2 + (here - there) / 8;
      // Few edges leave the range at all, so these branches are cheaper than the maximum.
      if (Math.abs(quarter) > 0.5 * range) farthest = Math.max(farthest, Math.abs(quarter));
      if (Math.abs(half) > 0.5 * range) farthest = Math.max(farthest, Math.abs(half));
      isMisfit ||= !(Math.abs(here + there) < CONFIRMED_MISFIT * range);
    }
    const overshoot = farthest / range - 0.5;
    if (!(overshoot > MILD_OVERSHOOT) || !isMisfit) continue;
    const doubt = clamp((overshoot - MILD_OVERSHOOT) / (WILD_OVERSHOOT - MILD_OVERSHOOT), 0, 1);
    roughness[v] = Math.max(roughness[v], doubt * NOISE);
    isRaised[0] = 1;
  }
}
