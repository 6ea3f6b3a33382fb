// LandXML, ADCIRC, SMS, VTK and STL.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { interpolate } from '../../src/index.ts';
import { meshOfFile } from '../../src/io/file-mesh.ts';
import { readData, readShapes } from '../../src/io/index.ts';
import * as build from './builders/meshes.ts';
import { expectRefusal, inPieces, rowsOf } from './support.ts';

const single = fc.integer({ min: 1, max: 2 ** 20 }).map((eighths) => eighths / 8);
const anyMesh = fc
  .uniqueArray(fc.tuple(single, single, single), { minLength: 4, maxLength: 9, selector: String })
  .map((points) => ({
    points,
    cells: points.slice(2).map((_, k) => [k, k + 1, k + 2]),
    heat: points.map(([x]) => -x),
  }));
const check = (property, numRuns = 8) => fc.assert(property, { seed: 15, numRuns });
const pointsOf = (...flat) => flat.flatMap((_, i) => (i % 3 ? [] : [flat.slice(i, i + 3)]));
const SQUARE = {
  points: pointsOf(0, 0, 5, 2, 0, 6, 2, 2, 7, 0, 2, 8),
  cells: [
    [0, 1, 2],
    [0, 2, 3],
  ],
};

async function expectMesh(file, format, { points, cells }) {
  const data = await readData(inPieces(Buffer.from(file), 61));
  expect([data.format, [...data.triangles]]).toEqual([format, cells.flat()]);
  expect(await rowsOf(file)).toEqual(points);
}

/** The area of a file's mesh, which must not overlap, and how many points its triangles use. */
async function coverOf(file) {
  const { xy, triangles } = await readData(file);
  const { mesh, notices } = meshOfFile(xy, triangles);
  expect([...notices, ...mesh.notices]).toEqual([]);
  let area = 0;
  for (let k = 0; k < triangles.length; k += 3) {
    const [[ax, ay], [bx, by], [cx, cy]] = [...triangles.subarray(k, k + 3)].map((p) => xy.subarray(2 * p));
    area += Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  }
  return [area, new Set(triangles).size];
}

test.each([
  ['adcirc', build.fort14Of],
  ['adcirc', (mesh) => build.fort14Of(mesh, '')],
  ['2dm', build.sms2dmOf],
  ['landxml', (mesh) => build.landXmlOf(build.surfaceOf(mesh))],
  ['stl', build.textStlOf],
  ['stl', build.binaryStlOf],
])('a mesh reads back from %s: %#', (format, write) =>
  check(fc.asyncProperty(anyMesh, (mesh) => expectMesh(write(mesh), format, mesh))),
);

