import { UNSPLIT } from '../patches/split.ts';
import type { Element } from './element.ts';

/** A flat facet on each triangle: continuous, with creases along the edges. */
export const linear: Element = {
  order: 0,
  patches: ({ mesh: { triangles }, values }) => ({
    degree: 1,
    split: UNSPLIT,
    write(t, out) {
      for (let k = 0; k < 3; k++) out[k] = values[triangles[3 * t + k]];
    },
  }),
};
