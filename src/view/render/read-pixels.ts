import type { Context } from '../../gpu/device/context.ts';
import { textureRowLength } from '../../gpu/evaluate/sinks.ts';
import type { Picture } from '../../picture/picture.ts';

export type Pixels = Picture & { data: Uint8ClampedArray<ArrayBuffer> };

/** A texture's pixels as they are once the work submitted so far is done, as RGBA that is not premultiplied. */
export async function readPixels(context: Context, texture: GPUTexture): Promise<Pixels> {
  const { device } = context;
  const { width, height } = texture;
  const [red, blue] = texture.format === 'bgra8unorm' ? [2, 0] : [0, 2];
  const bytesPerRow = 4 * textureRowLength(width);
  const buffer = device.createBuffer({
    size: bytesPerRow * height,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  });
  try {
    await context.guard(() => {
      const encoder = device.createCommandEncoder();
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
      device.queue.submit([encoder.finish()]);
    });
    await context.mapped(buffer, buffer.size);
    const bytes = new Uint8Array(buffer.getMappedRange());
    const data = new Uint8ClampedArray(4 * width * height);
    for (let row = 0, to = 0; row < height; row++) {
      for (let from = row * bytesPerRow, end = from + 4 * width; from < end; from += 4, to += 4) {
        const scale = 255 / (bytes[from + 3] || 255);
        data[to] = bytes[from + red] * scale;
        data[to + 1] = bytes[from + 1] * scale;
        data[to + 2] = bytes[from + blue] * scale;
        data[to + 3] = bytes[from + 3];
      }
    }
    return { data, width, height };
  } finally {
    buffer.destroy();
  }
}
