import { expect, test } from 'vitest';
import { hasBundledBinaries } from '../../scripts/chromium.mjs';
import { describeAdapter, findDevice } from '../../src/gpu/device/device.ts';
import { squaresOn } from '../support/squares.ts';

const expected = process.env.EXPECTED_ADAPTER;
const usesMachineGpu = expected === 'swiftshader' && !hasBundledBinaries;

test('the adapter is the one that this project names', async () => {
  const { device, adapter } = await findDevice();
  expect(describeAdapter(device)).toEqual(adapter);
  if (!usesMachineGpu) {
    expect(device.adapterInfo.device).toContain(expected);
    expect(adapter.name.toLowerCase()).toBe(expected);
    expect(adapter.software).toBe(true);
    await expect(findDevice({ software: false })).rejects.toMatchObject({
      code: 'gpu-unavailable',
      message: expect.stringMatching(/^No hardware GPU.*CPU/),
    });
  }
  device.destroy();
});

test('the device has the default limits', async () => {
  const { device } = await findDevice();
  expect(device.limits.maxStorageBufferBindingSize).toBe(128 * 2 ** 20);
  expect(device.limits.maxBufferSize).toBe(256 * 2 ** 20);
  expect(device.limits.maxComputeWorkgroupsPerDimension).toBe(65_535);
  device.destroy();
});

test('devices work side by side, and after another is destroyed', async () => {
  const [first, second] = await Promise.all([findDevice(), findDevice()]);
  expect(await squaresOn(first.device)).toEqual([0, 1, 4, 9]);
  first.device.destroy();
  const third = await findDevice();
  for (const { device } of [second, third]) {
    expect(await squaresOn(device)).toEqual([0, 1, 4, 9]);
    device.destroy();
  }
});

test.each([
  [
    { vendor: 'nvidia', device: 'nvidia-geforce-rtx-4070', description: 'NVIDIA: 550' },
    'nvidia geforce rtx 4070',
    false,
  ],
  [{ vendor: 'intel', architecture: 'gen-12lp', device: '0x9a49', description: '' }, 'intel gen-12lp', false],
  [{ vendor: 'microsoft', device: 'microsoft-basic-render-driver' }, 'WARP', true],
  [{ isFallbackAdapter: true }, 'unnamed adapter', true],
  [undefined, 'unnamed adapter', false],
])('the adapter information %j reads as %s', (adapterInfo, name, software) => {
  expect(describeAdapter({ adapterInfo })).toEqual({ name, software });
});
