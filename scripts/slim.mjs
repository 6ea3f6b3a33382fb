// Vite plugins that keep dist/standalone.js small, by leaving out what a bundler cannot tell is unused.
import { readFileSync } from 'node:fs';

/** Drops the comments and indentation of shaders. Line breaks stay, since they end the linker's directives. */
const stripShaders = {
  name: 'strip-shaders',
  enforce: 'pre',
  load(id) {
    if (!id.endsWith('.wgsl?raw')) return;
    const source = readFileSync(id.replace('?raw', ''), 'utf8').replace(/\/\/.*/g, '');
    const lines = source.split('\n').flatMap((line) => line.trim() || []);
    return `export default ${JSON.stringify(`${lines.join('\n')}\n`)};`;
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

/** In these, a top-level variable is made by a call that has no other effect. */
const PURE_VARIABLES = /node_modules\/(typegpu|typed-binary|d3-scale-chromatic|d3-interpolate)\//;

/** The functions or methods that a statement declares, as [name, body]. */
function functionsOf(node) {
  if (node.type === 'FunctionDeclaration') return [[node.id.name, node.body]];
  const methods = node.type === 'ClassDeclaration' ? node.body.body.filter(({ kind }) => kind === 'method') : [];
  return methods.map(({ key, value }) => [key.name, value.body]);
}

const slimDependencies = {
  name: 'slim-dependencies',
  transform(code, id) {
    const [uncalled, idle] = [UNCALLED, IDLE].map((table) => table[Object.keys(table).find((end) => id.endsWith(end))]);
    const isPure = PURE_VARIABLES.test(id);
    if (!uncalled && !idle && !isPure) return;
    const edits = [];
    for (const node of this.parse(code).body.map((statement) => statement.declaration ?? statement)) {
      for (const { id: variable, init } of isPure ? (node.declarations ?? []) : []) {
        // The library does no arithmetic on TypeGPU's vectors.
        if (variable.name === 'infixOperators') edits.push([init, '{}']);
        else if (init && !/Function|Literal/.test(init.type))
          edits.push([init, `/* @__PURE__ */ (() => (${code.slice(init.start, init.end)}))()`]);
      }
      for (const [name, body] of functionsOf(node)) {
        if (uncalled?.test(name))
          edits.push([body, `{ throw new Error("standalone.js leaves out TypeGPU's ${name}."); }`]);
        else if (idle?.test(name)) edits.push([body, '{}']);
      }
    }
    return edits.reduceRight((text, [{ start, end }, put]) => text.slice(0, start) + put + text.slice(end), code);
  },
};

export const slim = [stripShaders, slimDependencies];
