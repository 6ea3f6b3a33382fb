// Leaves out the parts of the dependencies that the library never runs, where a bundler cannot tell so.
// The library uses TypeGPU only for uniform buffers, bind groups and WGSL text.
import { edited, keyOf, parse, readAll, walk, wordsOf } from '../syntax.mjs';

/** The release whose code the lists below were checked against. test/standalone.test.ts fails on any other. */
export const TYPEGPU_RELEASE = '0.12.5';

/** All that the library may take from TypeGPU. The lists below rest on this: to use more, first see that they allow it. */
const USED =
  /^(d\.(f32|[iu]32|bool|vec2[fiu]|vec[34]f|vec4u|struct|arrayOf|atomic|texture2d|sizeOf|memoryLayoutOf)|tgpu\.(bindGroupLayout|initFromDevice|resolve)|root\.(createBuffer|createBindGroup|unwrap)|writeToArrayBuffer)$/;

/** Tests for kinds of thing that `USED` cannot make, so they are false. */
const ABSENT = [
  /^is(Loose(Data|Decorated)|Decorated|Unstruct|Disarray|Ptr|Slot|Lazy|Providing|TgpuFn|ShelllessImpl|VertexLayout)$/,
  /^is(Buffer|Uniform|Mutable|Readonly)Binding$|^is(Wgsl)?(Comparison)?Sampler$|^is(WgslStorage)?Texture(View)?$/,
  /^is(Pipeline|TgpuCommandEncoder|TgpuRenderCommands|TgpuComputePass)$|^hasTinyestMetadata$/,
  /^(sampler|storageTexture|externalTexture) in entry$/,
];

/** Types that `USED` cannot make, which TypeGPU's tables need not list. */
const ABSENT_TYPES =
  /^([us](int|norm)\d|float\d|[fu]16$|vec\d(h|<)|vec3[iu]|vec4i|mat\d|texture_(?!2d$)|(loose-)?decorated$|disarray$|unstruct$|ptr$)/;

/** Functions that here throw, and methods that are left out, since they are never called. */
const UNCALLED = {
  'typegpu/core/root/init.js': /^(create(?!Buffer$|BindGroup$)|(configureContext|pipe|with|destroy|enabledFeatures)$)/,
  'typegpu/core/buffer/buffer.js': /^(read|patch|writePartial|as|clear|copyFrom|compileWriter|\$addFlags|arrayBuffer)$/,
  'typegpu/core/resolve/tgpuResolve.js': /^resolveFromArray$/,
  'typegpu/data/offsetUtils.js': /^getRootContiguous$/,
  'typegpu/data/vectorImpl.js': /^(_Vec\d|[rgba]|\$resolve)$/,
  'typegpu/minify.js': /^minify$/,
  'typegpu/resolutionCtx.js':
    /Function|Block|[bB]lockDepth|Slot|Variable|Locally|Banned|[vV]arying|[iI]ndent$|[dD]edent|Reset|ById|ReturnType|^(pre|generateLog|shelllessRepo|allocateFixedEntry|withRenamed|unwrap|_getOrCompute|resolveSnippet)$/,
  'typegpu/tgpuLogger.js': /^(disable|reset|warnOnce)$/,
  'typegpu/tgsl/shellless.js': /^get$/,
  'typegpu/tgsl/consoleLog/logGenerator.js': /^generateLog$/,
  'typegpu/tgsl/wgslGenerator.js': /^(?!(initGenerator|ctx|declareGlobalVar|emitTypeAnnotation)$)/,
  'typed-binary/dist/index.js': /^(write(?!(Int|Uint|Float)32$|Slice$)|fork$|_textEncoder$)/,
  // src/formula/parse.ts reads the tokens itself.
  'jsep/dist/jsep.js':
    /^(add|remove)[A-Z]|^(parse|throwError|gobble(Expressions|BinaryOp|Token.*|.*Literal|Arguments|Group|Array))$/,
  'd3-color.mjs': /^(hslConvert|color_format(Hex8?|Hsl)|rgb_formatHex8?)$/,
};

/** These are called, but here need do nothing. */
const IDLE = {
  // Its result serves only a page that has this same copy of TypeGPU.
  'src/gpu/user-shader.ts': /^typedFunction$/,
  'typegpu/core/pipeline/webgpuLimitations.js': /^warnIf/,
  // No external is made by a root.
  'typegpu/core/resolve/tgpuResolve.js': /^tryFindRoot$/,
  'typegpu/data/assignInfixOperators.js': /./,
  // Without a compiled writer, TypeGPU uses its plain one, which is fast enough for a few uniforms.
  'typegpu/data/compiledIO.js': /^getCompiledWriter$/,
};

