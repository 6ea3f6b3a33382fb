import fc from 'fast-check';
import { orient2d } from 'robust-predicates';
import { expect, test } from 'vitest';
import { orientation } from '../../src/mesh/predicates.ts';
import { moved, randomPoints } from '../support/points.ts';

test('three points within rounding of a line turn as robust-predicates says', () => {
  const signs = new Set();
  const shares = fc.constantFrom(0, 0.5, 2, 0.1, 1 / 3, -7.3);
  const property = fc.property(fc.nat(), shares, fc.constantFrom(0, 5e5), (seed, share, offset) => {
    const [ax, ay, bx, by] = moved(randomPoints(2, seed), offset, 13 * offset, 0.7);
    const xy = Float64Array.of(ax, ay, bx, by, ax + share * (bx - ax), ay + share * (by - ay));
    const sign = Math.sign(orientation(xy, 0, 1, 2)) + 0;
    // That library has y pointing down.
    expect(sign).toBe(0 - Math.sign(orient2d(...xy)));
    signs.add(sign);
  });
  fc.assert(property, { numRuns: 3000 });
  expect(signs.size).toBe(3);
});