describe('VTK', () => {
  test('legacy files read back, as text or bytes, with counts or offsets', () =>
    check(
      fc.asyncProperty(
        anyMesh,
        fc.record({ isBinary: fc.boolean(), hasOffsets: fc.boolean() }),
        async (mesh, style) => {
          const file = build.legacyVtkOf(mesh, style);
          await expectMesh(file, 'vtk', mesh);
          expect([...(await readData(file, { z: 'my heat' })).values]).toEqual(mesh.heat);
        },
      ),
    ));

  const style = fc.record({
    format: fc.constantFrom('ascii', 'binary', 'raw', 'base64'),
    isCompressed: fc.boolean(),
    header: fc.constantFrom('UInt32', 'UInt64'),
    isLittleEndian: fc.boolean(),
  });
  test('the pieces of an XML file read back, in every encoding', () =>
    check(
      fc.asyncProperty(anyMesh, anyMesh, style, async (first, second, chosen) => {
        const file = build.vtuOf([first, second], chosen);
        const cells = [...first.cells, ...second.cells.map((cell) => cell.map((p) => p + first.points.length))];
        await expectMesh(file, 'vtk', { points: [...first.points, ...second.points], cells });
        expect([...(await readData(file, { z: 'my heat' })).values]).toEqual([...first.heat, ...second.heat]);
      }),
      20,
    ));

  // The corners of a square of area 4, the middles of its sides, and its centre.
  const points = [...SQUARE.points, ...pointsOf(1, 0, 1, 2, 1, 1, 1, 2, 1, 0, 1, 1, 1, 1, 1, 1.5, 0.5, 1)];
  test.each([
    ['polygon', 7, [0, 1, 2, 3, 8], 3],
    ['strip', 6, [0, 1, 3, 2], 4],
    ['pixel', 8, [0, 1, 3, 2], 4],
    ['quadrangle', 9, [0, 1, 2, 3], 4],
    ['quadratic triangle', 22, [0, 1, 2, 4, 5, 8], 2],
    ['Lagrange triangle', 69, [0, 1, 2, 4, 5, 8], 2],
    ['quadratic quadrangle', 23, [0, 1, 2, 3, 4, 5, 6, 7], 4],
    ['biquadratic quadrangle', 28, [0, 1, 2, 3, 4, 5, 6, 7, 8], 4],
  ])('a %s is covered, with all its nodes', async (_, type, cell, area) => {
    const file = build.legacyVtkOf({ points, cells: [[0, 1], cell], types: [3, type] });
    expect(await coverOf(file)).toEqual([area, cell.length]);
  });

  test('so are the quadratic elements of SMS, whose nodes go round the rim', async () => {
    expect(await coverOf(build.sms2dmOf({ points, cells: [[0, 4, 1, 5, 2, 8]] }))).toEqual([2, 6]);
    expect(await coverOf(build.sms2dmOf({ points, cells: [[0, 4, 1, 5, 2, 6, 3, 7]] }))).toEqual([4, 8]);
  });

  const legacy = (text) => `# vtk DataFile Version 3.0\ngrid\nASCII\nDATASET ${text}\n`;
  const array = (text, more = '') => `<DataArray type="Float32" ${more} format="ascii">${text}</DataArray>`;
  const xml = (type, own, body, piece = 'Extent="1 2 0 1 0 0"') =>
    `<VTKFile type="${type}"><${type} ${own}><Piece ${piece}><PointData>${array('5 6 7 8', 'Name="h"')}</PointData>${body}</Piece></${type}></VTKFile>`;
  const [FIELD, XYZ] = ['POINT_DATA 4\nFIELD f 2\nnote 1 1 string\nhi\nh 1 4 int\n5 6 7 8', '1 2 0 4 2 0 1 4 0 4 4 0'];
  const POINTS = `<Points>${array(XYZ, 'NumberOfComponents="3"')}</Points>`;
  const POLYS = `<Polys>${array('0 1 3 2', 'Name="connectivity"')}${array('4', 'Name="offsets"')}</Polys>`;
  test.each([
    legacy(`STRUCTURED_POINTS\nDIMENSIONS 2 2 1\nORIGIN 1 2 0\nSPACING 3 2 1\n${FIELD}`),
    legacy(`STRUCTURED_GRID\nDIMENSIONS 2 2 1\nPOINTS 4 float\n${XYZ}\n${FIELD}`),
    legacy(
      `RECTILINEAR_GRID\nDIMENSIONS 2 2 1\nX_COORDINATES 2 int\n1 4\nY_COORDINATES 2 int\n2 4\nZ_COORDINATES 1 int\n0\n${FIELD}`,
    ),
    legacy(`POLYDATA\nPOINTS 4 float\n${XYZ}\nLINES 1 3\n2 0 1\nPOLYGONS 1 5\n4 0 1 3 2\n${FIELD}`),
    xml('ImageData', 'Origin="-2 2 0" Spacing="3 2 1"', ''),
    xml('StructuredGrid', '', POINTS),
    xml('RectilinearGrid', '', `<Coordinates>${array('1 4')}${array('2 4')}${array('0')}</Coordinates>`),
    xml('PolyData', '', POINTS + POLYS, 'NumberOfPoints="4" NumberOfPolys="1"'),
  ])('every kind of data set gives the same rectangle: %#', async (file) => {
    expect((await rowsOf(file)).flat()).toEqual([1, 2, 5, 4, 2, 6, 1, 4, 7, 4, 4, 8]);
    expect(await coverOf(file)).toEqual([6, 4]);
  });

  test('a vector gives its length and its components, and data on cells are pointed out', async () => {
    const data = 'POINT_DATA 1\nVECTORS u float\n3 4 0\nCELL_DATA 1\nSCALARS p float\nLOOKUP_TABLE default\n1';
    const file = legacy(`POLYDATA\nPOINTS 1 float\n0 0 1\nVERTICES 1 2\n1 0\n${data}`);
    expect(await readData(file, { z: 'u' })).toMatchObject({
      values: Float64Array.of(5),
      notices: [{ code: 'cell-data' }],
    });
    expect(await rowsOf(file, { z: 'u_y' })).toEqual([[0, 0, 4]]);
  });

  test('solids are refused', async () => {
    const solid = build.legacyVtkOf({ ...SQUARE, cells: [[0, 1, 2, 3]], types: [10] });
    await expectRefusal(readData(solid), 'unsupported', /solid cells/);
    await expectRefusal(readData(legacy('STRUCTURED_POINTS\nDIMENSIONS 2 2 2')), 'unsupported', /volume/);
  });
});

