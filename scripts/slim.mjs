// Vite plugins that keep dist/standalone.js small, by leaving out what a bundler cannot tell is unused.
import { readFileSync } from 'node:fs';
import { minifyWgsl } from './minify-wgsl.mjs';

const minifyShaders = {
  name: 'minify-shaders',
  enforce: 'pre',
  load(id) {
    if (id.endsWith('.wgsl?raw'))
      return `export default ${JSON.stringify(minifyWgsl(readFileSync(id.replace('?raw', ''), 'utf8')))};`;
  },
};

/**
 * The library uses TypeGPU for buffers, bind groups and WGSL text. These functions and methods lead to its pipelines, its
 * textures and its compiler of JavaScript, and a bundler cannot tell that they are never called. Here they throw instead.
 */
const UNCALLED = {
  'typegpu/core/root/init.js': /^(create(?!Buffer$|BindGroup$)|configureContext$|pipe$)/,
  'typegpu/core/buffer/buffer.js': /^(read|patch|writePartial|as)$/,
  'typegpu/core/function/fnCore.js': /./,
  'typegpu/core/function/tgpuFn.js': /^(fn|create)/,
  'typegpu/core/resolve/tgpuResolve.js': /^resolveFromArray$/,
  'typegpu/data/autoStruct.js': /./,
  'typegpu/data/numeric.js': /HalfBits$|^roundToF16$/,
  'typegpu/data/schemaMemoryLayout.js': /Unstruct$|Disarray$/,
  'typegpu/minify.js': /^minify$/,
  'typegpu/resolutionCtx.js': /^(resolveFunction|generateLog)$/,
  'typegpu/tgsl/shellless.js': /./,
  'typegpu/tgsl/consoleLog/logGenerator.js': /^generateLog$/,
  'typegpu/tgsl/conversion.js': /./,
  'typegpu/tgsl/wgslGenerator.js': /^(_|functionDefinition$|tryMarkModified$|refVariable$)/,
};

/** These are called, but here need do nothing. */
const IDLE = {
  // Its result serves only a page that has this same copy of TypeGPU.
  'src/gpu/user-shader.ts': /^typedFunction$/,
  'typegpu/core/pipeline/webgpuLimitations.js': /^warnIf/,
  'typegpu/data/assignInfixOperators.js': /./,
  // Without a compiled writer, TypeGPU uses its plain one, which is fast enough for a few uniforms.
  'typegpu/data/compiledIO.js': /^getCompiledWriter$/,
};

/** Other code that is never needed, as patterns and what replaces them. */
const CUTS = {
  // The library does no arithmetic on TypeGPU's vectors, and writes no packed formats.
  'typegpu/tgsl/infixDispatch.js': [/(?<=infixOperators = \{)[^}]*/, ''],
  'typegpu/data/dataIO.js': [/^ {4}'?(?:[us](?:int|norm)|float\d|f16|vec\dh)[^\n]*\{\n.*?^ {4}\},\n/gms, ''],
  // An object of all its exports, and a field of a class that TypeGPU does not use.
  'typed-binary/dist/index.js': [/^__(?:export|publicField)\(.*?\);$/gms, ''],
  'd3-color.mjs': [/^define\((?:Lab|Hcl|Cubehelix),.*?^\}\)\);$/gms, ''],
  // A continuous scale reads only the longest of a scheme's lists.
  'd3-scale-chromatic.mjs': [/(?<=\.concat\()(?:\s*"\w+",)+/g, ''],
};

/** In these, making a top-level variable or class has no other effect. */
const PURE = /node_modules\/(typegpu|tinyest|typed-binary|d3-scale-chromatic|d3-interpolate)\//;
const pure = (code) => `/* @__PURE__ */ (() => (${code}))()`;

/** The functions or methods that a statement declares, as [name, body]. */
function functionsOf(node) {
  if (node.type === 'FunctionDeclaration') return [[node.id.name, node.body]];
  const methods = node.type === 'ClassDeclaration' ? node.body.body.filter(({ kind }) => kind === 'method') : [];
  return methods.map(({ key, value }) => [key.name, value.body]);
}

/** TypeGPU's errors would tell of a fault of ours, not the user's, so where one was thrown is enough. */
function* errorEdits(node, file) {
  if (node.type === 'ThrowStatement' && /^(WgslType)?Error$/.test(node.argument.callee?.name))
    yield [node.argument, `new Error('${file}')`];
  else for (const child of Object.values(node)) if (typeof child === 'object' && child) yield* errorEdits(child, file);
}

const slimDependencies = {
  name: 'slim-dependencies',
  transform(source, id) {
    const entryOf = (table) => table[Object.keys(table).find((end) => id.endsWith(end))];
    const [uncalled, idle, cut] = [UNCALLED, IDLE, CUTS].map(entryOf);
    if (!uncalled && !idle && !cut && !PURE.test(id)) return;
    const file = id.split('node_modules/').at(-1);
    let code = cut ? source.replace(...cut) : source;
    /** `editsOf` gives pairs of a node and its new text, in order, for each top-level statement. */
    const rewrite = (editsOf) => {
      const edits = this.parse(code).body.flatMap((statement) => [...editsOf(statement.declaration ?? statement)]);
      for (const [{ start, end }, text] of edits.reverse()) code = code.slice(0, start) + text + code.slice(end);
    };
    rewrite(function* (node) {
      for (const [name, body] of functionsOf(node)) {
        if (uncalled?.test(name)) yield [body, `{ throw new TypeError('standalone.js leaves out part of ${file}'); }`];
        else if (idle?.test(name)) yield [body, '{}'];
      }
    });
    if (file.startsWith('typegpu/')) rewrite((node) => errorEdits(node, file));
    if (PURE.test(id))
      rewrite(function* (node) {
        const textOf = ({ start, end }) => code.slice(start, end);
        if (node.type === 'ClassDeclaration') yield [node, `const ${node.id.name} = ${pure(textOf(node))};`];
        for (const { init } of node.declarations ?? [])
          if (init && !/Function|^Literal/.test(init.type)) yield [init, pure(textOf(init))];
      });
    return code;
  },
};

/** One file gains nothing by loading code late, and a bundler would wrap each module that such code shares. */
const eagerImports = {
  name: 'eager-imports',
  transform(source, id) {
    const paths = id.includes('node_modules') ? [] : [...source.matchAll(/\bimport\((['"]\.[^'"]+\.ts['"])\)/g)];
    if (paths.length === 0) return;
    const code = paths.reduce((text, [call], n) => text.replace(call, `Promise.resolve(eager${n})`), source);
    return paths.map(([, path], n) => `import * as eager${n} from ${path};`).join('') + code;
  },
};

export const slim = [minifyShaders, eagerImports, slimDependencies];
