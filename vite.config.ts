import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Alias, defineConfig, type UserConfig } from 'vite';

const manifest = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'));

/** Every built file that package.json names, keyed by its path under dist/ and mapped to its source. */
function libraryEntries(): Record<string, string> {
  const named = JSON.stringify([manifest.exports, manifest.imports, manifest.bin]).matchAll(/dist\/([\w/-]+)\.js"/g);
  return Object.fromEntries([...named].map(([, name]) => [name, `src/${name}.ts`]));
}

/** Points each of package.json's `#imports` at the source of the file that it names under a condition. */
export function sourceAliases(condition: 'node' | 'default'): Alias[] {
  const modules = Object.entries<Record<string, string>>(manifest.imports).filter(([, files]) => condition in files);
  return modules.map(([find, files]) => ({
    find,
    replacement: fileURLToPath(new URL(files[condition].replace(/dist(.*)js$/, 'src$1ts'), import.meta.url)),
  }));
}

const library: UserConfig = {
  publicDir: false,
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

const site: UserConfig = {
  base: './',
  resolve: { alias: sourceAliases('default') },
  worker: { format: 'es' },
  // The scan does not follow workers, and a dependency that is found late reloads the page, losing a dropped file.
  optimizeDeps: { entries: ['src/**/*.ts', '!src/cli/**', '!**/*-node.ts'] },
  build: { outDir: 'site' },
};

export default defineConfig(({ mode }) => (mode === 'library' ? library : site));
