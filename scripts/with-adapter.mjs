// Runs a command on one software adapter: node scripts/with-adapter.mjs swiftshader node program.mjs
import { spawnSync } from 'node:child_process';
import { adapterEnvironment } from './adapters.mjs';

const [adapter, command, ...args] = process.argv.slice(2);
if (!command) {
  console.error('Usage: node scripts/with-adapter.mjs swiftshader|llvmpipe|none COMMAND [ARGUMENT...]');
  process.exit(2);
}
const env = { ...process.env, ...adapterEnvironment(adapter) };
const { status, error } = spawnSync(command, args, { env, stdio: 'inherit' });
if (error) throw error;
process.exit(status ?? 1);
