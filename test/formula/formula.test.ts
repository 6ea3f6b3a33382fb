import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TrisplineError } from '../../src/core/errors.ts';
import { resolveFunction, TEST_FUNCTIONS } from '../../src/formula/index.ts';
import { FUNCTIONS } from '../../src/formula/operations.ts';
import reference from '../reference/elements.json';
import { seededRandom } from '../support/random.ts';
import { thrownBy } from '../support/thrown-by.ts';

function derivatives(formula, x, y) {
  const out = new Float64Array(6);
  resolveFunction(formula).derivatives(x, y, out);
  return Array.from(out, (value) => value + 0);
}

describe('values', () => {
  test.each([
    ['-x^2', -9],
    ['-x**2', -9],
    ['(-x)^2', 9],
    ['y^x^2', 512],
    ['y**x^2', 512],
    ['y^-y^2', 1 / 16],
    ['y^-1 * 4', 2],
    ['x - y - 1', 0],
    ['12 / x / y', 2],
    ['1 + y * x^2', 19],
    ['x - -y + +1', 6],
    ['1.5e1 + .5 + 2. + 1E-1*10', 18.5],
    ['x > y ? x : y', 3],
    ['x < y ? 1 : x == 3 ? 2 : 3', 2],
    ['x>y?.5:1', 0.5],
    ['(x >= 3) + (x <= 2) + (x != y) + !y', 2],
    ['0 < x && x < 1 || y == 2', 1],
    ['min(x, y, 5) + max(x, 7, y) + clamp(x, 0, 1)', 10],
    ['hypot(x, 4, 12)', 13],
    ['mod(-x, y) + floor(-x / y) + sign(-y)', -2],
    ['cos(pi) + ln(e) + tau / π', 2],
    ['\t2 × x\u00a0− y\n', 4],
  ])('%s', (formula, expected) => expect(resolveFunction(formula).value(3, 2)).toBe(expected));

  test.each(['0 * log(x)', 'sqrt(x) < 1 ? 1 : 0', 'min(1, sqrt(x))', 'x^0.5', 'x^(1/3)'])(
    '%s stays undefined at negative x',
    (formula) => expect(resolveFunction(formula).value(-1, 0)).toBeNaN(),
  );

  test('a batch gives what single calls give, and writes no further', () => {
    const xy = Float64Array.from({ length: 2 * 201 }, seededRandom(1));
    for (const formula of [...Object.keys(TEST_FUNCTIONS), 'x', 'y', '2']) {
      const f = resolveFunction(formula);
      const out = new Float64Array(201).fill(7);
      f.values(xy, 200, out);
      expect(out).toEqual(out.map((_, i) => (i < 200 ? f.value(xy[2 * i], xy[2 * i + 1]) : 7)));
    }
  });

  test('random arithmetic agrees with JavaScript', () => {
    const operators = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof({ maxDepth: 4 }, fc.constantFrom(['x', 3], ['y', -2], ['0', 0], ['1', 1]), tie('pair')),
      pair: fc
        .tuple(tie('tree'), fc.constantFrom('+', '-', '*'), tie('tree'))
        .map(([a, sign, b]) => [`(${a[0]} ${sign} ${b[0]})`, operators[sign](a[1], b[1])]),
    }));
    fc.assert(
      fc.property(tree, ([formula, value]) => resolveFunction(formula).value(3, -2) === value),
      { numRuns: 300 },
    );
  });
});

