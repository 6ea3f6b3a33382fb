import { expect, test } from 'vitest';
import { folderWith, numbersOf, plane, resultOf, tableOf, trispline } from '../cli/support.ts';
import { runCli } from '../support/built.ts';

const WAVES = tableOf((x, y) => Math.sin(x) * y);

async function rowsOn(backend, ...args) {
  const { stdout } = await trispline(['grid', '-', '-o', '-', '--size', '40x31', '--backend', backend, ...args], {
    stdin: WAVES,
  });
  return numbersOf(stdout);
}

test('a grid agrees with the CPU’s, and its tiles with the whole', async () => {
  const [cpu, gpu] = [await rowsOn('cpu'), await rowsOn('gpu')];
  expect(gpu).toHaveLength(40 * 31);
  const range = 8;
  expect(Math.max(...gpu.map(([, , z], i) => Math.abs(z - cpu[i][2])))).toBeLessThan(1e-5 * range);
  expect([...(await rowsOn('gpu', '--tile', '2/2')), ...(await rowsOn('gpu', '--tile', '1/2'))]).toEqual(gpu);
});

test('samples come with gradients, and the adapter is named', async () => {
  const at = folderWith({ 'in.csv': tableOf(plane) });
  const result = await resultOf(['sample', at('in.csv'), '--at', '2,1', '--gradients', '--backend', 'gpu']);
  expect(result).toMatchObject({ backend: 'gpu', adapter: expect.stringMatching(/\w/) });
  expect([...result.values, ...result.gradients]).toEqual([9, 3, -4].map((value) => expect.closeTo(value, 3)));
});

test.each([
  ['gpu', /Evaluating on the GPU/],
  ['auto', process.platform === 'linux' ? /CPU, as no hardware GPU/ : /Evaluating on/],
])('the built command ends cleanly with --backend %s', (backend, message) => {
  const at = folderWith({ 'in.csv': WAVES });
  const { status, stderr } = runCli(['grid', at('in.csv'), '-o', at('out.tif'), '--size', '9', '--backend', backend]);
  expect([status, stderr.trim().split('\n')]).toEqual([
    0,
    [/^Read/, message, /^Wrote/].map((line) => expect.stringMatching(line)),
  ]);
});
