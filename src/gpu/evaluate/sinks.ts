// Where results go: to arrays on the host, or to buffers or textures that stay on the GPU.
// A sink is given one array, buffer or texture for each order of derivative.
import type { Context } from '../device/context.ts';
import type { Scratch } from '../device/scratch.ts';
import type { Batch } from './batches.ts';

/**
 * Adds commands that copy a batch's results to where they are wanted. `results[order]` holds order + 1 floats for each
 * node. If it returns a function, that is called once the commands are submitted, to read the results back.
 */
export type Sink = (
  encoder: GPUCommandEncoder,
  results: GPUBuffer[],
  batch: Batch,
) => undefined | (() => Promise<void>);

/** Adds a copy of the start of a buffer to the commands. Once they are submitted, call the result to fill `into`. */
export function readBack(
  context: Context,
  scratch: Scratch,
  encoder: GPUCommandEncoder,
  buffer: GPUBuffer,
  into: Float32Array | Uint32Array,
) {
  const staging = scratch.take(into.byteLength, GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST);
  encoder.copyBufferToBuffer(buffer, 0, staging, 0, into.byteLength);
  return async (): Promise<void> => {
    try {
      await context.mapped(staging, into.byteLength);
      const bytes = new Uint8Array(staging.getMappedRange(0, into.byteLength));
      new Uint8Array(into.buffer, into.byteOffset).set(bytes);
      staging.unmap();
      scratch.giveBack(staging);
    } catch (error) {
      scratch.discard(staging);
      throw error;
    }
  };
}

export function arraySink(context: Context, scratch: Scratch, arrays: Float32Array[], rowLength: number): Sink {
  return (encoder, results, { firstRow, rows }) => {
    const reads = arrays.map((array, order) => {
      const row = (order + 1) * rowLength;
      return readBack(
        context,
        scratch,
        encoder,
        results[order],
        array.subarray(firstRow * row, (firstRow + rows) * row),
      );
    });
    return async () => void (await Promise.all(reads.map((read) => read())));
  };
}

export function bufferSink(buffers: GPUBuffer[], rowLength: number): Sink {
  return (encoder, results, { firstRow, rows }) => {
    buffers.forEach((buffer, order) => {
      const rowBytes = 4 * (order + 1) * rowLength;
      encoder.copyBufferToBuffer(results[order], 0, buffer, firstRow * rowBytes, rows * rowBytes);
    });
  };
}

/** A copy to a texture needs rows that are a multiple of 256 bytes apart. */
export function textureRowLength(width: number): number {
  return 64 * Math.ceil(width / 64);
}

export function textureSink(textures: GPUTexture[]): Sink {
  return (encoder, results, { firstRow, rows }) => {
    textures.forEach((texture, order) => {
      const source = { buffer: results[order], bytesPerRow: 4 * (order + 1) * textureRowLength(texture.width) };
      encoder.copyBufferToTexture(source, { texture, origin: [0, firstRow] }, [texture.width, rows]);
    });
  };
}
