import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TrisplineError } from '../../src/core/errors.ts';
import { joinLongitudes } from '../../src/core/longitudes.ts';
import { readColumns, readData } from '../../src/io/index.ts';
import { parseAngle } from '../../src/io/table/angles.ts';
import { expectRefusal, rowsOf } from './support.ts';

const near = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 9)));
const codesOf = async (text, options = {}) => (await readData(text, options)).notices.map(({ code }) => code);
const NORTH_FIRST = '4100200.5,500100.25,12\n4100210.25,500200.75,14\n';
const EAST_FIRST = '500100.25,4100200.5,12\n500200.75,4100210.25,14\n';
const LOCAL = '5000.5,1000.25,12\n5100.5,1040.25,14\n';
const labelled = (rows) => rows.replace(/^(?=.)/gm, 'CP1,');

describe('the order of the axes', () => {
  test.each([
    'Northing_usft,Easting_usft,Elev_usft',
    'LATITUDE_MID,LONGITUDE_MID,ELEVATION_MID',
    'gpsLat,gpsLon,gpsAlt',
    'Lat_WGS84,Long_WGS84,d',
    'X (Northing),Y (Easting),Z',
    'Latitude (degrees north),Longitude (degrees east),t',
    'UTM_N_m,UTM_E_m,z',
    'Y_UTM33,X_UTM33,h',
    'Yloc,Xloc,h',
    'y1,x1,z1',
    'B,L,H',
    'Breite,Länge,Höhe',
    'Hoch,Rechts,Wert',
    'Широта,Долгота,Высота',
    '纬度,经度,高程',
    '# NORTH_M EAST_M RL',
  ])('%s has y first', async (header) => {
    expect(await rowsOf(`${header}\n1,2,3\n`)).toEqual([[2, 1, 3]]);
  });

  test.each([
    ['x,y,north_velocity\n1,2,3\n', [1, 2, 3]],
    ['x,y,Breite\n1,2,3\n', [1, 2, 3]],
    ['x1,x2,x3\n1,2,3\n', [1, 2, 3]],
    ['pH,temp,yield\n6.5,20.5,3\n7.5,30,4\n', [6.5, 20.5, 3]],
    ['E_mod,porosity,n_obs\n1,2,3\n', [1, 2, 3]],
    ['# depth in metres\n1 2 3\n', [1, 2, 3]],
    ['time,x,y,rain\n12:30:45,1,2,3\n', [1, 2, 3]],
    ['x,y,rain,zone,bearing\n1,2,3,33S,45°30′\n', [1, 2, 3]],
    ['zone,hemisphere,easting,northing,z\n33,S,1,2,3\n', [1, 2, 3]],
    ['lon,lat,depth,wind\n1,2,3,S\n', [1, 2, 3]],
    ['lon,lat,min\n1,2,3\n', [1, 2, 3]],
    ['10 20.5\t3.5\n', [10, 20.5, 3.5]],
    ['10.1 50.1 3\n10.2 50.3 4\n', [10.1, 50.1, 3]],
    [labelled(EAST_FIRST), [500100.25, 4100200.5, 12]],
    [`foo,bar,baz\n${EAST_FIRST}`, [500100.25, 4100200.5, 12]],
    [LOCAL, [5000.5, 1000.25, 12]],
  ])('%j is read in order', async (text, first) => expect((await rowsOf(text))[0]).toEqual(first));

  test.each([
    NORTH_FIRST,
    labelled(NORTH_FIRST),
    labelled(LOCAL),
    'A,50.5,30.5,12,GND\nB,10.5,80.5,14,GND\n',
    `Point,Coord1,Coord2,RL\n${labelled(LOCAL)}`,
    '40.1 -105.3 16\n40.2 -105.1 15\n',
    'foo,bar,baz\n50.1,10.1,3\n50.3,10.2,4\n',
    'lat,lon,z\n-105.3,40.1,3\n',
    'Easting,lat,z\n1,2,3\n',
    'Northing_usft,other,z\n1,2,3\n',
    'lon_start,lat_start,lon_end,lat_end,z\n1,2,3,4,5\n',
    '40 06.500,15 18.250,16.5\n',
  ])('%j is in doubt until x and y are given', async (text) => {
    await expectRefusal(readData(text), 'ambiguous-file', /which columns are x and y/);
    const [x, y, z] = (await readColumns(text)).filter(({ numeric }) => numeric).map(({ number }) => number);
    expect((await readData(text, { x: y, y: x, z })).used.x.number).toBe(y);
  });

  test('an order that rests on nothing is pointed out', async () => {
    expect(await codesOf('foo,bar,baz\n1,2,3\n')).toEqual(['assumed-order']);
    expect(await codesOf('2100000,700000,3\n')).toEqual(['assumed-order']);
    expect(await codesOf('1,2,3\n')).toEqual([]);
  });

  test('the names in a comment choose columns', async () => {
    const rows = '901 10.1 50.1 5.5\n';
    expect(await rowsOf(`# SHOT LONGITUDE_MID LATITUDE_MID ELEVATION_MID\n${rows}`)).toEqual([[10.1, 50.1, 5.5]]);
    const choice = { x: 'dist', y: 'pres', z: 'temp' };
    expect(await rowsOf(`# A cruise\n# cast dist pres temp\n${rows}`, choice)).toEqual([[10.1, 50.1, 5.5]]);
  });
});

