import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { publint } from 'publint';
import { build, createLogger, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { geoPackageOf, wkbOf } from '../io/builders/gis.ts';
import { lazOf } from '../io/builders/las.ts';
import pinned from '../public-names.json' with { type: 'json' };
import { useBrowser } from '../support/browser.ts';
import { attempt, copyWorkTree, INSTALL_TIMEOUT, run } from '../support/checkout.ts';
import { projectRoot } from '../support/paths.ts';

const ENTRIES = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== './package.json')
  .map((subpath) => subpath.replace('.', 'trispline'));

// Every method reproduces a plane, here z = 1 + 2x + 3y, which is 2.75 at (0.5, 0.25).
const PLANE_CSV = 'x,y,z\n0,0,1\n1,0,3\n0,1,4\n1,1,6\n';
const SPLINE = `import { interpolate } from 'trispline';
const spline = interpolate([0, 0, 1, 0, 0, 1, 1, 1], [1, 3, 4, 6]);`;
const ON_CPU = `${SPLINE}
console.log(spline.value(0.5, 0.25).toFixed(4));`;
const ON_GPU = `${SPLINE}
import { createGpu } from 'trispline/gpu';
const gpu = await createGpu();
console.log((await gpu.upload(spline).sample([0.5, 0.25]))[0].toFixed(4));`;

const IN_POOL = `import { createPool } from 'trispline/parallel';
const pool = await createPool({ threads: 2 });
const pooled = await pool.interpolate([0, 0, 1, 0, 0, 1, 1, 1], [1, 3, 4, 6]);
console.log((await pool.sample(pooled, [0.5, 0.25]))[0].toFixed(4));`;

const workspace = mkdtempSync(join(tmpdir(), 'trispline-package-'));
afterAll(() => rmSync(workspace, { recursive: true, force: true }), INSTALL_TIMEOUT);

function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

function install(folder, ...args) {
  writeFiles(folder, { 'package.json': '{ "type": "module" }', 'plane.csv': PLANE_CSV, 'at.csv': 'x,y\n0.5,0.25\n' });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args);
}

const runProgram = (folder, code) => attempt(folder, process.execPath, '--input-type=module', '--eval', code);

function expectLibraryAndCommandToRun(folder) {
  const importAll = ENTRIES.map((entry) => `import '${entry}';`).join('');
  expect(runProgram(folder, importAll + ON_CPU)).toMatchObject({ status: 0, stdout: '2.7500\n', stderr: '' });
  run(folder, 'node_modules/.bin/trispline', 'sample', 'plane.csv', '--at', 'at.csv', '-o', 'values.csv');
  const [, row] = readFileSync(join(folder, 'values.csv'), 'utf8').split('\n');
  expect(Number(row.split(',')[2])).toBeCloseTo(2.75, 5);
}

