// Vite plugins that keep dist/standalone.js small. docs/development.md says what each gains.
import { readFileSync } from 'node:fs';
import { minifyWgsl } from './minify-wgsl.mjs';
import { colourTables } from './standalone/colour-tables.mjs';
import { compact } from './standalone/compact.mjs';
import { pruneDependencies } from './standalone/prune.mjs';
import { shaderRenamer } from './standalone/shader-names.mjs';

const minifyShaders = (rename = shaderRenamer()) => ({
  name: 'minify-shaders',
  enforce: 'pre',
  load(id) {
    if (id.endsWith('.wgsl?raw'))
      return `export default ${JSON.stringify(minifyWgsl(rename(readFileSync(id.replace('?raw', ''), 'utf8'))))};`;
  },
});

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

const compactBundle = (banner) => ({
  name: 'compact-bundle',
  generateBundle(_, bundle) {
    bundle['standalone.js'].code = `${banner}\n${compact(bundle['standalone.js'].code)}`;
  },
});

/** `banner` is the file's one comment. */
export const slim = (banner) => [
  minifyShaders(),
  eagerImports,
  colourTables,
  pruneDependencies(),
  compactBundle(banner),
];
