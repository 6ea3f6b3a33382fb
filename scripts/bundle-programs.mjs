// Node takes about a millisecond to load each module, and the command and a pool's worker have hundreds. So the build
// joins each of them into a few files. The library's own entries stay as modules, for users' bundlers to choose from.
import { readdirSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { rolldown } from 'rolldown';

/** It finds the worker by its own place, and holds no state. */
const KEPT_APART = '#threads';

/** `imports` is that of package.json. */
export function bundlePrograms(imports) {
  async function bundle(dist, folder, name, clear) {
    const own = Object.entries(imports).filter(([id, files]) => files.node && id !== KEPT_APART);
    const alias = Object.fromEntries(own.map(([id, files]) => [id, files.node.replace('./dist', dist)]));
    const joined = await rolldown({
      input: join(dist, folder, name),
      platform: 'node',
      resolve: { alias },
      external: (id) => !id.startsWith('.') && !isAbsolute(id) && !(id in alias),
    });
    const options = { dir: join(dist, folder), topLevelVar: false, chunkFileNames: '[name]-[hash].js' };
    const { output } = await joined.write(options);
    await joined.close();
    if (!clear) return;
    for (const file of readdirSync(options.dir))
      if (!output.some(({ fileName }) => fileName === file)) rmSync(join(options.dir, file), { recursive: true });
  }
  return {
    name: 'bundle-programs',
    async writeBundle({ dir }) {
      await bundle(dir, 'parallel', 'worker-node.js', false);
      await bundle(dir, 'cli', 'main.js', true);
    },
  };
}