const FAIL = `throw new Error('standalone.js leaves out this part of a dependency.');`;

/** Other code that is never needed, as patterns, each with what replaces it if anything does. */
const CUTS = {
  // These serve the compiler of JavaScript, or swizzle vectors on the CPU.
  'typegpu/core/function/createCallableSchema.js': [[/^ {4}impl\[\$gpuCallable\] = .*?^ {4}\};/ms]],
  'typegpu/core/function/comptime.js': [[/^ {4}impl\[\$gpuCallable\] = .*?^ {4}\};/ms]],
  'typegpu/data/numeric.js': [[/^ {4}(schema|argTypes|codegenImpl): (.*,|.*\{\n( {5}.*\n)* {4}\},)$/gm]],
  'typegpu/data/vectorImpl.js': [[/^ {4}static \{.*?^ {4}\}/ms], [/^ {4}set \w\(.*?^ {4}\}/gms]],
  'typegpu/tgsl/wgslGenerator.js': [[/^const \{ NodeTypeCatalog: NODE \}.*/m]],
  'typegpu/core/valueProxyUtils.js': [[/const targetSnippet = .*?(?=^ {4}\},)/ms, 'return;']],
  'typegpu/tgsl/makeDereferenceable.js': [[/if \(mode.type === 'simulate'\).*?(?=^ {4}\}\);)/ms, `${FAIL} }`]],
  'typegpu/resolutionCtx.js': [
    [/if \(typeof item === 'number'\) .*?(?=^ {4}\})/ms, FAIL],
    [/(?<=const createCatchallGroup = \(\) => \{).*?(?=^ {4}\};)/ms, FAIL],
    [/new LogGeneratorImpl\(opts.root\)|new IndentController\(\)|new ConfigurableImpl\(\[\]\)/g, 'undefined'],
    [/catch \(err\) \{.*?^ {8}\}/gms],
  ],
  // The library asks for the offsets of a struct's own fields, not of their parts.
  'typegpu/data/offsetUtils.js': [[/return make(Vec|Array)Proxy\(.*/g, 'return scalarNode(baseOffset, contiguous);']],
  // Globals for TypeGPU's build plugin. A page's own copy of TypeGPU must keep them.
  'typegpu/shared/meta.js': [[/^if \(globalExt.__TYPEGPU_VERSION__.*?(?=^const nameMap)/ms]],
  // An object of all its exports, and a field of a class that TypeGPU does not use.
  'typed-binary/dist/index.js': [[/^__(?:export|publicField)\(.*?\);$/gms]],
  'd3-color.mjs': [
    [/^define\((?:Lab|Hcl|Cubehelix),.*?^\}\)\);$/gms],
    [/^ {2}(brighter|darker|displayable|formatHsl)\(.*?^ {2}\},?/gms],
  ],
  // A continuous scale reads only the longest of a scheme's lists.
  'd3-scale-chromatic.mjs': [[/(?<=\.concat\()(?:\s*"\w+",)+/g]],
};

/** In these, making a top-level variable or class has no other effect. */
const PURE = /node_modules\/(typegpu|tinyest|typed-binary|d3-scale-chromatic|d3-interpolate)\//;
const pure = (code) => `/* @__PURE__ */ (() => (${code}))()`;

