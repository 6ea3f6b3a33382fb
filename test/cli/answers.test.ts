import { readFileSync } from 'node:fs';
import { fromArrayBuffer } from 'geotiff';
import { describe, expect, test } from 'vitest';
import { pairs, randomPoints } from '../support/points.ts';
import { folderWith, numbersOf, plane, resultOf, tableOf, trispline } from './support.ts';

const CPU = ['--backend', 'cpu'];
const near = (numbers, digits = 9) => numbers.map((number) => expect.closeTo(number, digits));
const outline = (x0, y0, x1, y1) =>
  JSON.stringify({ type: 'Polygon', coordinates: [pairs([x0, y0, x1, y0, x1, y1, x0, y1, x0, y0])] });

test('contour --filled writes a polygon for each band, with null for an open end', async () => {
  const at = folderWith({ 'p.csv': tableOf((x) => x) });
  const result = await resultOf(['contour', at('p.csv'), '--filled', '--levels', '2,5,99', '-o', at('b.json')]);
  expect(result).toMatchObject({ bands: 3, polygons: 3, levels: [2, 5], notices: [{ code: 'unmet-levels' }] });
  const features = JSON.parse(readFileSync(at('b.json'), 'utf8')).features.map(({ properties, geometry }) => {
    const xs = geometry.coordinates[0].map(([x]) => x);
    return [geometry.type, properties.low, properties.high, Math.min(...xs), Math.max(...xs)];
  });
  expect(features).toEqual([
    ['Polygon', null, 2, ...near([0, 2])],
    ['Polygon', 2, 5, ...near([2, 5])],
    ['Polygon', 5, 99, ...near([5, 8])],
  ]);
});

describe('volume', () => {
  const files = {
    'after.csv': tableOf((x) => x),
    'before.xyz': '-4 0 2\n4 0 2\n4 9 2\n-4 9 2\n',
    'far.csv': 'x,y,z\n50,0,1\n60,0,1\n50,9,1\n',
    'globe.csv': 'lon,lat,z\n10,60,1\n10.01,60,1\n10.01,60.01,1\n10,60.01,1\n',
    'wide.txt': 'x,y,a,b\n0,0,5,3\n9,0,2,7\n0,9,4,1\n',
    'pad.json': outline(1, 1, 3, 2),
  };
  const argsOf = (line, at = folderWith(files)) => [
    'volume',
    ...line.split(' ').map((word) => (word in files ? at(word) : word)),
  ];

  test('prints cut and fill against a level', async () => {
    const { stdout, stderr } = await trispline(argsOf('after.csv --base 2'));
    expect(stdout).toMatch(
      /Cut \(above 2\) +72 +24\nFill \(below 2\) +8 +8\nNet .* 64 +32\nThe area is 100% of the input/,
    );
    expect(stderr).toContain('If x and y are longitude and latitude');
  });

  test('says how much ground two surfaces share, and keeps within an outline', async () => {
    const { above, below, area, shares, notices } = await resultOf(argsOf('after.csv --base before.xyz'));
    expect([above, below, area, shares.spline, shares.base]).toEqual(near([8, 8, 16, 1 / 2, 2 / 9]));
    expect(notices.at(-1).message).toContain('50% of the input, 22.2% of the base');
    const pad = await resultOf(argsOf('after.csv --base before.xyz --within pad.json'));
    expect([pad.above, pad.below, pad.shares.within]).toEqual(near([0.5, 0.5, 1]));
  });

  test('measures degrees in metres', async () => {
    // At 60° north a degree is 55,800 m east and 111,412 m north.
    const { above, notices } = await resultOf(argsOf('globe.csv --base=-1'));
    expect(above / (2 * 558 * 1114.12)).toBeCloseTo(1, 3);
    expect(notices.map(({ code }) => code)).toContain('metres-assumed');
  });

  test.each([
    ['after.csv --base far.csv', 1, /no shared ground. The input spans 0,0,8,4, and the base spans 50,0,60,9/],
    ['after.csv --base wide.txt', 1, /wide.txt: Several columns could be the value.* pass --base-z/],
    ['after.csv --base 1,5', 2, /one level/],
    ['- --base -', 2, /Only one file can be stdin/],
  ])('refuses %s', async (line, status, message) => {
    expect(await trispline(argsOf(line))).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  });
});

