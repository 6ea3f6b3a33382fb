import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createRegionMap } from '../../src/region/index.ts';
import { pairsOf, spiral } from '../support/outlines.ts';
import { expectSoundMap } from '../support/region.ts';
import { folderWith, resultOf, trispline } from './support.ts';

const ELL = [0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2];
const HOLE = [0.2, 0.2, 0.2, 0.4, 0.4, 0.4];
const closed = (ring) => pairsOf([...ring, ring[0], ring[1]]);
const polygon = (...rings) => JSON.stringify({ type: 'Polygon', coordinates: rings.map(closed) });
const table = (ring) => `x,y\n${pairsOf(ring).join('\n')}\n`;
const ISLANDS = JSON.stringify({
  type: 'MultiPolygon',
  coordinates: [[closed([5, 5, 6, 5, 6, 6, 5, 6])], [closed(ELL)]],
});
const region = (stdin, ...args) => trispline(['region', '-', '--size', '8x7', ...args], { stdin });

test('writes the map, its picture and a mesh that the other commands read', async () => {
  const at = folderWith({ 'ell.geojson': polygon(ELL) });
  const outputs = ['map.json', 'map.svg', 'mesh.obj'].map(at);
  const result = await resultOf([
    'region',
    at('ell.geojson'),
    '--size',
    '9x8',
    ...outputs.flatMap((path) => ['-o', path]),
  ]);
  expect(result).toMatchObject({ backend: 'cpu', size: [9, 8], degree: 2, injective: true, convex: true, outputs });
  expectSoundMap(createRegionMap(JSON.parse(readFileSync(outputs[0], 'utf8'))), ELL);
  expect(readFileSync(outputs[1], 'utf8')).toMatch(/^<svg.*9 × 8: proved/s);
  const sample = async (point) => (await resultOf(['sample', outputs[2], '--function', 'x+2*y', '--at', point])).values;
  expect([await sample('0.5,1.5'), await sample('1.5,1.5')]).toEqual([[expect.closeTo(3.5, 10)], [null]]);
});

test.each([
  ['a table', table(ELL), []],
  ['a table with semicolons', table(ELL).replaceAll(',', ';'), []],
  ['rows in JSON', JSON.stringify(pairsOf(ELL)), []],
  ['UTF-16', Buffer.from(`\ufeff${polygon(ELL)}`, 'utf16le'), []],
  ['a clockwise polygon', polygon(pairsOf(ELL).reverse().flat()), []],
  ['a line', JSON.stringify({ type: 'LineString', coordinates: closed(ELL) }), []],
  ['a polygon whose hole is filled', polygon(ELL, HOLE), ['--fill-holes']],
  ['the largest of two', ISLANDS, ['--polygon', 'largest']],
  ['the second of two', ISLANDS, ['--polygon', '2']],
])('%s gives the same map as a plain polygon', async (_, input, args) => {
  const { status, stdout } = await region(input, ...args);
  expect(status).toBe(0);
  expect(stdout).toBe((await region(polygon(ELL))).stdout);
});

test('takes corners, a degree and a functional', async () => {
  const { stdout } = await region(table(ELL), '--corners', '1,2,4,5', '--degree', '1', '--functional', 'area');
  const map = createRegionMap(JSON.parse(stdout));
  expect([map.degree, ...map.point(0, 0), ...map.point(1, 1)]).toEqual([1, 2, 0, 1, 2]);
});

test('four curves keep their own size', async () => {
  const curves = [
    [0, 0, 1, 0, 2, 0],
    [2, 0, 2, 1, 2, 2],
    [0, 2, 1, 2, 2, 2],
    [0, 0, 0, 1, 0, 2],
  ].map(pairsOf);
  const { stdout } = await trispline(['region', '-', '--json'], { stdin: JSON.stringify({ curves }) });
  expect(JSON.parse(stdout)).toMatchObject({ size: [3, 3], minJacobian: expect.closeTo(4, 9), deviation: 0 });
});

test('with no proof it says where, writes no mesh, and exits with 1', async () => {
  const at = folderWith();
  const { status, stdout, stderr } = await region(
    table(spiral(4)),
    '--max-size',
    '8x7',
    '--corners',
    '0,200,201,401',
    '--json',
    '-o',
    at('a.svg'),
    '-o',
    at('a.obj'),
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/No proof was reached.*\n {2}at \(/);
  expect(JSON.parse(stdout)).toMatchObject({ injective: false, outputs: [at('a.svg')] });
  expect(existsSync(at('a.obj'))).toBe(false);
});

test.each([
  [
    'holes',
    polygon(ELL, HOLE),
    [],
    1,
    '1 hole, and the image of a square can have none. To map its outer ring, pass --fill-holes',
  ],
  ['several polygons', ISLANDS, [], 1, '2 polygons, and a map covers one. Pass --polygon'],
  ['a crossing', table([0, 0, 1, 1, 1, 0, 0, 1]), [], 1, 'crosses or touches itself'],
  ['two points', table([0, 0, 1, 1]), [], 1, 'at least 3 distinct points'],
  ['three curves', '{"curves": [[], [], []]}', [], 1, 'four lists'],
  ['a polygon that is not there', ISLANDS, ['--polygon', '3'], 2, 'from 1 to 2'],
  ['a corner that is not there', table(ELL), ['--corners', '0,1,2,6'], 2, 'from 0 to 5'],
  ['too large a size', table(ELL), ['--size', '600'], 2, 'limit of 512'],
  ['an unknown format', table(ELL), ['-o', 'map.png'], 2, '.json, .svg, .obj'],
])('refuses %s', async (_, input, args, status, words) => {
  expect(await region(input, ...args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(words) });
});
