// Real files of each format. The expected facts come from their headers, GDAL or a separate parser.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ByteStream } from '../../src/io/byte-stream.ts';
import { openSource } from '../../src/io/bytes.ts';
import { readData } from '../../src/io/index.ts';
import { readLasHeader } from '../../src/io/readers/las/header.ts';
import { lazBatches } from '../../src/io/readers/las/laz.ts';
import { folderWith, resultOf, trispline } from '../cli/support.ts';
import { inPieces } from '../io/support.ts';
import { publicData } from '../support/paths.ts';
import { usePlayground } from '../support/playground.ts';
import { factsOf } from '../support/sample-facts.ts';

const sample = (name) => publicData(`formats/${name}`);
const bytesOf = (name) => readFileSync(sample(name));
const near = (digits, ...numbers) => numbers.map((number) => expect.closeTo(number, digits));
const shapefile = (stem) => ['shp', 'shx', 'dbf', 'prj'].map((extension) => `${stem}.${extension}`);
const ADCIRC = ['internal_overflow.grd', 'sparse_fort.63'];

const SAMPLES = [
  [
    ['autzen-bmx-2010.las'],
    {},
    { points: 829, x: near(6, 194472.82, 194506.92), z: near(6, 422.93, 434.51), epsg: 2991 },
  ],
  [
    ['simple.laz'],
    { options: { classes: 'all' } },
    { points: 1065, x: near(6, 635619.85, 638982.55), z: near(6, 406.59, 586.38) },
  ],
  [
    shapefile('Soque_Nodes'),
    { options: { z: 'MaxElevSmo' } },
    { points: 318, z: [39859, 114285], gaps: 1, epsg: 4269 },
  ],
  [shapefile('MethowSubBasin'), { isShapes: true }, { lines: 29, polygons: 0, epsg: 26910 }],
  // Its 100 multipolygons have 108 parts.
  [['nc.gpkg'], { isShapes: true }, { polygons: 108, epsg: 4267 }],
  [['datasets.xlsx'], { options: { sheet: 3 } }, { points: 1000, x: [165.67, 188.13], z: [40, 680] }],
  [
    ['Y10_highest_surface.xml'],
    {},
    {
      points: 307,
      triangles: 547,
      breaklines: 13,
      x: near(-3, 21530660, 21530660),
      z: near(3, 16.277, 18.194),
      epsg: 3875,
    },
  ],
  [ADCIRC.slice(0, 1), {}, { points: 2716, triangles: 4978, z: [-2.5, 18] }],
  [ADCIRC, { results: '63', options: { step: 'all' } }, { steps: 43, z: near(4, -2.4977, 2.498), gaps: 2716 - 325 }],
  [['regular_grid.2dm'], {}, { points: 1976, triangles: 2 * 1875, z: [31.466, 37.959] }],
  // Of its 810 cells, with 3,150 numbers, 724 are triangles.
  [['troublesome_mesh.vtk'], {}, { points: 404, triangles: 724 }],
  [['Disc_BiQuadraticQuads_0_0.vtu'], {}, { points: 1569, triangles: 8 * 376, z: [1, 1569] }],
  [['gebco7510_49cl.stl'], {}, { points: 1558, triangles: 3108 }],
];

function taskOf(names, how) {
  const extensions = names.map((name) => name.split('.').at(-1));
  return {
    ...how,
    own: extensions[0],
    files: Object.fromEntries(names.map((name, k) => [extensions[k], bytesOf(name).toString('base64')])),
  };
}

test.each(SAMPLES)('%s gives its facts in Node', async (names, how, facts) => {
  expect(await factsOf(taskOf(names, how))).toMatchObject(facts);
});

test.each([...new Set(SAMPLES.map(([[name]]) => name))])('%s is refused when cut in half', async (name) => {
  const bytes = bytesOf(name);
  await expect(readData(bytes.subarray(0, bytes.length >> 1))).rejects.toThrow(/cut short/);
});

test('a LAZ chunk is decoded alike in batches of any size', async () => {
  async function pointsIn(size) {
    const stream = new ByteStream(await openSource(bytesOf('simple.laz')));
    const batches = [];
    for await (const batch of lazBatches(stream, await readLasHeader(stream), size, 'the end')) {
      batches.push(Buffer.from(new Uint8Array(batch.buffer, batch.byteOffset, batch.byteLength)));
    }
    return Buffer.concat(batches);
  }
  const whole = await pointsIn(2000);
  expect(whole.length).toBe(1065 * 34);
  for (const size of [1, 100]) expect((await pointsIn(size)).equals(whole)).toBe(true);
});

