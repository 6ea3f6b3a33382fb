// Seven quintics, C2 throughout, and C3 across the sides of the inner triangle.
// See Enrique García, "Interpolación bidimensional sobre triangulaciones", section 4.7.
import { coefficientIndex } from '../bernstein/indexing.ts';
import { memo } from '../core/memo.ts';
import { defineSplit, type Split } from '../patches/split.ts';
import type { Element } from './element.ts';
import { applySteps } from './shared/linear-steps.ts';
import { QUINTIC_STRIDE } from './shared/quintic-edge.ts';
import { type EdgeRows, writeQuinticEdgeData } from './shared/quintic-edge-data.ts';
import { solveSmoothness } from './shared/solve-smoothness.ts';

const SPLIT = defineSplit(
  [
    [4, 2, 1],
    [1, 4, 2],
    [2, 1, 4],
  ],
  [
    [0, 1, 3],
    [1, 2, 4],
    [2, 0, 5],
    [1, 4, 3],
    [2, 5, 4],
    [0, 3, 5],
    [3, 4, 5],
  ],
);
const INNER_PIECE = 6;
const ROWS: EdgeRows = { apex: [4 / 7, 2 / 7, 1 / 7], smoothness: 2 };

/** The inputs are the first three rows of B-coefficients of the pieces along the edges. */
const stepsOn = memo((split: Split) =>
  solveSmoothness({
    split,
    degree: 5,
    smoothness: (first, second) => (first === INNER_PIECE || second === INNER_PIECE ? 3 : 2),
    inputs: [0, 1, 2].flatMap((row) => Array.from({ length: 6 - row }, (_, j) => coefficientIndex(j, row))),
  }),
);

const edgeData = new Float64Array(3 * QUINTIC_STRIDE);

export const wang: Element = {
  order: 2,
  edgeSamples: [
    [1 / 3, 2],
    [1 / 2, 1],
    [2 / 3, 2],
  ],
  patches(field) {
    const steps = stepsOn(SPLIT);
    return {
      degree: 5,
      split: SPLIT,
      write(t, out) {
        writeQuinticEdgeData(field, t, ROWS, edgeData);
        applySteps(steps, edgeData, out);
      },
    };
  },
};
