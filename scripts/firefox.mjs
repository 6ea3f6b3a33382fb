// Runs a module's default export in Firefox, and prints its result as JSON: node scripts/firefox.mjs test/page.ts
// Firefox calls home unasked, so it and the page's server run in a network namespace that has loopback alone.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { networkInterfaces, tmpdir } from 'node:os';
import { delimiter, join, relative, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { cacheRoot } from './cache.mjs';
import { ISOLATION_HEADERS } from './isolation.mjs';

const script = fileURLToPath(import.meta.url);
const root = resolve(script, '../..');
const ISOLATED = '--isolated';
const TIMEOUT_SECONDS = 100;
const PREFERENCES = ['dom.webgpu.enabled', 'gfx.webgpu.ignore-blocklist'];
/** `ip` is in sbin, which only root has on its PATH. */
const PATH = [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter);

function findFirefox() {
  const onPath = ['firefox-esr', 'firefox'].flatMap((name) => PATH.split(delimiter).map((each) => join(each, name)));
  const found = (process.env.FIREFOX_PATH ? [process.env.FIREFOX_PATH] : onPath).find(existsSync);
  if (found) return found;
  throw new Error('Firefox was not found. Install it (Debian: firefox-esr mesa-vulkan-drivers), or set FIREFOX_PATH.');
}

/** Starts this script again in a new namespace, and returns its exit status. */
function isolate(module) {
  // Only root may make one, so anyone else first becomes root of a user namespace.
  const flags = process.getuid?.() === 0 ? '-n' : '-rn';
  const run = (command, stdio) =>
    spawnSync('unshare', [flags, 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...command], {
      env: { ...process.env, PATH },
      stdio,
    });
  const trial = run(['true'], 'pipe');
  if (trial.status === 0) return run([process.execPath, script, module, ISOLATED], 'inherit').status ?? 1;
  throw new Error(
    `Firefox runs only in a network namespace of its own, and "unshare ${flags}" could not make one ` +
      `(${trial.error?.message ?? String(trial.stderr).trim()}). ` +
      'That needs Linux, util-linux and iproute2, and either root or unprivileged user namespaces.',
  );
}

const pageFor = (path) => `<!doctype html><link rel="icon" href="data:,"><body style="margin: 0">
<script type="module">
  const send = (outcome) => fetch('/outcome', { method: 'POST', body: JSON.stringify(outcome) });
  const fail = (error) => send({ error: [error, error?.stack].join('\\n') });
  addEventListener('error', (event) => fail(event.error ?? event.message));
  addEventListener('unhandledrejection', (event) => fail(event.reason));
  import(${JSON.stringify(path)}).then(async (module) => send({ result: await module.default() })).catch(fail);
</script>`;

async function serve(module, onOutcome) {
  const { createServer } = await import('vite');
  const page = pageFor(`/${relative(root, resolve(module))}`);
  const configureServer = ({ middlewares }) => {
    middlewares.use('/page', (_request, response) =>
      response.writeHead(200, { 'content-type': 'text/html', ...ISOLATION_HEADERS }).end(page),
    );
    middlewares.use('/outcome', async (request, response) => {
      onOutcome(JSON.parse(await text(request)));
      response.end();
    });
  };
  const server = await createServer({
    root,
    logLevel: 'error',
    cacheDir: join(cacheRoot, 'vite-firefox'),
    server: { host: '127.0.0.1', port: 0, hmr: false, watch: null, headers: ISOLATION_HEADERS },
    optimizeDeps: { force: true },
    plugins: [{ name: 'firefox-page', configureServer }],
  });
  return server.listen();
}

async function runPage(firefox, module) {
  if (Object.keys(networkInterfaces()).join() !== 'lo') throw new Error('There is a network other than loopback.');
  let onOutcome;
  const outcome = new Promise((resolve) => {
    onOutcome = resolve;
  });
  const server = await serve(module, onOutcome);
  const profile = mkdtempSync(join(tmpdir(), 'trispline-firefox-'));
  writeFileSync(join(profile, 'user.js'), PREFERENCES.map((name) => `user_pref("${name}", true);\n`).join(''));
  // A bare environment lets it find the machine's own Vulkan driver, whichever one was chosen for Node.
  const browser = spawn(
    firefox,
    ['--headless', '--no-remote', '--profile', profile, `${server.resolvedUrls.local[0]}page`],
    { env: { PATH, HOME: profile }, stdio: ['ignore', 'ignore', 'pipe'] },
  );
  const [log, exited] = [text(browser.stderr), once(browser, 'exit')];
  try {
    const { result, error } = await Promise.race([
      outcome,
      exited.then(async () => ({ error: `Firefox ended early.\n${await log}` })),
      sleep(1000 * TIMEOUT_SECONDS, { error: `The page gave no result in ${TIMEOUT_SECONDS} s.` }, { ref: false }),
    ]);
    if (error) throw new Error(error);
    return result;
  } finally {
    browser.kill();
    await Promise.allSettled([exited, server.close()]);
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

try {
  const [module, flag] = process.argv.slice(2);
  if (!module || !existsSync(module)) throw new Error('Name a module of the project for Firefox to run.');
  const firefox = findFirefox();
  if (flag === ISOLATED) console.log(JSON.stringify(await runPage(firefox, module)));
  else process.exitCode = isolate(module);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
