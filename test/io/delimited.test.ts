import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TrisplineError } from '../../src/core/errors.ts';
import { readColumns, readData } from '../../src/io/index.ts';
import { expectRefusal, inPieces, rowsOf } from './support.ts';

const ROWS = [
  [1500.25, 20, -3.5],
  [2, 6500000.125, 4],
  [0.5, 7.75, 1234.5],
];
const body = (delimiter, spell = String) => ROWS.map((row) => `${row.map(spell).join(delimiter)}\n`).join('');
const CLEAN = `x,y,z\n${body(',')}`;
const inLocale = (locale) => (value) => value.toLocaleString(locale);
const utf32 = (text) => new Uint8Array(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer);

describe('a table saved another way gives the same points', () => {
  test.each(
    Object.entries({
      'no header': body(','),
      'padded tabs': body('\t  '),
      'aligned with spaces': `  x   y   z\n${body(' ', (value) => String(value).padStart(14))}`,
      'comma and space': `x, y, z\n${body(', ')}`,
      bars: body('|'),
      'semicolons and decimal commas': `x;y;z\n${body(';', (value) => String(value).replace('.', ','))}`,
      'spaces and decimal commas': body(' ', (value) => String(value).replace('.', ',')),
      'German thousands': body(';', inLocale('de-DE')),
      'French thousands': body('\t', inLocale('fr-FR')),
      'Swiss thousands': body(';', inLocale('de-CH')),
      'quoted thousands': body(',', (value) => `"${value.toLocaleString('en-US')}"`),
      'true minus signs': CLEAN.replace('-', '−'),
      'NumPy with a header': `# x y z\n${body(' ', (value) => value.toExponential(18))}`,
      'R with row names': `"x" "y" "z"\n${body(' ').replace(/^(?=.)/gm, '"a" ')}`,
      'pandas with an index': `,x,y,z\n${body(',').replace(/^(?=.)/gm, '7,')}`,
      'units in the names': `Easting (m) Northing (m) Height (m)\n${body(' ')}`,
      'a row of units': `x,y,z\nm,m,m\n${body(',')}`,
      'a title with numbers': `Survey 2024 03\nx y z\n${body(' ')}`,
      'a comment that mentions the axes': `# y and x in metres\n${body(' ')}`,
      'unknown names': `a,b,c\n${body(',')}`,
      'titles, comments and a footnote': `Survey of 2024,,\n\n# "checked\n${CLEAN},,\n> segment\nSource: field book\n`,
      "Excel's sep line": `sep=;\nx;y;z\n${body(';')}`,
      'a row of totals': `site,x,y,z\n${body(',').replace(/^(?=.)/gm, 'a,')}Total,1502.75,6500027.875,1235\n`,
      'a repeated header': CLEAN.replace('\n2,', '\nx,y,z\n2,'),
      'trailing delimiters': CLEAN.replaceAll('\n', ',\n'),
      'notes over several lines': `x,y,z,note\n${body(',').replaceAll('\n', ',"one, ""two""\nthree"\n')}`,
      'names padded with NUL': body(',').replaceAll('\n', ',a\0\n'),
      'remarks of several words': body(' ').replace('\n', ' top of wall\n'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trim(),
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'UTF-32': utf32(`\ufeff${CLEAN}`),
      'Windows-1252': Buffer.from(`x,y,Höhe,n2\n${body(',').replaceAll('\n', ',1\n')}`, 'latin1'),
      gzip: gzipSync(CLEAN),
      'a dropped file': new Blob([CLEAN]),
    }),
  )('%s', async (_, source) => {
    expect(await rowsOf(source)).toEqual(ROWS);
  });

  test('any numbers, in any dialect', async () => {
    const number = fc.double({ noNaN: true, min: -1e300, max: 1e300 }).map((value) => value + 0);
    const table = fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 5 });
    const dialect = fc.tuple(fc.constantFrom(',', ';', '\t', ' '), fc.constantFrom('\n', '\r\n', '\r'));
    const property = fc.asyncProperty(table, dialect, async (rows, [delimiter, lineEnd]) => {
      const text = [['x', 'y', 'z'], ...rows].map((row) => row.join(delimiter)).join(lineEnd);
      expect(await rowsOf(text)).toEqual(rows);
    });
    await fc.assert(property);
  });

  test('a long stream, cut anywhere', async () => {
    const rows = Array.from({ length: 15_000 }, (_, i) => [i / 8, i % 97, -i - 1.5]);
    const text = `x,y,z,note\r\n${rows.map((row) => `${row},"a\r\nb"\r\n`).join('')}`;
    expect(await rowsOf(inPieces(Buffer.from(text), 61))).toEqual(rows);
    await expectRefusal(readData(inPieces(Buffer.from(`${text}1,2,x3,\r\n`), 61)), 'invalid-file', /Line 30002 /);
  });

  test('names in another code page', async () => {
    const bytes = Buffer.concat([Buffer.from('x;y;a;'), Buffer.of(0xe3, 0xee, 0xf0, 0xe0), Buffer.from('\n1;2;3;4\n')]);
    expect(await rowsOf(bytes, { encoding: 'windows-1251', z: 'гора' })).toEqual([[1, 2, 4]]);
  });
});

