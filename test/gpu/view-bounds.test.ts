import { expect, onTestFinished, test } from 'vitest';
import { interpolate } from '../../src/index.ts';
import { createView } from '../../src/view/index.ts';

const square = (x) => interpolate([x, 0, x + 1, 0, x + 1, 1, x, 1], [0, 1, 3, 2], { method: 'linear' });
const closeTo = (numbers) => numbers.map((number) => expect.closeTo(number, 4));

test('a camera given as bounds shows them at any zoom, through resizes and new splines, until it is moved', async () => {
  const view = await createView({ width: 40, height: 20 }, { spline: square(0), legend: false, padding: [5, 5] });
  onTestFinished(() => view.destroy());
  const covered = async () => (await view.read()).data.filter((byte, n) => n % 4 === 3 && byte > 250).length;

  // The square's corner (1, 1) is in the middle, so it covers a quarter of the picture until it fits within that.
  for (const [half, pixels] of [
    [1e-7, 200],
    [0.5, 200],
    [2, 25],
    [1e5, 0],
  ]) {
    view.set({ camera: { bounds: [1 - 2 * half, 1 - half, 1 + 2 * half, 1 + half] } });
    expect(view.toScreen(1 - 2 * half, 1 + half)).toEqual(closeTo([0, 0]));
    expect(await covered(), `with a half height of ${half}`).toBe(pixels);
  }

  view.set({ camera: { bounds: Float64Array.of(0, 0, 4, 2) } });
  view.resize({ width: 20, height: 30, pixelRatio: 2 });
  view.set({ spline: square(3) });
  expect([...view.toScreen(0, 2), ...view.toScreen(4, 0)]).toEqual(closeTo([0, 10, 20, 20]));
  expect([await covered(), view.texture.width, view.texture.height]).toEqual([100, 40, 60]);

  view.set({ camera: { x: 7 } });
  view.resize({ width: 40, height: 20 });
  expect(view.camera).toMatchObject({ x: 7, y: 1, span: 4 });

  for (const bounds of [[0, 0, 1], [1, 0, 0, 1], [0, 0, 1, Number.NaN], 'abcd'])
    expect(() => view.set({ camera: { bounds } })).toThrow('camera.bounds must be finite');
  expect(() => view.set({ camera: { bounds: [0, 0, 1, 1], span: 2 } })).toThrow('camera.span must be left out');
  expect(() => view.resize({ width: 0, height: 9 })).toThrow('width must be');
});
