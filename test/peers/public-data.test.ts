import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import sources from '../public-data.json' with { type: 'json' };
import { publicData } from '../support/paths.ts';

test('the public data files are those that the checks were written for', () => {
  for (const [name, hash] of sources.flatMap(({ sha256 }) => Object.entries(sha256))) {
    expect(
      createHash('sha256')
        .update(readFileSync(publicData(name)))
        .digest('hex'),
      name,
    ).toBe(hash);
  }
});