/** The path and syntax tree of each of the library's files that use TypeGPU. */
function usersOfTypeGpu() {
  const sources = ['src/gpu', 'src/view'].flatMap((folder) => [...readAll(folder, '.ts')]);
  return sources
    .filter(([, text]) => /from 'typegpu|\broot\./.test(text))
    .map(([file, text]) => [file, parse(text, file)]);
}

/** Checks what the library takes from TypeGPU, and returns every name that it could give to something there. */
function namesGivenToTypeGpu() {
  const names = new Set();
  for (const [file, program] of usersOfTypeGpu()) {
    const check = (name) => {
      if (!USED.test(name))
        throw new Error(`${file} uses ${name} of TypeGPU. See USED in scripts/standalone/prune.mjs.`);
    };
    walk(program, (node, parent) => {
      if (node.type === 'FunctionDeclaration' && node.id.name === 'typedFunction') return false;
      if (node.type === 'Property') names.add(keyOf(node));
      if (node.type === 'Literal') for (const word of wordsOf(node.raw)) names.add(word);
      const isImport = node.type === 'ImportSpecifier' && parent.source.value.startsWith('typegpu');
      if (isImport && ![node.importKind, parent.importKind].includes('type'))
        check(`${parent.source.value.endsWith('/data') ? 'd.' : ''}${node.imported.name}`);
      const owner = node.type === 'MemberExpression' && (node.object.name ?? keyOf(node.object));
      if (['d', 'tgpu'].includes(owner) || (owner === 'root' && parent.callee === node))
        check(`${owner}.${keyOf(node)}`);
    });
  }
  return names;
}

/** Applies `edit` to each node that is not inside an edited one. It returns the node's new text, if it has any. */
function rewrite(code, edit) {
  const edits = [];
  walk(parse(code), (node, parent) => {
    const text = edit(node, parent, ({ start, end }) => code.slice(start, end));
    if (text === undefined) return true;
    const comma = text === '' ? /^\s*,/.exec(code.slice(node.end, node.end + 9)) : null;
    edits.push([{ start: node.start, end: node.end + (comma?.[0].length ?? 0) }, text]);
    return false;
  });
  return edited(code, edits);
}

export function pruneDependencies() {
  let givenNames;
  /** The rules that have not yet applied. One that never does was written for another release. */
  const unused = new Set([
    ...Object.values(UNCALLED),
    ...Object.values(IDLE),
    ...Object.values(CUTS).flat(),
    ...ABSENT,
  ]);
  const applies = (rule, text) => rule?.test(text) && (unused.delete(rule) || true);

  function pruneTypeGpu(node, parent, textOf) {
    const test =
      node.operator === 'in'
        ? `${node.left.value} in ${node.right.name}`
        : node.callee && (node.callee.name ?? keyOf(node.callee));
    if (test && ABSENT.some((rule) => applies(rule, test))) return 'false';
    // TypeGPU's errors would tell of a fault of ours, not the user's, so the stack is enough. But the user's
    // numbers might be what is not finite.
    if (node.type === 'ThrowStatement' && /^throw new (?!Finite)/.test(textOf(node)) && textOf(node) !== FAIL)
      return `throw new Error('TypeGPU refused a call.');`;
    if (node.type === 'ExpressionStatement' && textOf(node).startsWith('logger.warn')) return FAIL;
    const isListed = parent?.type === 'ArrayExpression' && typeof node.value === 'string';
    if (ABSENT_TYPES.test(isListed ? node.value : parent?.type === 'ObjectExpression' && keyOf(node))) return '';
    // WGSL's own words, which TypeGPU must not give as names.
    if (isListed && parent.elements.length > 100 && !givenNames.has(node.value)) return '';
  }

  return {
    name: 'prune-dependencies',
    buildStart() {
      givenNames = namesGivenToTypeGpu();
    },
    transform(source, id) {
      const entryOf = (table) => table[Object.keys(table).find((end) => id.endsWith(end))];
      const [uncalled, idle, cuts] = [UNCALLED, IDLE, CUTS].map(entryOf);
      if (!uncalled && !idle && !cuts && !PURE.test(id)) return;
      let code = source;
      for (const cut of cuts ?? []) {
        if (code.search(cut[0]) >= 0) unused.delete(cut);
        code = code.replace(cut[0], cut[1] ?? '');
      }
      code = rewrite(code, (node, parent) => {
        const isMethod = node.type === 'MethodDefinition' && node.kind !== 'constructor';
        if (isMethod && applies(uncalled, node.key.name)) return '';
        if (parent?.type !== 'FunctionDeclaration' || node !== parent.body) return;
        if (applies(uncalled, parent.id.name)) return `{ ${FAIL} }`;
        if (applies(idle, parent.id.name)) return '{}';
      });
      if (id.includes('node_modules/typegpu/')) code = rewrite(code, pruneTypeGpu);
      if (!PURE.test(id)) return code;
      const edits = parse(code).body.flatMap((statement) => {
        const node = statement.declaration ?? statement;
        const textOf = ({ start, end }) => code.slice(start, end);
        if (node.type === 'ClassDeclaration') return [[node, `const ${node.id.name} = ${pure(textOf(node))};`]];
        const values = (node.declarations ?? []).flatMap(({ init }) => init ?? []);
        return values.filter(({ type }) => !/Function|^Literal/.test(type)).map((init) => [init, pure(textOf(init))]);
      });
      return edited(code, edits);
    },
    buildEnd(error) {
      if (!error && unused.size > 0)
        throw new Error(`These rules of scripts/standalone/prune.mjs match nothing:\n${[...unused].join('\n')}`);
    },
  };
}
