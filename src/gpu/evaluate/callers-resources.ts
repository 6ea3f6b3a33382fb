// Checks the buffers and textures that a caller supplies. WebGPU itself would throw nothing, and leave stale numbers.
import { checkWhole, demand, isArrayLike } from '../../core/arguments.ts';
import { TrisplineError } from '../../core/errors.ts';
import type { GridShape } from '../../core/grid.ts';
import { byOrder, DERIVATIVE_OPTIONS, type DerivativeOptions, type Results } from '../../spline/results.ts';

export interface IntoOptions<Resource> {
  /**
   * The caller's own place for the values, or one for each result. The call then allocates nothing, submits its work
   * before it returns, and does not wait for the GPU.
   */
  readonly into?: Resource | Results<Resource, unknown>;
}

export const isBuffer = (given: unknown): given is GPUBuffer => typeof (given as GPUBuffer)?.mapAsync === 'function';
const isTexture = (given: unknown): given is GPUTexture => typeof (given as GPUTexture)?.createView === 'function';
export const refusal = (message: string, cause?: unknown) => new TrisplineError('invalid-argument', message, { cause });

export const textureFormat = (order: number): GPUTextureFormat => (order ? 'rg32float' : 'r32float');

/** Leaves out options that the caller of this has dealt with. */
export function without<Options>(options: Options, ...names: string[]): Options {
  if (!names.some((name) => name in Object(options))) return options;
  return Object.fromEntries(Object.entries(options as object).filter(([name]) => !names.includes(name))) as Options;
}

export function checkBuffer(name: string, given: unknown, bytes: number, usage: 'STORAGE' | 'COPY_DST'): GPUBuffer {
  demand(name, given, isBuffer(given), 'a GPUBuffer');
  const buffer = given as GPUBuffer;
  if (buffer.size < bytes) throw refusal(`${name} has ${buffer.size} bytes, but needs ${bytes}.`);
  if (!(buffer.usage & GPUBufferUsage[usage])) throw refusal(`${name} must have the usage GPUBufferUsage.${usage}.`);
  if (buffer.mapState !== 'unmapped') throw refusal(`${name} is mapped. Call its unmap() first.`);
  return buffer;
}

export function checkTexture(name: string, given: unknown, { width, height }: GridShape, order: number): GPUTexture {
  demand(name, given, isTexture(given), 'a GPUTexture');
  const texture = given as GPUTexture;
  const wanted = `${width} x ${height} ${textureFormat(order)}`;
  const found = `${texture.width} x ${texture.height} ${texture.format}`;
  if (found !== wanted) throw refusal(`${name} is ${found}, but must be ${wanted}.`);
  if (texture.dimension !== '2d' || texture.sampleCount !== 1) throw refusal(`${name} must be 2d, with one sample.`);
  if (!(texture.usage & GPUTextureUsage.COPY_DST))
    throw refusal(`${name} must have the usage GPUTextureUsage.COPY_DST.`);
  return texture;
}

/** Checks a buffer of vec2f positions, and returns how many to take: by default, all. */
export function countPositions(points: GPUBuffer, count: unknown = Math.floor(points.size / 8)): number {
  const checked = checkWhole('count', count, 0, Number.MAX_SAFE_INTEGER);
  checkBuffer('The buffer of points', points, 8 * checked, 'STORAGE');
  return checked;
}

/** The resources of `into`, one for each order that the options ask for. */
export function checkInto<Resource, Options extends DerivativeOptions>(
  options: Options & IntoOptions<Resource>,
  check: (name: string, given: unknown, order: number) => Resource,
): Results<Resource, Options> {
  const { into } = options;
  const isNamed = !isArrayLike(into) && ['values', ...DERIVATIVE_OPTIONS].some((name) => name in Object(into));
  const named = (isNamed ? into : { values: into }) as Record<string, unknown>;
  const checked = byOrder(options, (order) => {
    const name = order ? DERIVATIVE_OPTIONS[order - 1] : 'values';
    return check(isNamed || order ? `into.${name}` : 'into', named[name], order);
  });
  const unasked = DERIVATIVE_OPTIONS.find((name) => named[name] !== undefined && !(name in checked));
  if (unasked) throw refusal(`into.${unasked} would not be written. Pass ${unasked}: true, or leave it out.`);
  const all = Object.values(checked);
  if (new Set(all).size < all.length) throw refusal('Each member of into must be a buffer of its own.');
  return checked;
}

/** Only the device can tell these two faults, and it tells them by refusing the work. */
export function blame(error: unknown, names: string[]): unknown {
  if (names.length === 0 || (error as TrisplineError).code !== 'gpu-failed') return error;
  const subject = names.join(' or ');
  return refusal(
    `The GPU refused ${subject}: it has been destroyed, or belongs to another device than gpu.device.`,
    error,
  );
}
