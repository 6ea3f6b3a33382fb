import fc from 'fast-check';
import opentype from 'opentype.js';
import { expect, test, vi } from 'vitest';
import { fontFace, measureText, missingCharacters, paintShapes } from '../../src/picture/canvas-node.ts';
import { parsePaint } from '../../src/picture/colours.ts';
import { wrap } from '../../src/picture/drawing.ts';
import { legendPanel } from '../../src/picture/legend.ts';
import { describeLegend, entryFinder, paletteOf } from '../../src/picture/scale.ts';

const colourOf = (legend, value) => [
  ...paletteOf(legend)
    .subarray(4 * entryFinder(legend)(value))
    .slice(0, 3),
];
const custom = (stops, range, rest = {}) => ({ scale: 'custom', stops, range, ...rest });
const inkOf = ({ data }) => data.reduce((sum, byte, at) => sum + (at % 4 === 3 ? byte / 255 : 0), 0);
const BLACK = [0, 0, 0, 1];

test.each([
  ['rebeccapurple', [102, 51, 153, 1]],
  ['#F80', [255, 136, 0, 1]],
  ['rgb(1 2 3 / 50%)', [1, 2, 3, 0.5]],
  ['rgba(1, 2, 3)', [1, 2, 3, 1]],
  ['hsl(120deg 100% 50%)', [0, 255, 0, 1]],
  ['transparent', [0, 0, 0, 0]],
  ['constructor', undefined],
  ['rgb(1, 2)', undefined],
])('the CSS colour %s', (css, paint) => expect(parsePaint(css)).toEqual(paint));

test('any text is a colour or is not, and never half of one', () => {
  const colourish = fc.stringMatching(/^(rgb|hsl)a?\([\d.%, /-]{1,16}\)$/);
  fc.assert(
    fc.property(fc.oneof(fc.string(), colourish), (text) =>
      (parsePaint(text) ?? []).every((part) => part >= 0 && part <= 255),
    ),
  );
});

test('stops stand at their values, and may be reversed', () => {
  const stops = [
    [-90, '#000'],
    [0, '#00f'],
    [0, '#0f0'],
    [10, '#fff'],
  ];
  const colours = [-45, -1, 5].map((value) => colourOf(custom(stops, [-90, 10]), value));
  const expected = [0, 0, 127.5, 0, 0, 252, 127.5, 255, 127.5];
  // One entry of the table is a 25th of the last stretch.
  expect(Math.max(...colours.flat().map((part, n) => Math.abs(part - expected[n])))).toBeLessThan(8);
  expect(colourOf(custom(['red', 'blue'], [0, 1], { isReversed: true }), 0)).toEqual([0, 0, 255]);
  expect(colourOf({ scale: 'viridis', range: [0, 1], isReversed: true }, 0)).toEqual([0xfd, 0xe7, 0x25]);
});

test('a logarithmic scale gives each decade an equal share', () => {
  const legend = custom(['black', 'white'], [0.01, 1000], { isLog: true });
  expect([-1, 0.1, 1, 10, 100].map(entryFinder(legend))).toEqual([0, 51, 102, 153, 204]);
  const { ticks } = describeLegend(legend);
  expect(ticks.map(({ label }) => label)).toEqual(['0.01', '0.1', '1', '10', '100', '1000']);
  expect(ticks[2].share).toBeCloseTo(0.4, 12);
});

test('as many colours as steps are used as they are, and an edge belongs to the step below', () => {
  const legend = custom(['red', 'lime', 'blue'], [0, 1000], { steps: [0, 1, 2, 1000] });
  expect([-5, 1, 1.01, 2.01, 2000].map((value) => colourOf(legend, value).indexOf(255))).toEqual([0, 0, 1, 2, 2]);
});

test('wrapping loses no character while there are lines to spare, and no line is too long', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[ab \n]{0,60}$/), fc.integer({ min: 1, max: 20 }), (text, room) => {
      const lines = wrap(text, room, 100, (line) => line.length);
      expect(lines.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
      expect(lines.filter((line) => line.length > room)).toEqual([]);
    }),
  );
  expect(wrap('one two three four', 7, 2, (line) => line.length)).toEqual(['one two', 'three…']);
});

test('polygons and lines take as much ink as they have area', () => {
  const painted = (shape) => inkOf(paintShapes([shape], 80, 80, 2));
  expect(painted({ lines: [[3.3, 2.1, 33.3, 2.1, 10, 22.1]], fill: BLACK }) / (4 * 300)).toBeCloseTo(1, 2);
  expect(painted({ lines: [[5, 5, 23, 29]], stroke: BLACK, width: 2 }) / (4 * (60 + Math.PI))).toBeCloseTo(1, 1);
});

test("type has Helvetica's widths, and accents, Greek, Cyrillic and units", () => {
  // From Adobe's metrics of Helvetica: m is 833 thousandths of the size, and a digit 556.
  expect(measureText('m0', 1000)).toBeCloseTo(833 + 556, 0);
  expect(missingCharacters('µg/m³ Höhe ő Βάθος Глубина −1×10⁻⁹ 5°30′15″ CO₂ ‰ 深')).toEqual(['深']);
});

test("an SVG's font has the text's glyphs, and the same bytes on any day", () => {
  const css = fontFace('mж 深', false);
  const font = opentype.parse(new Uint8Array(Buffer.from(css.match(/base64,(.*)\)/)[1], 'base64')).buffer);
  expect(css).toContain('unicode-range:U+20,U+6d,U+436;');
  expect(font.getAdvanceWidth('m', 1000)).toBeCloseTo(833, 0);
  vi.setSystemTime(1e12);
  expect(fontFace('mж 深', false)).toBe(css);
  vi.useRealTimers();
});

test('a plain legend tells µg/m³ from its likenesses, and keeps the end of a long label', () => {
  const drawn = (label) => String(legendPanel({ scale: 'grey', range: [0, 1], label }, 300, 10).data);
  const long = 'Concentration of dissolved nitrate in ';
  const labels = ['µg/m³', '?g/m3', 'µg/m3', 'ηg/m³', `${long}May`, `${long}June`];
  expect(new Set(labels.map(drawn)).size).toBe(labels.length);
});