describe('LandXML', () => {
  const CREST = '<Breaklines><Breakline><PntList3D>0 0 5 2 2 7</PntList3D></Breakline></Breaklines>';

  test('invisible faces are left out, and a surface is chosen by name', async () => {
    const file = build.landXmlOf(build.surfaceOf(SQUARE), build.surfaceOf(SQUARE, 'Cut &amp; fill', '', [0]));
    await expectRefusal(readData(file), 'ambiguous-file', /2 surfaces: 'Ground' \(1\) and 'Cut & fill'/);
    const data = await readData(file, { layer: 'Cut & fill' });
    expect([[...data.triangles], data.epsg, data.notices[0].code]).toEqual([[0, 2, 3], 3875, 'invisible-faces']);
  });

  test('the surface creases along its breaklines, so each side here is its own plane', async () => {
    const file = build.landXmlOf(build.surfaceOf(SQUARE, 'Ground', CREST));
    const { xy, values, triangles, breaklines } = await readData(file);
    const spline = interpolate(meshOfFile(xy, triangles, breaklines).mesh, values);
    expect(spline.value(1.5, 0.5)).toBeCloseTo(5 + 0.5 * 1.5 + 0.5 * 0.5, 9);
    expect(spline.value(0.5, 1.5)).toBeCloseTo(5 - 0.5 * 0.5 + 1.5 * 1.5, 9);
    expect([...(await readShapes(file)).xyz]).toEqual([0, 0, 5, 2, 2, 7]);
  });

  test('with no triangles, the source data or the survey points serve', async () => {
    const source = `<DataPoints><PntList3D>1 2 3</PntList3D></DataPoints><Contour elev="9"><PntList2D>4 5</PntList2D></Contour>`;
    expect((await rowsOf(build.landXmlOf(`<Surface>${source}</Surface>`))).flat()).toEqual([2, 1, 3, 5, 4, 9]);
    expect(await rowsOf('<LandXML><CgPoints><CgPoint>1 2 3</CgPoint></CgPoints></LandXML>')).toEqual([[2, 1, 3]]);
  });
});

describe('time steps', () => {
  const GRID = build.fort14Of(SQUARE);
  const steps = fc.array(fc.array(fc.option(single, { freq: 3 }), { minLength: 4, maxLength: 4 }), { minLength: 1 });

  test('ADCIRC gives each step, dense or sparse, with dry nodes as gaps', () =>
    check(
      fc.asyncProperty(steps, fc.boolean(), fc.nat(), async (given, isSparse, pick) => {
        const results = build.fort63Of(given, isSparse);
        const expected = given.map((values) => Float64Array.from(values, (value) => value ?? NaN));
        const all = await readData(GRID, { results, step: 'all' });
        expect([all.steps, all.times]).toEqual([expected, given.map((_, k) => 600 * (k + 1))]);
        const k = pick % given.length;
        expect((await readData(GRID, { results, step: k + 1 })).values).toEqual(expected[k]);
        expect((await readData(results, { companions: () => GRID, step: 'last' })).values).toEqual(expected.at(-1));
      }),
    ));

  test('a wrong or missing choice is explained', async () => {
    const results = build.fort63Of(
      [
        [1, 2, 3, 4],
        [5, 6, 7, 8],
      ],
      false,
    );
    await expectRefusal(
      readData(GRID, { results }),
      'ambiguous-file',
      /2 time steps, from time 600 to 1200.* set step/,
    );
    await expectRefusal(readData(GRID, { results, step: 3 }), 'invalid-argument', /from 1 to 2/);
    await expectRefusal(readData(GRID, { step: 1 }), 'invalid-argument', /set results/);
    await expectRefusal(readData(results), 'invalid-file', /ADCIRC results, which have no positions/);
    await expectRefusal(readData(GRID, { results: build.fort63Of([[1, 2]]) }), 'invalid-file', /for 2 nodes/);
    for (const end of ['1200 20', '991 8']) {
      const cut = results.slice(0, results.indexOf(end));
      await expectRefusal(readData(GRID, { results: cut, step: 1 }), 'invalid-file', /results .* cut short/);
    }
  });

  test('a velocity gives its speed and its components', async () => {
    const results = 'run\n1 4 0.6E+003 10 2\n600 10 1 0.0\n997 3 -4\n';
    expect([...(await readData(GRID, { results })).values]).toEqual([0, 5, 0, 0]);
    expect([...(await readData(GRID, { results, z: 'velocity y' })).values]).toEqual([0, -4, 0, 0]);
    expect([...(await readData(GRID, { results, z: 'depth' })).values]).toEqual([5, 6, 7, 8]);
  });

  test('an SMS data set follows the numbers of the nodes, and those of inactive elements alone are dry', async () => {
    const set = (card, name, body) => `${card}\nND 4\nNC 2\nNAME "${name}"\n${body}\nENDDS\n`;
    const level = set('BEGSCL', 'water level', 'TS 0 0\n1\n2\n3\n4\nTS 1 0.5\n1\n0\n5\n6\n7\n8');
    const results = `DATASET\nOBJTYPE "mesh2d"\n${level}${set('BEGVEC', 'flow', 'TS 0 0\n3 4\n0 1\n0 2\n0 3')}`;
    const read = (options) => readData(build.sms2dmOf(SQUARE), { results, ...options });
    const { steps, times } = await read({ layer: 'water level', step: 'all' });
    expect([times, ...steps.map((values) => [...values])]).toEqual([
      [0, 0.5],
      [4, 3, 2, 1],
      [8, 7, 6, NaN],
    ]);
    expect([...(await read({ layer: 'flow' })).values]).toEqual([3, 2, 1, 5]);
    await expectRefusal(read({ step: 1 }), 'ambiguous-file', /2 data sets/);
  });
});
