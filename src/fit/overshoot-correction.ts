// Overshoot correction for the quintic elements. A step in the data along the short edge of a thin triangle raises a
// ridge down its length, and a quintic has no split point that could be moved to prevent it. So the estimated derivatives
// at its corners are adjusted, by the least change to the triangles around them that brings the surface back.
import { factorise, solveInPlace } from '../core/cholesky.ts';
import { extremesOf } from '../core/numbers.ts';
import type { Field } from '../elements/element.ts';
import { centroid } from '../elements/shared/centres.ts';
import { CROSS_TERM, CUBIC_STRIDE, writeCubicEdgeData } from '../elements/shared/cubic-edge-data.ts';
import { leavingEdges, vertexNeighbours } from '../mesh/adjacency.ts';
import { distanceBetween, triangleOf } from '../mesh/triangulation.ts';
import { ALLOWED, probe } from '../patches/overshoot.ts';
import type { Patches } from '../patches/patches.ts';

// These are shares of the values' range. Correction distorts the triangles around, so small overshoots are left alone.
/** The overshoot that correction aims for. */
const TARGET = 0.33;
/** Beyond this overshoot, correcting a thin triangle would only spread its ridge over the wide ones around it. */
const HOPELESS = 1.5;
/** A triangle is looked at only if an edge bulges by this share of the range, which a quadratic's never does. */
const LEAST_BULGE = 0.02;
/** The cost is excess² + STIFFNESS × change², summed over the sampled heights. */
const STIFFNESS = 3e-2;
const SWEEPS = 8;
/** Bounds on the work: how many of the worst triangles are corrected, and the largest star that is touched. */
const MAX_MENDED = 32;
const MAX_STAR = 32;
/** A vertex has [dx, dy, dxx, dxy, dyy]. */
const UNKNOWNS = 5;

/** Adjusts the field's derivatives in place. */
export function correctOvershoot(field: Field, patches: Patches): void {
  const [low, high] = extremesOf(field.values);
  const range = high - low;
  const { heightsOn, overshoot } = probe(patches, low, high);
  const isOver = (t: number) => overshoot(t) > ALLOWED;
  const offenders = bulgingTriangles(field, LEAST_BULGE * range, isOver);
  const worst = offenders
    .map((t) => [overshoot(t), t])
    .filter(([size]) => size < HOPELESS)
    .sort((a, b) => b[0] - a[0]);
  if (worst.length === 0) return;

  const corners = cornersOf(
    field,
    worst.slice(0, MAX_MENDED).map(([, t]) => t),
  );
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const { v, star } of corners) {
      const size = Math.max(...star.map(overshoot));
      if (size > ALLOWED && size < HOPELESS) relax(field, v, () => star.flatMap(heightsOn), range);
    }
  }
  for (const { restore } of corners.filter(({ star }) => star.some(isOver))) restore();
}

/** Each vertex of these triangles, with the triangles around it and a way to put its derivatives back. */
function cornersOf({ mesh, gradients, hessians }: Field, chosen: number[]) {
  const { triangles } = mesh;
  const { starts, members } = leavingEdges(mesh);
  const vertices = new Set(chosen.flatMap((t) => [...triangles.subarray(3 * t, 3 * t + 3)]));
  return [...vertices]
    .filter((v) => starts[v + 1] - starts[v] <= MAX_STAR)
    .map((v) => {
      const [gradient, hessian] = [gradients.slice(2 * v, 2 * v + 2), hessians.slice(3 * v, 3 * v + 3)];
      const restore = () => {
        gradients.set(gradient, 2 * v);
        hessians.set(hessian, 3 * v);
      };
      return { v, star: Array.from(members.subarray(starts[v], starts[v + 1]), triangleOf), restore };
    });
}

function bulgingTriangles(field: Field, least: number, isWanted: (t: number) => boolean): number[] {
  const weights = new Float64Array(3);
  const edgeData = new Float64Array(3 * CUBIC_STRIDE);
  const found: number[] = [];
  for (let t = 0; 3 * t < field.mesh.triangles.length; t++) {
    writeCubicEdgeData(field, t, centroid, weights, edgeData);
    const bulge = Math.max(
      Math.abs(edgeData[CROSS_TERM]),
      Math.abs(edgeData[CUBIC_STRIDE + CROSS_TERM]),
      Math.abs(edgeData[2 * CUBIC_STRIDE + CROSS_TERM]),
    );
    if (bulge > least && isWanted(t)) found.push(t);
  }
  return found;
}

function excessOf(height: number): number {
  return Math.sign(height) * Math.max(Math.abs(height) - 0.5 - TARGET, 0);
}

/** One damped Newton step on the squares of the excess, in the derivatives at v. The heights are linear in those. */
function relax({ mesh, gradients, hessians }: Field, v: number, heights: () => number[], range: number): void {
  const { starts, members } = vertexNeighbours(mesh);
  const reach = Math.max(
    ...Array.from(members.subarray(starts[v], starts[v + 1]), (n) => distanceBetween(mesh.xy, v, n)),
  );
  const nudge = (k: number, by: number) => {
    if (k < 2) gradients[2 * v + k] += (by * range) / reach;
    else hessians[3 * v + k - 2] += (by * range) / (reach * reach);
  };
  const before = heights();
  const responses = Array.from({ length: UNKNOWNS }, (_, k) => {
    nudge(k, 1);
    const response = heights().map((height, n) => height - before[n]);
    nudge(k, -1);
    return response;
  });
  const sum = (term: (height: number, n: number) => number) =>
    before.reduce((total, height, n) => total + term(height, n), 0);
  const normal = Float64Array.from(
    responses.flatMap((a, row) =>
      responses.slice(0, row + 1).map((b) => sum((height, n) => a[n] * b[n] * (excessOf(height) ? 1 : STIFFNESS))),
    ),
  );
  const step = Float64Array.from(responses, (a) => -sum((height, n) => a[n] * excessOf(height)));
  if (factorise(normal, UNKNOWNS, 1e-12, normal) < UNKNOWNS) return;
  solveInPlace(normal, UNKNOWNS, step, 0);
  const change = before.map((_, n) => responses.reduce((total, a, k) => total + a[n] * step[k], 0));
  const cost = (share: number) =>
    sum((height, n) => excessOf(height + share * change[n]) ** 2 + STIFFNESS * (share * change[n]) ** 2);
  let share = 1;
  while (share > 1e-3 && cost(share / 2) < cost(share)) share /= 2;
  if (cost(share) < cost(0)) for (let k = 0; k < UNKNOWNS; k++) nudge(k, share * step[k]);
}
