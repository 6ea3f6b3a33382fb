import { expect, test } from 'vitest';
import { boundsOf } from '../../src/core/grid.ts';
import { mergeData, readData } from '../../src/io/index.ts';
import { convexHull } from '../../src/mesh/convex-hull.ts';
import { seededRandom } from '../support/random.ts';
import { lasOf, placed } from './builders/las.ts';
import { expectRefusal, inPieces } from './support.ts';

const WINDOW = [20, 40, 90, 55];
const isIn = ([x, y], [x0, y0, x1, y1] = WINDOW) => x >= x0 && x <= x1 && y >= y0 && y <= y1;
const random = seededRandom(4);
// The crowd in the corner fills one cell several times over.
const ROWS = Array.from({ length: 8000 }, (_, p) => [...[0, 1].map(() => random() * (p % 4 ? 0.3 : 100)), p, -p]);

function covers(outline, [x, y]) {
  const count = outline.length;
  for (let i = 0; i < count; i += 2) {
    const [ax, ay, bx, by] = [0, 1, 2, 3].map((k) => outline[(i + k) % count]);
    if ((bx - ax) * (y - ay) - (by - ay) * (x - ax) < -1e-12) return false;
  }
  return true;
}

test('a hull has the corners alone, counter-clockwise', () => {
  const hullOf = (...xy) => [...convexHull(Float64Array.from(xy))];
  expect(hullOf(1, 1, 2, 2, 0, 2, 1, 0, 2, 0, 0, 0, 2, 2, 3, 1)).toEqual([0, 0, 2, 0, 3, 1, 2, 2, 0, 2]);
  expect(hullOf(1, 1, 3, 3, 0, 0, 2, 2)).toEqual([0, 0, 3, 3]);
  expect(hullOf(0, 1, 1, 0, 2, -1)).toEqual([0, 1, 2, -1]);
  expect(hullOf(5, 6)).toEqual([5, 6]);
});

test.each([
  ['a table', `x,y,u,v,note\n${ROWS.map((row, p) => `${row},${p % 50 ? 'a' : '"b"'}\n`).join('')}`],
  ['JSON', JSON.stringify(ROWS.map(([x, y, u, v]) => ({ x, y, u, v })))],
])('a window keeps the rows of %s within it, and outlines the rest', async (_, text) => {
  const source = inPieces(Buffer.from(text), 50_000);
  const { xy, layers, crop } = await readData(source, { within: WINDOW, z: 'u,v', zList: true });
  const rows = Array.from(layers[0].values, (u, p) => [xy[2 * p], xy[2 * p + 1], u, layers[1].values[p]]);
  expect(rows).toEqual(ROWS.filter((row) => isIn(row)));
  expect(crop).toMatchObject({ count: ROWS.length, bounds: boundsOf(ROWS.flatMap((row) => row.slice(0, 2))) });
  const boxes = crop.outlines.map(boundsOf);
  const isCovered = (row) => crop.outlines.some((outline, k) => isIn(row, boxes[k]) && covers(outline, row));
  expect(ROWS.filter((row) => isCovered(row) === isIn(row))).toEqual([]);
  expect(crop.outlines.flatMap((outline) => [...outline]).length).toBeLessThan(ROWS.length / 2);
});

test('angles are converted before they are cropped', async () => {
  const text = 'lat,ns,lon,ew,z\n45.5,N,30,E,1\n45.5,S,30,E,2\n45.5,N,30,W,3\n';
  expect([...(await readData(text, { within: WINDOW })).values]).toEqual([1]);
});

test('an empty window judges the order of the columns as the whole does', async () => {
  const text = '5400000.5,450000.5,1\n5400010.5,450020.5,2\n5400030.5,450005.5,3\n';
  await expectRefusal(readData(text, { within: WINDOW }), 'ambiguous-file', /northing or latitude first/);
});

const CLOUD = [
  { xyz: [40, 40, 1], code: 5 },
  { xyz: [0, 0, 2] },
  { xyz: [8, 4, 3] },
  { xyz: [40, 2, 4] },
  { xyz: [8, 4, 5], code: 5 },
];
const CLOUD_BOUNDS = [500_000, 4_000_000, 500_010, 4_000_020];

test('a LAS file is cropped, or skipped by its header, and every window learns the same of the whole', async () => {
  const file = lasOf(CLOUD, { bounds: CLOUD_BOUNDS });
  const near = await readData(file, { within: [500_001, 0, 500_003, 5e6] });
  expect([...near.xy, ...near.values]).toEqual(placed(CLOUD[2]));
  expect(near.crop.outlines.map((outline) => [...outline])).toEqual([1, 3].map((p) => placed(CLOUD[p]).slice(0, 2)));

  // With its points cut off, only a file that is not read can pass.
  const far = await readData(file.subarray(0, 230), { within: WINDOW });
  expect(far.xy).toHaveLength(0);
  expect(far.crop).toMatchObject({ count: 5, bounds: near.crop.bounds, skippedFiles: 1 });
  expect(CLOUD.every((point) => covers(far.crop.outlines[0], placed(point)))).toBe(true);
  expect(mergeData([far, near]).crop).toMatchObject({ count: 10, bounds: near.crop.bounds, skippedFiles: 1 });
});

test('a skipped file gives the coordinate system that follows its points', async () => {
  const wkt = ['LASF_Projection', 2112, 'PROJCS["Oregon",AUTHORITY["EPSG","2991"]]'];
  const file = lasOf(CLOUD, { format: 6, bounds: CLOUD_BOUNDS, extended: [wkt] });
  expect(await readData(file, { within: WINDOW })).toMatchObject({ epsg: 2991, crop: { skippedFiles: 1 } });
});

test('a header with no bounds is not trusted, and one with false bounds is refused', async () => {
  const within = [500_001, 0, 500_003, 5e6];
  expect([...(await readData(lasOf(CLOUD), { within })).values]).toEqual([placed(CLOUD[2])[2]]);
  const lying = lasOf(CLOUD, { bounds: CLOUD_BOUNDS.with(2, 500_005) });
  await expectRefusal(readData(lying, { within }), 'invalid-file', /beyond the bounds in the LAS header/);
});
