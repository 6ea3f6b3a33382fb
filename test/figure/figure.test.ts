// Reads a figure's SVG as a reader would: by its ticks, its scale bar and its labels.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { measureText } from '../../src/picture/canvas-node.ts';
import { Viewpoint } from '../../src/view/camera/viewpoint.ts';
import { drawOnCpu } from '../../src/view/cpu/picture.ts';
import { axisTicks } from '../../src/view/figure/axis-ticks.ts';
import { clip } from '../../src/view/figure/clip.ts';
import { folderWith, trispline } from '../cli/support.ts';
import { seededRandom } from '../support/random.ts';

const SIZE = { width: 560, height: 420 };
const bowl = interpolateFunction(rectangleMesh(6, 6, [-300, -200, 300, 200]), '(x^2 + y^2) / 1000');

function figureOf(changes, size = SIZE) {
  const viewpoint = new Viewpoint(size);
  viewpoint.change({ figure: true, ...changes });
  const { figure, look } = viewpoint.frame;
  const { projection } = viewpoint;
  const dataAt = (left, top) => projection.fromScene(projection.behind(left, top));
  return { ...figure.draw().over, box: figure.box, scale: look.legend, dataAt, viewpoint };
}

const textsOf = (shapes) => shapes.filter(({ text }) => text !== undefined);
const wordsOf = (shapes) => textsOf(shapes).map(({ text }) => text);
const numberIn = (text) => Number(text.replace('−', '-'));

test('ticks stand at their numbers, and the scale bar is as long as it says', () => {
  const { axes, dataAt, box, 'scale-bar': bar } = figureOf({ spline: bowl, units: 'm' });
  const numbers = textsOf(axes).filter(({ text }) => /\d/.test(text));
  const below = numbers.filter(({ anchor }) => anchor === 0.5);
  expect(below.length).toBeGreaterThan(2);
  for (const { text, x } of below) expect(dataAt(x, 0)[0]).toBeCloseTo(numberIn(text), 6);
  const beside = numbers.filter(({ anchor }) => anchor === 1);
  expect(beside.length).toBeGreaterThan(2);
  for (const { text, y, size } of beside) expect(dataAt(0, y - 0.35 * size)[1]).toBeCloseTo(numberIn(text), 6);
  expect(box[2] / box[3]).toBeCloseTo(1.5, 1);
  const xs = bar.filter(({ stroke }) => stroke).flatMap(({ lines }) => lines[0].filter((_, at) => at % 2 === 0));
  expect(wordsOf(bar)).toEqual(['100 m']);
  expect(dataAt(Math.max(...xs), 0)[0] - dataAt(Math.min(...xs), 0)[0]).toBeCloseTo(100, 6);
});

test('each contour label lies on its own level, upright, in a gap of the line', () => {
  const { contours, 'contour-labels': labels, dataAt } = figureOf({ spline: bowl, contours: [10, 25, 60] });
  expect(new Set(wordsOf(labels))).toEqual(new Set(['10', '25', '60']));
  const points = contours
    .flatMap(({ lines }) => lines)
    .flatMap((line) => line.flatMap((x, at) => (at % 2 ? [] : [[x, line[at + 1]]])));
  for (const { text, x, y, angle, size } of labels) {
    const middle = [x + 0.35 * size * Math.sin(angle), y - 0.35 * size * Math.cos(angle)];
    expect(Math.abs(Math.hypot(...dataAt(...middle).slice(0, 2)) - Math.sqrt(1000 * text))).toBeLessThan(1.5);
    expect(Math.cos(angle)).toBeGreaterThan(-1e-5);
    expect(Math.min(...points.map((point) => Math.hypot(point[0] - middle[0], point[1] - middle[1])))).toBeGreaterThan(
      size / 2,
    );
  }
});

test('at latitude 60 a degree east is half a degree north, and heights are in metres', () => {
  const spline = interpolateFunction(rectangleMesh(2, 2, [349, 59.5, 351, 60.5]), '100 * x');
  const { axes, box, 'scale-bar': bar } = figureOf({ spline, units: 'degrees' });
  expect(box[2] / box[3]).toBeCloseTo(1, 1);
  expect(wordsOf(axes)).toEqual(expect.arrayContaining(['10°30′W', '60°00′N']));
  expect(wordsOf(bar)).toEqual(['20 km']);
  const relief = figureOf({ spline, units: 'degrees', mode: '3d', exaggeration: 50 });
  expect(wordsOf(relief.axes)).toContain('Vertical exaggeration 50×');
  // A degree of longitude is 55.8 km there.
  const { scale } = relief.viewpoint.projection;
  expect((55_800 * scale[2]) / scale[0]).toBeCloseTo(50, 2);
  expect(() => figureOf({ spline: bowl, units: 'degrees' })).toThrow(/no latitude/);
});

test('a robust range ignores a blunder and says so, but keeps all of clean data', () => {
  const random = seededRandom(3);
  for (const count of [30, 2000]) {
    const xy = Array.from({ length: 2 * count }, random);
    const values = Array.from({ length: count }, (_, n) => 100 + 10 * xy[2 * n]);
    const scaleOf = (data) => figureOf({ spline: interpolate(xy, data, { method: 'linear' }), contours: false }).scale;
    expect(scaleOf(values).beyond).toEqual([false, false]);
    const { range, beyond } = scaleOf(values.with(7, -9999));
    expect(beyond).toEqual([true, false]);
    expect(Math.abs(range[0] - 100) + Math.abs(range[1] - 110)).toBeLessThan(2);
  }
});

