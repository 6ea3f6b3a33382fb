// Targets on a canvas: one that a page lays out, or an OffscreenCanvas.
import { demand } from '../../core/arguments.ts';
import { memo } from '../../core/memo.ts';
import { canvasPixels, isSameSize, type Size, type Target, usage } from './target.ts';

/**
 * Several views may have one canvas for a while, as when React mounts a component twice. They share its one context,
 * which is configured for whichever drew last.
 */
const sharingOf = memo((_: GPUCanvasContext): { targets: Set<CanvasTarget>; device?: GPUDevice } => ({
  targets: new Set(),
}));

abstract class CanvasTarget<Canvas extends HTMLCanvasElement | OffscreenCanvas = HTMLCanvasElement | OffscreenCanvas>
  implements Target
{
  abstract size: Size;
  readonly format = navigator.gpu.getPreferredCanvasFormat();
  protected readonly canvas: Canvas;
  /** Called when the size has changed, or the picture is no longer this view's. */
  protected readonly onStale: () => void;
  private readonly context: GPUCanvasContext;

  constructor(canvas: Canvas, onStale: () => void) {
    const context = (canvas as OffscreenCanvas).getContext('webgpu');
    demand('The canvas', canvas, context !== null, 'one with no other context');
    this.canvas = canvas;
    this.onStale = onStale;
    this.context = context;
    sharingOf(context).targets.add(this);
  }

  texture(device: GPUDevice): GPUTexture {
    const { canvas, context } = this;
    const [across, down] = canvasPixels(this.size, device.limits.maxTextureDimension2D);
    if (canvas.width !== across) canvas.width = across;
    if (canvas.height !== down) canvas.height = down;
    const sharing = sharingOf(context);
    if (sharing.device !== device) {
      context.configure({ device, format: this.format, usage: usage(), alphaMode: 'premultiplied' });
      sharing.device = device;
    }
    return context.getCurrentTexture();
  }

  destroy(): void {
    const sharing = sharingOf(this.context);
    sharing.targets.delete(this);
    for (const other of sharing.targets) other.onStale();
    if (sharing.targets.size > 0) return;
    this.context.unconfigure();
    sharing.device = undefined;
  }

  protected adopt(size: Size): void {
    if (isSameSize(size, this.size)) return;
    this.size = size;
    this.onStale();
  }
}

const ownSize = ({ width, height }: Size): Size => ({ width: width || 1, height: height || 1, pixelRatio: 1 });

/** Keeps a canvas's pixels in step with its size on the page and with the screen's pixel ratio. */
export class PageTarget extends CanvasTarget<HTMLCanvasElement> {
  size: Size;
  private readonly observer: ResizeObserver;
  private readonly listening = new AbortController();

  constructor(canvas: HTMLCanvasElement, onStale: () => void) {
    super(canvas, onStale);
    // Unless CSS sizes it, a canvas is as large as its pixels,
    // and would grow each time that they were scaled by the ratio.
    canvas.style.contain = 'size';
    canvas.style.containIntrinsicSize ||= `${canvas.width}px ${canvas.height}px`;
    this.size = this.measure();
    const check = () => this.adopt(this.measure());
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

  override destroy(): void {
    this.observer.disconnect();
    this.listening.abort();
    super.destroy();
  }

  /** A canvas that is hidden, or not in the page, keeps the size that it had. */
  private measure(): Size {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth > 0 && clientHeight > 0)
      return { width: clientWidth, height: clientHeight, pixelRatio: devicePixelRatio };
    return this.size ?? ownSize(this.canvas);
  }
}

/** As large as it is told to be, or as the canvas's owner last made it. */
export class OffscreenTarget extends CanvasTarget<OffscreenCanvas> {
  size: Size;
  /** The canvas's pixels when last seen. If they differ now, its owner has set them. */
  private seen: Size;

  constructor(canvas: OffscreenCanvas, onStale: () => void) {
    super(canvas, onStale);
    this.size = this.seen = ownSize(canvas);
  }

  resize(size: Size): void {
    this.size = size;
    this.seen = ownSize(this.canvas);
  }

  poll(): void {
    const now = ownSize(this.canvas);
    if (isSameSize(now, this.seen)) return;
    const { pixelRatio = 1 } = this.size;
    this.seen = now;
    this.adopt({ width: now.width / pixelRatio, height: now.height / pixelRatio, pixelRatio });
  }

  override texture(device: GPUDevice): GPUTexture {
    this.poll();
    const texture = super.texture(device);
    this.seen = ownSize(this.canvas);
    return texture;
  }
}
