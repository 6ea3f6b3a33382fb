// What new values must be, point by point, for a fit to keep its mesh. Any others go to the CPU, which either refuses
// them or builds the mesh that suits their gaps.
import type { Range } from '../../elements/shared/range.ts';
import type { Fit } from '../../fit/fit.ts';
import { NONE } from '../../mesh/triangulation.ts';

/** The bits of a rule. A point with none is never looked at. */
export const FINITE = 1;
export const MISSING = 2;
export const BOUNDED = 4;
export const READ = 8;

/** Leaves f32 room for differences of values, and for coefficients that overshoot them. */
export const MAX_VALUE = Math.fround(1e37);
export const UNBOUNDED: Range = [-Infinity, Infinity];

/** All but `READ`, which `sourceTable` finds. */
export function rulesOf({ domain, mesh }: Fit): Uint8Array {
  const { points, vertexOfPoint } = domain;
  const rules = new Uint8Array(points.length / 2);
  for (let p = 0; p < rules.length; p++) {
    if (vertexOfPoint?.[p] === NONE || !Number.isFinite(points[2 * p] + points[2 * p + 1])) continue;
    if (mesh.gaps?.kept[p] === 0) rules[p] = MISSING;
    else rules[p] = mesh.sites.vertexOfPoint[p] === NONE ? FINITE : FINITE | BOUNDED;
  }
  return rules;
}

/** The values that are read. */
export interface Survey {
  readonly low: number;
  readonly high: number;
  /** Whether f32 holds them all exactly. */
  readonly areFloats: boolean;
}

/** Undefined if a rule is broken. shaders/refit/check.wgsl must come to the same verdict. */
export function surveyValues(values: Float64Array, rules: Uint8Array, range = UNBOUNDED): Survey | undefined {
  const min = range[0];
  const max = range[1];
  let low = Infinity;
  let high = -Infinity;
  let areFloats = true;
  for (let p = 0; p < values.length; p++) {
    const value = values[p];
    const rule = rules[p];
    if (rule & FINITE ? !(Math.abs(value) < MAX_VALUE) : rule & MISSING && Number.isFinite(value)) return undefined;
    if (rule & BOUNDED && (value < min || value > max)) return undefined;
    if (!(rule & READ)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
    if (areFloats && Math.fround(value) !== value) areFloats = false;
  }
  return { low, high, areFloats };
}
