import { pngOf } from '#canvas';
import { demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { createGpu, type Gpu } from '../gpu/gpu.ts';
import { describeLegend, type ViewLegend } from '../picture/scale.ts';
import { Controls, type Position } from './camera/controls.ts';
import type { Camera } from './camera/projection.ts';
import { type Probe, Viewpoint } from './camera/viewpoint.ts';
import { Events, type ViewEvents } from './events.ts';
import { bareFrame, svgOf } from './figure/export.ts';
import { OffscreenTarget, PageTarget } from './render/canvas-target.ts';
import { FrameQueue } from './render/frame-queue.ts';
import { checkSize, type Size, type Target, TextureTarget } from './render/target.ts';
import { ValueFeed } from './render/value-feed.ts';
import type { Frame } from './scene/frame.ts';
import type { ViewChanges, ViewSettings } from './settings.ts';

/** Devices lost in a row, with no frame between, after which another is not worth finding. */
const MAX_LOSSES = 3;

/** Shared workers and service workers have no animation frames. */
const nextFrame = (callback: () => void) => (globalThis.requestAnimationFrame ?? setTimeout)(callback);

function checkNumbers(numbers: Record<string, number>): void {
  for (const [name, value] of Object.entries(numbers)) demand(name, value, Number.isFinite(value), 'a finite number');
}

/** A picture of a spline. Positions are in CSS pixels from its top left corner, as `offsetX` and `offsetY` are. */
export class View {
  #gpu: Gpu;
  #frames: FrameQueue;
  readonly #ownsGpu: boolean;
  readonly #target: Target;
  readonly #hasCanvas: boolean;
  readonly #viewpoint: Viewpoint;
  readonly #values: ValueFeed;
  readonly #controls?: Controls;
  readonly #events = new Events();
  readonly #lifetime = new AbortController();
  #pointer?: Position;
  #isStale = false;
  #isTicking = false;
  #isTellingOfFrame = false;
  #losses = 0;
  #recovery?: Promise<void>;
  #isDestroyed = false;

  /** @internal */
  constructor(where: HTMLCanvasElement | OffscreenCanvas | Size, gpu: Gpu, ownsGpu: boolean, signal?: AbortSignal) {
    this.#gpu = gpu;
    this.#ownsGpu = ownsGpu;
    this.#hasCanvas = 'getContext' in where;
    if (!('getContext' in where)) this.#target = new TextureTarget(checkSize(where, gpu.device));
    else if ('style' in where) {
      this.#target = new PageTarget(where, () => this.#resized());
      this.#controls = this.#steer(where);
    } else this.#target = new OffscreenTarget(where, () => this.#resized());
    this.#frames = this.#queueOn(gpu);
    this.#viewpoint = new Viewpoint(this.#target.size);
    this.#values = new ValueFeed(gpu.context, this.#viewpoint);
    this.#watch(gpu);
    signal?.addEventListener('abort', () => this.destroy(), { signal: this.#lifetime.signal });
  }

  /** The GPU in use, to share with other views and surfaces. It changes if a lost device is replaced. */
  get gpu(): Gpu {
    return this.#gpu;
  }

  get settings(): ViewSettings {
    return this.#values.settings;
  }

  get camera(): Camera {
    return this.#viewpoint.camera;
  }

  /** The exaggeration in use, also when the setting is `'auto'`. */
  get exaggeration(): number {
    return this.#current(this.settings.exaggeration === 'auto').exaggeration;
  }

  /** Undefined when the shading has no colour scale. */
  get legend(): ViewLegend | undefined {
    const { legend } = this.#current(typeof this.settings.colourRange === 'string').frame.look;
    return legend && describeLegend(legend);
  }

  /** The rgba8unorm texture, premultiplied, of a view without a canvas. */
  get texture(): GPUTexture | undefined {
    return this.#hasCanvas ? undefined : this.#target.texture(this.#gpu.device);
  }

  /** Changes the settings given, or none if one is wrong. A canvas is drawn again before the browser next paints. */
  set(changes: ViewChanges): void {
    this.#check();
    this.#target.poll?.();
    this.#values.change(changes);
    this.#controls?.enable(this.settings.controls);
    this.#invalidate();
    if (this.#viewpoint.settings.spline) return;
    // A frame that is loading still needs its buffers, so an empty frame is queued after it to free them.
    if (this.#frames.isLoading) this.draw().catch((error) => this.#report(error));
    else this.#frames.release();
  }

  /** Gives a new size to a view on an OffscreenCanvas or a texture. A canvas in a page follows its CSS instead. */
  resize(size: Size): void {
    this.#check();
    if (!this.#target.resize)
      throw new TrisplineError('unsupported', 'A canvas in a page is sized by CSS, and the view follows it.');
    this.#target.resize(checkSize(size, this.#gpu.device));
    this.#resized();
  }

  /** The surface at a position in the picture, if there is any. */
  probe(left: number, top: number): Probe | undefined {
    checkNumbers({ left, top });
    const viewpoint = this.#current();
    return this.#values.isBehind && !this.#isTellingOfFrame ? undefined : viewpoint.probe(left, top);
  }

  /** Where a point is drawn, unless it is behind the camera. By default z is the surface's. */
  toScreen(x: number, y: number, z?: number): [left: number, top: number] | undefined {
    checkNumbers({ x, y, z: z ?? 0 });
    const { projection } = this.#current(z === undefined && this.settings.mode === '3d');
    const [left, top, depth] = projection.project(projection.toScene(x, y, z ?? this.#viewpoint.heightAt(x, y)));
    return depth > 0 ? [left, top] : undefined;
  }

  /** The point at a position, in the mesh or not. In 3D it is on the level plane at z, by default the camera's. */
  toData(left: number, top: number, z = this.camera.z): [x: number, y: number] | undefined {
    checkNumbers({ left, top, z });
    const point = this.#viewpoint.projection.unproject(left, top, z);
    return point && [point[0], point[1]];
  }

  /** Draws now, and resolves with the milliseconds until the GPU had finished. */
  async draw(): Promise<number> {
    const start = performance.now();
    await this.#render((frames, frame) => frames.draw(frame));
    return performance.now() - start;
  }

  /** Draws now, and resolves with the pixels: RGBA with row 0 at the top, as `new ImageData` takes them. */
  read(): Promise<{ data: Uint8ClampedArray<ArrayBuffer>; width: number; height: number }> {
    return this.#render((frames, frame) => frames.read(frame));
  }

  /** Draws now, and resolves with the bytes of a PNG file. */
  async toPng(): Promise<Uint8Array> {
    return pngOf(await this.read());
  }

  /** Resolves with an SVG document, in which the shaded surface is an image, and lines and text are shapes. */
  async toSvg(): Promise<string> {
    let figure = this.#viewpoint.frame;
    const readBare = (frames: FrameQueue) => {
      figure = this.#viewpoint.figure;
      return frames.read(bareFrame(figure));
    };
    // The bare surface passes through the target, so the whole picture is drawn again at once.
    const [bare] = await Promise.all([this.#render(readBare), this.draw()]);
    return svgOf(figure, bare);
  }

  /** Adds a listener, and returns a function that removes it. */
  on<Name extends keyof ViewEvents>(name: Name, listener: (detail: ViewEvents[Name]) => void): () => void {
    return this.#events.on(name, listener);
  }

  /** Frees everything on the GPU, and lets go of the canvas. Another view of the same canvas carries on. */
  destroy(): void {
    if (this.#isDestroyed) return;
    this.#isDestroyed = true;
    this.#lifetime.abort();
    this.#viewpoint.change({ spline: null, compare: null });
    this.#values.destroy();
    this.#frames.destroy();
    this.#controls?.destroy();
    this.#target.destroy();
    if (this.#ownsGpu) this.#gpu.destroy();
  }

  #check(): void {
    if (this.#isDestroyed) throw new TrisplineError('destroyed', 'This view has been destroyed. Create another.');
  }

  /** The viewpoint, with the values that were last set if they matter. A listener for a frame is told of that frame's. */
  #current(needsValues = true): Viewpoint {
    if (needsValues && !this.#isTellingOfFrame) this.#values.catchUp();
    return this.#viewpoint;
  }

  #report(error: unknown): void {
    if (this.#isDestroyed || (error instanceof TrisplineError && this.#events.emit('error', error))) return;
    if (this.#hasCanvas) reportError(error);
  }

  #queueOn(gpu: Gpu): FrameQueue {
    return new FrameQueue(gpu.context, this.#target, (milliseconds) => {
      this.#losses = 0;
      this.#isTellingOfFrame = true;
      this.#events.emit('frame', milliseconds);
      this.#isTellingOfFrame = false;
      if (this.#pointer) this.#hover(this.#pointer);
    });
  }

  /** Queues the present frame, and does so again if its device is lost and replaced. */
  async #render<Result>(queue: (frames: FrameQueue, frame: Frame) => Promise<Result>): Promise<Result> {
    const frames = this.#frames;
    this.#check();
    this.#target.poll?.();
    this.#isStale = false;
    try {
      return await this.#values.whenFitted(() => queue(frames, this.#viewpoint.frame));
    } catch (error) {
      this.#check();
      await this.#recovery;
      if (this.#frames === frames) throw error;
      return this.#render(queue);
    }
  }

  #invalidate(): void {
    this.#isStale = true;
    if (this.#hasCanvas && !this.#isTicking) this.#tick();
  }

  /**
   * Asks for animation frames until one finds nothing changed. If it stopped after each, a change made during an
   * animation frame would miss the next, and halve the frame rate. While the GPU is busy, frames are dropped.
   */
  #tick(): void {
    this.#isTicking = true;
    nextFrame(() => {
      this.#isTicking = false;
      if (!this.#isStale || this.#isDestroyed) return;
      this.#tick();
      if (this.#frames.hasRoom && !this.#values.isFitting) this.#preview();
    });
  }

  #preview(): void {
    this.#render((frames, frame) => frames.preview(frame)).then(
      (isOutdated) => isOutdated && this.#invalidate(),
      (error) => this.#report(error),
    );
  }

  #resized(): void {
    this.#viewpoint.resize(this.#target.size);
    this.#invalidate();
  }

  #hover(at?: Position): void {
    this.#pointer = at;
    this.#events.emit('probe', at && this.#viewpoint.probe(...at));
  }

  #steer(canvas: HTMLCanvasElement): Controls {
    const moving =
      <Args extends unknown[]>(move: (...args: Args) => void) =>
      (...args: Args) => {
        move(...args);
        this.#invalidate();
        this.#events.emit('camera', this.camera);
      };
    return new Controls(canvas, {
      is3d: () => this.settings.mode === '3d',
      pan: moving((rightward, downward) => this.#viewpoint.pan(rightward, downward)),
      turn: moving((bearing, pitch) => this.#viewpoint.turn(bearing, pitch)),
      zoom: moving((factor, at) => this.#viewpoint.zoom(factor, at)),
      fit: moving(() => this.#viewpoint.fit()),
      hover: (at) => this.#hover(at),
    });
  }

  #watch(gpu: Gpu): void {
    gpu.device.lost.then(() => {
      if (!this.#isDestroyed) this.#recovery = this.#recover().catch((error) => this.#report(error));
    });
  }

  async #recover(): Promise<void> {
    if (++this.#losses > MAX_LOSSES || !this.#ownsGpu) return this.#gpu.context.check();
    const gpu = await createGpu();
    if (this.#isDestroyed) return gpu.destroy();
    this.#frames.destroy();
    this.#values.moveTo(gpu.context);
    this.#gpu = gpu;
    this.#frames = this.#queueOn(gpu);
    this.#watch(gpu);
    this.#invalidate();
  }
}