describe('gaps', () => {
  test.each(['', 'NA', 'nan', '#N/A', '#DIV/0!', 'null', '-'])('a value of "%s" is NaN', async (gap) => {
    expect((await readData(`${CLEAN}8,9,${gap}\n`)).values[3]).toBeNaN();
  });

  test('rows with no position are counted, or kept in place for queries', async () => {
    const text = `${CLEAN}NA,9,1\n`;
    expect(await readData(text)).toMatchObject({ xy: { length: 6 }, notices: [{ code: 'unplaced-rows', count: 1 }] });
    expect([...(await readData(text, { z: false })).xy.slice(6)]).toEqual([NaN, 9]);
  });

  test('a dropped row takes its derivatives with it', async () => {
    const { xy, values, gradients } = await readData('x,y,z,zx,zy\n1,,1,1,1\n2,3,4,5,6\n');
    expect([...xy, ...values, ...gradients]).toEqual([2, 3, 4, 5, 6]);
  });

  test('a likely nodata value is pointed out, and removed on request', async () => {
    const text = `${CLEAN}8,9,-9999\n`;
    expect((await readData(text)).notices).toMatchObject([{ code: 'suspected-nodata', count: 1 }]);
    expect((await readData(text, { nodata: -9999 })).values[3]).toBeNaN();
  });
});

