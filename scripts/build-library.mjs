// Builds dist/: the modules, standalone.js, and the public declarations.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { normalize } from 'node:path';
import { build } from 'vite';
import { pruneDeclarations } from './declarations.mjs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(manifest.exports).flatMap(({ types }) => (types ? normalize(types) : []));

for (const mode of ['library', 'standalone']) await build({ mode, logLevel: 'warn' });
for (const command of Object.values(manifest.bin)) chmodSync(command, 0o755);
if (spawnSync('tsc', { shell: true, stdio: 'inherit' }).status !== 0) process.exit(1);
pruneDeclarations('dist', entries);