test('settings that were given outrank those of a figure, in either order', () => {
  const { viewpoint } = figureOf({ spline: bowl, northArrow: false });
  expect(viewpoint.settings).toMatchObject({ axes: true, northArrow: false, colourRange: 'robust' });
  viewpoint.change({ figure: false, scaleBar: true });
  expect(viewpoint.settings).toMatchObject({ axes: false, scaleBar: true, colourRange: 'data', contours: false });
  expect(() => viewpoint.change({ colourScale: 'log', colourRange: [0, 1] })).toThrow(/above zero/);
  expect(viewpoint.settings.colourScale).toBe('linear');
});

test('whatever the shape and the words, all text is whole and within the picture', () => {
  const words = fc.stringMatching(/^([A-Zµ³ж]{1,9} ){0,7}m$/u);
  const side = fc.constantFrom(1e-7, 0.3, 40, 2e6);
  fc.assert(
    fc.property(
      words,
      words,
      side,
      fc.constantFrom(0.05, 1, 20),
      fc.constantFrom(0, -5e6),
      (title, label, width, aspect, start) => {
        fc.pre(start === 0 || width > 1);
        const spline = interpolateFunction(
          rectangleMesh(1, 1, [start, start, start + width, start + width * aspect]),
          'x',
        );
        const figure = figureOf({ spline, title, label, xLabel: label, yLabel: title });
        expect(wordsOf(figure.title).join(' ')).toBe(title);
        expect(wordsOf(figure.legend).join(' ')).toContain(label);
        for (const { text, x, y, size, anchor, angle = 0, isBold } of textsOf([
          ...figure.title,
          ...figure.legend,
          ...figure.axes,
        ])) {
          for (const share of [-anchor, 1 - anchor]) {
            const along = share * measureText(text, size, isBold);
            expect(Math.abs(x + along * Math.cos(angle) - SIZE.width / 2)).toBeLessThan(SIZE.width / 2);
            expect(Math.abs(y + along * Math.sin(angle) - SIZE.height / 2)).toBeLessThan(SIZE.height / 2);
          }
        }
      },
    ),
    { numRuns: 20 },
  );
});

test.each([
  [[0, 1, 300, 'number'], '0.0 0.2 0.4 0.6 0.8 1.0'],
  [[-3e-11, 1.2e-11, 150, 'number'], '−2×10⁻¹¹ 0'],
  [[178.5, 181.5, 200, 'longitude'], '179°E 180° 179°W'],
  [[-33.501, -33.4985, 100, 'latitude'], '33°30′00″S 33°29′55″S'],
])('the ticks of %j', (axis, labels) => {
  expect(
    axisTicks(...axis, () => 50)
      .map(({ label }) => label)
      .join(' '),
  ).toBe(labels);
});

test('the parts of a line inside and outside a rectangle make up the whole', () => {
  const lengthOf = (lines) =>
    lines
      .flatMap((line) =>
        line.map((x, at) => (at < 2 || at % 2 ? 0 : Math.hypot(x - line[at - 2], line[at + 1] - line[at - 1]))),
      )
      .reduce((a, b) => a + b, 0);
  const point = fc.tuple(fc.integer({ min: -5, max: 5 }), fc.integer({ min: -5, max: 5 }));
  fc.assert(
    fc.property(fc.array(point, { minLength: 2 }), fc.nat(6), (points, angle) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const [inside, outside] = ['inside', 'outside'].map((side) =>
        clip(points.flat(), { x: 0, y: 0, cos, sin, halves: [3, 2] }, side),
      );
      expect(lengthOf(inside) + lengthOf(outside)).toBeCloseTo(lengthOf([points.flat()]), 9);
      expect(inside.flat().every((x, at, all) => at % 2 || Math.abs(x * cos + all[at + 1] * sin) < 3 + 1e-9)).toBe(
        true,
      );
    }),
  );
});

test("users' text stays text in an SVG", async () => {
  const title = '</text><script>a & b\u0000</script>';
  const svg = await drawOnCpu(
    { ...SIZE, pixelRatio: 0.25 },
    { spline: bowl, title, label: 'µg/m³', units: '<m>', axes: true },
  ).toSvg();
  expect(svg).toContain('>&lt;/text&gt;&lt;script&gt;a &amp; b &lt;/script&gt;</text>');
  expect(svg).toContain('>µg/m³</text>');
  expect(new Set(svg.match(/(?<=<)\w+/g))).toEqual(new Set(['svg', 'title', 'style', 'g', 'path', 'image', 'text']));
});

test('render --figure takes degrees from the columns, and leaves out a gap', async () => {
  const rows = Array.from({ length: 400 }, (_, n) => [
    (n % 20) / 20 + (n % 20 < 10 ? 0 : 1),
    40 + Math.floor(n / 20) / 20,
    n,
  ]);
  const at = folderWith({ 'in.csv': `lon,lat,Höhe\n${rows.join('\n')}\n` });
  const flags = '--figure --size 300x200 --pixel-ratio 1 --backend cpu --format svg --colours RdBu_r -o -'.split(' ');
  const { stdout, stderr } = await trispline(['render', at('in.csv'), ...flags]);
  expect(stderr).toMatch(/longest edge/);
  expect(String(stdout)).toMatch(/>1°E<.*>Höhe</s);
});