describe('installed from npm pack', () => {
  const app = join(workspace, 'packed');
  const tarball = join(workspace, `trispline-${manifest.version}.tgz`);
  const open = useBrowser();

  beforeAll(() => {
    run(projectRoot, 'npm', 'pack', '--pack-destination', workspace);
    install(app, tarball, 'typescript@5');
  }, INSTALL_TIMEOUT);

  /** The settings of a Vite app of one script, and the warnings that Vite gives about it. */
  function viteApp(name, script) {
    const page = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/main.js"></script>';
    const root = writeFiles(join(app, name), { 'index.html': page, 'main.js': script });
    const warnings = [];
    const warn = (message) => warnings.push(message);
    const customLogger = { ...createLogger('silent'), warn, warnOnce: warn, error: warn };
    const address = { host: '127.0.0.1', port: 0 };
    // This warning tells only how busy the machine is.
    const build = { rolldownOptions: { checks: { pluginTimings: false } } };
    return {
      config: { root, build, configFile: false, logLevel: 'warn', customLogger, server: address, preview: address },
      warnings,
    };
  }

  test('the library and the command run', () => expectLibraryAndCommandToRun(app));

  test('the GPU runs, quietly', () => {
    expect(runProgram(app, ON_GPU)).toMatchObject({ status: 0, stdout: '2.7500\n', stderr: '' });
  });

  test('a pool runs', () => {
    expect(runProgram(app, IN_POOL)).toMatchObject({ status: 0, stdout: '2.7500\n', stderr: '' });
  });

  test('publint has nothing to say', async () => {
    const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer } });
    expect(messages).toEqual([]);
  });

  test('nothing of the playground, the tests or the source is published', () => {
    const published = join(app, 'node_modules/trispline');
    const stray = /playground|^(test|src|bench|scripts)\b|^dist.cli.*\.d\.ts$/;
    expect(readdirSync(published, { recursive: true }).filter((path) => stray.test(path))).toEqual([]);
  });

  test('the declarations hold no function or class but the public ones', () => {
    const dist = join(app, 'node_modules/trispline/dist');
    const files = readdirSync(dist, { recursive: true }).filter((path) => path.endsWith('.d.ts'));
    const text = files.map((path) => readFileSync(join(dist, path), 'utf8')).join('');
    const values = Object.values(pinned.exports).flatMap((entry) => entry.values.split(' '));
    const declared = text.match(/(?<=declare (?:function|class) )\w+/g);
    expect(new Set(declared)).toEqual(new Set([...values, 'Mesh', 'Spline', 'Gpu', 'Surface', 'View', 'Pool']));
  });

  test.each([
    ['current', 'esnext', 'bundler', 'es2023,dom'],
    ['current', 'nodenext', 'nodenext', 'es2023'],
    ['5', 'esnext', 'bundler', 'es2023,dom'],
    ['5', 'nodenext', 'nodenext', 'es2023'],
  ])('the types check in TypeScript %s, as %s with %s resolution', (version, module, resolution, lib) => {
    const program = `${ON_GPU}${IN_POOL}
      ${ENTRIES.map((entry, index) => `export * as entry${index} from '${entry}';`).join('\n')}
      // @ts-expect-error: if the GPU types were missing, a device would be \`any\`.
      createGpu({ device: 'not a device' });`;
    writeFiles(app, { 'program.ts': program });
    const tsc = join(version === 'current' ? projectRoot : app, 'node_modules/.bin/tsc');
    const settings = ['--module', module, '--moduleResolution', resolution, '--lib', lib, '--target', 'es2022'];
    run(app, tsc, '--noEmit', '--strict', '--skipDefaultLibCheck', ...settings, 'program.ts');
  });

  test.each([
    ['built', async (config) => (await build(config)) && preview(config)],
    ['in development', async (config) => (await createServer(config)).listen()],
  ])('a Vite app runs on the GPU and in a pool, %s, with no warning', async (name, serve) => {
    const importAll = ENTRIES.map((entry) => `import '${entry}';`).join('');
    const { config, warnings } = viteApp(
      name,
      `${importAll}${ON_GPU}${IN_POOL}`.replaceAll('console.log', 'document.body.append'),
    );
    const server = await serve(config);
    onTestFinished(() => server.close());
    const { page, errors } = await open({ path: server.resolvedUrls.local[0] });
    await expect.poll(async () => errors[0] ?? page.textContent('body'), { timeout: 60_000 }).toMatch(/.{7}/);
    expect(errors).toEqual([]);
    expect(await page.textContent('body')).toBe('2.75002.7500');
    expect(warnings).toEqual([]);
  });

  test.each([
    ['built', async (config) => (await build(config)) && preview(config)],
    ['in development', async (config) => (await createServer(config)).listen()],
  ])('a Vite app reads LAZ and a GeoPackage, %s, with no warning and no other host', async (name, serve) => {
    const geoPackage = await geoPackageOf({ wells: ['POINT', [[wkbOf(1001, [1, 2, 3])]]] });
    const files = [lazOf([{ xyz: [0, 0, 160] }], { format: 6 }), geoPackage].map((bytes) => [...bytes]);
    const script = `import { readData } from 'trispline/io';
      const sets = await Promise.all(${JSON.stringify(files)}.map((bytes) => readData(Uint8Array.from(bytes))));
      document.body.append(sets.map(({ values }) => values[0]).join());`;
    const { config, warnings } = viteApp(`reading ${name}`, script);
    const server = await serve(config);
    onTestFinished(() => server.close());
    const [site] = server.resolvedUrls.local;
    const { page, errors } = await open({ path: site, webgpu: false });
    await expect.poll(async () => errors[0] ?? page.textContent('body'), { timeout: 60_000 }).not.toBe('');
    expect([errors, warnings, await page.textContent('body')]).toEqual([[], [], '10,3']);
    const fetched = await page.evaluate(() => performance.getEntriesByType('resource').map((entry) => entry.name));
    expect(fetched.filter((url) => !url.startsWith(site))).toEqual([]);
  });

  test('a page that imports only interpolate ships under 40 kB gzipped, with no smoother, GPU or Node code', async () => {
    const { config, warnings } = viteApp('small', ON_CPU);
    const { output } = await build(config);
    const texts = output.map((file) => file.code ?? file.source);
    const modules = output.flatMap((file) => file.moduleIds ?? []);
    expect(texts.reduce((bytes, text) => bytes + gzipSync(text).length, 0)).toBeLessThan(40_000);
    expect(modules.some((id) => id.includes('trispline/dist/mesh/'))).toBe(true);
    expect(
      modules.filter((id) => /\/(gpu|shaders|cli|typegpu|webgpu|smoothing)\/|-node\.js|browser-external/.test(id)),
    ).toEqual([]);
    expect(warnings).toEqual([]);
  });
});

describe('installed from a git URL, without the optional packages', () => {
  const app = join(workspace, 'cloned');

  beforeAll(() => {
    const repository = copyWorkTree(join(workspace, 'repository'));
    const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'];
    const git = (...args) => run(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...args);
    git('init');
    git('add', '.');
    git('commit', '--message', 'The work tree');
    install(app, '--omit=optional', `git+${pathToFileURL(repository)}`);
  }, INSTALL_TIMEOUT);

  test('the library and the command run', () => expectLibraryAndCommandToRun(app));

  test('asking for the GPU names the package to install', () => {
    expect(runProgram(app, ON_GPU).stderr).toContain('npm install webgpu');
  });
});
