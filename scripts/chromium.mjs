// Unpacks the Chromium and SwiftShader that @sparticuz/chromium ships, so that tests need neither root nor a download.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { cachedFolder } from './cache.mjs';

const source = new URL('../node_modules/@sparticuz/chromium/', import.meta.url);
const { version } = JSON.parse(readFileSync(new URL('package.json', source), 'utf8'));

/** The package's binaries are for this one platform. */
export const hasBundledBinaries = process.platform === 'linux' && process.arch === 'x64';

const FLAGS = [
  '--enable-unsafe-webgpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** With fewer than all of these, the device is lost as soon as it draws to a canvas. */
const SWIFTSHADER_FLAGS = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  '--use-webgpu-adapter=swiftshader',
];

/** The machine's fonts if it has any, and the package's Open Sans, without which a bare machine draws no text. */
const FONT_SETTINGS = `<fontconfig>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <dir prefix="relative">fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

const decompress = (name) => brotliDecompressSync(readFileSync(new URL(`bin/${name}.br`, source)));
const untar = (name, folder, files = []) =>
  execFileSync('tar', ['-xo', '-C', folder, ...files], { input: decompress(`${name}.tar`) });

/** The folder of SwiftShader and the Vulkan loader. The archive's libEGL.so stays out, since it would hide Mesa's. */
export function swiftShaderFolder() {
  const files = ['libvulkan.so.1', 'libvk_swiftshader.so', 'vk_swiftshader_icd.json'];
  return cachedFolder(`vulkan-${version}`, (folder) => untar('swiftshader', folder, files));
}

function unpackChromium(folder) {
  writeFileSync(join(folder, 'chromium'), decompress('chromium'), { mode: 0o755 });
  for (const archive of ['swiftshader', 'al2023', 'fonts']) untar(archive, folder);
  writeFileSync(join(folder, 'fonts.conf'), FONT_SETTINGS);
}

function installedChrome() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  return onPath ? { executablePath: onPath } : { channel: 'chrome' };
}

/** Playwright's launch options for a browser with WebGPU: CHROME_PATH, else the bundled one, else the machine's. */
export function chromiumOptions() {
  const args = process.platform === 'linux' ? [...FLAGS, ...SWIFTSHADER_FLAGS] : FLAGS;
  // Chromium brings its own Vulkan driver, whichever one was chosen for Node.
  const env = { ...process.env, VK_DRIVER_FILES: undefined, VK_ICD_FILENAMES: undefined };
  if (env.CHROME_PATH) return { args, env, executablePath: env.CHROME_PATH };
  if (!hasBundledBinaries) return { args, env, ...installedChrome() };
  const folder = cachedFolder(`chromium-${version}`, unpackChromium);
  const bundled = { LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_FILE: join(folder, 'fonts.conf') };
  return { args, env: { ...env, ...bundled }, executablePath: join(folder, 'chromium') };
}
