// The readout of the point under the pointer or, for the keyboard, under a sight in the middle of the picture.
import type { Probe } from '../../view/index.ts';
import { byId, listFacts } from '../dom.ts';
import { toDigits, toStep } from '../wording.ts';
import type { Display } from './display.ts';

/** A screen reader is told once the picture has been still for this long. */
const QUIET_MS = 300;

function factsOf(display: Display, { x, y, value, gradient, error }: Probe): (readonly [string, string])[] {
  const step = display.camera.span / 1000;
  const valueStep = Math.max(Math.hypot(...gradient) * step, 1e-6 * Math.abs(value)) || 1e-3;
  return [
    ['x', toStep(x, step)],
    ['y', toStep(y, step)],
    ['value', toStep(value, valueStep / 10)],
    ['gradient', gradient.map((slope) => toDigits(slope)).join(', ')],
    ...(error === undefined ? [] : [['error', toDigits(error)] as const]),
  ];
}

export function startProbe(display: Display): void {
  const [canvas, sight] = [byId('surface'), byId('sight')];
  let timer = 0;

  const show = (probe?: Probe) => {
    const facts = probe ? factsOf(display, probe) : [];
    byId('probe').hidden = !probe;
    listFacts('probe', facts);
    return facts;
  };
  const readSight = () => {
    if (sight.hidden) return;
    const facts = show(display.probe(canvas.clientWidth / 2, canvas.clientHeight / 2));
    const text = facts.map((fact) => fact.join(' ')).join('; ') || 'Off the surface';
    clearTimeout(timer);
    timer = window.setTimeout(() => byId('announcer').replaceChildren(text), QUIET_MS);
  };
  const useKeyboard = (isSo: boolean) => {
    if (isSo === !sight.hidden) return;
    sight.hidden = !isSo;
    if (isSo) readSight();
    else show();
  };

  canvas.addEventListener('focus', () => useKeyboard(canvas.matches(':focus-visible')));
  // The view claims the keys that move it.
  canvas.addEventListener('keydown', (event) => event.defaultPrevented && useKeyboard(true));
  for (const name of ['blur', 'pointermove', 'pointerdown'])
    canvas.addEventListener(name, () => useKeyboard(false), { capture: true });
  display.on('probe', (probe) => sight.hidden && show(probe));
  display.on('frame', readSight);
}
