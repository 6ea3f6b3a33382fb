import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { defineConfig, type UserConfig } from 'vite';

const manifest = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'));

/** Every built file that package.json names, keyed by its path under dist/ and mapped to its source. */
function libraryEntries(): Record<string, string> {
  const named = JSON.stringify([manifest.exports, manifest.imports, manifest.bin]).matchAll(/dist\/([\w/-]+)\.js"/g);
  return Object.fromEntries([...named].map(([, name]) => [name, `src/${name}.ts`]));
}

const library: UserConfig = {
  publicDir: false,
  build: {
    lib: { entry: libraryEntries(), formats: ['es'] },
    minify: false,
    target: 'es2023',
    rolldownOptions: {
      external: (id) => !/^(\.|src\/|\0)/.test(id) && !isAbsolute(id),
      output: { preserveModules: true, preserveModulesRoot: 'src' },
    },
  },
};

const site: UserConfig = { base: './', build: { outDir: 'site' } };

export default defineConfig(({ mode }) => (mode === 'library' ? library : site));