describe('test functions', () => {
  test.each([
    ['cliff', 0.3, 0.3, 1 / 9],
    ['saddle', 1 / 3, 0, 0.375],
    ['gentle', 0.5, 0.5 + 4 / 9, 1 / (3 * Math.E)],
    ['steep', 0.5 + 2 / 9, 0.5, 1 / (3 * Math.E)],
    ['sphere', 0.5, 0.5, 7 / 18],
    ['peaks', 0.5, 0.5, 8 / (3 * Math.E)],
    ['peaks', 2 / 3, 2 / 3, 18 * Math.exp(-2) - Math.exp(-5) / 3],
    ['runge', 1, 0.5, 1 / 26],
    ['franke', 0, 0, 0.75 * (Math.exp(-2) + Math.exp(-1 / 49 - 0.1)) + 0.5 * Math.exp(-14.5)],
  ])('%s at (%f, %f)', (name, x, y, expected) => expect(resolveFunction(name).value(x, y)).toBeCloseTo(expected, 14));

  test('franke and its derivatives match the reference', () => {
    const { values, gradients, hessians } = reference.vertexData;
    for (const [v, value] of values.entries()) {
      const expected = [value, ...gradients.slice(2 * v, 2 * v + 2), ...hessians.slice(3 * v, 3 * v + 3)];
      const found = derivatives('franke', reference.xy[2 * v], reference.xy[2 * v + 1]);
      expect(found).toEqual(expected.map((entry) => expect.closeTo(entry, 12)));
    }
  });

  test('can be called inside a formula', () => {
    const [f, fx, fy, ...hessian] = derivatives('franke', 0.75, 0.5);
    expect(derivatives('franke(1 - x, 1 - y)', 0.25, 0.5)).toEqual([f, -fx, -fy, ...hessian]);
  });
});

describe('derivatives', () => {
  test.each([
    ['x^3', -2, 0, [-8, 12, 0, -12, 0, 0]],
    ['x^3', 0, 0, [0, 0, 0, 0, 0, 0]],
    ['x^2 * y^0', 0, 0, [0, 0, 0, 2, 0, 0]],
    ['x^1 * y^1', 0, 0, [0, 0, 0, 0, 1, 0]],
    ['x^41', -1, 0, [-1, 41, 0, -1640, 0, 0]],
    ['x^2.5', 0, 0, [0, 0, 0, 0, 0, 0]],
    ['x^-2', -1, 0, [1, 2, 0, 6, 0, 0]],
    ['x^y', 0, 3, [0, 0, 0, 0, 0, 0]],
    ['x^3 * y^2', 2, 3, [72, 108, 48, 108, 72, 16]],
    ['abs(x)^2 + hypot(x, y)^2', 0, 0, [0, 0, 0, 4, 0, 2]],
    ['abs(x) + floor(y)', 0, 1, [1, 0, 0, 0, 0, 0]],
    ['x > 0 ? sqrt(x) : y', -1, 2, [2, 0, 1, 0, 0, 0]],
    ['sqrt(max(0, 1 - x^2 - y^2))', 1, 1, [0, 0, 0, 0, 0, 0]],
    ['hypot(x, y)', 0, 0, [0, 0, 0, NaN, NaN, NaN]],
  ])('%s at (%f, %f) is exact', (formula, x, y, expected) => expect(derivatives(formula, x, y)).toEqual(expected));

  const calls = Object.entries(FUNCTIONS).map(([name, { partials }]) =>
    partials.length === 2 ? `${name}(x*y + x, y - x^2)` : `${name}(x*y + x + ${name === 'acosh' ? 1 : 0})`,
  );
  test.each([...calls, ...Object.keys(TEST_FUNCTIONS), 'x / (y + x^2)', 'mod(7*x*y, y)', 'min(x*y, y^2, 1)'])(
    '%s agrees with central differences',
    (formula) => {
      const [x, y, h] = [0.37, 0.61, 1e-6];
      const slopes = (dx, dy) => {
        const behind = derivatives(formula, x - dx, y - dy);
        return derivatives(formula, x + dx, y + dy).map((ahead, k) => (ahead - behind[k]) / (2 * h));
      };
      const [alongX, alongY] = [slopes(h, 0), slopes(0, h)];
      const expected = [alongX[0], alongY[0], alongX[1], alongX[2], alongY[2]];
      for (const [k, found] of derivatives(formula, x, y).slice(1).entries()) {
        expect(Math.abs(found - expected[k])).toBeLessThan(1e-7 * (1 + Math.abs(found)));
      }
    },
  );
});

