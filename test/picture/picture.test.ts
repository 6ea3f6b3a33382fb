import fc from 'fast-check';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { COLOUR_SCALES, colourTable } from '../../src/picture/colours.ts';
import { letter } from '../../src/picture/font.ts';
import { frameWithLegend, legendPanel } from '../../src/picture/legend.ts';
import { blankPicture, drawPicture } from '../../src/picture/picture.ts';
import { encodePng, gridPicture } from '../../src/picture/png.ts';
import { roundTicks } from '../../src/picture/ticks.ts';

const pixel = ({ data, width }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
const labels = (...range) => roundTicks(...range).map(({ label }) => label);
const legend = { scale: 'viridis', range: [0, 1], label: 'height' };
const [DARKEST, LIGHTEST] = [
  [0x44, 0x01, 0x54, 255],
  [0xfd, 0xe7, 0x25, 255],
];

test.each(COLOUR_SCALES)('%s runs smoothly through 256 colours', (scale) => {
  const table = colourTable(scale);
  expect(table).toHaveLength(1024);
  expect(Math.max(...table.subarray(4).map((byte, k) => Math.abs(byte - table[k])))).toBeLessThan(16);
  expect(table.subarray(0, 3)).not.toEqual(table.subarray(1020, 1023));
});

test('ticks are round, and written without noise', () => {
  expect(labels(0.05, 0.75, 7)).toEqual(['0.1', '0.2', '0.3', '0.4', '0.5', '0.6', '0.7']);
  expect(labels(-1.2e-11, 1.2e-11)).toEqual(['-1e-11', '-5e-12', '0', '5e-12', '1e-11']);
  expect(labels(6500000, 6500002, 2)).toEqual(['6500000', '6500001', '6500002']);
  expect(labels(3, 3)).toEqual(['3']);
});

test('any range gets a few ticks, all within it', () => {
  fc.assert(
    fc.property(fc.integer({ min: -999, max: 999 }), fc.nat(999), fc.integer({ min: -30, max: 30 }), (a, b, power) => {
      const [low, high] = [a * 10 ** power, (a + b + 1) * 10 ** power];
      const shares = roundTicks(low, high).map(({ label }) => (Number(label) - low) / (high - low));
      expect(shares.length).toBeGreaterThanOrEqual(3);
      expect(shares.length).toBeLessThanOrEqual(9);
      expect(shares.every((share) => Math.abs(share - 0.5) < 0.500001)).toBe(true);
    }),
  );
});

test('every printable ASCII character has a shape of its own', () => {
  const shapes = Array.from({ length: 94 }, (_, k) => String(letter(String.fromCharCode(33 + k)).segments));
  expect(shapes.filter((shape) => !shape || shape.includes('NaN'))).toEqual([]);
  // Sans-serif I and l are alike.
  expect(new Set(shapes).size).toBe(93);
});

test('a grid becomes a PNG, north up and clear outside', () => {
  const grid = { values: Float32Array.of(0, NaN, 1, 7), width: 2, height: 2, bounds: [0, 0, 1, 1] };
  const { data } = decode(encodePng(gridPicture(grid, legend)));
  expect([...data]).toEqual([...LIGHTEST, ...LIGHTEST, ...DARKEST, 0, 0, 0, 0]);
});

test('a legend shows the high end above the low end, beside the picture or over it', () => {
  const picture = blankPicture(600, 600, [255, 0, 0]);
  const framed = frameWithLegend(picture, legend, ['A title']);
  drawPicture(picture, legendPanel(legend, 600, 12), 500, 12);
  for (const drawn of [framed, picture]) {
    const pixels = Array.from(new Uint32Array(drawn.data.buffer));
    const place = (colour) => pixels.indexOf(new Uint32Array(Uint8Array.from(colour).buffer)[0]);
    expect(place(LIGHTEST)).toBeGreaterThan(0);
    expect(place(DARKEST)).toBeGreaterThan(place(LIGHTEST));
    expect(pixel(drawn, 300, 300)).toEqual([255, 0, 0, 255]);
  }
});