describe('columns', () => {
  const used = async (text, options = {}) => {
    const data = await readData(text, options);
    return Object.values(data.used).map(({ number }) => number);
  };
  const survey = Array.from(
    { length: 8 },
    (_, i) => `${i + 1},${5385 + i * i}.5,${1455 - i}.25,68${i}.1,TOP WALL\n`,
  ).join('');

  test('usual names are found in any order', async () => {
    expect(await used('id,Lat,Lon,depth_m\n1,2,3,4\n')).toEqual([3, 2, 4]);
    expect(await used('x,y,rainfall,ID\n1,2,3,4\n')).toEqual([1, 2, 3]);
    expect(await used('N,E,Z,elev\n1,2,3,4\n')).toEqual([2, 1, 3]);
  });

  test.each(['# columns: lat lon z', '# lat, lon, z', 'lat;lon;z'])('a header typed as "%s"', async (header) => {
    expect(await used(`${header}\n${body('\t')}`)).toEqual([2, 1, 3]);
  });

  test('pandas’ header of numbers is no point', async () => {
    expect((await readData(`0,1,2\n${'1.5,2.5,3.5\n'.repeat(3)}`)).values).toHaveLength(3);
  });

  test('rows that pass for comments are counted', async () => {
    const { notices } = await readData('name,x,y,z\n#1,1,2,3\nB,1,1,1\n#2,4,5,6\n# a remark\n');
    expect(notices).toMatchObject([{ code: 'skipped-lines', count: 2 }]);
  });

  test('names and numbers choose', async () => {
    expect(await used('a,b,Zinc ppm,d\n1,2,3,4\n', { x: 4, y: '1', z: 'zinc_ppm' })).toEqual([4, 1, 3]);
    expect(await used(survey, { x: 3, y: 2 })).toEqual([3, 2, 4]);
    await expectRefusal(readData(CLEAN, { z: 'zinc' }), 'invalid-argument', /no column 'zinc'.*\n +1 +x/s);
  });

  test.each([
    [survey, /set x to 3, y to 2 and z to 4/],
    [survey.replace(/,68.*/g, ''), /which columns are x and y/],
    ['x,y,zinc,lead\n1,2,3,4\n', /set z.*zinc.*lead/s],
    ['x,y,lon,lat,z\n1,2,3,4,5\n', /which columns are x and y/],
    ['1,5,2,5,3,5\n', /which columns are x and y/],
    ['x\ty\tz\n1,250\t2\t3\n', /'1,250' may have decimals or thousands/],
    ['x;y;z\n181.072;333.611;640\n', /'181.072' may have decimals or thousands/],
    ['x;y;z\n1.250;2;3\n850;4;5\n', /'1.250' may have decimals or thousands/],
  ])('a guess that could be wrong stops: %#', (text, message) =>
    expectRefusal(readData(text), 'ambiguous-file', message),
  );

  test('the decimal mark settles 1,250', async () => {
    expect(await rowsOf('1,250\t2\t3\n', { decimal: ',' })).toEqual([[1.25, 2, 3]]);
    expect(await rowsOf('1,250\t2\t3\n', { decimal: '.' })).toEqual([[1250, 2, 3]]);
  });

  test('an ambiguous file lists its columns for a chooser', async () => {
    const columns = await readColumns(survey);
    expect(columns.map(({ numeric }) => numeric)).toEqual([true, true, true, true, false]);
    expect(columns[1]).toMatchObject({ number: 2, name: '', examples: ['5385.5', '5386.5', '5389.5'] });
  });

  test('derivatives are taken by clear names or on request', async () => {
    const full = await readData('x,y,z,dz/dy,dz/dx,zxx,zxy,zyy\n1,2,3,5,4,6,7,8\n');
    expect([...full.gradients, ...full.hessians]).toEqual([4, 5, 6, 7, 8]);
    const vague = 'x,y,z,dx,dy\n1,2,3,4,5\n';
    expect(await readData(vague)).toMatchObject({ gradients: undefined, notices: [{ code: 'unused-columns' }] });
    expect([...(await readData(vague, { dx: 'dx', dy: 5 })).gradients]).toEqual([4, 5]);
    await expectRefusal(readData(vague, { dx: 4 }), 'invalid-argument', /Set dx and dy/);
  });
});

describe('refusals', () => {
  test.each([
    ['', /empty/],
    ['x,y,z,id\n1,2,3,4\n1,3,5\n1,2,3,6\n', /Line 3 has 3 fields/],
    ['Point ID X Y Z T\n1 2 3 4 5\n', /6 words for 5 columns/],
    ['x,y,z\n', /no rows of numbers/],
    [`${CLEAN}1,2,3 m\n`, /Line 5 has '3 m' in 'z'/],
    [`${CLEAN}1,2`, /cut short/],
    [`${body(' ')}1 2\n`, /Line 4 has 2 fields/],
    ['x,y,z\n1,2,3,5\n2,3,4,5\n', /Line 2 has 4 fields.*commas/],
    [`${CLEAN}1;2;3\n`, /Line 5/],
    ['x;y;z\n1,5;2;3\n2,5;2;3\n1.5;2;3\n', /Line 4 has '1.5'.*decimal mark/],
    [`${CLEAN}1,2,"3\n4,5,6\n`, /Line 5 opens a quote/],
    ['x,y,z,note\n0,0,0,a\n1,2,3,"\n4,5,6,"\n', /Line 3 opens a quote/],
    [gzipSync(CLEAN).subarray(0, 40), /gzip/],
  ])('%#', (source, message) => expectRefusal(readData(source), 'invalid-file', message));

  test('an endless line is refused before it ends', async () => {
    async function* endless() {
      yield Buffer.from(CLEAN);
      for (;;) yield Buffer.alloc(2 ** 20, '7');
    }
    await expectRefusal(readData(endless()), 'limit-exceeded', /Line 5 is longer than the limit of 32 MiB/);
  });

  test('a broken workbook is named', () =>
    expectRefusal(readData('PK\x03\x04'), 'invalid-file', /workbook is cut short/));

  test('any text gives points or a TrisplineError', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'12.,;- \t\n\n\r"#xyz'), maxLength: 80, size: 'max' });
    const check = (source) =>
      readData(source).then(
        ({ xy }) => xy.every(Number.isFinite),
        (error) => error instanceof TrisplineError,
      );
    await fc.assert(fc.asyncProperty(text, check), { numRuns: 500 });
  });
});
