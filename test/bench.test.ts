import { expect, test } from 'vitest';
import { medianTable } from '../bench/support/median-table.mjs';

test("a benchmark's runs become medians with their ranges", () => {
  const run = (time, ratio) => `| Work | Peer | Ours |\n| 1,000 points | ${time} | **${ratio}×** (${ratio} MB) |`;
  expect(medianTable([run('1.20 s', 11), run('800 ms', 6.1), run('950 ms', 7.2)])).toBe(
    '| Work | Peer | Ours |\n| 1,000 points | 950 ms [800–1200] | **7.2×** [6.1–11] (7.2 MB) |',
  );
  expect(() => medianTable([run(1, 1), '| Work |'])).toThrow(/different tables/);
});
