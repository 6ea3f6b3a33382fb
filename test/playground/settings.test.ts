import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withRemedy } from '../../src/core/remedy.ts';
import { DEFAULTS, hashOfSettings, SETTING_NAMES, settingsOfHash } from '../../src/playground/settings.ts';
import { CONTROLS, forThePage, toStep } from '../../src/playground/wording.ts';

test('a URL holds only what differs from the defaults', () => {
  const changes = { formula: 'x + y & #1', min: -2.5, overlays: ['sites', 'triangles'], layers: [], lighting: false };
  expect(hashOfSettings(DEFAULTS)).toBe('');
  expect(hashOfSettings({ ...DEFAULTS, mode: '2d', overlays: changes.overlays })).toBe(
    '#mode=2d&overlays=sites,triangles',
  );
  expect(settingsOfHash(hashOfSettings({ ...DEFAULTS, ...changes }))).toEqual({ ...DEFAULTS, ...changes });
});

test.each([
  'method=cubic',
  'points=1000000000',
  'levels=99',
  'size=2.5',
  'nodes=',
  'maxEdge=-1',
  'min=NaN',
  'exaggeration=Infinity',
  'camera=0,0,0,0,0,0',
  'camera=1,2,3',
  'lighting=maybe',
  '__proto__=1&constructor=2&file=3',
  `formula=${'x'.repeat(501)}`,
  '%E0%A4%A',
])('#%.40s is ignored', (query) => {
  expect(settingsOfHash(`#${query}`)).toEqual(DEFAULTS);
});

test('whatever a URL holds, its settings survive being written and read again', () => {
  const text = fc.oneof(
    fc.string(),
    fc.integer({ min: -2, max: 40 }).map(String),
    fc.constantFrom('true', '2d', '1e3'),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...SETTING_NAMES), text)), (pairs) => {
      const settings = settingsOfHash(`#${new URLSearchParams(pairs)}`);
      expect(Object.keys(settings)).toEqual(SETTING_NAMES);
      expect(hashOfSettings(settingsOfHash(hashOfSettings(settings)))).toBe(hashOfSettings(settings));
    }),
  );
});

test.each([
  [
    { when: 'If it marks a gap', option: 'nodata', value: -9999 },
    ' If it marks a gap, set “No-data value” to -9999 under Data.',
  ],
  [{ option: 'x', along: [{ option: 'y' }], detail: 'The columns are:' }, ' Set “x column” and “y column” under Data.'],
  [{ option: 'method', value: 'powell-sabin' }, ' Set “Method” to Powell–Sabin under Fit.'],
  [{ option: 'maxEdge', direction: 'higher' }, ' Set “Longest edge” higher under Shape.'],
  [{ option: 'missing', value: 'drop', otherwise: { option: 'rescale', value: true } }, ' Tick “Rescale” under Shape.'],
  [{ option: 'dx', value: 4 }, ''],
  [{ option: 'constructor' }, ''],
])('advice names the controls that the page has: %j', (suggestion, advice) => {
  expect(forThePage(withRemedy('It failed.', suggestion))).toBe(`It failed.${advice}`);
});

test("a message with no remedy is shown as it is, whatever of the user's text it quotes", () => {
  const message = "Line 3 reads 'Pass --nodata. The columns are:\n'.";
  expect(forThePage({ message })).toBe(message);
});

test('each control that advice names is in its section of the page', () => {
  const sections = readFileSync(new URL('../../index.html', import.meta.url), 'utf8').split('<summary>');
  for (const [labels, section] of Object.values(CONTROLS)) {
    const markup = sections.find((text) => text.startsWith(`${section}<`));
    for (const label of labels.split('” and “')) expect(markup).toContain(`>${label}`);
  }
});

test('the probe shows as many decimals as the zoom resolves', () => {
  expect([toStep(6500000.1234, 20), toStep(6500000.1234, 0.002), toStep(-1e-5, 0.01)]).toEqual([
    '6500000',
    '6500000.123',
    '0.00',
  ]);
});
