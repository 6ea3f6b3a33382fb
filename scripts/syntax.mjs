// Reading and editing JavaScript by its syntax tree.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from 'vite';

export function parse(code, file = 'bundle.js') {
  const { program, errors } = parseSync(file, code, { range: true, preserveParens: false });
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}\n${errors[0].codeframe}`);
  return program;
}

/** Calls `visit` with each node and its parent, and goes inside the node unless that returns false. */
export function walk(node, visit, parent) {
  if (node.type && visit(node, parent) === false) return;
  for (const key in node) {
    const child = node[key];
    if (typeof child === 'object' && child && key !== 'range') walk(child, visit, node.type ? node : parent);
  }
}

/** Each edit is a range and its new text. No two may overlap. */
export function edited(code, edits) {
  let at = 0;
  const parts = edits
    .toSorted(([a], [b]) => a.start - b.start)
    .map(([{ start, end }, text]) => {
      const part = code.slice(at, start) + text;
      at = end;
      return part;
    });
  return parts.join('') + code.slice(at);
}

/** The name of a property, method or member access, unless it is computed. */
export function keyOf({ key, property, computed }) {
  const node = key ?? property;
  return computed ? undefined : (node?.name ?? node?.value);
}

export const wordsOf = (text) => text.match(/[\w$]+/g) ?? [];

/** The text of each file with an extension under a folder, by its path. */
export function readAll(folder, extension) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  return new Map(names.sort().map((name) => [join(folder, name), readFileSync(join(folder, name), 'utf8')]));
}
