import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { adapterEnvironment } from '../../scripts/adapters.mjs';
import { builtPackage, runNode } from '../support/built.ts';
import { projectRoot, temporaryFolder } from '../support/paths.ts';
import { squaresOn } from '../support/squares.ts';

function runWithFindDevice(body, options = {}) {
  const program = `import { findDevice } from './dist/gpu/device/device.js';\n${squaresOn}\n${body}`;
  return runNode(['--expose-gc', '--input-type=module', '--eval', program], { cwd: builtPackage(), ...options });
}

/** A copy of the package that can find no other packages than these. */
function installedWith(...packages) {
  const folder = temporaryFolder();
  cpSync(builtPackage(), folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of packages) {
    symlinkSync(join(projectRoot, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

const COMPUTE = 'let { device } = await findDevice(); gc(); console.log(String(await squaresOn(device)));';
const REPORT = 'await findDevice().catch(({ code, message }) => console.log(code, message));';

test.each([
  ['destroyed', 'device.destroy();'],
  ['still held', 'globalThis.held = device; device.lost.then(() => {});'],
  ['collected', 'device = null; gc(); await new Promise(setImmediate); gc();'],
  ['busy at process.exit', 'squaresOn(device); process.exit();'],
])('a process ends by itself, and quietly, with its device %s', (_, ending) => {
  expect(runWithFindDevice(COMPUTE + ending)).toMatchObject({ status: 0, stdout: '0,1,4,9\n', stderr: '' });
});

test("the search leaves the program's stderr and environment as they were", () => {
  const body = "console.error('before'); await findDevice(); console.error('after', process.env.EGL_PLATFORM);";
  expect(runWithFindDevice(body, { env: { EGL_PLATFORM: undefined } }).stderr).toBe('before\nafter undefined\n');
});

test('with no adapter, the error gives advice', () => {
  // Only Linux lets a process hide its drivers.
  const expected = process.platform === 'linux' ? /^gpu-unavailable No WebGPU adapter.*Vulkan driver/ : /^$/;
  const { stdout, stderr } = runWithFindDevice(REPORT, { env: adapterEnvironment('none') });
  expect(stdout).toMatch(expected);
  expect(stderr).toBe('');
});

test('without the package webgpu, the error says to install it', () => {
  expect(runWithFindDevice(REPORT, { cwd: installedWith() }).stdout).toMatch(/^gpu-unavailable .*npm install webgpu/);
});

test('without the package koffi, the device still works', () => {
  expect(runWithFindDevice(COMPUTE, { cwd: installedWith('webgpu') })).toMatchObject({
    status: 0,
    stdout: '0,1,4,9\n',
  });
});
