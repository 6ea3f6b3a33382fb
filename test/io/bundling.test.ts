import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, createLogger } from 'vite';
import { expect, test } from 'vitest';
import { sourceAliases } from '../../vite.config.ts';
import { projectRoot, temporaryFolder } from '../support/paths.ts';

test('a page that imports trispline/io bundles with no warning, and loads the decoders on demand', async () => {
  const root = temporaryFolder();
  const entry = JSON.stringify(join(projectRoot, 'src/io/index.ts'));
  writeFileSync(join(root, 'index.html'), '<script type="module" src="/main.js"></script>');
  writeFileSync(
    join(root, 'main.js'),
    `import { readData, writeSurface } from ${entry}; self.io = { readData, writeSurface };`,
  );
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const customLogger = { ...createLogger('silent'), warn, warnOnce: warn, error: warn };
  const settings = { root, customLogger, resolve: { alias: sourceAliases('default') }, build: { write: false } };
  const { output } = await build({ ...settings, configFile: false, logLevel: 'warn' });
  expect(warnings).toEqual([]);
  const holdersOf = (name) =>
    output.filter((file) => file.moduleIds?.some((id) => id.includes(`node_modules/${name}/`)));
  for (const name of ['geotiff', 'lerc'])
    expect(new Set(holdersOf(name).map((file) => file.isEntry))).toEqual(new Set([false]));
});
