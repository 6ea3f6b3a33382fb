import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TrisplineError } from '../../src/core/errors.ts';
import { readData, readShapes, writeGrid } from '../../src/io/index.ts';
import { collection, ELE, ESRI, feature, MESHES, NODE, SQUARE } from './samples.ts';
import { expectRefusal, rowsOf } from './support.ts';

const TRIANGLES = [0, 1, 2, 0, 2, 3];
const GRID = { width: 3, height: 2, bounds: [10, 20, 14, 23], values: Float64Array.of(0.1, 2, 3, 4, NaN, 6) } as const;
const TIFF = writeGrid(GRID, 'tif', { epsg: 32633 });
const POINTS = collection(SQUARE.map(([x, y, z]) => feature('Point', [x, y], { name: 'a', rain: z })));

describe('meshes', () => {
  test.each(Object.entries(MESHES))('%s', async (_, source) => {
    const forms =
      typeof source === 'string'
        ? [source, Buffer.from(`\ufeff${source.replaceAll('\n', '\r\n')}`, 'utf16le')]
        : [source];
    for (const form of forms) {
      expect(await rowsOf(form)).toEqual(SQUARE);
      expect([...(await readData(form)).triangles]).toEqual(TRIANGLES);
    }
  });

  test.each([ELE, '0,1,2\n0,2,3\n', 'a b c\n1 2 3\n1 3 4\n'])('triangles from a second file: %#', async (triangles) => {
    const points = triangles === ELE ? NODE : SQUARE.join('\n');
    expect(await rowsOf(points, { triangles })).toEqual(SQUARE);
    expect([...(await readData(points, { triangles })).triangles]).toEqual(TRIANGLES);
  });

  test('a concave face is cut along its inner diagonal', async () => {
    const { triangles } = await readData('v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 4 0\nf 1 2 3 4\n');
    expect([...triangles]).toEqual([1, 2, 3, 1, 3, 0]);
  });

  test('a model with y up takes its axes by name', async () => {
    expect((await rowsOf(MESHES.obj, { y: 'z' }))[3]).toEqual([0, 3, 1]);
  });

  test.each([
    [MESHES.obj.replace('-4', '9'), {}, /Face 2 .* 4 vertices/],
    [MESHES.obj.replace('1 1 4', '1 one 4'), {}, /Line 5 has 'one'/],
    [MESHES.ply.replace('vertex 4', 'vertex 5'), {}, /Line 16 has more numbers/],
    [MESHES['gmsh 2.2'].replace('30 40', '30 50'), {}, /node 50/],
    [NODE, { triangles: ELE.replace('3 4', '3 5') }, /triangle 2 has the corner 5/],
    [MESHES.ply.replace('vertex_indices', 'corners'), {}, /vertex_indices/],
    [ELE, {}, /\.node/],
  ])('a fault is named: %#', (source, options, message) =>
    expectRefusal(readData(source, options), 'invalid-file', message),
  );

  test('binary Gmsh is refused with the way to convert it', () =>
    expectRefusal(readData('$MeshFormat\n4.1 1 8\n\x01\0\0\0\n'), 'unsupported', /gmsh in.msh -save/));
});

describe('rasters', () => {
  test('ESRI ASCII has its points at the centres of cells, north first', async () => {
    const expected = [
      [11, 23, 1],
      [13, 23, 2],
      [11, 21, 3],
      [13, 21, NaN],
    ];
    expect(await rowsOf(ESRI)).toEqual(expected);
    expect(await rowsOf(ESRI.replace('XLLCORNER 10', 'xllcenter 11,0').replace('2\n3', '2 3'))).toEqual(expected);
  });

  test.each(['tif', 'asc', 'csv'] as const)('a grid written as %s reads back', async (format) => {
    const rows = (await rowsOf(writeGrid(GRID, format))).sort((a, b) => a[1] - b[1] || a[0] - b[0]);
    expect(rows).toEqual(Array.from(GRID.values, (z, i) => [10 + 2 * (i % 3), i < 3 ? 20 : 23, z]));
  });

  test('GeoTIFF keeps its coordinate system', async () => {
    expect((await readData(TIFF)).epsg).toBe(32633);
    expect((await readData(writeGrid(GRID, 'tif', { epsg: 7844 }))).epsg).toBe(7844);
  });

  test('singles survive as text, and a true -9999 stays a value', async () => {
    const property = fc.asyncProperty(fc.float({ noNaN: true, min: 2 ** -100, max: 2 ** 100 }), async (value) => {
      const grid = { width: 2, height: 1, bounds: [0, 0, 1, 0], values: Float32Array.of(value, -9999) } as const;
      const { values } = await readData(writeGrid(grid, 'asc'));
      expect(Math.fround(values[0])).toBe(value);
      expect(values[1]).toBeCloseTo(-9999, 2);
    });
    await fc.assert(property);
  });

  test('a grid with the wrong number of values is refused', () => {
    expect(() => writeGrid({ ...GRID, width: 4 }, 'tif')).toThrow(/4 x 2 nodes/);
  });
});

