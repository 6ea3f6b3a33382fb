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
 * The library uses TypeGPU for buffers, bind groups and WGSL text. These methods lead to its pipelines, its textures and
 * its compiler of JavaScript, and a bundler keeps every method of a class. Here they throw instead.
 */
const UNUSED_METHODS = {
  'typegpu/core/root/init.js': /^(create(?!Buffer$|BindGroup$)|configureContext$|pipe$)/,
  'typegpu/tgsl/wgslGenerator.js': /^(_|functionDefinition$|tryMarkModified$|refVariable$)/,
  'typegpu/tgsl/consoleLog/logGenerator.js': /^generateLog$/,
};

/** In these, a top-level variable is made by a call that has no other effect. */
const PURE_VARIABLES = /node_modules\/(typegpu\/(std|tgsl|builtin)|d3-scale-chromatic|d3-interpolate)/;

const slimDependencies = {
  name: 'slim-dependencies',
  transform(code, id) {
    // The library does no arithmetic on TypeGPU's vectors.
    if (id.endsWith('typegpu/data/assignInfixOperators.js')) return 'export function assignInfixOperators() {}';
    const unused = UNUSED_METHODS[id.split('node_modules/').at(-1)];
    const isPure = PURE_VARIABLES.test(id);
    if (!unused && !isPure) return;
    const edits = [];
    for (const node of this.parse(code).body.map((statement) => statement.declaration ?? statement)) {
      if (isPure && node.type === 'VariableDeclaration') {
        for (const { init } of node.declarations.filter(({ init }) => init && !/Function|Literal/.test(init.type)))
          edits.push([init, `/* @__PURE__ */ (() => (${code.slice(init.start, init.end)}))()`]);
      } else if (unused && node.type === 'ClassDeclaration') {
        for (const { key, value } of node.body.body.filter(
          ({ kind, key }) => kind === 'method' && unused.test(key.name),
        ))
          edits.push([value, `() { throw new Error("standalone.js leaves out TypeGPU's ${key.name}."); }`]);
      }
    }
    return edits.reduceRight((text, [{ start, end }, put]) => text.slice(0, start) + put + text.slice(end), code);
  },
};

export const slim = [stripShaders, slimDependencies];