test('LAZ chunks follow one another, however the stream is cut', async () => {
  const file = bytesOf('simple.laz');
  const start = file.readUInt32LE(96);
  const chunk = file.subarray(start + 8, Number(file.readBigInt64LE(start)));
  const head = Buffer.from(file.subarray(0, start + 8));
  head.writeUInt32LE(3 * 1065, 107);
  head.writeUInt32LE(1065, head.indexOf('laszip encoded') + 52 + 12);
  head.writeBigInt64LE(BigInt(head.length + 3 * chunk.length), start);
  const thrice = Buffer.concat([head, chunk, chunk, chunk, Buffer.alloc(8)]);
  const [once, all] = await Promise.all(
    [file, inPieces(thrice, 999)].map((each) => readData(each, { classes: 'all' })),
  );
  expect([...all.values]).toEqual([...once.values, ...once.values, ...once.values]);
});

test.each([
  [['simple.laz'], '--classes 1,2 --z intensity', 1065],
  [['Soque_Nodes.shp'], '--z MaxElevSmo', 318],
  [['datasets.xlsx'], '--sheet 3', 1000],
  [['Y10_highest_surface.xml'], '', 307],
  [['Y10_highest_surface.xml'], '--retriangulate', 307],
  [ADCIRC, '--step last', 2716],
  [['regular_grid.2dm'], '', 1976],
  [['Disc_BiQuadraticQuads_0_0.vtu'], '', 1569],
  [['troublesome_mesh.vtk'], '--function x*y', 404],
])('the command line grids %s %s', async (names, flags, points) => {
  const args = [...names.map(sample), ...flags.split(' ').filter(Boolean), '--size', '8', '--backend', 'cpu'];
  expect((await resultOf(['grid', ...args, '-o', folderWith()('out.tif')])).points).toBe(points);
});

test.each([
  ['elevation_nl.nc', /UGRID mesh in netCDF, which is not read\.\n/],
  ['odense_rough.mesh', /MIKE mesh, which is not read\.\n/],
  ['sparse_fort.63', /ADCIRC results.* pass --results/],
])('the command line names %s', async (name, message) => {
  expect((await trispline(['sample', sample(name), '--at', '0,0'])).stderr).toMatch(message);
});

const visit = usePlayground();
const dropped = (...names) => Object.fromEntries(names.map((name) => [name, bytesOf(name)]));
const PLAIN = '#data=file&mode=2d';

test('each sample gives its facts in Chromium', async () => {
  const { page } = await visit(PLAIN, { isBuilt: false, webgpu: false });
  for (const [names, how, facts] of SAMPLES) {
    const task = taskOf(names, how);
    const found = await page.evaluate(
      async (each) => (await import('/test/support/sample-facts.ts')).factsOf(each),
      task,
    );
    expect(found, names[0]).toMatchObject(facts);
  }
});

test('the built playground opens lidar, layers and sheets, and plays time steps', async () => {
  const { page, drop, text, type, choose, idle } = await visit(PLAIN, { webgpu: false });
  await drop(dropped('simple.laz'));
  expect(await text('#notices')).toContain('set “Classes” to all');
  await type('Classes', 'all');
  expect(await text('#summary')).toContain('1,065 points');

  await drop(dropped('datasets.xlsx'), '3');
  expect(await text('#summary')).toContain('1,000 points');
  await drop(dropped(...shapefile('Soque_Nodes')));
  await choose('Value column', {
    label: await page.locator('#column-z option', { hasText: 'MaxElevSmo' }).textContent(),
  });
  expect(await text('#summary')).toContain('318 points');

  await drop(dropped(ADCIRC[0]));
  await drop(dropped(ADCIRC[1]));
  expect(await text('#series-label')).toBe('t = 12000');
  const first = await text('#summary');
  await page.locator('#series-step').fill('42');
  await idle();
  expect(await text('#series-label')).toBe('t = 516000');
  expect(await page.locator('.is-stale').count()).toBe(0);
  // Another part of the mesh is wet.
  expect((await text('#summary')).match(/[\d,]+ triangles/)[0]).not.toBe(first.match(/[\d,]+ triangles/)[0]);

  await drop(dropped('nc.gpkg'), 'boundary');
  expect(await text('#lines')).toContain('nc.gpkg');
});
