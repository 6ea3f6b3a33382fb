import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../support/paths.ts';
import { anchors, readPages, relativeLinks } from './markdown.ts';

const pages = readPages();

function follow(page, link) {
  const [name, anchor] = link.split('#').map(decodeURIComponent);
  return { path: name ? join(dirname(page), name) : page, anchor };
}

function isBroken({ path, anchor }) {
  const file = join(projectRoot, path);
  if (!existsSync(file)) return true;
  return Boolean(anchor) && path.endsWith('.md') && !anchors(readFileSync(file, 'utf8')).includes(anchor);
}

test.for(pages)('the links of $path lead somewhere', ({ path, text }) => {
  expect(relativeLinks(text).filter((link) => isBroken(follow(path, link)))).toEqual([]);
});

test('the README links to every page', () => {
  const readme = readFileSync(join(projectRoot, 'README.md'), 'utf8');
  const linked = relativeLinks(readme).map((link) => follow('README.md', link).path);
  expect(pages.map(({ path }) => path).filter((path) => path.startsWith('docs') && !linked.includes(path))).toEqual([]);
});
