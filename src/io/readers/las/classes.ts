// The choice of a point cloud's classes, and what the user is told of it.
import { errorWithRemedy, type TrisplineError } from '../../../core/errors.ts';
import { counted, type Notice } from '../../../core/notices.ts';
import { withRemedy } from '../../../core/remedy.ts';
import { listed } from '../../../core/text.ts';

export type ClassChoice = 'ground' | 'all' | readonly number[];

export const GROUND = 2;
export const CLASS_COUNT = 256;

const ALL = { when: 'To take every class', option: 'classes', value: 'all' };

/** 1 for each class that is taken. */
export function flagClasses(choice: ClassChoice): Uint8Array {
  const codes = choice === 'ground' ? [GROUND] : choice;
  return new Uint8Array(CLASS_COUNT).map((_, code) => Number(codes === 'all' || codes.includes(code)));
}

function describe(counts: Float64Array): string {
  const classes = [...counts.entries()].filter(([, count]) => count > 0);
  return listed(classes.map(([code, count]) => `${counted(count, 'point')} of class ${code}`));
}

export function noPointOfClass(counts: Float64Array): TrisplineError {
  return errorWithRemedy('too-few-points', `No point has a chosen class. The file has ${describe(counts)}.`, ALL);
}

/** `counts` has the points of each class, among which no choice was made. */
export function defaultClassNotices(counts: Float64Array): Notice[] {
  const others = counts.with(GROUND, 0);
  const count = others.reduce((sum, each) => sum + each);
  if (count === 0) return [];
  if (counts[GROUND] === 0) {
    return [{ code: 'no-ground', count, message: `No point is classed as ground, so took all: ${describe(counts)}.` }];
  }
  const problem = `Took the ground (class ${GROUND}), and left out ${describe(others)}.`;
  return [{ code: 'other-classes', count, ...withRemedy(problem, ALL) }];
}
