// npm run bench [-- NAME [ARGUMENT...]]: runs one of the files beside this one, by default scipy.mjs.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const names = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => file.replace('.mjs', ''));
const [name = 'scipy', ...args] = process.argv.slice(2);
if (!names.includes(name)) {
  console.error(`There is no benchmark "${name}". Choose from ${names.join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
const file = fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
process.exit(spawnSync(process.execPath, [file, ...args], { stdio: 'inherit' }).status ?? 1);