describe('errors', () => {
  test.each([
    ['', 0, 'the formula ends'],
    ['x +', 3, 'the formula ends'],
    ['2x', 1, '2*x'],
    ['2exp(x)', 1, '2*x'],
    ['(x + 1)(y)', 7, 'operator is missing'],
    ['max(x y)', 6, 'operator is missing'],
    ['x(y + 1)', 0, 'x*(...)'],
    ['1 + xy', 4, 'Did you mean x*y?'],
    ['1 + sqtr(x)', 4, 'Did you mean sqrt?'],
    ['arctan(x)', 0, 'Did you mean atan?'],
    ['Frank', 0, 'Did you mean franke?'],
    ['2*PI', 2, 'Did you mean pi?'],
    ['x + z', 4, 'variables are x and y'],
    ['sin + 1', 0, 'sin(...)'],
    ['y * atan2(x)', 4, 'takes 2 arguments, not 1'],
    ['sin()', 0, 'takes 1 argument, not 0'],
    ['min(x)', 0, 'at least 2'],
    ['2 * sin((x)', 7, 'never closed'],
    ['x)', 1, "unexpected ')'"],
    ['x * * y', 4, "found '*'"],
    ['0 < x < 1', 6, 'do not chain'],
    ['x > 0 ? 1', 9, "':'"],
    ['z = x', 2, 'right-hand side'],
    ['0,5 * x', 1, 'Decimals'],
    ['x % 2', 2, 'mod'],
    ['x.y', 1, "unexpected '.'"],
    ['"x"', 0, 'expected a number'],
    ...['constructor', '__proto__', 'toString(x)', 'this', 'true', 'cosine(x, y)'].map((name) => [name, 0, 'unknown']),
  ])('%j points at index %i', (formula, at, advice) => {
    const { code, message } = thrownBy(() => resolveFunction(formula));
    expect(code).toBe('invalid-formula');
    expect(message).toContain(advice);
    expect(message.split('\n').slice(1)).toEqual([`  ${formula}`, `  ${' '.repeat(at)}^`]);
  });

  test('a long formula is quoted around the fault', () => {
    const { message } = thrownBy(() => resolveFunction(`${'x + '.repeat(99)}#${' + y'.repeat(99)}`));
    const [first, line, caret] = message.split('\n');
    expect(first).toContain('Character 397');
    expect(line.length).toBeLessThan(90);
    expect(line[caret.length - 1]).toBe('#');
  });

  test.each(['(', '-', 'x^', 'sin(', 'x?1:'])('%s repeated is refused', (opening) => {
    expect(thrownBy(() => resolveFunction(`${opening.repeat(2000)}x`)).code).toBe('limit-exceeded');
  });

  test('the limits are as stated', () => {
    expect(derivatives(`${'('.repeat(100)}x${')'.repeat(100)}`, 1, 0)[0]).toBe(1);
    expect(derivatives(`${'x+'.repeat(4999)}x `, 1, 0)).toEqual([5000, 5000, 0, 0, 0, 0]);
    expect(derivatives(`hypot(${'x,'.repeat(2499)}x)^2`, 1, 0)[1]).toBeCloseTo(5000, 6);
    expect(thrownBy(() => resolveFunction(`${'x+'.repeat(5000)}x`)).code).toBe('limit-exceeded');
  });

  test('any text compiles or gets an error with a caret', () => {
    const unit = fc.constantFrom(...'xy12.e+-*/^()<>=!&|?:, [];"\'_é', 'sin', 'max');
    const isHandled = (text) => {
      try {
        return derivatives(text, 1, 2).length === 6;
      } catch (error) {
        return error instanceof TrisplineError && error.message.endsWith('^');
      }
    };
    fc.assert(fc.property(fc.string({ unit }), isHandled), { numRuns: 2000 });
  });
});
