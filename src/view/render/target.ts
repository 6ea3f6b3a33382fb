// Where a view draws, and at what size. The targets on canvases are in canvas-target.ts.

import { checkOptionNames, checkWhole, demand } from '../../core/arguments.ts';
import { isPositive } from '../settings.ts';

/** The size of a picture that CSS does not size. It has `pixelRatio` times as many pixels each way, and lines to match. */
export interface Size {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio?: number;
}

export interface Target {
  /** In CSS pixels. */
  readonly size: Size;
  readonly format: GPUTextureFormat;
  /** Absent where the page decides the size. */
  resize?(size: Size): void;
  /** Notices a change of size that no event reports. */
  poll?(): void;
  /** What the next frame goes into. */
  texture(device: GPUDevice): GPUTexture;
  destroy(): void;
}

export function checkSize(size: Size, device: GPUDevice): Size {
  checkOptionNames(size, ['width', 'height', 'pixelRatio']);
  const { width, height, pixelRatio = 1 } = size;
  demand('pixelRatio', pixelRatio, isPositive(pixelRatio), 'a number above zero');
  const most = Math.floor(device.limits.maxTextureDimension2D / pixelRatio);
  return { width: checkWhole('width', width, 1, most), height: checkWhole('height', height, 1, most), pixelRatio };
}

export const isSameSize = (a: Size, b: Size) =>
  a.width === b.width && a.height === b.height && a.pixelRatio === b.pixelRatio;

export function pixelsOf({ width, height, pixelRatio = 1 }: Size): number[] {
  return [width, height].map((side) => Math.max(1, Math.round(side * pixelRatio)));
}

/** The 3D view takes 28 bytes of GPU memory a pixel, so this is 448 MiB. A 5K screen is within it. */
const MAX_CANVAS_PIXELS = 2 ** 24;

/** A canvas that would be too large has fewer pixels, which the browser stretches. */
export function canvasPixels(size: Size, longestSide: number): number[] {
  const [across, down] = pixelsOf(size);
  const scale = Math.min(1, longestSide / Math.max(across, down), Math.sqrt(MAX_CANVAS_PIXELS / (across * down)));
  return [across, down].map((side) => Math.max(1, Math.floor(side * scale)));
}

export const usage = () => GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;

export class TextureTarget implements Target {
  size: Size;
  readonly format = 'rgba8unorm';
  private held?: { device: GPUDevice; size: Size; texture: GPUTexture };

  constructor(size: Size) {
    this.size = size;
  }

  resize(size: Size): void {
    if (!isSameSize(size, this.size)) this.size = size;
  }

  texture(device: GPUDevice): GPUTexture {
    const { size } = this;
    if (this.held?.device !== device || this.held.size !== size) {
      this.destroy();
      const texture = device.createTexture({
        label: 'trispline view',
        size: pixelsOf(size),
        format: this.format,
        usage: usage() | GPUTextureUsage.TEXTURE_BINDING,
      });
      this.held = { device, size, texture };
    }
    return this.held.texture;
  }

  destroy(): void {
    this.held?.texture.destroy();
  }
}
