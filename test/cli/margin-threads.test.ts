import { expect, test } from 'vitest';
import { gridOf, writeTable } from '../support/parts.ts';
import { temporaryFolder } from '../support/paths.ts';
import { survey } from '../support/surveys.ts';

test('a part on the pool has the bits of one on one thread, and the same doubts', async () => {
  const folder = temporaryFolder();
  // The pool starts at 100,000 points kept.
  const input = writeTable(folder, survey('scattered', 'patchy', 125_000, 8));
  const args = [input, '--bounds=0,0,100,85', '--cell', 0.5, '--max-edge', 1, '--margin', 1, '--threads'];
  const [one, two] = [await gridOf(folder, [...args, 1]), await gridOf(folder, [...args, 2])];
  expect([one.points > 100_000, one.status]).toEqual([true, 3]);
  expect(two).toEqual(one);
});
