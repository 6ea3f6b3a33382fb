import { coefficientCount } from '../bernstein/indexing.ts';
import { errorWithRemedy } from '../core/errors.ts';
import { UNSPLIT } from '../patches/split.ts';
import type { Element } from './element.ts';

/** One polynomial on each triangle, through a function's values at evenly spaced points: continuous, with creases. */
export const lagrange: Element = {
  order: 0,
  tabulated: true,
  patches({ table }) {
    if (!table) {
      const problem =
        "'lagrange' needs values inside the triangles, which data at points lack. Use interpolateFunction for it.";
      throw errorWithRemedy('unsupported', problem, {
        when: 'For data at points',
        option: 'method',
        value: 'clough-tocher',
      });
    }
    const { degree, coefficients } = table;
    const size = coefficientCount(degree);
    return {
      degree,
      split: UNSPLIT,
      write(t, out) {
        for (let n = 0; n < size; n++) out[n] = coefficients[size * t + n];
      },
    };
  },
};
