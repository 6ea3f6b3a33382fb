// tsc declares every export of every module. This keeps only the declarations that the package's entries lead to.
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'vite';

/**
 * TypeScript has the WebGPU types in its DOM library from version 6, where @webgpu/types would clash with them.
 * package.json's `#gpu-types` loads that package for older versions only.
 */
const GPU_TYPES = `/// <reference lib="dom" />\nimport '#gpu-types';\n`;

/** The members of a syntax node that name another declaration. */
const REFERENCES = ['typeName', 'exprName', 'expression', 'superClass'];

/**
 * TypeGPU's own declarations fail a strict check, as would every program that loaded them through ours. So what we
 * declare in its types is published as `any`.
 */
function withoutTypeGpu(file, text) {
  if (!text.includes("'typegpu")) return text;
  const { program } = parseSync(file, text);
  const imports = program.body.filter(({ source }) => source?.value.startsWith('typegpu'));
  const names = imports.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name));
  function usesIn(node) {
    if (node.typeName && names.includes((node.typeName.left ?? node.typeName).name)) return [node];
    return Object.values(node).flatMap((child) => (typeof child === 'object' && child ? usesIn(child) : []));
  }
  const uses = usesIn(program).sort((a, b) => b.start - a.start);
  return uses.reduce((rest, { start, end }) => `${rest.slice(0, start)}any${rest.slice(end)}`, text);
}

/** A file's own declarations, and the names that it imports or passes on. Each has a `name`. */
function readModule(file) {
  const text = withoutTypeGpu(file, readFileSync(file, 'utf8'));
  const { body } = parseSync(file, text).program;
  return body.flatMap((statement, n) => {
    if (statement.source) {
      const verb = statement.type === 'ImportDeclaration' ? 'import' : 'export';
      const typeOnly = (node) => (node[`${verb}Kind`] === 'type' ? 'type ' : '');
      const path = statement.source.value;
      return statement.specifiers.map((specifier) => {
        const clause = `${typeOnly(statement)}{ ${text.slice(specifier.start, specifier.end)} }`;
        return {
          name: (specifier.exported ?? specifier.local).name,
          text: `${verb} ${clause} from '${path.replace(/\.ts$/, '.js')}';`,
          origin: { path, name: (specifier.imported ?? specifier.local).name },
        };
      });
    }
    const node = statement.declaration ?? statement;
    const name = (node.id ?? node.declarations?.[0].id)?.name;
    // From the end of the statement before, so that it keeps its comment.
    return name ? { name, node, text: text.slice(body[n - 1]?.end ?? 0, statement.end).trim() } : [];
  });
}

function* namesUsedBy(node) {
  if (node.type === 'TSImportType') throw new Error('A public declaration has an inferred import(). Annotate it.');
  for (const [key, child] of Object.entries(node)) {
    if (typeof child !== 'object' || child === null) continue;
    if (REFERENCES.includes(key)) yield (child.left ?? child).name;
    yield* namesUsedBy(child);
  }
}

/** The files that the entries lead to, each with its items. Those that are needed have `isKept`. */
function reachFrom(entries) {
  const modules = new Map();
  const itemsOf = (file) => modules.get(file) ?? modules.set(file, readModule(file)).get(file);
  function keep(file, name) {
    for (const item of itemsOf(file)) {
      if (item.name !== name || item.isKept) continue;
      item.isKept = true;
      const { node, origin } = item;
      if (node) for (const used of namesUsedBy(node)) keep(file, used);
      else if (origin.path.startsWith('.')) keep(join(dirname(file), origin.path.replace(/ts$/, 'd.ts')), origin.name);
      else throw new Error(`${file} makes ${name} of ${origin.path} public. Users would need that package's types.`);
    }
  }
  for (const file of entries) for (const { name } of itemsOf(file)) keep(file, name);
  return modules;
}

function removeOthers(folder, modules) {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    if (statSync(path).isDirectory()) removeOthers(path, modules);
    else if (path.endsWith('.d.ts') && !modules.has(path)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmSync(folder, { recursive: true });
}

export function pruneDeclarations(folder, entries) {
  const modules = reachFrom(entries);
  for (const [file, items] of modules) {
    const text = items.flatMap((item) => (item.isKept ? `${item.text}\n` : [])).join('');
    // Without the empty export, a declaration file exports even what it does not mark.
    writeFileSync(file, `${/\bGPU[A-Z]/.test(text) ? GPU_TYPES : ''}${text}export {};\n`);
  }
  removeOthers(folder, modules);
}
