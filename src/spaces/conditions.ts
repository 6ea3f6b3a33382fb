// The linear conditions on shared B-coefficients that make a continuous spline smoother.
import { coefficientCount, coefficientIndex, multiIndices } from '../bernstein/indexing.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { doubleArea, NONE, nextEdge, previousEdge, triangleOf } from '../mesh/triangulation.ts';
import type { Numbering } from './numbering.ts';
import { edgesFrom } from './topology.ts';

export interface Smoothness {
  /** Across the edge between two points, the lower number first. */
  readonly acrossEdge: (a: number, b: number) => number;
  readonly atPoint: (point: number) => number;
}

/**
 * A smoothness condition, without its geometry: the target coefficient equals the blossom of another triangle's
 * polynomial, taken at the corners that make up the target's domain point. Corners that the two triangles share only
 * select the sources.
 */
export interface BlossomCondition {
  readonly target: number;
  /** The other triangle's vertices, and the vertices outside it at which the blossom is taken. */
  readonly triangle: readonly number[];
  readonly steps: readonly number[];
  /** The global indices of the coefficients of a polynomial of degree `steps.length`. */
  readonly sources: readonly number[];
}

/** Says that the sum of `weights[n]` times coefficient `globalIndices[n]` is zero. */
export interface Condition {
  readonly globalIndices: readonly number[];
  readonly weights: readonly number[];
}

export function* blossomConditions(
  mesh: Mesh,
  degree: number,
  { globalIndices }: Numbering,
  smoothness: Smoothness,
): Generator<BlossomCondition> {
  const { xy, triangles, twins } = mesh.triangulation;
  const indices = multiIndices(degree);
  const cornersOf = (h: number) => [...triangles.subarray(3 * triangleOf(h), 3 * triangleOf(h) + 3)];
  /** The conditions that give the chosen coefficients of half-edge `far`'s triangle from those of `near`'s. */
  function* conditionsBetween(
    near: number,
    far: number,
    isChosen: (exponents: number[]) => boolean,
  ): Generator<BlossomCondition> {
    const [triangle, corners] = [cornersOf(near), cornersOf(far)];
    for (const [n, exponents] of indices.entries()) {
      const steps = corners.flatMap((v, k) => (triangle.includes(v) ? [] : Array(exponents[k]).fill(v)));
      if (steps.length === 0 || !isChosen(exponents)) continue;
      const [, j, k] = triangle.map((v) => exponents[corners.indexOf(v)] ?? 0);
      const first = indices.length * triangleOf(near);
      const sources = multiIndices(steps.length).map(
        ([, dj, dk]) => globalIndices[first + coefficientIndex(j + dj, k + dk)],
      );
      yield { target: globalIndices[indices.length * triangleOf(far) + n], triangle, steps, sources };
    }
  }

  const orders = twins.map((twin, h) => {
    const [a, b] = [mesh.triangles[h], mesh.triangles[nextEdge(h)]];
    return twin === NONE ? degree : smoothness.acrossEdge(Math.min(a, b), Math.max(a, b));
  });
  for (const [h, twin] of twins.entries()) {
    if (twin > h) yield* conditionsBetween(h, twin, (exponents) => exponents[previousEdge(twin) % 3] <= orders[h]);
  }
  const areaAt = (h: number) => doubleArea(xy, triangles[h], triangles[nextEdge(h)], triangles[previousEdge(h)]);
  for (let point = 0; 2 * point < mesh.xy.length; point++) {
    const edges = [...edgesFrom(mesh, point)];
    if (edges.length < 2) continue;
    const order = smoothness.atPoint(point);
    // Edges alone do not join fans that merely touch at the point.
    const isPinch = edges.filter((h) => twins[h] === NONE).length > 1;
    if (!isPinch && edges.every((h) => orders[h] >= order)) continue;
    const [widest, ...others] = edges.sort((g, h) => areaAt(h) - areaAt(g));
    for (const h of others) yield* conditionsBetween(widest, h, (exponents) => exponents[h % 3] >= degree - order);
  }
}

/**
 * The condition's weights for vertices at `xy`. It needs no division, and `reduce` is applied to every result, so it
 * also works modulo a prime.
 */
export function conditionOf(
  blossom: BlossomCondition,
  xy: Float64Array,
  reduce = (result: number) => result,
): Condition {
  const [a, b, c] = blossom.triangle;
  const area = (p: number, q: number, r: number) => reduce(doubleArea(xy, p, q, r));
  let weights = [1];
  let scale = 1;
  for (const [degree, vertex] of blossom.steps.entries()) {
    const [u, v, w] = [area(vertex, b, c), area(vertex, c, a), area(vertex, a, b)];
    const product = new Array<number>(coefficientCount(degree + 1)).fill(0);
    for (const [n, [, j, k]] of multiIndices(degree).entries()) {
      product[n] += reduce(u * weights[n]);
      product[coefficientIndex(j + 1, k)] += reduce(v * weights[n]);
      product[coefficientIndex(j, k + 1)] += reduce(w * weights[n]);
    }
    weights = product.map(reduce);
    scale = reduce(scale * area(a, b, c));
  }
  return { globalIndices: [blossom.target, ...blossom.sources], weights: [reduce(-scale), ...weights] };
}
