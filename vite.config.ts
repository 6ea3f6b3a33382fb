import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Alias, defineConfig, normalizePath, type Plugin, type UserConfig } from 'vite';
import { bundlePrograms } from './scripts/bundle-programs.mjs';
import { bundledPages, frameExamples, STANDALONE_PATH } from './scripts/examples/frame.mjs';
import { serveManual } from './scripts/manual/serve.mjs';
import { simd } from './scripts/simd.mjs';
import { slim } from './scripts/slim.mjs';

const inProject = (path: string) => normalizePath(fileURLToPath(new URL(path, import.meta.url)));
const manifest = JSON.parse(readFileSync(inProject('package.json'), 'utf8'));

const sourceOf = (built: string) => inProject(built.replace(/dist(.*)js$/, 'src$1ts'));

/** The workers and every built file that package.json names, keyed by its path under dist/ and mapped to its source. */
function libraryEntries(): Record<string, string> {
  const named = JSON.stringify([manifest.exports, manifest.imports, manifest.bin]).matchAll(/dist\/([\w/-]+)\.js"/g);
  const workers = ['parallel/worker-node', 'parallel/worker-browser'];
  const names = [...[...named].map(([, name]) => name), ...workers];
  return Object.fromEntries(names.map((name) => [name, `src/${name}.ts`]));
}

/** Users' bundlers find a worker by the very words `new URL('./worker.js', import.meta.url)`, which Vite would rewrite. */
const keepWorkerUrls: Plugin = {
  name: 'keep-worker-urls',
  enforce: 'pre',
  transform: {
    filter: { id: /parallel\/threads-/ },
    handler: (code) => code.replace(/new URL\('(.*?)\.ts'/, "new WorkerUrl('$1.js'"),
  },
  renderChunk: (code) => code.replace('new WorkerUrl(', 'new URL('),
};

/** Points each of package.json's `#imports` at the source of the file that it names under a condition. */
export function sourceAliases(condition: 'node' | 'default'): Alias[] {
  const modules = Object.entries<Record<string, string>>(manifest.imports).filter(([, files]) => condition in files);
  return modules.map(([find, files]) => ({
    find,
    replacement: sourceOf(files[condition]),
  }));
}

const library: UserConfig = {
  publicDir: false,
  plugins: [keepWorkerUrls, simd, bundlePrograms(manifest.imports)],
  build: {
    lib: { entry: libraryEntries(), formats: ['es'] },
    minify: false,
    target: 'es2023',
    rolldownOptions: {
      external: (id) => !/^(\.|src\/|\0)/.test(id) && !isAbsolute(id),
      // V8 folds neither an imported constant nor a `var` into a hot loop.
      optimization: { inlineConst: { mode: 'all', pass: 2 } },
      output: { preserveModules: true, preserveModulesRoot: 'src', topLevelVar: false },
    },
  },
};

const STANDALONE = inProject('src/standalone');
const BANNER = `/*! trispline ${manifest.version}, MIT. standalone.licenses.md has the licences of what it bundles. */`;

const standaloneEntry: Plugin = {
  name: 'standalone-entry',
  resolveId: (id) => (id === STANDALONE ? id : undefined),
  load: (id) =>
    id === STANDALONE ? ['.', './gpu', './view'].map((at) => `export * from '${at}/index.ts';`).join('') : undefined,
};

/** The core, GPU and view entries with all that they import, for a page that has no bundler. */
const standalone: UserConfig = {
  publicDir: false,
  resolve: { alias: sourceAliases('default') },
  // TypeGPU reads this, and a browser has no `process`.
  define: { 'process.env.NODE_ENV': '"production"' },
  plugins: [...slim(BANNER), standaloneEntry],
  build: {
    lib: { entry: STANDALONE, formats: ['es'], fileName: () => 'standalone.js' },
    emptyOutDir: false,
    target: 'es2023',
    license: { fileName: 'standalone.licenses.md' },
    rolldownOptions: {
      checks: { pluginTimings: false },
      optimization: library.build?.rolldownOptions?.optimization,
      output: {
        minify: true,
        comments: false,
        codeSplitting: false,
        topLevelVar: false,
      },
    },
  },
};

/** On the site, the examples' imports of the package lead to its source. */
const siteAliases: Alias[] = [
  ...sourceAliases('default'),
  ...Object.entries<{ default?: string }>(manifest.exports).flatMap(([subpath, { default: built }]) =>
    built ? { find: new RegExp(`^${subpath.replace('.', manifest.name)}$`), replacement: sourceOf(built) } : [],
  ),
  { find: STANDALONE_PATH, replacement: STANDALONE },
];

/** `npm start` serves the whole site with this. A build gives the playground alone, at the site's root. */
const playground: UserConfig = {
  base: './',
  resolve: { alias: siteAliases },
  plugins: [standaloneEntry, simd, { ...frameExamples, apply: 'serve' }, serveManual],
  worker: { format: 'es', plugins: () => [simd] },
  // The scan does not follow workers, and a dependency that is found late reloads the page, losing a dropped file.
  optimizeDeps: { entries: ['src/**/*.ts', '!src/cli/**', '!**/*-node.ts'] },
  build: { outDir: 'site' },
};

const examples = (): UserConfig => ({
  root: inProject('examples'),
  base: './',
  resolve: { alias: siteAliases },
  plugins: [frameExamples],
  worker: { format: 'es', plugins: () => [simd] },
  build: {
    outDir: inProject('site/examples'),
    emptyOutDir: true,
    // MapLibre alone is a megabyte.
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: bundledPages(), checks: { pluginTimings: false } },
  },
});

export default defineConfig(({ mode }) =>
  mode === 'examples' ? examples() : ({ library, standalone }[mode] ?? playground),
);
