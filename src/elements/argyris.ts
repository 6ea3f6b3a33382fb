// One quintic on each triangle: C1, and C2 at the vertices. Without sampled normal derivatives it is Bell's element.
// See Enrique García, "Interpolación bidimensional sobre triangulaciones", section 4.3.

import { UNSPLIT } from '../patches/split.ts';
import { type Element, MIDPOINT_SLOPE } from './element.ts';
import { QUINTIC_STRIDE, SECOND_ROW } from './shared/quintic-edge.ts';
import { type EdgeRows, writeQuinticEdgeData } from './shared/quintic-edge-data.ts';

const ROWS: EdgeRows = { apex: [0, 0, 1], smoothness: 1 };

/** For each edge: where its first five coefficients go, and then the second and third of the next row. */
const INDICES = Uint8Array.of(0, 1, 3, 6, 10, 4, 7, 15, 16, 17, 18, 19, 11, 12, 20, 14, 9, 5, 2, 13, 8);

const edgeData = new Float64Array(3 * QUINTIC_STRIDE);

export const argyris: Element = {
  order: 2,
  edgeSamples: MIDPOINT_SLOPE,
  patches: (field) => ({
    degree: 5,
    split: UNSPLIT,
    write(t, out) {
      writeQuinticEdgeData(field, t, ROWS, edgeData);
      for (let at = 0, n = 0; at < edgeData.length; at += QUINTIC_STRIDE) {
        for (let j = 0; j < 5; j++) out[INDICES[n++]] = edgeData[at + j];
        out[INDICES[n++]] = edgeData[at + SECOND_ROW + 1];
        out[INDICES[n++]] = edgeData[at + SECOND_ROW + 2];
      }
    },
  }),
};
