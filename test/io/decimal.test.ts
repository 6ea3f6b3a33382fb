import fc from 'fast-check';
import { expect, test } from 'vitest';
import { POINT, parseDecimal } from '../../src/io/text/decimal.ts';
import { seededRandom } from '../support/random.ts';

const parse = (text) => parseDecimal(Buffer.from(`${text}\n`), 0, text.length, POINT);
const misread = (texts) => texts.filter((text) => !Object.is(parse(text), Number(text)));

test('numbers of 1 to 32 digits round as the engine rounds them', () => {
  const random = seededRandom(1);
  const digits = (count) => Array.from({ length: count }, () => Math.floor(10 * random())).join('');
  const texts = Array.from({ length: 64_000 }, (_, i) => {
    const all = digits(1 + (i % 32));
    const cut = Math.floor(random() * all.length);
    return `${all.slice(0, cut)}.${all.slice(cut)}${i % 3 ? '' : `e${Math.round(160 * random()) - 80}`}`;
  });
  expect(misread(texts)).toEqual([]);
});

test('ties between two doubles, and their nearest neighbours, round correctly', () => {
  const random = seededRandom(2);
  const texts = Array.from({ length: 3000 }, (_, i) => {
    const odd = 2n ** 53n + 2n * BigInt(Math.floor(random() * 2 ** 52)) + 1n;
    const places = i % 14;
    const tie = odd * 5n ** BigInt(places);
    return [-1n, 0n, 1n].map((step) => `${tie + step}e-${places}`);
  });
  expect(misread(texts.flat())).toEqual([]);
});

test('any double survives being printed', () => {
  const survives = (value) => misread([String(value), value.toExponential(18), value.toPrecision(17)]).length === 0;
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), survives), { numRuns: 2000 });
});

test('signs, bare marks and Fortran exponents are numbers; other text is not', () => {
  expect(['+1', '-.5', '5.', '-0', '1.5D+02', '1e999'].map(parse)).toEqual([1, -0.5, 5, -0, 150, Infinity]);
  for (const text of ['', '-', '.', '1e', '1e+', '1.2.3', '1,5', '0x10', '1 2', 'e5', '--1'])
    expect(parse(text)).toBeNaN();
});
