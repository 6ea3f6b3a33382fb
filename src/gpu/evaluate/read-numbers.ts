import { readBack } from './sinks.ts';

/**
 * As `readBack`, through a buffer that starts as zeros. Dawn's null back end, on which the host's time is measured,
 * copies nothing, and would give whatever the memory held to code that refuses NaN and infinity.
 */
export const readNumbers: typeof readBack = (context, scratch, encoder, buffer, into) => {
  const clear = (fresh: GPUBuffer) => context.device.queue.writeBuffer(fresh, 0, into as Float32Array<ArrayBuffer>);
  scratch.giveBack(scratch.take(into.byteLength, GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST, clear));
  return readBack(context, scratch, encoder, buffer, into);
};