describe('several columns', () => {
  const second = (x, y) => x + y;
  const rows = pairs([0, 0, 1, 0, 1, 1, 0, 1, ...randomPoints(30)]).map(([x, y], p) => [
    x,
    y,
    plane(x, y),
    p === 9 ? NaN : second(x, y),
  ]);
  const table = (header) => `${header}${rows.join('\n')}\n`;
  const sampled = (input, z, options, ...rest) =>
    trispline(['sample', ...[input].flat(), '--z', z, '--at', '0.5,0.25', ...CPU, ...rest], options);

  test('sample gives a column for each, from stdin, from no header, from several files and from --values', async () => {
    const { stdout, stderr } = await sampled('-', 'v,u', { stdin: table('x,y,u,v\n') }, '--gradients');
    expect(stdout).toMatch(/^x,y,v,dvdx,dvdy,u,dudx,dudy\n/);
    expect(numbersOf(stdout)).toEqual([near([0.5, 0.25, 0.75, 1, 1, 7.5, 3, -4])]);
    expect(stderr).toContain('Dropped 1 point');
    const at = folderWith({
      a: table(''),
      b: '2,2,5,4\n0,2,-1,2\n2,0,13,2\n',
      xy: rows.map(([x, y]) => [x, y]).join('\n'),
    });
    for (const [input, ...rest] of [[[at('a'), at('b')]], [at('xy'), '--values', at('a')]]) {
      const run = await sampled(input, '3,4', {}, ...rest);
      expect(numbersOf(run.stdout), run.stderr).toEqual([near([0.5, 0.25, 7.5, 0.75])]);
    }
  });

  test.each([
    ['x,y,"depth, m",depth\n', 'Depth, m', 'x,y,z'],
    ['x,y,depth_m,v\n', 'depth,m', 'x,y,z'],
    ['x,y,"a,""b",=1+1\n', '3,4', `x,y,"a,""b",'=1+1`],
  ])('under the header %j, --z %s gives %s', async (header, z, expected) => {
    const { stdout } = await sampled('-', z, { stdin: table(header) });
    expect([stdout.split('\n')[0], numbersOf(stdout)[0][2]]).toEqual([expected, expect.closeTo(7.5, 9)]);
  });

  test('grid writes the same values as separate runs, as bands, compressed or not, and as a table', async () => {
    const at = folderWith({ 'w.csv': table('x,y,u,v\n') });
    const grid = async (z, name, ...rest) => {
      await resultOf(['grid', at('w.csv'), '--z', z, '--size', '270x19', '-o', at(name), ...CPU, ...rest]);
      return readFileSync(at(name));
    };
    const bandsOf = async (bytes) =>
      [...(await (await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage()).readRasters())].map(String);
    const separate = [...(await bandsOf(await grid('u', 'u.tif'))), ...(await bandsOf(await grid('v', 'v.tif')))];
    const [plain, packed] = [await grid('u,v', 'uv.tif'), await grid('u,v', 'packed.tif', '--compress')];
    expect([await bandsOf(plain), await bandsOf(packed)]).toEqual([separate, separate]);
    expect(packed.length).toBeLessThan(plain.length);
    const csv = await grid('u,v', 'uv.csv');
    expect([String(csv).slice(0, 8), numbersOf(csv).at(-1)]).toEqual(['x,y,u,v\n', near([1, 1, 6, 2])]);
    expect(String(await grid('u,v', 'uv.npy'))).toContain("'shape': (19, 270, 2)");
  });

  test.each([
    ['--z u,v -o out.asc', /ESRI grid holds one value/],
    ['--z u,w -o out.tif', /no column 'w'/],
    ['--z u,3 -o out.tif', /twice/],
    ['--z u,v --dx 3 --dy 4 -o out.tif', /Derivatives belong to one column/],
    ['--z u --compress -o out.npy', /--compress is for GeoTIFF/],
  ])('grid refuses %s', async (line, message) => {
    const at = folderWith({ 'w.csv': table('x,y,u,v\n') });
    const args = line.split(' ').map((word) => (word.startsWith('out.') ? at(word) : word));
    expect(await trispline(['grid', at('w.csv'), ...CPU, ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
