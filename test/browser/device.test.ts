import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';

const open = useBrowser();

test('a compute shader runs on the device found', async () => {
  const { page, errors } = await open();
  const { adapter, squares } = await page.evaluate(async () => {
    const { findDevice } = await import('/src/gpu/device/device.ts');
    const { squaresOn } = await import('/test/support/squares.ts');
    const { device, adapter } = await findDevice();
    return { adapter, squares: await squaresOn(device) };
  });
  expect(squares).toEqual([0, 1, 4, 9]);
  if (process.platform === 'linux') expect(adapter).toEqual({ name: 'SwiftShader', software: true });
  expect(errors).toEqual([]);
});

test('what the device draws on a canvas shows in a screenshot', async () => {
  const { page, errors } = await open();
  await page.evaluate(async () => {
    const { device } = await (await import('/src/gpu/device/device.ts')).findDevice();
    const context = document.body.appendChild(document.createElement('canvas')).getContext('webgpu');
    const format = navigator.gpu.getPreferredCanvasFormat();
    context.configure({ device, format });
    const module = device.createShaderModule({
      code: `
        @vertex fn corner(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
          return vec4f(array(vec2f(-1, 1), vec2f(-1, -1), vec2f(1, 1))[i], 0, 1);
        }
        @fragment fn red() -> @location(0) vec4f { return vec4f(1, 0, 0, 1); }`,
    });
    const stages = { vertex: { module }, fragment: { module, targets: [{ format }] } };
    const view = context.getCurrentTexture().createView();
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store', clearValue: [0, 0, 1, 1] }],
    });
    pass.setPipeline(device.createRenderPipeline({ layout: 'auto', ...stages }));
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
    await device.queue.onSubmittedWorkDone();
  });
  const { data, width, channels } = decode(await page.locator('canvas').screenshot());
  const colourAt = (x, y) => [...data.subarray((y * width + x) * channels).subarray(0, 3)];
  expect(colourAt(10, 10)).toEqual([255, 0, 0]);
  expect(colourAt(290, 140)).toEqual([0, 0, 255]);
  expect(errors).toEqual([]);
});

test('a browser without WebGPU is told what to do', async () => {
  const { page } = await open({ webgpu: false });
  const failure = await page.evaluate(async () => {
    const { findDevice } = await import('/src/gpu/device/device.ts');
    return findDevice().catch(({ code, message }) => ({ code, message }));
  });
  expect(failure).toEqual({ code: 'gpu-unavailable', message: expect.stringMatching(/no WebGPU.*CPU/) });
});

test('an invalid shader reaches the list of errors', async () => {
  const { page, errors } = await open();
  await page.evaluate(async () => {
    const { device } = await (await import('/src/gpu/device/device.ts')).findDevice();
    await device.createShaderModule({ code: 'not a shader' }).getCompilationInfo();
  });
  await expect.poll(() => errors.join(), { timeout: 20_000 }).toContain('not a shader');
});
