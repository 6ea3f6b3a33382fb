// Divides a triangle's grid nodes among its cells. Each node goes to exactly one cell, so rounding leaves no cracks.

import {
  ORIGIN_I,
  ORIGIN_J,
  type ScanConverter,
  V_PER_COLUMN,
  V_PER_ROW,
  W_PER_COLUMN,
  W_PER_ROW,
} from '../mesh/search/scan-converter.ts';
import type { PieceFinder } from '../patches/piece-finder.ts';
import { MAP_LENGTH, V_BY_V, V_BY_W, W_BY_V, W_BY_W } from '../patches/split.ts';
import type { Cell } from './cells.ts';

/** Flat triples: a row, its first column, and the column after its last. */
export type Runs = number[];

/** Keeps a row that lies along the side of a piece from being cut up by rounding. */
const MARGIN = 1e-12;

/** A triangle's v and w at node (i, j), by its `ScanConverter.plane`. */
export const vAt = (plane: Float64Array, i: number, j: number) =>
  plane[V_PER_ROW] * (j - plane[ORIGIN_J]) + plane[V_PER_COLUMN] * (i - plane[ORIGIN_I]);
export const wAt = (plane: Float64Array, i: number, j: number) =>
  plane[W_PER_ROW] * (j - plane[ORIGIN_J]) + plane[W_PER_COLUMN] * (i - plane[ORIGIN_I]);

export function countNodes(runs: Runs): number {
  let count = 0;
  for (let r = 0; r < runs.length; r += 3) count += runs[r + 2] - runs[r + 1];
  return count;
}

/** How many more steps a coordinate can take before it is negative. */
function stepsLeft(coordinate: number, step: number): number {
  return step < 0 ? (coordinate + MARGIN) / -step : Infinity;
}

/** The runs of each piece of the scan converter's current triangle. */
export function runsOfPieces({ spans, plane, firstRow, endRow }: ScanConverter, pieces: PieceFinder): Runs[] {
  const { maps, local } = pieces;
  const all = Array.from({ length: maps.length / MAP_LENGTH }, (): Runs => []);
  for (let j = firstRow, r = 0; j < endRow; j++, r += 2) {
    for (let i = spans[r], end = spans[r + 1]; i < end; ) {
      const piece = pieces.find(vAt(plane, i, j), wAt(plane, i, j));
      const m = piece * MAP_LENGTH;
      const stepV = maps[m + V_BY_V] * plane[V_PER_COLUMN] + maps[m + V_BY_W] * plane[W_PER_COLUMN];
      const stepW = maps[m + W_BY_V] * plane[V_PER_COLUMN] + maps[m + W_BY_W] * plane[W_PER_COLUMN];
      const toFarSide = stepsLeft(1 - local[0] - local[1], -stepV - stepW);
      const steps = Math.min(stepsLeft(local[0], stepV), stepsLeft(local[1], stepW), toFarSide, end - i - 1);
      const next = steps >= 1 ? i + (steps | 0) + 1 : i + 1;
      all[piece].push(j, i, next);
      i = next;
    }
  }
  return all;
}

/** Divides a cell's runs between its two halves, given the first half. */
export function halveRuns(runs: Runs, [v, w, , , endV, endW]: Cell, plane: Float64Array): [Runs, Runs] {
  const halves: [Runs, Runs] = [[], []];
  const [cutV, cutW] = [endV - v, endW - w];
  const step = cutV * plane[W_PER_COLUMN] - cutW * plane[V_PER_COLUMN];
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
