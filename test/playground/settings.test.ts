import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULTS, hashOfSettings, SETTING_NAMES, settingsOfHash } from '../../src/playground/settings.ts';
import { forThePage, toStep } from '../../src/playground/wording.ts';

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
    'Took -9999 as real. If it marks a gap, pass --nodata=-9999.',
    'Took -9999 as real. If it marks a gap, set “No-data value” under Data.',
  ],
  [
    'It is unclear. Name the decimal mark with --decimal point or --decimal comma.',
    'It is unclear. Set “Decimal mark” under Data.',
  ],
  ['Left out dx and dy. If they are derivatives, pass --dx 4 --dy 5.', 'Left out dx and dy.'],
  ['Line 3 has 2 columns. Mend it.', 'Line 3 has 2 columns. Mend it.'],
])('advice names controls and not flags: %s', (message, expected) => {
  expect(forThePage(message)).toBe(expected);
});

test('the probe shows as many decimals as the zoom resolves', () => {
  expect([toStep(6500000.1234, 20), toStep(6500000.1234, 0.002), toStep(-1e-5, 0.01)]).toEqual([
    '6500000',
    '6500000.123',
    '0.00',
  ]);
});
