// Builds dist/: the modules, and those declarations that the package's entries lead to.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { build } from 'vite';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** A declaration imports its neighbours as `from './a.ts'` or `import('./a.ts')`. */
const RELATIVE_IMPORT = /(?<=(?:from |import ?\(?)['"])(\.[^'"]*)\.ts(?=['"])/g;

/**
 * TypeScript has the WebGPU types in its DOM library from version 6, where @webgpu/types would clash with them.
 * package.json's `#gpu-types` loads that package for older versions only.
 */
const GPU_TYPES = `/// <reference lib="dom" />\nimport '#gpu-types';\n`;

/** Readies the declarations that a user's compiler will read, and returns their paths. */
function finishDeclarations() {
  const files = new Set(Object.values(manifest.exports).flatMap(({ types }) => (types ? normalize(types) : [])));
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    for (const [, stem] of text.matchAll(RELATIVE_IMPORT)) files.add(join(dirname(file), `${stem}.d.ts`));
    for (const [, name] of text.matchAll(/['"](#[^'"]+)['"]/g)) {
      for (const target of Object.values(manifest.imports[name] ?? {}))
        files.add(normalize(target.replace(/js$/, 'd.ts')));
    }
    writeFileSync(file, (/\bGPU[A-Z]/.test(text) ? GPU_TYPES : '') + text.replace(RELATIVE_IMPORT, '$1.js'));
  }
  return files;
}

function removeOtherDeclarations(folder, kept) {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    if (statSync(path).isDirectory()) removeOtherDeclarations(path, kept);
    else if (path.endsWith('.d.ts') && !kept.has(path)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmSync(folder, { recursive: true });
}

await build({ mode: 'library', logLevel: 'warn' });
for (const command of Object.values(manifest.bin)) chmodSync(command, 0o755);
if (spawnSync('tsc', { shell: true, stdio: 'inherit' }).status !== 0) process.exit(1);
removeOtherDeclarations('dist', finishDeclarations());
