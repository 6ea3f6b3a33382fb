// The words and numbers around the surface: its legend, its probe and its caption.
import { counted } from '../../core/notices.ts';
import type { Smoothing } from '../../index.ts';
import type { Probe } from '../../view/index.ts';
import { byId, listFacts } from '../dom.ts';
import { showLegend } from '../legend.ts';
import { DEFAULTS } from '../settings.ts';
import { pick, watch } from '../state.ts';
import { duration, METHOD_NAMES, toDigits, toStep } from '../wording.ts';
import type { Summary } from '../worker/fit.ts';
import { specOf } from './choices.ts';
import type { Display } from './display.ts';

function showProbe(display: Display, probe?: Probe): void {
  byId('probe').hidden = !probe;
  if (!probe) return;
  const { x, y, value, gradient, error } = probe;
  const step = display.camera.span / 1000;
  const valueStep = Math.max(Math.hypot(...gradient) * step, 1e-6 * Math.abs(value)) || 1e-3;
  listFacts('probe', [
    ['x', toStep(x, step)],
    ['y', toStep(y, step)],
    ['value', toStep(value, valueStep / 10)],
    ['gradient', gradient.map((slope) => toDigits(slope)).join(', ')],
    ...(error === undefined ? [] : [['error', toDigits(error)] as const]),
  ]);
}

function describe({ points, triangles, method, milliseconds }: Summary): string {
  const made =
    milliseconds === undefined ? `${METHOD_NAMES[method][0]}, as saved` : `fitted in ${duration(milliseconds)}`;
  return [counted(points, 'point'), counted(triangles, 'triangle'), made].join(' · ');
}

function describeSmoothing({ noise, wavelength, tension }: Smoothing, isEstimated: boolean): string {
  const amount = `Wavelength ${toDigits(wavelength)}, tension ${tension.toFixed(2)}.`;
  return `Noise ${toDigits(noise)}${isEstimated ? ', as estimated' : ''}. ${noise > 0 ? amount : 'It passes through the data.'}`;
}

export function startReadouts(display: Display): void {
  display.on('probe', (probe) => showProbe(display, probe));
  display.on('frame', () => {
    showLegend('legend', display.legend);
    byId<HTMLInputElement>('exaggeration').placeholder = `auto (${toDigits(display.exaggeration)})`;
  });
  watch(
    ({ summary }) => (summary ? describe(summary) : ''),
    (text) => byId('summary').replaceChildren(text),
  );
  watch(
    (state) => pick(specOf(state), 'method', 'compare', 'smooth'),
    ({ method, compare, smooth }) => {
      [byId('swipe-left').textContent, byId('method-about').textContent] = smooth
        ? ['Smoothed', '']
        : METHOD_NAMES[method];
      byId('swipe-right').textContent = compare && METHOD_NAMES[compare][0];
    },
  );
  watch(
    ({ summary, noise }) => summary?.smoothing && describeSmoothing(summary.smoothing, noise === DEFAULTS.noise),
    (text) => byId('smoothing-about').replaceChildren(text ?? ''),
  );
  watch(
    ({ swipe }) => swipe,
    (swipe) => byId('swipe').style.setProperty('--at', `${swipe / 10}%`),
  );
  watch(
    ({ file }) => file?.name ?? '',
    (name) => byId('file-name').replaceChildren(name),
  );
}
