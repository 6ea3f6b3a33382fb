import { expect, test } from 'vitest';
import { noisyValues } from '../smoothing/support.ts';
import { usePlayground } from '../support/playground.ts';
import { gridPoints, pairs } from '../support/points.ts';

const visit = usePlayground();

test('suggests smoothing for a noisy file, and the switch and the slider give it', async () => {
  const hill = (x, y) => Math.sin(x / 4) * Math.sin(y / 4);
  const xy = gridPoints(21, 21, [0, 0, 10, 10]);
  const values = noisyValues(xy, hill, 0.2);
  const { page, drop, tick, text, field, idle, probe } = await visit('#mode=2d&contours=false');
  await drop({ 'noisy.csv': ['x,y,z', ...pairs(xy).map((point, p) => [...point, values[p]])].join('\n') });
  expect(await text('#notices')).toMatch(/The values look noisy\. .* tick “Smooth” under Fit\./);

  const noiseShown = async () => Number((await text('#smoothing-about')).match(/Noise ([\d.]+)/)[1]);
  await tick('Smooth');
  expect(Math.abs((await noiseShown()) / 0.2 - 1)).toBeLessThan(0.15);
  expect(await page.locator('#notices').isVisible()).toBe(false);
  const { x, y, value } = await probe([0.5, 0.5]);
  expect(Math.abs(value - hill(x, y))).toBeLessThan(0.1);

  await field('Noise').fill('0');
  await idle();
  expect(await noiseShown()).toBe(0);
  await expect.poll(() => page.url()).toContain('smooth=true&noise=0');
});
