// Mouse, touch and keyboard. An event whose default was prevented is left alone, so a page can claim a pointer.
import { memo } from '../../core/memo.ts';
import { clamp } from '../../core/numbers.ts';

/** What the controls can ask of a view. Positions are in CSS pixels from the canvas's top left corner. */
export interface Steering {
  is3d(): boolean;
  pan(rightward: number, downward: number): void;
  turn(bearing: number, pitch: number): void;
  /** About the middle, unless a position is given. */
  zoom(factor: number, at?: Position): void;
  fit(): void;
  hover(at?: Position): void;
}

export type Position = readonly [left: number, top: number];

const DEGREES_PER_PIXEL = 0.35;
const KEY_PIXELS = 40;
const KEY_ZOOM = Math.SQRT2;
/** Pixels in a wheel event's pixel, line and page. */
const WHEEL_UNITS = [1, 30, 400];
const ARROWS: Record<string, Position> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOM_KEYS: Record<string, number> = { '+': KEY_ZOOM, '=': KEY_ZOOM, '-': 1 / KEY_ZOOM, _: 1 / KEY_ZOOM };

const ATTRIBUTES = {
  tabindex: '0',
  role: 'application',
  'aria-label': 'Surface. Arrow keys move it, plus and minus zoom, and Home shows it all.',
};

/** The controls on a canvas, and how the first of them found it. The last to go puts it back. */
const sharingOf = memo((_: HTMLCanvasElement) => ({
  all: new Set<Controls>(),
  added: [] as string[],
  touchAction: '',
}));

export class Controls {
  private readonly canvas: HTMLCanvasElement;
  private readonly steering: Steering;
  private readonly pointers = new Map<number, Position>();
  private readonly listening = new AbortController();
  private isEnabled = false;

  constructor(canvas: HTMLCanvasElement, steering: Steering) {
    this.canvas = canvas;
    this.steering = steering;
    const sharing = sharingOf(canvas);
    if (sharing.all.size === 0) sharing.touchAction = canvas.style.touchAction;
    sharing.all.add(this);
    for (const [name, value] of Object.entries(ATTRIBUTES)) {
      if (canvas.hasAttribute(name)) continue;
      canvas.setAttribute(name, value);
      sharing.added.push(name);
    }
    const { signal } = this.listening;
    const steer = <Name extends keyof HTMLElementEventMap>(
      name: Name,
      act: (event: HTMLElementEventMap[Name]) => void,
    ) =>
      canvas.addEventListener(name, (event) => this.isEnabled && !event.defaultPrevented && act(event), {
        signal,
        passive: false,
      });
    steer('pointerdown', (event) => this.press(event));
    steer('wheel', (event) => this.wheel(event));
    steer('keydown', (event) => this.key(event) && event.preventDefault());
    steer('dblclick', (event) => steering.zoom(event.shiftKey ? 1 / 2 : 2, positionOf(event)));
    steer('contextmenu', (event) => steering.is3d() && event.preventDefault());
    canvas.addEventListener('pointermove', (event) => this.move(event), { signal });
    canvas.addEventListener('pointerleave', (event) => event.pointerType !== 'touch' && steering.hover(), { signal });
    for (const name of ['pointerup', 'pointercancel'] as const) {
      canvas.addEventListener(name, (event) => this.pointers.delete(event.pointerId), { signal });
    }
  }

  enable(isEnabled: boolean): void {
    this.isEnabled = isEnabled;
    const { all, touchAction } = sharingOf(this.canvas);
    this.canvas.style.touchAction = [...all].some((controls) => controls.isEnabled) ? 'none' : touchAction;
    if (!isEnabled) this.pointers.clear();
  }

  destroy(): void {
    this.enable(false);
    this.listening.abort();
    const { all, added } = sharingOf(this.canvas);
    all.delete(this);
    if (all.size === 0) for (const name of added.splice(0)) this.canvas.removeAttribute(name);
  }

  private press(event: PointerEvent): void {
    this.pointers.set(event.pointerId, positionOf(event));
    if (event.isTrusted) this.canvas.setPointerCapture(event.pointerId);
    this.steering.hover(positionOf(event));
  }

  private move(event: PointerEvent): void {
    const { pointers, steering } = this;
    const [from, to] = [pointers.get(event.pointerId), positionOf(event)];
    steering.hover(to);
    if (!from) return;
    pointers.set(event.pointerId, to);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) this.pinch(from, to, other);
    else this.drag(to[0] - from[0], to[1] - from[1], event.shiftKey || event.ctrlKey || event.buttons > 1);
  }

  private drag(rightward: number, downward: number, slides: boolean): void {
    const { steering } = this;
    if (slides || !steering.is3d()) steering.pan(rightward, downward);
    else steering.turn(DEGREES_PER_PIXEL * rightward, -DEGREES_PER_PIXEL * downward);
  }

  private pinch(from: Position, to: Position, other: Position): void {
    const apart = ([left, top]: Position) => Math.max(Math.hypot(left - other[0], top - other[1]), 1);
    this.steering.pan((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
    this.steering.zoom(apart(to) / apart(from), [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
  }

  /** A pinch on a trackpad comes as a wheel with Ctrl held, in much smaller steps. */
  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * WHEEL_UNITS[event.deltaMode] * (event.ctrlKey ? 5 : 1);
    this.steering.zoom(2 ** (-clamp(pixels, -400, 400) / 400), positionOf(event));
  }

  /** Returns whether the key was one of ours. */
  private key({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    if (ctrlKey || metaKey || altKey) return false;
    if (key in ARROWS) this.drag(KEY_PIXELS * ARROWS[key][0], KEY_PIXELS * ARROWS[key][1], shiftKey);
    else if (key in ZOOM_KEYS) this.steering.zoom(ZOOM_KEYS[key]);
    else if (key === 'Home' || key === '0') this.steering.fit();
    else return false;
    return true;
  }
}

const positionOf = ({ offsetX, offsetY }: MouseEvent): Position => [offsetX, offsetY];
