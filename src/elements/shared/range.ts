// Keeps a surface within bounds by keeping its B-coefficients there, with no loss of smoothness.
import { memo } from '../../core/memo.ts';
import { doubleArea, NONE, nextEdge, previousEdge, type Triangulation } from '../../mesh/triangulation.ts';
import type { Field } from '../element.ts';
import { type Centre, incentre } from './centres.ts';
import { EDGE_STRIDE, SLANT, writeEdges } from './edges.ts';

export type Range = readonly [min: number, max: number];

export function clampTo(value: number, range: Range): number {
  return Math.min(Math.max(value, range[0]), range[1]);
}

/**
 * Scales each gradient down until value + gradient · e / degree, the next B-coefficient along each edge e, is in range.
 * All copies of a vertex of `whole` get the same factor, so that the surface stays continuous across creases.
 */
export function limitGradients(whole: Triangulation, field: Field, range: Range, degree: number): Float64Array {
  const { values, gradients } = field;
  const { xy, triangles } = field.mesh;
  const shares = new Float64Array(whole.xy.length / 2).fill(1);
  const limit = (h: number, end: number) => {
    const v = triangles[h];
    const dx = gradients[2 * v];
    const dy = gradients[2 * v + 1];
    const ex = xy[2 * end] - xy[2 * v];
    const ey = xy[2 * end + 1] - xy[2 * v + 1];
    const rise = (dx * ex + dy * ey) / degree;
    const room = Math.abs(range[rise < 0 ? 0 : 1] - values[v]);
    // A corner on a breakline may have been brought exactly to the bound. Its rounding must not flatten the line.
    const isCopy = v !== whole.triangles[h];
    const rounding = isCopy ? 1e-11 * Math.max(Math.abs(values[v]), Math.abs(values[end])) : 0;
    // Nor must the rounding of a level edge, where the surface meets a bound all along the boundary.
    const level = 1e-12 * (Math.abs(dx) + Math.abs(dy)) * (Math.abs(ex) + Math.abs(ey));
    const share = Math.abs(rise) > Math.max(rounding, level) ? room / Math.abs(rise) : 1;
    if (share < shares[whole.triangles[h]]) shares[whole.triangles[h]] = share;
  };
  for (let h = 0; h < triangles.length; h++) {
    limit(h, triangles[nextEdge(h)]);
    limit(h, triangles[previousEdge(h)]);
  }
  const limited = gradients.slice();
  for (let h = 0; h < triangles.length; h++) {
    for (let i = 2 * triangles[h]; i < 2 * triangles[h] + 2; i++)
      limited[i] = gradients[i] * shares[whole.triangles[h]];
  }
  return limited;
}

const inscribed = new Float64Array(3);

/**
 * Moves a centre toward the incentre, just until the foot of its perpendicular to each edge lies within that edge. The
 * segment between two such centres then crosses their common edge. Only obtuse triangles are affected.
 */
export const withFeetOnEdges = memo(
  (centre: Centre): Centre =>
    (xy, a, b, c, weights) => {
      centre(xy, a, b, c, weights);
      const atA = dotAt(xy, a, b, c);
      const atB = dotAt(xy, b, c, a);
      const atC = dotAt(xy, c, a, b);
      const obtuse = Math.min(atA, atB, atC);
      if (obtuse >= 0) return;
      const hub = obtuse === atA ? 0 : obtuse === atB ? 1 : 2;
      incentre(xy, a, b, c, inscribed);
      for (let step = 1; step < 3; step++) {
        const end = (hub + step) % 3;
        const other = 3 - hub - end;
        // The products at the two ends of an edge sum to its square.
        const square = obtuse + (end === 0 ? atA : end === 1 ? atB : atC);
        const foot = weights[end] * square + weights[other] * obtuse;
        if (foot >= 0) continue;
        const share = foot / (foot - Math.max(inscribed[end] * square + inscribed[other] * obtuse, 0));
        for (let i = 0; i < 3; i++) weights[i] += share * (inscribed[i] - weights[i]);
      }
    },
);

/** The dot product of the edges from a to b and to c. */
function dotAt(xy: Float64Array, a: number, b: number, c: number): number {
  return (
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c] - xy[2 * a]) +
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c + 1] - xy[2 * a + 1])
  );
}

const far = new Float64Array(3);
const edges = new Float64Array(3 * EDGE_STRIDE);

/** How many times further from inner half-edge h the centre across it is than its own triangle's, at `weights`. */
export function leverOf(
  { xy, triangles, twins }: Triangulation,
  centre: Centre,
  weights: Float64Array,
  h: number,
): number {
  const a = triangles[h];
  const b = triangles[nextEdge(h)];
  const farApex = triangles[previousEdge(twins[h])];
  centre(xy, a, farApex, b, far);
  const height = weights[(h + 2) % 3] * doubleArea(xy, a, b, triangles[previousEdge(h)]);
  return (far[1] * doubleArea(xy, a, farApex, b)) / height;
}

/**
 * The c111 of the cubic on half-edge h, moved until it and its neighbour across the edge are both in range. C1 puts the
 * two on a line through a weighted mean of the edge's inner coefficients, `start` and `end`, so that line is tilted
 * about the mean. `weights` holds the centre of h's triangle.
 */
export function limitMiddle(
  mesh: Triangulation,
  range: Range,
  centre: Centre,
  weights: Float64Array,
  h: number,
  start: number,
  end: number,
  middle: number,
): number {
  const own = clampTo(middle, range);
  if (mesh.twins[h] === NONE) return own;
  const k = h % 3;
  const lever = leverOf(mesh, centre, weights, h);
  const [fromStart, fromEnd] = [start - lever * (own - start), end - lever * (own - end)];
  if (Math.min(fromStart, fromEnd) >= range[0] && Math.max(fromStart, fromEnd) <= range[1]) return own;

  writeEdges(mesh, (h - k) / 3, centre, true, weights, edges);
  const pivot = clampTo(start + (0.5 + edges[EDGE_STRIDE * k + SLANT]) * (end - start), range);
  const other = pivot - lever * (own - pivot);
  const allowed = clampTo(other, range);
  return allowed === other ? own : pivot - (allowed - pivot) / lever;
}