describe('angles', () => {
  test.each([
    'Lat,Lon,Depth\n40 06.500,-105 18.250,16.5',
    'Lat;Lon;Depth\n40 06,500;-105 18,250;16,5',
    'lat\tlon\tz\n40 6 30\t-105 18 15\t16.5',
    'lat,lon,z\n40:06:30,-105:18:15,16.5',
    `Station,Latitude,Longitude,Depth\nA,40°06'30.0"N,105°18'15.0"W,16.5`,
    `Latitude,Longitude,Depth\n"40° 06' 30"" N","105° 18' 15"" W",16.5`,
    'N40°06.5′ W105°18.25′ 16.5',
    '40d06m30sN,105d18m15sW,16.5',
    '40-06-30N,105-18-15W,16.5',
    'x,y,z\n40.108333333333N,105.304166666667W,16.5',
    'lat,NS,lon,EW,depth\n40.108333333333,N,105.304166666667,W,16.5',
    'lat,lon,depth,LatRef,LonRef\n40.108333333333,105.304166666667,16.5,North,West',
    '40 06.5 N 105 18.25 W 16.5',
    'lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec,value\n40,6,30,-105,18,15,16.5',
    'lat,NS,lon,EW,depth\n4006.500,N,10518.250,W,16.5',
    'Latitude (°N),Longitude (°W),z\n40.108333333333,105.304166666667,16.5',
    'Latitude (°N),Longitude (°W),z\n40.108333333333,-105.304166666667,16.5',
  ])('%j', async (text) => {
    const expected = [-(105 + 18.25 / 60), 40 + 6.5 / 60];
    expect(await rowsOf(text)).toEqual(near([[...expected, 16.5]]));
    expect([[...(await readData(text, { z: false })).xy]]).toEqual(near([expected]));
  });

  test('each row has its own hemisphere, and a sign survives 0 degrees', async () => {
    expect(await rowsOf('lat,NS,lon,EW,z\n1,S,2,W,3\n1,N,2,E,3\n')).toEqual([
      [-2, -1, 3],
      [2, 1, 3],
    ]);
    expect(await rowsOf('lat,lon,z\n-0 30.0,-0 15.0,3\n')).toEqual([[-0.25, -0.5, 3]]);
  });

  test('impossible minutes are refused', () =>
    expectRefusal(readData('lat,lon,z\n40 06.5,5 18.2,1\n40 76.5,5 18.2,1\n'), 'invalid-file', /Line 3 has '40 76.5'/));

  test('any angle, in any notation', () => {
    const marks = fc.constantFrom(['°', "'", '"'], ['º ', '′ ', '″ '], [' ', ' ', ''], [':', ':', ''], ['d', 'm', 's']);
    const parts = fc.tuple(fc.nat(180), fc.nat(59), fc.nat(5999), marks, fc.constantFrom(...'NSEW'), fc.boolean());
    const property = fc.property(parts, ([degrees, minutes, hundredths, [d, m, s], letter, isPrefix]) => {
      const text = `${degrees}${d}${minutes}${m}${hundredths / 100}${s}`;
      const expected = ('SW'.includes(letter) ? -1 : 1) * (degrees + minutes / 60 + hundredths / 360_000);
      expect(parseAngle(isPrefix ? letter + text : text + letter)).toBeCloseTo(expected, 11);
    });
    fc.assert(property, { numRuns: 300 });
  });

  test('any text under names of angles gives points or a TrisplineError', async () => {
    const text = fc.string({ unit: fc.constantFrom(...`140.,,- \n°'":NSEW`), maxLength: 60, size: 'max' });
    const check = (rows) =>
      readData(`lat,ns,lon,ew,z\n1,N,2,W,3\n${rows}`).then(
        ({ xy }) => xy.every(Number.isFinite),
        (error) => error instanceof TrisplineError,
      );
    await fc.assert(fc.asyncProperty(text, check), { numRuns: 100 });
  });
});

