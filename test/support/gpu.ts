import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { createGpu } from '../../src/gpu/index.ts';

/**
 * One Gpu for the tests of a file, on the adapter of the project that runs them. Returns a function that gives it.
 * `locatesOnGpu` makes a software adapter take the path that hardware does.
 */
export function useGpu({ locatesOnGpu = process.env.LOCATE_ON_GPU === '1' } = {}) {
  const held = {};
  beforeAll(async () => {
    held.gpu = await createGpu();
    held.gpu.context.locatesOnGpu = locatesOnGpu;
  });
  afterAll(() => held.gpu?.destroy());
  return () => held.gpu;
}

/** The floats in a buffer. */
export async function readBuffer(device, buffer) {
  return readCopy(device, buffer.size, (encoder, copy) => encoder.copyBufferToBuffer(buffer, 0, copy, 0, buffer.size));
}

/** A storage buffer that holds these numbers as f32. */
export function bufferOf(device, numbers, usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC) {
  const buffer = device.createBuffer({ size: 4 * numbers.length, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, Float32Array.from(numbers));
  return buffer;
}

/** Points as a surface's f32 `positions`, and the `points` that those stand for exactly. */
export function onGpu({ origin }, xy) {
  const positions = Float32Array.from(xy, (coordinate, n) => coordinate - origin[n & 1]);
  return { positions, points: Float64Array.from(positions, (offset, n) => offset + origin[n & 1]) };
}

/** The floats in a texture, row after row. */
export async function readTexture(device, texture, channels = 1) {
  const row = texture.width * channels;
  const padded = 64 * Math.ceil(row / 64);
  const floats = await readCopy(device, 4 * padded * texture.height, (encoder, buffer) =>
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 4 * padded }, [texture.width, texture.height]),
  );
  return floats.filter((_, n) => n % padded < row);
}

async function readCopy(device, size, encode) {
  const copy = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = device.createCommandEncoder();
  encode(encoder, copy);
  device.queue.submit([encoder.finish()]);
  await copy.mapAsync(GPUMapMode.READ);
  const floats = new Float32Array(copy.getMappedRange()).slice();
  copy.destroy();
  return floats;
}

/** Watches a real device, and returns the set of its buffers, or textures, that have not been destroyed. */
export function trackBuffers(device, create = 'createBuffer') {
  const live = new Set();
  const createBuffer = device[create].bind(device);
  device[create] = (descriptor) => {
    const buffer = createBuffer(descriptor);
    const destroy = buffer.destroy.bind(buffer);
    buffer.destroy = () => {
      live.delete(buffer);
      destroy();
    };
    live.add(buffer);
    return buffer;
  };
  return live;
}

/** Runs `work`, and returns its result with the bytes of the plans that the CPU sent meanwhile: 32 for each point. */
export async function withPlannedBytes(device, work) {
  const { createBuffer } = device;
  let bytes = 0;
  device.createBuffer = (descriptor) => {
    if (descriptor.label === 'trispline plan') bytes += descriptor.size;
    return createBuffer.call(device, descriptor);
  };
  try {
    return { result: await work(), bytes };
  } finally {
    device.createBuffer = createBuffer;
  }
}

/** A real device that reports lower limits, so that small inputs are split as large ones are. */
export function withLimits(device, lower) {
  const limits = new Proxy({}, { get: (_, name) => lower[name] ?? device.limits[name] });
  return new Proxy(device, {
    get(_, name) {
      if (name === 'limits') return limits;
      return typeof device[name] === 'function' ? device[name].bind(device) : device[name];
    },
  });
}

/** A Gpu of one test's own, whose shaders pass through `rewrite` on their way to the device. */
export async function gpuRewriting(rewrite) {
  const gpu = await createGpu();
  onTestFinished(() => gpu.destroy());
  const create = gpu.device.createShaderModule.bind(gpu.device);
  gpu.device.createShaderModule = (descriptor) => create({ ...descriptor, code: rewrite(descriptor.code) });
  return gpu;
}
