// A triangle's nodes, shared out among its cells.
// Each node is handed to exactly one cell, so rounding leaves no cracks.

import type { ScanConverter } from '../mesh/search/scan-converter.ts';
import type { PieceFinder } from '../patches/piece-finder.ts';
import { MAP_LENGTH } from '../patches/split.ts';
import type { Cell } from './cells.ts';

/** Flat triples: a row, its first column, and the column after its last. */
export type Runs = number[];

/** Keeps a row that lies along the side of a piece from being cut up by rounding. */
const MARGIN = 1e-12;

/** A triangle's v and w at node (i, j), by its `ScanConverter.plane`. */
export const vAt = (plane: Float64Array, i: number, j: number) => plane[3] * (j - plane[1]) + plane[2] * (i - plane[0]);
export const wAt = (plane: Float64Array, i: number, j: number) => plane[5] * (j - plane[1]) + plane[4] * (i - plane[0]);

export function countNodes(runs: Runs): number {
  let count = 0;
  for (let r = 0; r < runs.length; r += 3) count += runs[r + 2] - runs[r + 1];
  return count;
}

/** How many more steps a coordinate can take before it is negative. */
function stepsLeft(coordinate: number, step: number): number {
  return step < 0 ? (coordinate + MARGIN) / -step : Infinity;
}

/** The runs of each piece of the raster's current triangle. */
export function runsOfPieces({ spans, plane, firstRow, endRow }: ScanConverter, pieces: PieceFinder): Runs[] {
  const { maps, local } = pieces;
  const all = Array.from({ length: maps.length / MAP_LENGTH }, (): Runs => []);
  for (let j = firstRow, r = 0; j < endRow; j++, r += 2) {
    for (let i = spans[r], end = spans[r + 1]; i < end; ) {
      const piece = pieces.find(vAt(plane, i, j), wAt(plane, i, j));
      const m = piece * MAP_LENGTH;
      const stepV = maps[m + 1] * plane[2] + maps[m + 2] * plane[4];
      const stepW = maps[m + 4] * plane[2] + maps[m + 5] * plane[4];
      const toFarSide = stepsLeft(1 - local[0] - local[1], -stepV - stepW);
      const steps = Math.min(stepsLeft(local[0], stepV), stepsLeft(local[1], stepW), toFarSide, end - i - 1);
      const next = steps >= 1 ? i + (steps | 0) + 1 : i + 1;
      all[piece].push(j, i, next);
      i = next;
    }
  }
  return all;
}

/** Parts a cell's runs between its halves, given the first of them. */
export function halveRuns(runs: Runs, [v, w, , , endV, endW]: Cell, plane: Float64Array): [Runs, Runs] {
  const halves: [Runs, Runs] = [[], []];
  const [cutV, cutW] = [endV - v, endW - w];
  const step = cutV * plane[4] - cutW * plane[2];
  for (let r = 0; r < runs.length; r += 3) {
    const j = runs[r];
    const from = runs[r + 1];
    const to = runs[r + 2];
    const leftOfCut = cutV * (wAt(plane, from, j) - w) - cutW * (vAt(plane, from, j) - v);
    const half = leftOfCut > 0 ? 1 : 0;
    const isNearing = half === 1 ? step < 0 : step > 0;
    const crossing = isNearing ? from + (Math.min(Math.floor(-leftOfCut / step) + 1, to - from) | 0) : to;
    halves[half].push(j, from, crossing);
    if (crossing < to) halves[1 - half].push(j, crossing, to);
  }
  return halves;
}
