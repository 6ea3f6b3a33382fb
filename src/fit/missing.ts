// Points whose data are NaN or infinite.

import { errorWithRemedy, TrisplineError } from '../core/errors.ts';
import { counted, type Notice } from '../core/notices.ts';
import type { Gaps } from '../mesh/source.ts';
import { NONE } from '../mesh/triangulation.ts';
import type { Column } from './data.ts';

export const MISSING_RULES = ['error', 'drop', 'mask'] as const;
export type MissingRule = (typeof MISSING_RULES)[number];

/** Finds the points with missing data, if any. Points that `vertexOfPoint` already leaves out do not count. */
export function findGaps(
  columns: readonly Column[],
  rule: MissingRule,
  vertexOfPoint?: Int32Array,
): { gaps: Gaps; notice: Notice } | undefined {
  const missing = new Set<number>();
  for (const { name, numbers, stride } of columns) {
    for (let i = 0; i < numbers.length; i++) {
      if (Number.isFinite(numbers[i])) continue;
      const point = Math.floor(i / stride);
      if (vertexOfPoint?.[point] === NONE) continue;
      if (rule === 'error') {
        throw errorWithRemedy('not-finite', `Point ${point} has ${numbers[i]} in ${name}.`, {
          when: 'To leave such points out',
          option: 'missing',
          value: 'drop',
        });
      }
      missing.add(point);
    }
  }
  if (missing.size === 0) return undefined;

  const kept = new Uint8Array(columns[0].numbers.length / columns[0].stride);
  for (let p = 0; p < kept.length; p++) kept[p] = missing.has(p) || vertexOfPoint?.[p] === NONE ? 0 : 1;
  if (!kept.includes(1)) {
    throw new TrisplineError('too-few-points', 'Every point has missing data. Check that these are the right values.');
  }
  const message = `${rule === 'mask' ? 'Masked' : 'Dropped'} ${counted(missing.size, 'point')} with missing data.`;
  return { gaps: { kept, masks: rule === 'mask' }, notice: { code: 'missing-points', count: missing.size, message } };
}
