import { existsSync, readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { adapterEnvironment } from '../../scripts/adapters.mjs';
import { folderWith, plane, resultOf, tableOf, trispline } from '../cli/support.ts';
import { runCli } from '../support/built.ts';
import { entriesOf, placeOnScale } from '../support/pictures.ts';

const withInput = () => folderWith({ 'in.csv': tableOf(plane) });

test.each(['gpu', 'cpu'])('the %s draws the ground asked for, in the colours asked for', async (backend) => {
  const at = withInput();
  const look = '--size 40x20 --bounds=2,1,6,3 --colour-range=-5,25 --colours magma --no-lighting --no-legend'.split(
    ' ',
  );
  const result = await resultOf(['render', at('in.csv'), '-o', at('map.png'), '--backend', backend, ...look]);
  expect(result).toMatchObject({
    backend,
    width: 40,
    height: 20,
    colourRange: [-5, 25],
    camera: { x: 4, y: 2, span: 2 },
  });
  const entries = entriesOf({ data: decode(readFileSync(at('map.png'))).data.slice() });
  const expected = (n) => placeOnScale(plane(2.05 + 0.1 * (n % 40), 2.95 - 0.1 * Math.floor(n / 40)), [-5, 25]);
  expect(Math.max(...entries.map((entry, n) => Math.abs(entry - expected(n))))).toBeLessThan(0.6);
});

test('a relief takes a software adapter unasked', async () => {
  const at = withInput();
  const look = '--size 60x40 --pixel-ratio 2 --view 3d --bearing 90 --background transparent'.split(' ');
  const result = await resultOf(['render', at('in.csv'), '-o', at('relief.png'), ...look]);
  expect(result).toMatchObject({ backend: 'gpu', width: 120, height: 80, camera: { bearing: 90 } });
  const { data } = decode(readFileSync(at('relief.png')));
  expect([data[3], data[4 * (40 * 120 + 60) + 3]]).toEqual([0, 255]);
});

test('with no adapter a map is still drawn, and a relief says what it needs', () => {
  const at = withInput();
  // Only Linux lets the adapters be hidden.
  const backend = process.platform === 'linux' ? 'auto' : 'cpu';
  const run = (...args) =>
    runCli(['render', at('in.csv'), '--size', '60x40', '--backend', backend, ...args], {
      env: adapterEnvironment('none'),
    });
  expect(run('-o', at('map.png'))).toMatchObject({ status: 0, stderr: expect.stringMatching(/on the CPU/) });
  expect(run('-o', at('relief.png'), '--view', '3d')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/needs a WebGPU adapter/),
  });
  expect([existsSync(at('map.png')), existsSync(at('relief.png'))]).toEqual([true, false]);
});

test.each([
  ['-o map.jpg', /End the name map.jpg in .png/],
  ['-o map.png --size 9000x10', /at most 8192/],
  ['-o map.png --shading error', /needs --reference/],
  ['-o map.png --overlays sites,dots', /not 'dots'/],
  ['-o map.png --background whitish', /'#ffffff'/],
  ['-o map.png --colours virid', /or one of viridis/],
  ['-o map.png --colours red,blu', /not 'blu'/],
  ['-o map.png --colours 0:red,blue', /Give each colour a value/],
  ['-o map.png --colours 5:red,1:blue', /in rising order/],
  ['-o map.png --colour-steps 2.5', /a count from 2/],
  ['-o map.png --figure --size 5000x100', /at most 8192/],
])('%s is bad usage', async (args, message) => {
  expect(await trispline(['render', 'absent.csv', ...args.split(' ')])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
