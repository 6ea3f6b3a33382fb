// Finds the properties of the bundle that can be renamed: those whose names nothing outside it, and no text, relies on.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { keyOf, parse, readAll, walk, wordsOf } from '../syntax.mjs';

const ENTRIES = ['src/index.ts', 'src/gpu/index.ts', 'src/view/index.ts'];
/** Its `@internal` members count too, since a page may unpack what a worker packed with another build. */
const PACKED = 'PackedSpline';

const folderOf = (name) => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));

/** The members of JavaScript, the DOM and WebGPU. The compiler lets the source use no others. */
function platformNames() {
  const compiler = join(folderOf(`@typescript/typescript-${process.platform}-${process.arch}`), 'lib');
  const files = [compiler, folderOf('@webgpu/types')].flatMap((folder) => [...readAll(folder, '.d.ts').values()]);
  return files.flatMap(
    (text) => text.match(/(?<=^\s*(?:readonly |get |set |var |function |const )?)[\w$]+(?=\??[:(<])/gm) ?? [],
  );
}

/** Each top-level declaration and import of a file, by name. */
function declarationsOf(file, text) {
  const declared = new Map();
  const add = (name, item) => declared.set(name, [...(declared.get(name) ?? []), item]);
  for (const statement of parse(text, file).body) {
    const path = statement.source?.value;
    if (path?.startsWith('.'))
      for (const { exported, imported, local } of statement.specifiers)
        add((exported ?? local).name, { from: join(dirname(file), path), name: (imported ?? local).name });
    const node = statement.declaration ?? statement;
    for (const each of node.declarations ?? [node]) if (each.id) add(each.id.name, { node: each, statement });
  }
  return declared;
}

/** The members of every type that the entries' declarations lead to. */
function publicNames() {
  const sources = readAll('src', '.ts');
  const modules = new Map();
  const moduleOf = (file) => modules.get(file) ?? modules.set(file, declarationsOf(file, sources.get(file))).get(file);
  const [names, seen] = [new Set(), new Set()];
  function follow(file, name) {
    if (seen.has(`${file} ${name}`)) return;
    seen.add(`${file} ${name}`);
    const text = sources.get(file);
    const isInternal = ({ start }) =>
      /@internal((?!\*\/).)*\*\/\s*$/s.test(text.slice(Math.max(0, start - 400), start));
    for (const item of moduleOf(file).get(name) ?? []) {
      if (item.from) follow(item.from, item.name);
      else
        walk(item.node, (node, parent) => {
          const isMember = /^(ClassBody|TSInterfaceBody)$/.test(parent?.type);
          const isPrivate = node.accessibility === 'private' || node.key?.type === 'PrivateIdentifier';
          if (isPrivate || (isMember && name !== PACKED && isInternal(node))) return false;
          // A body adds nothing if the function states its type, or returns no value.
          if (node.type === 'BlockStatement' && parent.returnType) return false;
          if (node.type === 'BlockStatement' && !/\breturn [^;]/.test(text.slice(node.start, node.end))) return false;
          if (node.key) names.add(keyOf(node));
          if (node.type === 'Identifier' && node !== parent?.key && node !== parent?.property) follow(file, node.name);
        });
    }
  }
  for (const file of ENTRIES.map((path) => join(path))) for (const name of moduleOf(file).keys()) follow(file, name);
  return names;
}

/** The members of the source's interfaces. Code reads those by name, where it might list the keys of a record. */
function interfaceMembers() {
  const names = new Set();
  for (const [file, text] of readAll('src', '.ts'))
    if (/\binterface /.test(text) && !/^src.(cli|playground)/.test(file))
      walk(parse(text, file), (node, parent) => void (parent?.type === 'TSInterfaceBody' && names.add(keyOf(node))));
  return names;
}

/**
 * The names of the members of classes and interfaces, unless something could tell that one was renamed. So the words of
 * strings stay. So do the keys of tables: literals outside any function, or with a key that no interface has.
 */
export function internalMembers(code) {
  const declared = interfaceMembers();
  const members = new Set();
  const kept = new Set([...platformNames(), ...publicNames()]);
  const program = parse(code);
  walk(program, (node) => {
    if (node.type === 'ObjectExpression') {
      const keys = node.properties.flatMap((property) => keyOf(property) ?? []);
      for (const key of keys) (keys.every((each) => declared.has(each)) ? members : kept).add(key);
    }
    if (node.type === 'ClassBody') for (const member of node.body) members.add(keyOf(member));
    if (node.object?.type === 'ThisExpression') members.add(keyOf(node));
    const text = node.type === 'TemplateElement' ? node.value.cooked : node.type === 'Literal' && node.value;
    if (typeof text === 'string') for (const word of wordsOf(text)) kept.add(word);
  });
  walk(program, (node, parent) => {
    if (parent?.type === 'ObjectExpression') kept.add(keyOf(node));
    return !/Function/.test(node.type);
  });
  return [...members].filter((name) => /^[a-z_$][\w$]{2,}$/i.test(name ?? '') && !kept.has(name));
}
