import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix, sep } from 'node:path';
import { parseSync } from 'vite';
import { expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import pinned from './public-names.json' with { type: 'json' };
import { projectRoot } from './support/paths.ts';

/** A part imports only from itself and from the rows above it. */
const ROWS = [
  ['src/core'],
  ['src/bernstein'],
  ['src/formula'],
  ['src/mesh'],
  ['src/patches'],
  ['src/derivatives'],
  ['src/elements'],
  ['src/fit'],
  ['src/spline'],
  ['src/accuracy'],
  ['src/index.ts'],
  ['src/spaces'],
  ['src/picture'],
  ['src/region'],
  ['src/io'],
  ['src/parallel'],
  ['shaders'],
  ['src/gpu'],
  ['src/sweep'],
  ['src/view'],
  ['src/internal.ts'],
  ['src/cli', 'src/playground'],
];

const partOf = (path) => ROWS.flat().find((part) => path === part || path.startsWith(`${part}/`));
const rowOf = (path) => ROWS.findIndex((row) => row.includes(partOf(path)));
const isForNode = (path) => partOf(path) === 'src/cli' || path.endsWith('-node.ts');
const packageOf = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0];

function specifiersIn(file) {
  const source = readFileSync(join(projectRoot, file), 'utf8');
  const { staticImports, staticExports, dynamicImports } = parseSync(file, source).module;
  const requests = [...staticImports, ...staticExports.flatMap(({ entries }) => entries), ...dynamicImports];
  return requests
    .filter(({ moduleRequest }) => moduleRequest)
    .flatMap(({ moduleRequest: { start, end } }) => source.slice(start, end).match(/^['"](.*)['"]$/)?.[1] ?? []);
}

/** The project's own file that an import leads to in a browser, if it leads to one. */
function targetOf(file, specifier) {
  if (specifier.startsWith('.')) return posix.join(posix.dirname(file), specifier);
  return manifest.imports[specifier]?.default.replace(/^\.\/dist(.*)js$/, 'src$1ts');
}

const files = readdirSync(join(projectRoot, 'src'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => `src/${name.replaceAll(sep, '/')}`);
const imports = files.flatMap((file) =>
  specifiersIn(file).map((specifier) => ({ file, specifier, target: targetOf(file, specifier) })),
);
const internal = imports.filter(({ target }) => target && !/^(package\.json|node_modules\/)/.test(target));
const external = imports.filter(({ target }) => !target);

function expectNone(among, isWrong) {
  expect(among.length).toBeGreaterThan(0);
  expect(among.filter(isWrong).map(({ file, specifier }) => `${file} imports ${specifier}`)).toEqual([]);
}

test('every source file has a row', () => {
  expect(files.filter((file) => !partOf(file))).toEqual([]);
});

test('imports run one way', () => {
  expectNone(internal, ({ file, target }) => {
    return !partOf(target) || (partOf(target) !== partOf(file) && rowOf(target) >= rowOf(file));
  });
});

test('only the command line and files named *-node.ts import what needs Node', () => {
  const needsNode = ({ specifier, target }) =>
    target ? isForNode(target) : isBuiltin(specifier) || packageOf(specifier) in manifest.optionalDependencies;
  expectNone(imports, (entry) => needsNode(entry) && !isForNode(entry.file));
});

test('published code imports only packages that are installed with it', () => {
  const installed = { ...manifest.dependencies, ...manifest.optionalDependencies };
  expectNone(external, ({ file, specifier }) => {
    return partOf(file) !== 'src/playground' && !isBuiltin(specifier) && !(packageOf(specifier) in installed);
  });
});

test('imports of modules end in .ts', () => {
  expectNone(internal, ({ target }) => !/\.(ts|css|json)$|\?/.test(target));
});

const isFrontEnd = (path) => ROWS.at(-1).includes(partOf(path));
const textOf = (file) => readFileSync(join(projectRoot, file), 'utf8');

test("front ends import only the package's entries, src/core and src/internal.ts", () => {
  const entries = Object.values(manifest.exports).flatMap(
    (entry) => entry.default?.replace(/^\.\/dist(.*)js$/, 'src$1ts') ?? [],
  );
  expectNone(
    internal.filter(({ file }) => isFrontEnd(file)),
    ({ file, target }) =>
      !entries.includes(target) && ![partOf(file), 'src/core', 'src/internal.ts'].includes(partOf(target)),
  );
});

test('src/internal.ts is short and unpublished, and holds only what a front end uses', () => {
  const source = textOf('src/internal.ts');
  const { staticExports } = parseSync('internal.ts', source).module;
  const names = staticExports.flatMap(({ entries }) => entries.map(({ exportName }) => exportName.name));
  const used = new Set(files.filter(isFrontEnd).flatMap((file) => textOf(file).match(/\w+/g)));
  expect(names.filter((name) => !used.has(name))).toEqual([]);
  expect(names.length).toBeLessThanOrEqual(60);
  expect(source.split('\n').length).toBeLessThanOrEqual(60);
  expect(JSON.stringify(manifest.exports)).not.toContain('internal');
});

function* stringsIn(node) {
  if (node.type === 'TemplateElement') yield node.value.raw;
  else if (node.type === 'Literal') yield String(node.value);
  for (const child of Object.values(node)) if (typeof child === 'object' && child) yield* stringsIn(child);
}

test('the library names no flag or command of the command line', () => {
  const naming = new RegExp(`(^|[\\s'"(])--([a-z]|$)|\\btrispline (${Object.keys(pinned.flags).join('|')})\\b`);
  const namesIn = (file) => [...stringsIn(parseSync(file, textOf(file)).program)].filter((text) => naming.test(text));
  expect(namesIn('src/cli/program.ts')).not.toEqual([]);
  const suspects = files.filter((file) => !isFrontEnd(file) && /--|trispline /.test(textOf(file)));
  expect(suspects.flatMap((file) => namesIn(file).map((text) => `${file}: ${text}`))).toEqual([]);
});

test('no import leads back to its file, even through types', () => {
  const targets = new Map(files.map((file) => [file, internal.filter((entry) => entry.file === file)]));
  const [finished, cycles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (path.includes(file) || finished.has(file)) return;
    for (const { target } of targets.get(file) ?? []) visit(target, [...path, file]);
    finished.add(file);
  };
  for (const file of files) visit(file, []);
  expect(cycles).toEqual([]);
});