describe('longitudes', () => {
  const tableOf = (header, longitudes) => `${header}\n${longitudes.map((x, i) => `${x},${i},1\n`).join('')}`;
  const xsOf = async (text, options = {}) => [...(await readData(text, options)).xy.filter((_, i) => i % 2 === 0)];

  test.each([
    ['lon,lat,z', [179, -179.25], [179, 180.75]],
    ['x,y,z', [179, -179.25], [179, 180.75]],
    ['lon,lat,z', [359.5, 0.5], [-0.5, 0.5]],
    ['lon,lat,z', [100, 140, 180, -140, -100, -70], [100, 140, 180, 220, 260, 290]],
  ])('%s %j are joined', async (header, given, joined) => {
    expect(await xsOf(tableOf(header, given))).toEqual(joined);
    expect(await codesOf(tableOf(header, given))).toEqual(['antimeridian']);
    expect(await xsOf(tableOf(header, given), { geographic: false })).toEqual(given);
  });

  test.each([
    ['lon,lat,z', [-170, -100, -20, 60, 170]],
    ['lon,lat,z', [-180, 180]],
    ['lon,lat,z', [-170, 0, 170]],
    ['x,y,z', [-170, 170]],
    ['x,y,z', [-120.5, 120.5]],
  ])('%s %j stay', async (header, given) => expect(await xsOf(tableOf(header, given))).toEqual(given));

  test('any arc of under half the globe comes back whole, from either convention', () => {
    const arcs = fc.tuple(fc.nat(359), fc.array(fc.nat(700), { minLength: 2 }), fc.constantFrom(0, 180));
    fc.assert(
      fc.property(arcs, ([start, quarters, shift]) => {
        const xy = joinLongitudes(Float64Array.from(quarters.flatMap((q) => [((start + q / 4) % 360) - shift, 0])));
        expect(quarters.map((_, p) => xy[2 * p] - xy[0])).toEqual(quarters.map((q) => (q - quarters[0]) / 4));
      }),
      { numRuns: 300 },
    );
  });

  test('a high latitude suggests measuring on the ground', async () => {
    expect((await readData('lon,lat,z\n10,-70,1\n')).notices).toMatchObject([{ remedy: { option: 'geographic' } }]);
    expect(await codesOf('lon,lat,z\n10,30,1\n')).toEqual([]);
    expect(await codesOf('x,y,z\n10,70,1\n')).toEqual([]);
  });
});

test('one latitude that is mistyped or infinite leaves the others as they are', async () => {
  const rows = await rowsOf(`lat,NS,lon,EW,z\n${'33.5,S,20.5,E,1\n'.repeat(2)}335,S,20.5,E,1\ninf,S,20.5,E,1\n`, {
    x: 'lon',
  });
  expect(rows.map(([, y]) => y)).toEqual([-33.5, -33.5, -335]);
});
