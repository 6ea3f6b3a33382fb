// Compiles numerical TypeScript to WebAssembly that works on two problems at once, one in each lane of an f64x2. The
// lanes do just what the source does, in its order, so their results are the source's bit for bit.
//
// `import bytes from './file.ts?simd'` gives the module in base 64. It exports its memory and that file's functions.
// - A `Float64Array` parameter is an address, and each of its items has both lanes.
// - An `Index` parameter, and a loop's counter, is one integer. Every other number has two lanes.
// - A test holds if it holds in both lanes. Since they may differ, an `if` may only return false.
// It takes only the syntax that the kernels use, and refuses the rest.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse } from './syntax.mjs';

const ITEM_BYTES = 16;
const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' };

/** The top-level functions and constants of a file and of those that it imports, by name. */
function declarationsOf(file, found = new Map()) {
  for (const statement of parse(readFileSync(file, 'utf8'), file).body) {
    const node = statement.declaration ?? statement;
    if (node.type === 'ImportDeclaration' && node.importKind !== 'type')
      declarationsOf(resolve(dirname(file), node.source.value), found);
    for (const each of node.declarations ?? [node]) if (each.id) found.set(each.id.name, { ...each, file });
  }
  return found;
}

const typeOf = ({ typeAnnotation }) => (typeAnnotation.typeAnnotation.type === 'TSNumberKeyword' ? 'v128' : 'i32');

/** One function in WebAssembly's text format. `need` is told of each function that it calls. */
function compileFunction({ id, params, body, returnType, file }, declared, need) {
  const types = new Map(params.map((param) => [param.name, typeOf(param)]));
  const refuse = (node) => {
    throw new Error(`${file}: ${id.name} has a ${node.type}, at ${node.start}, that scripts/simd.mjs cannot compile.`);
  };
  const constant = (node) => {
    const { value } = (types.has(node.name) ? undefined : declared.get(node.name)?.init) ?? node;
    return typeof value === 'number' ? value : undefined;
  };

  function integer(node) {
    if (Number.isInteger(constant(node))) return `(i32.const ${constant(node)})`;
    if (types.get(node.name) === 'i32') return `(local.get $${node.name})`;
    const operation = { '+': 'add', '*': 'mul', '<': 'lt_s' }[node.operator] ?? refuse(node);
    return `(i32.${operation} ${integer(node.left)} ${integer(node.right)})`;
  }

  const address = (array, index) => `(i32.add ${integer(array)} (i32.mul ${integer(index)} (i32.const ${ITEM_BYTES})))`;

  function lanes(node) {
    if (constant(node) !== undefined) return `(v128.const f64x2 ${constant(node)} ${constant(node)})`;
    if (types.get(node.name) === 'v128') return `(local.get $${node.name})`;
    if (types.has(node.name)) return `(f64x2.splat (f64.convert_i32_s ${integer(node)}))`;
    if (node.computed) return `(v128.load ${address(node.object, node.property)})`;
    if (node.callee?.property?.name === 'sqrt') return `(f64x2.sqrt ${lanes(node.arguments[0])})`;
    if (node.type !== 'BinaryExpression') refuse(node);
    return `(f64x2.${ARITHMETIC[node.operator] ?? refuse(node)} ${lanes(node.left)} ${lanes(node.right)})`;
  }

  function test(node) {
    if (typeof node.value === 'boolean') return `(i32.const ${+node.value})`;
    if (node.operator === '!') return `(i32.eqz ${test(node.argument)})`;
    if (node.operator === '>') return `(i64x2.all_true (f64x2.gt ${lanes(node.left)} ${lanes(node.right)}))`;
    return call(node);
  }

  function call(node) {
    const callee = declared.get(node.callee?.name) ?? refuse(node);
    need(callee.id.name);
    const values = node.arguments.map((each, n) => (typeOf(callee.params[n]) === 'i32' ? integer : lanes)(each));
    return `(call $${callee.id.name} ${values.join(' ')})`;
  }

  function assign(target, value) {
    if (target.computed) return `(v128.store ${address(target.object, target.property)} ${lanes(value)})`;
    return `(local.set $${target.name} ${(types.get(target.name) === 'i32' ? integer : lanes)(value)})`;
  }

  function declare({ id: target, init }, type) {
    if (target.properties) {
      const itemAt = (property) => ({ computed: true, object: init, property });
      return target.properties.map(({ key, value }) => declare({ id: value, init: itemAt(key) }, type)).join('\n');
    }
    if (types.has(target.name)) refuse(target);
    types.set(target.name, type);
    return assign(target, init);
  }

  const sum = (left, right) => ({ type: 'BinaryExpression', operator: '+', left, right });

  function statement(node) {
    if (node.type === 'BlockStatement') return node.body.map(statement).join('\n');
    if (node.type === 'ExpressionStatement') return statement(node.expression);
    if (node.type === 'SequenceExpression') return node.expressions.map(statement).join('\n');
    if (node.type === 'VariableDeclaration') return node.declarations.map((each) => declare(each, 'v128')).join('\n');
    if (node.type === 'ReturnStatement') return `(return ${test(node.argument)})`;
    if (node.consequent?.argument?.value === false && !node.alternate)
      return `(if ${test(node.test)} (then ${statement(node.consequent)}))`;
    if (node.type === 'ForStatement') {
      const start = node.init.declarations.map((each) => declare(each, 'i32')).join('\n');
      return `${start} (loop (if ${integer(node.test)} (then ${statement(node.body)} ${statement(node.update)} (br 1))))`;
    }
    if (node.operator === '=') return assign(node.left, node.right);
    if (node.operator === '+=') return assign(node.left, sum(node.left, node.right));
    if (node.operator === '++') return assign(node.argument, sum(node.argument, { value: 1 }));
    return call(node);
  }

  const code = statement(body);
  const names = [...types].map(([name, type], n) => `(${n < params.length ? 'param' : 'local'} $${name} ${type})`);
  if (returnType.typeAnnotation.type === 'TSBooleanKeyword') names.splice(params.length, 0, '(result i32)');
  return `(func $${id.name} ${names.join(' ')}\n${code})`;
}

export async function compileSimd(file) {
  const declared = declarationsOf(file);
  const own = [...declared].filter(([, node]) => node.file === file && node.params).map(([name]) => name);
  const needed = new Set(own);
  const parts = own.map((name) => `(export "${name}" (func $${name}))`);
  for (const name of needed) parts.push(compileFunction(declared.get(name), declared, (callee) => needed.add(callee)));
  const wabt = await (await import('wabt')).default();
  const module = wabt.parseWat(file, `(module (memory (export "memory") 1) ${parts.join('\n')})`, { simd: true });
  module.validate();
  return module.toBinary({}).buffer;
}

export const simd = {
  name: 'simd',
  enforce: 'pre',
  load: {
    filter: { id: /\?simd$/ },
    async handler(id) {
      const bytes = await compileSimd(resolve(id.replace('?simd', '')));
      return `export default '${Buffer.from(bytes).toString('base64')}';`;
    },
  },
};
