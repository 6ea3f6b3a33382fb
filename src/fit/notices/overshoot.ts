// Tells the user when a surface goes far beyond its data, and what would stop it.

import { counted, type Notice } from '../../core/notices.ts';
import { larger, toDigits } from '../../core/numbers.ts';
import { newArray, runPass } from '../../core/passes.ts';
import { type Suggestion, withRemedy } from '../../core/remedy.ts';
import type { Field } from '../../elements/element.ts';
import { ELEMENTS, type Method } from '../../elements/methods.ts';
import { NONE, nextEdge, previousEdge, triangleOf } from '../../mesh/triangulation.ts';
import { ALLOWED, probe } from '../../patches/overshoot.ts';
import type { Patches } from '../../patches/patches.ts';

/** What the field was made from. */
export interface Provenance {
  readonly method: Method;
  /** The least and greatest of the user's values. */
  readonly extremes: readonly [low: number, high: number];
  /** The highest order of derivative that the user gave. */
  readonly givenOrder: number;
  /** Whether the default estimator made the gradients. It overshoots only where the data lie on a quadratic, which is no fault. */
  readonly isLimited: boolean;
}

/** A triangle is probed only if some slope at it would cover this share of the range along its longest edge. */
const SUSPECT = 0.25;
/** Edges that fit a quadratic to this share of the range lie on one. */
const QUADRATIC_MISFIT = 1e-5;

export function overshootNotices(field: Field, patches: Patches, provenance: Provenance): Notice[] {
  const [low, high] = provenance.givenOrder > 0 ? withTangents(field, provenance) : provenance.extremes;
  if (!(high - low > 1e-12 * Math.abs(low))) return [];
  const { overshoot } = probe(patches, low, high, 2);
  const isBeyond = (v: number) => field.values[v] < low || field.values[v] > high;
  let [count, worst, isExtrapolated] = [0, 0, false];
  const isSuspect = newArray(Uint8Array, field.mesh.triangles.length / 3);
  runPass(markSuspects, { field, low, high, isSuspect }, isSuspect.length);
  for (let t = isSuspect.indexOf(1); t !== -1; t = isSuspect.indexOf(1, t + 1)) {
    const size = overshoot(t);
    if (size <= ALLOWED) continue;
    const leavesData = field.mesh.triangles.subarray(3 * t, 3 * t + 3).some(isBeyond);
    if (!leavesData && provenance.isLimited && isQuadratic(field, t, QUADRATIC_MISFIT * (high - low))) continue;
    count++;
    if (size > worst) [worst, isExtrapolated] = [size, leavesData];
  }
  if (count === 0) return [];
  const finding = `In ${counted(count, 'triangle')} the surface leaves the range of the data, by up to ${toDigits(worst, 2)} times that range.`;
  const [cause, suggestion] = explain(provenance, isExtrapolated);
  return [{ code: 'overshoot', count, ...withRemedy(`${finding} ${cause}`, suggestion) }];
}

function explain({ method, givenOrder, isLimited }: Provenance, isExtrapolated: boolean): [cause: string, Suggestion] {
  if (isExtrapolated) {
    return [
      'Keep boundaries and breaklines nearer to the points.',
      { when: 'To bound the surface instead', option: 'range' },
    ];
  }
  if (givenOrder > 0) {
    const cause = 'Thin triangles do that with given derivatives, so values alone may fit better.';
    return [cause, { when: 'To keep the derivatives', option: 'method', value: 'powell-sabin' }];
  }
  if (!isLimited) {
    return [
      'This estimator does not limit its derivatives.',
      { when: 'For one that does', option: 'derivatives', value: 'auto' },
    ];
  }
  const value = ELEMENTS[method].order === 2 ? 'clough-tocher' : 'powell-sabin';
  return ['Merge sites that nearly coincide.', { when: 'If they must all stay', option: 'method', value }];
}

