import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressOf, linkOf, settingsOfAddress } from '../../src/playground/links.ts';
import { DEFAULTS } from '../../src/playground/settings.ts';

/** Each setting of version 0.1.0: its default, which a link left out, and then other values. */
const RELEASED = {
  tab: ['surface', 'sweep', 'region'],
  theme: ['auto', 'dark'],
  data: ['volcano', 'function', 'formula', 'terrain', 'ripples', 'file'],
  function: ['franke', 'peaks'],
  formula: ['sin(9*x*y) * exp(-2*(x - 0.4)^2)', 'x < y && y > 0.5'],
  points: [1000, 100, 3000],
  x: [0, 2],
  y: [0, 1],
  z: [0, 4],
  delimiter: ['', '\t', ','],
  decimal: ['', ','],
  nodata: [null, -9999],
  retriangulate: [false, true],
  method: ['clough-tocher', 'linear', 'argyris'],
  compare: ['', 'linear', 'wang'],
  derivatives: ['auto', 'exact', 'minimum-energy'],
  maxEdge: [null, 0.25],
  rescale: [false, true],
  min: [null, 0],
  max: [null, 1e21],
  mode: ['3d', '2d'],
  shading: ['value', 'stripes', 'error'],
  colours: ['auto', 'magma'],
  exaggeration: [null, 3],
  lighting: [true, false],
  contours: [true, false],
  follow: [false, true],
  overlays: [[], ['sites'], ['triangles', 'control-net']],
  swipe: [500, 250],
  camera: [null, [430, 300, 140, 700, 25, 55]],
  format: ['png', 'tif'],
  nodes: [1024, 11],
  interval: [null, 5],
  outside: ['nan', 'nearest'],
  target: ['franke', 'x^2'],
  methods: [['linear', 'clough-tocher', 'powell-sabin', 'argyris'], ['wang'], []],
  levels: [5, 3],
  source: ['exact', 'estimated'],
  figure: ['max', 'rms'],
  against: ['h', 'dofs'],
  outline: ['britain', 'cuba', 'file'],
  size: [24, 8],
  degree: [2, 1],
  fillHoles: [false, true],
  layers: [['jacobian', 'isolines', 'coast'], ['net'], []],
};
const releasedDefaults = Object.fromEntries(Object.entries(RELEASED).map(([name, [initial]]) => [name, initial]));
const someChanges = fc
  .subarray(Object.entries(RELEASED), { minLength: 1, maxLength: 6 })
  .chain((chosen) =>
    fc.record(Object.fromEntries(chosen.map(([name, [, ...others]]) => [name, fc.constantFrom(...others)]))),
  );

test('a link of version 0.1.0 gives the settings that it gave then, and none of the first screen', () => {
  fc.assert(
    fc.property(someChanges, (changes) => {
      const settings = settingsOfAddress(`#${String(new URLSearchParams(changes)).replaceAll('%2C', ',')}`);
      expect(settings).toMatchObject({ ...releasedDefaults, ...changes });
      expect(settings).toMatchObject({
        colourRange: null,
        particles: false,
        geographic: false,
        smooth: false,
        step: 0,
      });
    }),
  );
});

test('a bare address is the first screen, and every other state has a hash', () => {
  const first = settingsOfAddress('');
  expect(first).toMatchObject({ data: 'volcano', method: 'clough-tocher', compare: 'linear', overlays: ['sites'] });
  expect(addressOf(first)).toBe('');
  expect(settingsOfAddress(linkOf(first))).toEqual(first);
  expect(settingsOfAddress(addressOf(DEFAULTS))).toEqual(DEFAULTS);
  expect(settingsOfAddress(linkOf({ ...DEFAULTS, theme: 'dark' }))).toEqual(DEFAULTS);
});

test.each([
  ['#formula=x&function=peaks&x=2&nodata=0&swipe=20&step=3&mode=2d', '#mode=2d'],
  ['#data=terrain&points=30&levels=3&size=8&theme=dark&format=tif&nodes=9', '#data=terrain'],
  ['#tab=sweep&data=formula&method=wang&camera=0,0,0,1,0,0&levels=3&size=8', '#tab=sweep&levels=3'],
  ['#tab=region&levels=3&size=8&fillHoles=true', '#tab=region&size=8'],
  ['#method=wang&smooth=true&noise=4', '#smooth=true&noise=4'],
  ['#method=wang&noise=4&robust=true', '#method=wang'],
  ['#shading=stripes&colourRange=0,1', '#shading=stripes'],
  ['#data=file&step=7&x=2&classes=2,9&compare=linear&colourRange=-1,2.5&swipe=20'],
])('the link of %s holds only what takes effect', (hash, link = hash) => {
  expect(linkOf(settingsOfAddress(hash))).toBe(link);
});

test('the address keeps the other tabs and the theme, for a reload', () => {
  expect(addressOf(settingsOfAddress('#theme=dark&formula=x&levels=3'))).toBe('#theme=dark&levels=3');
});

test.each(['1,1', '2,1', '1', '1,2,3', ',1', 'a,b'])('the colour range %s is ignored', (text) => {
  expect(settingsOfAddress(`#colourRange=${text}`).colourRange).toBeNull();
});
