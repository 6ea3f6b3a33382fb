// Programs are written against these names, so none may ever leave the list. Add one only on purpose, with its docs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from 'vite';
import { expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import { trispline } from './cli/support.ts';
import { readPages } from './docs/markdown.ts';
import pinned from './public-names.json' with { type: 'json' };
import { projectRoot } from './support/paths.ts';

const manual = readPages()
  .map(({ text }) => text)
  .join('\n');
const undocumented = (names) => names.filter((name) => !new RegExp(`(?<![\\w-])${name}(?![\\w-])`).test(manual));
const listed = (names) => names.toSorted().join(' ');

function exportsOf(entry) {
  const file = manifest.exports[entry].default.replace(/dist(.*)js$/, 'src$1ts');
  const { staticExports } = parseSync(file, readFileSync(join(projectRoot, file), 'utf8')).module;
  const all = staticExports.flatMap(({ entries }) => entries);
  const named = (isType) => all.filter((name) => name.isType === isType).map(({ exportName }) => exportName.name);
  return { values: named(false), types: named(true) };
}

async function helpOf(...command) {
  return (await trispline([...command, '--help'])).stdout;
}

test('the entries and commands are those pinned', async () => {
  expect(Object.keys(manifest.exports).toSorted()).toEqual(
    [...Object.keys(pinned.exports), './package.json'].toSorted(),
  );
  const commands = (await helpOf())
    .split('Commands:')[1]
    .split('\n\n')[0]
    .match(/(?<=^ {2})[a-z]+/gm);
  expect(listed(commands)).toBe(listed([...Object.keys(pinned.flags), 'help']));
});

test.each(Object.entries(pinned.exports))('%s exports what is pinned, and documents it', (entry, expected) => {
  const { values, types } = exportsOf(entry);
  expect({ values: listed(values), types: listed(types) }).toEqual(expected);
  expect(undocumented(values)).toEqual([]);
});

test.each(Object.entries(pinned.flags))(
  'trispline %s has the flags pinned, and documents them',
  async (command, expected) => {
    const flags = (await helpOf(command)).match(/(?<=^ {2}(?:-\w, )?)--[a-z-]+/gm);
    expect(listed(flags)).toBe(expected);
    expect(undocumented(flags)).toEqual([]);
  },
);
