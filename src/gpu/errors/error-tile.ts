// A tile of errors as the kernels read it: in f32, scaled if need be so that no square underflows or overflows.

import { largestIn } from '../../accuracy/band-errors.ts';
import { FIT_DEGREE, FIT_LENGTH } from '../../accuracy/cell-fit.ts';
import { vAt, wAt } from '../../accuracy/runs.ts';
import type { Tile } from '../../accuracy/tile-plan.ts';
import { scaleAbove } from '../../accuracy/totals.ts';
import { multiIndices } from '../../bernstein/indexing.ts';
import { multinomial } from '../../bernstein/simplex-indexing.ts';
import type { Window } from '../../mesh/search/scan-converter.ts';
import { V_PER_COLUMN, W_PER_COLUMN } from '../../mesh/search/scan-converter.ts';
import { WORKGROUP_SIZE } from '../schemas.ts';
import { FIT_VEC4S, NODES_PER_SUM, RUN, RUN_WORDS } from './error-kernels.ts';
import type { Strips } from './strips.ts';

/** A longer run would keep its neighbours in the workgroup waiting, and leave a large GPU short of threads. */
const MAX_RUN = 64;
/** A fit's error is measured only at check points. Between them it is taken to be at most this many times as large. */
const MISFIT_MARGIN = 4;
/** The error from rounding barycentric coordinates and the polynomial's terms to f32, over the largest coefficient. */
const EVALUATION_ROUNDING = 2 ** -19;

/** Errors within this factor of 1 are left unscaled, which saves the host a pass over the map. */
const ORDINARY = 2 ** 30;

/** Where each field of a cell's record starts, in floats. */
const CELL = { vPerColumn: 0, wPerColumn: 1, fits: 4 } as const;

/** The arrays are overwritten when the next tile is packed. */
export interface PackedTile {
  readonly scale: number;
  /** Filled up with NaN to a whole number of workgroups of the summing kernel. */
  readonly errors: Float32Array<ArrayBuffer>;
  readonly records: Float32Array<ArrayBuffer>;
  readonly runs: Uint32Array<ArrayBuffer>;
  readonly strips?: Strips;
  /** How many nodes the host computed. */
  readonly listed: number;
  /** How far a fitted node may be from its true error. */
  readonly uncertainty: number;
}

export class TilePacker {
  private readonly parts: number;
  private readonly stores: Record<string, ArrayBuffer> = {};

  constructor(parts: number) {
    this.parts = parts;
  }

  pack(tile: Tile, window: Window, strips?: Strips): PackedTile {
    const largestCoefficient = largestIn(tile.coefficients);
    const size = scaleAbove(Math.max(largestIn(tile.errors), largestCoefficient, strips?.bound ?? 0));
    const scale = size > ORDINARY || size < 1 / ORDINARY ? size : 1;
    return {
      scale,
      errors: this.packErrors(tile, window, 1 / scale),
      records: this.packRecords(tile, 1 / scale),
      runs: this.packRuns(tile, window),
      strips,
      listed: tile.errors.length,
      uncertainty: Math.max(
        MISFIT_MARGIN * tile.misfit + EVALUATION_ROUNDING * largestCoefficient,
        strips?.uncertainty ?? 0,
      ),
    };
  }

  private floats(store: 'errors' | 'records' | 'runs', length: number): Float32Array<ArrayBuffer> {
    if (!(this.stores[store]?.byteLength >= 4 * length)) this.stores[store] = new ArrayBuffer(4 * length);
    return new Float32Array(this.stores[store], 0, length);
  }

  private packErrors({ errors, nodes }: Tile, { left, right, bottom, top }: Window, factor: number) {
    const group = NODES_PER_SUM * WORKGROUP_SIZE;
    const packed = this.floats('errors', group * Math.ceil(((right - left) * (top - bottom)) / group)).fill(Number.NaN);
    for (let k = 0; k < errors.length; k++) packed[nodes ? nodes[k] : k] = errors[k] * factor;
    return packed;
  }

  private packRecords({ cells, coefficients }: Tile, factor: number) {
    const records = this.floats('records', 4 * cells.length * (1 + this.parts * FIT_VEC4S));
    const factors = multiIndices(FIT_DEGREE).map((exponents) => multinomial(exponents) * factor);
    let [at, from] = [0, 0];
    for (const { plane } of cells) {
      records[at + CELL.vPerColumn] = plane[V_PER_COLUMN];
      records[at + CELL.wPerColumn] = plane[W_PER_COLUMN];
      at += CELL.fits;
      for (let part = 0; part < this.parts; part++, at += 4 * FIT_VEC4S) {
        for (let n = 0; n < FIT_LENGTH; n++) records[at + n] = coefficients[from++] * factors[n];
      }
    }
    return records;
  }

  private packRuns({ cells }: Tile, { left, right, bottom, top }: Window) {
    const most = cells.reduce((sum, { runs }) => sum + runs.length / 3, ((right - left) * (top - bottom)) / MAX_RUN);
    const floats = this.floats('runs', RUN_WORDS * Math.ceil(most));
    const words = new Uint32Array(floats.buffer);
    let [at, record] = [0, 0];
    for (const { runs, plane } of cells) {
      for (let r = 0; r < runs.length; r += 3) {
        for (let j = runs[r], i = runs[r + 1], end = runs[r + 2]; i < end; i += MAX_RUN, at += RUN_WORDS) {
          words[at + RUN.record] = record;
          words[at + RUN.firstNode] = (j - bottom) * (right - left) + i - left;
          words[at + RUN.count] = Math.min(MAX_RUN, end - i);
          floats[at + RUN.v] = vAt(plane, i, j);
          floats[at + RUN.w] = wAt(plane, i, j);
        }
      }
      record += 1 + this.parts * FIT_VEC4S;
    }
    return words.subarray(0, at);
  }
}
