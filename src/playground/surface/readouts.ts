// The words and numbers around the surface: its legend and its captions.
import { counted } from '../../core/notices.ts';
import type { Method, Smoothing } from '../../index.ts';
import { byId } from '../dom.ts';
import { showLegend } from '../legend.ts';
import { DEFAULTS } from '../settings.ts';
import { pick, watch } from '../state.ts';
import { duration, METHOD_NAMES, toDigits } from '../wording.ts';
import type { Summary } from '../worker/fit.ts';
import { specOf } from './choices.ts';
import type { Display } from './display.ts';

function describe({ points, triangles, method, milliseconds }: Summary): string {
  const made =
    milliseconds === undefined ? `${METHOD_NAMES[method][0]}, as saved` : `fitted in ${duration(milliseconds)}`;
  return [counted(points, 'point'), counted(triangles, 'triangle'), made].join(' · ');
}

function describeSmoothing({ noise, wavelength, tension }: Smoothing, isEstimated: boolean): string {
  const amount = `Wavelength ${toDigits(wavelength)}, tension ${tension.toFixed(2)}.`;
  return `Noise ${toDigits(noise)}${isEstimated ? ', as estimated' : ''}. ${noise > 0 ? amount : 'It passes through the data.'}`;
}

/** Beside linear interpolation, the labels of a comparison say what differs. */
function sideOf(method: Method, other: Method | ''): string {
  if (method === 'linear') return 'Linear: flat facets';
  return `${METHOD_NAMES[method][0]}${other === 'linear' && method !== 'lagrange' ? ': smooth' : ''}`;
}

export function startReadouts(display: Display): void {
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
      byId('method-about').textContent = METHOD_NAMES[method][1];
      byId('swipe-left').textContent = smooth ? 'Smoothed' : sideOf(method, compare);
      byId('swipe-right').textContent = compare && sideOf(compare, method);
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
