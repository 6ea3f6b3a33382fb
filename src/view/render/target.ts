// Where a view draws: a canvas, or a texture of its own.

import { checkOptionNames, checkWhole, demand } from '../../core/arguments.ts';
import { isPositive } from '../settings.ts';

/** A picture without a canvas. Its texture has `pixelRatio` times as many pixels each way, and lines to match. */
export interface Size {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio?: number;
}

export interface Target {
  /** In CSS pixels. */
  readonly size: Size;
  readonly format: GPUTextureFormat;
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

const usage = () => GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;

export class TextureTarget implements Target {
  readonly size: Size;
  readonly format = 'rgba8unorm';
  private held?: { device: GPUDevice; texture: GPUTexture };

  constructor(size: Size) {
    this.size = size;
  }

  texture(device: GPUDevice): GPUTexture {
    if (this.held?.device !== device) {
      this.destroy();
      const texture = device.createTexture({
        label: 'trispline view',
        size: pixelsOf(this.size),
        format: this.format,
        usage: usage() | GPUTextureUsage.TEXTURE_BINDING,
      });
      this.held = { device, texture };
    }
    return this.held.texture;
  }

  destroy(): void {
    this.held?.texture.destroy();
  }
}

/** Keeps a canvas's pixels in step with its size on the page and with the screen's pixel ratio. */
export class CanvasTarget implements Target {
  size: Size;
  readonly format = navigator.gpu.getPreferredCanvasFormat();
  private readonly canvas: HTMLCanvasElement;
  private readonly context: GPUCanvasContext;
  private readonly observer: ResizeObserver;
  private readonly listening = new AbortController();
  private device?: GPUDevice;

  constructor(canvas: HTMLCanvasElement, context: GPUCanvasContext, onResize: () => void) {
    this.canvas = canvas;
    this.context = context;
    // Unless CSS sizes it, a canvas is as large as its pixels,
    // and would grow each time that they were scaled by the ratio.
    canvas.style.contain = 'size';
    canvas.style.containIntrinsicSize ||= `${canvas.width}px ${canvas.height}px`;
    this.size = this.measure();
    const check = () => {
      const [before, now] = [this.size, this.measure()];
      this.size = now;
      if (JSON.stringify(before) !== JSON.stringify(now)) onResize();
    };
    const watchRatio = () => {
      check();
      const { signal } = this.listening;
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', watchRatio, {
        once: true,
        signal,
      });
    };
    this.observer = new ResizeObserver(check);
    this.observer.observe(canvas);
    watchRatio();
  }

  texture(device: GPUDevice): GPUTexture {
    const { canvas, context } = this;
    const [across, down] = canvasPixels(this.size, device.limits.maxTextureDimension2D);
    if (canvas.width !== across) canvas.width = across;
    if (canvas.height !== down) canvas.height = down;
    if (this.device !== device) {
      context.configure({
        device,
        format: this.format,
        usage: usage(),
        alphaMode: 'premultiplied',
      });
      this.device = device;
    }
    return context.getCurrentTexture();
  }

  destroy(): void {
    this.observer.disconnect();
    this.listening.abort();
    this.context.unconfigure();
  }

  /** A canvas that is hidden, or not in the page, keeps the size that it had. */
  private measure(): Size {
    const { clientWidth, clientHeight, width, height } = this.canvas;
    if (clientWidth > 0 && clientHeight > 0)
      return { width: clientWidth, height: clientHeight, pixelRatio: devicePixelRatio };
    return this.size ?? { width: width || 1, height: height || 1, pixelRatio: 1 };
  }
}
