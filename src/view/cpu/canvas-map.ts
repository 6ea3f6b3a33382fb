// An interactive map on a 2D canvas, for a browser without WebGPU. It has the view's camera and controls.
import type { Bounds } from '../../core/grid.ts';
import { describeLegend } from '../../picture/scale.ts';
import { Controls } from '../camera/controls.ts';
import { Viewpoint } from '../camera/viewpoint.ts';
import type { ViewEvents } from '../events.ts';
import type { ViewChanges } from '../settings.ts';
import { drawOverlays } from './overlays.ts';
import type { Painting } from './painting.ts';

const MAX_PIXELS = 1.5e6;

/** What a page does for the map. */
interface Host {
  /** Runs `paint` on the map's splines, usually in a worker. Undefined if it has none. */
  paint(painting: Painting): Promise<Uint8ClampedArray<ArrayBuffer>> | undefined;
  /** Clears the canvas, and returns a context that draws in CSS pixels. */
  clear(): CanvasRenderingContext2D;
  /** Runs a redraw that the map starts by itself, and reports its failure. */
  attempt(draw: () => Promise<unknown>): void;
}

export class CanvasMap {
  readonly #canvas: HTMLCanvasElement;
  readonly #host: Host;
  readonly #viewpoint: Viewpoint;
  readonly #events = new EventTarget();
  /** The last painting, which is stretched to stand in while the next is made. */
  #painted?: { picture: HTMLCanvasElement; window: Bounds };

  constructor(canvas: HTMLCanvasElement, host: Host) {
    const size = () => ({ width: Math.max(canvas.clientWidth, 2), height: Math.max(canvas.clientHeight, 2) });
    const viewpoint = new Viewpoint(size());
    this.#canvas = canvas;
    this.#host = host;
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
    return this.#viewpoint.exaggeration;
  }

  get legend() {
    const { legend } = this.#viewpoint.frame.look;
    return legend && describeLegend(legend);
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
    this.#painted = this.settings.spline ? await this.#paint() : undefined;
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
    this.#host.attempt(() => this.draw());
  }

  async #paint() {
    const { look, projection, settings } = this.#viewpoint.frame;
    const { stage, window } = projection;
    const ratio = Math.min(devicePixelRatio, Math.sqrt(MAX_PIXELS / stage.width / stage.height));
    const [width, height] = [stage.width, stage.height].map((side) => Math.max(2, Math.round(side * ratio)));
    const painting = {
      width,
      height,
      camera: projection.camera,
      stage,
      look,
      shading: settings.shading,
      swipe: settings.swipe,
    };
    const pixels = await this.#host.paint(painting);
    if (!pixels) return undefined;
    const picture = Object.assign(document.createElement('canvas'), { width, height });
    picture.getContext('2d')?.putImageData(new ImageData(pixels, width, height), 0, 0);
    return { picture, window };
  }

  #compose(): CanvasRenderingContext2D {
    const context = this.#host.clear();
    if (!this.#painted) return context;
    const { picture, window } = this.#painted;
    const [[left, top], [right, bottom]] = [this.toScreen(window[0], window[3]), this.toScreen(window[2], window[1])];
    context.drawImage(picture, left, top, right - left, bottom - top);
    drawOverlays(context, this.settings, this.#viewpoint.projection);
    return context;
  }
}