/** Given derivatives are data too, so the range takes in where they lead, a third of the way along each edge. */
function withTangents(
  { mesh: { xy, triangles }, values, gradients, hessians }: Field,
  { extremes, givenOrder }: Provenance,
) {
  let [low, high] = extremes;
  const reach = (v: number, end: number) => {
    const x = (xy[2 * end] - xy[2 * v]) / 3;
    const y = (xy[2 * end + 1] - xy[2 * v + 1]) / 3;
    const bend =
      givenOrder > 1
        ? x * (0.5 * hessians[3 * v] * x + hessians[3 * v + 1] * y) + 0.5 * hessians[3 * v + 2] * y * y
        : 0;
    const height = values[v] + gradients[2 * v] * x + gradients[2 * v + 1] * y + bend;
    low = Math.min(low, height);
    high = Math.max(high, height);
  };
  for (let h = 0; h < triangles.length; h++) {
    reach(triangles[h], triangles[nextEdge(h)]);
    reach(triangles[h], triangles[previousEdge(h)]);
  }
  return [low, high];
}

/** Marks the triangles that are steep enough to overshoot. Most are not, and their coefficients need not be computed. */
export function markSuspects(
  { field, low, high, isSuspect }: { field: Field; low: number; high: number; isSuspect: Uint8Array },
  first: number,
  end: number,
): void {
  const { mesh, values, gradients, hessians } = field;
  const { xy, triangles, twins } = mesh;
  const rise = SUSPECT * (high - low);
  for (let t = first; t < end; t++) {
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    const za = values[a];
    const zb = values[b];
    const zc = values[c];
    if (za >= low && za <= high && zb >= low && zb <= high && zc >= low && zc <= high) {
      if (gradients.length === 0) continue;
      // These are all squares: of the edges, of the longest, of the largest second derivative, and of the safe slope.
      const ab = (xy[2 * b] - xy[2 * a]) ** 2 + (xy[2 * b + 1] - xy[2 * a + 1]) ** 2;
      const bc = (xy[2 * c] - xy[2 * b]) ** 2 + (xy[2 * c + 1] - xy[2 * b + 1]) ** 2;
      const ca = (xy[2 * a] - xy[2 * c]) ** 2 + (xy[2 * a + 1] - xy[2 * c + 1]) ** 2;
      const length = larger(larger(ab, bc), ca);
      const bend = hessians.length > 0 ? Math.max(bendAt(hessians, a), bendAt(hessians, b), bendAt(hessians, c)) : 0;
      const safe = (rise * rise) / length - bend * length;
      const isLevel = (zb - za) ** 2 <= safe * ab && (zc - zb) ** 2 <= safe * bc && (za - zc) ** 2 <= safe * ca;
      if (isLevel && slopeAt(gradients, a) <= safe && slopeAt(gradients, b) <= safe && slopeAt(gradients, c) <= safe)
        continue;
    }
    // The derivative across an edge is shared with the neighbour, which may therefore overshoot too.
    isSuspect[t] = 1;
    for (let h = 3 * t; h < 3 * t + 3; h++) if (twins[h] !== NONE) isSuspect[triangleOf(twins[h])] = 1;
  }
}

const slopeAt = (gradients: Float64Array, v: number) => gradients[2 * v] ** 2 + gradients[2 * v + 1] ** 2;
const bendAt = (hessians: Float64Array, v: number) =>
  hessians[3 * v] ** 2 + hessians[3 * v + 1] ** 2 + hessians[3 * v + 2] ** 2;

/** Along each edge, a quadratic rises by the mean of its end slopes. */
function isQuadratic({ mesh: { xy, triangles }, values, gradients }: Field, t: number, tolerance: number): boolean {
  return [3 * t, 3 * t + 1, 3 * t + 2].every((h) => {
    const [a, b] = [triangles[h], triangles[nextEdge(h)]];
    const along = (axis: number) =>
      (gradients[2 * a + axis] + gradients[2 * b + axis]) * (xy[2 * b + axis] - xy[2 * a + axis]);
    return Math.abs(values[b] - values[a] - (along(0) + along(1)) / 2) <= tolerance;
  });
}
