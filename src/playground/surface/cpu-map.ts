// The map without WebGPU. The camera and the controls are the view's own; the pixels come from the worker.
import type { Bounds } from '../../index.ts';
import { colourTable } from '../../picture/colours.ts';
import { roundTicks } from '../../picture/ticks.ts';
import { Controls } from '../../view/camera/controls.ts';
import { Viewpoint } from '../../view/camera/viewpoint.ts';
import type { ViewChanges, ViewEvents } from '../../view/index.ts';
import { element, freshContext } from '../dom.ts';
import { attempt } from '../status.ts';
import type { SurfaceSpec } from '../worker/surface-spec.ts';
import { queues } from '../worker-queue.ts';
import { drawOverlays } from './cpu-overlays.ts';
import type { Display } from './display.ts';

const MAX_PIXELS = 1.5e6;

export class CpuMap implements Display {
  readonly #canvas: HTMLCanvasElement;
  readonly #spec: () => SurfaceSpec | undefined;
  readonly #viewpoint: Viewpoint;
  readonly #events = new EventTarget();
  /** The last painting, which is stretched to stand in while the next is made. */
  #painted?: { picture: HTMLCanvasElement; window: Bounds };

  constructor(canvas: HTMLCanvasElement, spec: () => SurfaceSpec | undefined) {
    const size = () => ({ width: Math.max(canvas.clientWidth, 2), height: Math.max(canvas.clientHeight, 2) });
    const viewpoint = new Viewpoint(size());
    this.#canvas = canvas;
    this.#spec = spec;
    this.#viewpoint = viewpoint;
    viewpoint.change({ legend: false });
    const move = (change: () => void) => {
      change();
      this.#emit('camera', this.camera);
      this.#refresh();
    };
    new Controls(canvas, {
      is3d: () => false,
      turn: () => undefined,
      pan: (rightward, downward) => move(() => viewpoint.pan(rightward, downward)),
      zoom: (factor, at) => move(() => viewpoint.zoom(factor, at)),
      fit: () => move(() => viewpoint.fit()),
      hover: (at) => this.#emit('probe', at && this.probe(...at)),
    }).enable(true);
    new ResizeObserver(() => {
      viewpoint.resize(size());
      this.#refresh();
    }).observe(canvas);
  }

  get settings() {
    return this.#viewpoint.settings;
  }

  get camera() {
    return this.#viewpoint.camera;
  }

  get exaggeration() {
    return this.#viewpoint.projection.stage.exaggeration;
  }

  get legend() {
    const { legend } = this.#viewpoint.frame.look;
    return legend && { ...legend, ticks: roundTicks(...legend.range), table: colourTable(legend.scale) };
  }

  set(changes: ViewChanges): void {
    this.#viewpoint.change(changes);
  }

  probe(left: number, top: number) {
    return this.#viewpoint.probe(left, top);
  }

  toScreen(x: number, y: number): [number, number] {
    const { projection } = this.#viewpoint;
    const [left, top] = projection.project(projection.toScene(x, y, 0));
    return [left, top];
  }

  toData(left: number, top: number): [number, number] {
    const { projection } = this.#viewpoint;
    const [x, y] = projection.fromScene(projection.behind(left, top));
    return [x, y];
  }

  async draw(): Promise<number> {
    const start = performance.now();
    const spec = this.#spec();
    this.#painted = spec && this.settings.spline ? await this.#paint(spec) : undefined;
    this.#compose();
    this.#emit('frame', performance.now() - start);
    return performance.now() - start;
  }

  async read() {
    await this.draw();
    const { width, height } = this.#canvas;
    return { width, height, data: this.#compose().getImageData(0, 0, width, height).data };
  }

  on<Name extends keyof ViewEvents>(name: Name, listener: (detail: ViewEvents[Name]) => void) {
    const relay = (event: Event) => listener((event as CustomEvent).detail ?? undefined);
    this.#events.addEventListener(name, relay);
    return () => this.#events.removeEventListener(name, relay);
  }

  #emit<Name extends keyof ViewEvents>(name: Name, detail: ViewEvents[Name]): void {
    this.#events.dispatchEvent(new CustomEvent(name, { detail }));
  }

  #refresh(): void {
    if (!this.settings.spline || !this.#canvas.clientWidth) return;
    this.#compose();
    attempt('The map could not be drawn', () => this.draw());
  }

  async #paint(spec: SurfaceSpec) {
    const { look, projection, settings } = this.#viewpoint.frame;
    const { stage, window } = projection;
    const ratio = Math.min(devicePixelRatio, Math.sqrt(MAX_PIXELS / stage.width / stage.height));
    const [width, height] = [stage.width, stage.height].map((side) => Math.max(2, Math.round(side * ratio)));
    const painting = {
      spec,
      width,
      height,
      camera: projection.camera,
      stage,
      look,
      shading: settings.shading,
      swipe: settings.swipe,
    };
    const pixels = await queues.surface.run('paint', painting, { isPatient: true });
    const picture = element('canvas', { width, height });
    picture.getContext('2d')?.putImageData(new ImageData(pixels, width, height), 0, 0);
    return { picture, window };
  }

  #compose(): CanvasRenderingContext2D {
    const context = freshContext(this.#canvas);
    if (!this.#painted) return context;
    const { picture, window } = this.#painted;
    const [[left, top], [right, bottom]] = [this.toScreen(window[0], window[3]), this.toScreen(window[2], window[1])];
    context.drawImage(picture, left, top, right - left, bottom - top);
    drawOverlays(context, this.settings, this.#viewpoint.projection);
    return context;
  }
}