describe('GeoJSON', () => {
  test.each([
    POINTS,
    collection([feature('MultiPoint', SQUARE, { other: 5 })]),
    collection(SQUARE.map(([x, y, z]) => feature('Point', [x, y, 0], { depth: String(z) }))),
    JSON.stringify({ type: 'LineString', coordinates: SQUARE }, null, 2),
    JSON.stringify(SQUARE),
    collection(SQUARE.map((row) => feature('Point', row.map(String)))),
    JSON.stringify(SQUARE.map(([lon, lat, value]) => ({ value, lat, lon }))),
  ])('points: %#', async (source) => {
    expect(await rowsOf(source)).toEqual(SQUARE);
  });

  test('null is a gap, and text is a fault', async () => {
    expect((await readData(POINTS.replace('"rain":1', '"rain":null'))).values[0]).toBeNaN();
    await expectRefusal(readData(POINTS.replace('"rain":4', '"rain":"wet"')), 'invalid-file', /Point 3 has 'wet'/);
  });

  test('polygons, holes and lines', async () => {
    const ring = [...SQUARE, SQUARE[0]];
    const crs = { properties: { name: 'urn:ogc:def:crs:EPSG::27700' } };
    const source = collection(
      [feature('MultiPolygon', [[ring, SQUARE.slice(1)], [ring]]), feature('LineString', ring)],
      { crs },
    );
    const square = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1);
    expect(await readShapes(source)).toEqual({
      polygons: [[square, square.slice(2)], [square]],
      lines: [Float64Array.of(...square, 0, 0)],
      xyz: Float64Array.of(0, 0, 1, 1, 0, 2, 1, 1, 4, 0, 1, 3),
      epsg: 27700,
    });
    await expectRefusal(readShapes(POINTS), 'invalid-file', /no polygon or line/);
  });

  test('Shift JIS that breaks the JSON asks for the encoding', async () => {
    const source = Buffer.from(POINTS.replace('"a"', '"\x95\x5c"'), 'latin1');
    await expectRefusal(readData(source), 'invalid-file', /not UTF-8.*set encoding/);
    expect(await rowsOf(source, { encoding: 'shift_jis' })).toEqual(SQUARE);
  });

  test('deep nesting is refused', () => {
    const nested = `${'{"type":"GeometryCollection","geometries":['.repeat(20_000)}${']}'.repeat(20_000)}`;
    return expectRefusal(readShapes(nested), 'limit-exceeded', /nested/);
  });
});

describe('damaged files', () => {
  const { obj, ...counted } = MESHES;
  const files = { ...counted, node: NODE.replace('# by hand\n', ''), esri: ESRI, tiff: TIFF, geojson: POINTS };

  test.each(Object.entries(files))('%s that is cut short is refused', async (_, source) => {
    const bytes = Buffer.from(source);
    await expectRefusal(readData(bytes.subarray(0, bytes.length - 6)), 'invalid-file', /cut short/);
  });

  const hugeTiff = Buffer.from(TIFF);
  hugeTiff.writeUInt32LE(4e9, 18);
  test.each([
    MESHES.ply.replace('vertex 4', 'vertex 4000000000'),
    MESHES.ply.replace('face 1', 'face 4000000000'),
    MESHES['gmsh 2.2'].replace('$Nodes\n4', '$Nodes\n4000000000'),
    MESHES['gmsh 4.1'].replace('2 4 1 4', '2 4000000000 1 4'),
    NODE.replace('4 2', '4000000000 2'),
    ESRI.replace('NCOLS 2', 'NCOLS 2000000000'),
    hugeTiff,
  ])('a header that claims billions is refused: %#', (source) =>
    expectRefusal(readData(source), 'limit-exceeded', /000,000,000 .* limit/),
  );

  test.each(Object.entries({ ...files, obj }))(
    '%s with any bytes changed gives data or a TrisplineError',
    async (_, source) => {
      const edits = fc.array(fc.tuple(fc.nat(source.length - 1), fc.constantFrom(0, 10, 32, 45, 48, 57, 127, 255)), {
        maxLength: 3,
      });
      const property = fc.asyncProperty(edits, async (changes) => {
        const bytes = Buffer.from(source);
        for (const [at, byte] of changes) bytes[at] = byte;
        await readData(bytes).catch((error) => expect(error).toBeInstanceOf(TrisplineError));
      });
      await fc.assert(property, { numRuns: 100 });
    },
  );
});

test.each(['0,1,2,\n1,3,2,\n', 'a,b,c,soil\n0,1,2,clay\n1,3,2,sand\n'])(
  'a table of triangles may have spare columns: %j',
  async (triangles) => {
    const data = await readData('x,y\n0,0\n1,0\n0,1\n1,1\n', { triangles });
    expect([...data.triangles]).toEqual([0, 1, 2, 1, 3, 2]);
  },
);
