// Frames on their way to a target: each is loaded, then submitted, and the GPU draws it while the next is loaded.
import { TrisplineError } from '../../core/errors.ts';
import type { Context } from '../../gpu/device/context.ts';
import type { Frame } from '../scene/frame.ts';
import { type Pixels, readPixels } from './read-pixels.ts';
import { Renderer } from './renderer.ts';
import type { Target } from './target.ts';

/** Enough to hide the wait for a finished frame. More would only make a slow GPU lag further behind the pointer. */
const MAX_FRAMES_IN_FLIGHT = 2;

interface QueuedFrame {
  frame: Frame;
  readonly isRead: boolean;
  /** If given, the frame may be drawn with stand-in pipelines. This receives the promises of the right ones. */
  readonly replaced?: Promise<unknown>[];
  /** One for each call that waits for this frame. */
  readonly callers: ((drawn: Promise<Pixels | undefined>) => void)[];
  readonly start: number;
}

/**
 * A frame that has begun to load is always finished and shown, or changes that came faster than uploads would leave
 * nothing to see. Of the frames behind it only the newest is kept, and those whose pixels are wanted.
 */
export class FrameQueue {
  private readonly context: Context;
  private readonly target: Target;
  private readonly renderer: Renderer;
  private readonly onDrawn: (milliseconds: number) => void;
  /** The first is loading. */
  private readonly jobs: QueuedFrame[] = [];
  private inFlight = 0;
  private isDestroyed = false;

  constructor(context: Context, target: Target, onDrawn: (milliseconds: number) => void) {
    this.context = context;
    this.target = target;
    this.renderer = new Renderer(context);
    this.onDrawn = onDrawn;
  }

  get isLoading(): boolean {
    return this.jobs.length > 0;
  }

  /** Whether another frame would neither wait nor put the GPU too far behind. */
  get hasRoom(): boolean {
    return !this.isLoading && this.inFlight < MAX_FRAMES_IN_FLIGHT;
  }

  /** Resolves when the GPU has drawn this frame or a newer one. It is submitted at once if nothing has to load. */
  draw(frame: Frame): Promise<unknown> {
    return this.add(frame, false);
  }

  /**
   * As `draw`, but a zoom uses the last shading while its own compiles. It then resolves with true once that is ready,
   * so that the caller can draw again. Call it only if `hasRoom`.
   */
  async preview(frame: Frame): Promise<boolean> {
    const replaced: Promise<unknown>[] = [];
    await this.add(frame, false, replaced);
    return (await Promise.all(replaced)).length > 0;
  }

  read(frame: Frame): Promise<Pixels> {
    return this.add(frame, true) as Promise<Pixels>;
  }

  /** Frees everything, while nothing is loading. It can draw again afterwards. */
  release(): void {
    this.renderer.release();
  }

  destroy(): void {
    this.isDestroyed = true;
    this.renderer.release();
  }

  private add(frame: Frame, isRead: boolean, replaced?: Promise<unknown>[]): Promise<Pixels | undefined> {
    const { jobs } = this;
    return new Promise((resolve) => {
      const last = jobs[jobs.length - 1];
      if (jobs.length > 1 && !isRead && !last.isRead) {
        last.frame = frame;
        last.callers.push(resolve);
      } else if (jobs.push({ frame, isRead, replaced, callers: [resolve], start: performance.now() }) === 1) this.run();
    });
  }

  private async run(): Promise<void> {
    const { jobs, renderer, target } = this;
    for (; jobs.length > 0; jobs.shift()) {
      let drawn: Promise<Pixels | undefined>;
      try {
        this.check();
        // A canvas keeps its last picture for as long as its texture is not asked for.
        const loading = renderer.load(jobs[0].frame, target.format, jobs[0].replaced);
        const loaded = loading instanceof Promise ? await loading : loading;
        this.check();
        const texture = target.texture(this.context.device);
        drawn = this.follow(jobs[0], renderer.draw(loaded, texture), texture);
      } catch (error) {
        drawn = Promise.reject(error);
      }
      for (const caller of jobs[0].callers) caller(drawn);
    }
  }

  /** The pixels are copied before the first `await`, while a canvas still holds its texture. */
  private async follow(
    { isRead, start }: QueuedFrame,
    drawn: Promise<void>,
    texture: GPUTexture,
  ): Promise<Pixels | undefined> {
    this.inFlight++;
    const both = Promise.all([drawn, isRead ? readPixels(this.context, texture) : undefined]);
    const [, pixels] = await both.finally(() => this.inFlight--);
    this.onDrawn(performance.now() - start);
    return pixels;
  }

  private check(): void {
    this.context.check();
    if (this.isDestroyed) throw new TrisplineError('destroyed', 'This view has been destroyed. Create another.');
  }
}
