import { checkChoice, demand } from '../core/arguments.ts';
import type { TrisplineError } from '../core/errors.ts';
import type { Camera } from './camera/projection.ts';
import type { Probe } from './camera/viewpoint.ts';

/** What each event gives its listeners. */
export interface ViewEvents {
  /** The user moved the camera. */
  camera: Camera;
  /** What is under the pointer, when the pointer or the picture has changed. */
  probe: Probe | undefined;
  /** A frame was drawn, in this many milliseconds. */
  frame: number;
  /** A frame that nobody awaited has failed. */
  error: TrisplineError;
}

const EVENTS = ['camera', 'probe', 'frame', 'error'] as const;

/** A listener that throws is reported as any event listener is, and stops neither the others nor the view. */
export class Events {
  readonly #target = new EventTarget();

  on<Name extends keyof ViewEvents>(name: Name, listener: (detail: ViewEvents[Name]) => void): () => void {
    checkChoice('An event', name, EVENTS);
    demand('listener', listener, typeof listener === 'function', 'a function');
    const relay = (event: Event) => {
      event.preventDefault();
      listener((event as CustomEvent).detail ?? undefined);
    };
    this.#target.addEventListener(name, relay);
    return () => this.#target.removeEventListener(name, relay);
  }

  /** Returns whether anyone listened. */
  emit<Name extends keyof ViewEvents>(name: Name, detail: ViewEvents[Name]): boolean {
    return !this.#target.dispatchEvent(new CustomEvent(name, { detail, cancelable: true }));
  }
}
