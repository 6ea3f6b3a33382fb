import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { splitsSvg } from '../../scripts/splits-picture.mjs';
import { projectRoot } from '../support/paths.ts';

const svg = splitsSvg();

test('the picture of the splits is current; if not, run npm run docs:splits', () => {
  expect(readFileSync(join(projectRoot, 'docs/images/splits.svg'), 'utf8').replaceAll('\r\n', '\n')).toBe(svg);
});

// With V vertices, E edges and T pieces, degree d has V + (d - 1) E + (d - 1) (d - 2) T / 2 domain points.
test.each([
  ['clough-tocher', 4 + 2 * 6 + 3],
  ['powell-sabin', 7 + 12],
  ['powell-sabin-12', 10 + 21],
  ['argyris', 3 + 4 * 3 + 6],
  ['wang', 6 + 4 * 12 + 6 * 7],
  ['zhan', 7 + 3 * 12 + 3 * 6],
])('it shows each domain point of %s once', (method, count) => {
  const panel = svg.split('<g id=').find((part) => part.startsWith(`"${method}"`));
  expect(panel.match(/<circle/g)).toHaveLength(count);
});
