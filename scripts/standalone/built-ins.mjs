// Gives the built-ins that the bundle names most a constant each, which the minifier then shortens.
import { edited, parse, walk } from '../syntax.mjs';

/** Typed arrays, constants, and functions that do not read `this`. */
const BUILT_IN = /^((Float|Int|Uint)\d+Array|(Math|Object|Number|JSON)\.(?!prototype)\w+|Array\.isArray)$/;
/** One that is named less often does not pay for its constant. */
const LEAST_USES = 4;

const isName = (node, parent) => parent.shorthand || node === parent.key || node === parent.property;

export function aliasBuiltIns(code) {
  const uses = new Map();
  walk(parse(code), (node, parent) => {
    const isValue = node.type === 'MemberExpression' || (node.type === 'Identifier' && !isName(node, parent));
    const text = isValue ? code.slice(node.start, node.end) : '';
    if (BUILT_IN.test(text)) uses.set(text, [...(uses.get(text) ?? []), node]);
  });
  const common = [...uses].filter(([, nodes]) => nodes.length >= LEAST_USES);
  const aliasOf = (text) => `builtIn${text.replace('.', '')}`;
  const edits = common.flatMap(([text, nodes]) => nodes.map((node) => [node, aliasOf(text)]));
  return common.map(([text]) => `const ${aliasOf(text)}=${text};`).join('') + edited(code, edits);
}
