// The two fields for the ends of the colour scale.
import { byId } from '../dom.ts';
import { parseSetting } from '../settings.ts';
import { update, watch } from '../state.ts';
import { toStep } from '../wording.ts';
import type { Display } from './display.ts';

export function startColourRange(display: Display): void {
  const fields = ['colour-low', 'colour-high'].map((id) => byId<HTMLInputElement>(id));
  const write = (range: readonly number[] | null) =>
    fields.forEach((field, k) => {
      field.value = String(range?.[k] ?? '');
      field.ariaInvalid = null;
      field.setCustomValidity('');
    });

  display.on('frame', () => {
    const [low, high] = display.legend?.range ?? [0, 0];
    [fields[0].placeholder, fields[1].placeholder] = [low, high].map((end) => toStep(end, (high - low) / 100));
  });
  for (const field of fields) {
    field.addEventListener('change', () => {
      if (field.value === '') {
        write(null);
        return update({ colourRange: null });
      }
      // An end that is left empty stays where it is.
      const changes = parseSetting('colourRange', String(fields.map((each) => each.value || each.placeholder)));
      if (changes?.colourRange) {
        write(changes.colourRange);
        return update({ ...changes, follow: false });
      }
      field.ariaInvalid = 'true';
      field.setCustomValidity('The low end must be below the high end.');
      // With the other end still to be typed, a message would only pull the focus back.
      if (fields.every((each) => each.value)) field.reportValidity();
    });
  }
  watch(({ colourRange, follow }) => (follow ? null : colourRange), write);
}
