// Installs the dependencies, unless node_modules already holds what the lock file lists.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const readJson = (url) => JSON.parse(readFileSync(url, 'utf8'));
const forThisMachine = ({ os, cpu, libc }) =>
  !libc && (os?.includes(process.platform) ?? true) && (cpu?.includes(process.arch) ?? true);

function isInstalled([folder, entry]) {
  const manifest = new URL(`${folder}/package.json`, root);
  if (existsSync(manifest)) return readJson(manifest).version === entry.version;
  // Of the optional packages, only our own and the binaries for this machine are sure to be wanted.
  const wanted = entry.os ? forThisMachine(entry) : folder.replace('node_modules/', '') in own.optionalDependencies;
  return entry.optional && !wanted;
}

const { '': own, ...packages } = readJson(new URL('package-lock.json', root)).packages;
if (!Object.entries(packages).every(isInstalled)) {
  const command = 'npm ci --include=dev --include=optional --no-audit --no-fund';
  process.exit(spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' }).status ?? 1);
}
