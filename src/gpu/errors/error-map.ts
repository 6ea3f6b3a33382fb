// Error maps, tile by tile. Nothing outlives its tile but five sums, so memory does not grow with the grid.
import { bandErrors } from '../../accuracy/band-errors.ts';
import { fractionDone, type Job, windowsOf } from '../../accuracy/job.ts';
import { TILE_NODES, type Tile, TilePlanner } from '../../accuracy/tile-plan.ts';
import { type Sums, Totals } from '../../accuracy/totals.ts';
import type { ErrorFigures } from '../../accuracy/types.ts';
import { errorWithRemedy } from '../../core/errors.ts';
import type { Window } from '../../mesh/search/scan-converter.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import type { Runner } from '../evaluate/runner.ts';
import { readBack } from '../evaluate/sinks.ts';
import { type ErrorKernels, errorKernels, NODES_PER_SUM, RUN_WORDS, SUM, SUM_WORDS } from './error-kernels.ts';
import { type PackedTile, TilePacker } from './error-tile.ts';

/** Square tiles cut the fewest cells, each of which is fitted once for every tile that it touches. */
const TILE_COLUMNS = Math.sqrt(TILE_NODES);
/** One tile is planned while the GPU works on another. */
const TILES_IN_FLIGHT = 2;
const F32 = { precision: 2 ** -23, least: 2 ** -149, greatest: 3.4e38 };

export async function measureOnGpu(context: Context, runner: Runner, job: Job): Promise<ErrorFigures> {
  runner.check();
  const kernels = await errorKernels(context, job.order + 1);
  const values = job.keepsValues ? new Float32Array(job.shape.width * job.shape.height) : undefined;
  const planner = job.reference.f && new TilePlanner(job, job.reference.f);
  if (planner) {
    const pass = new Pass(context, runner, kernels, job, values);
    const isWhole = await pass.run(TILE_COLUMNS, (window) => planner.plan(window));
    if (isWhole) return pass.result(planner);
  }
  const pass = new Pass(context, runner, kernels, job, values);
  await pass.run(job.shape.width, (window) => {
    const { errors, unmatched } = bandErrors(job, window);
    pass.totals.unmatched += unmatched;
    return { errors, cells: [], coefficients: new Float64Array(0), misfit: 0 };
  });
  return pass.result();
}

/** One pass over a grid, tile by tile. */
class Pass {
  readonly totals: Totals;
  private readonly context: Context;
  private readonly runner: Runner;
  private readonly job: Job;
  private readonly values?: Float32Array;
  private readonly kernels: ErrorKernels;

  constructor(context: Context, runner: Runner, kernels: ErrorKernels, job: Job, values?: Float32Array) {
    this.context = context;
    this.runner = runner;
    this.job = job;
    this.values = values;
    this.totals = new Totals(job);
    this.kernels = kernels;
  }

  /** Returns false as soon as `plan` gives up. */
  async run(columns: number, plan: (window: Window) => Tile | undefined): Promise<boolean> {
    const { runner, job, totals } = this;
    const packer = new TilePacker(job.order + 1);
    const pending: Promise<[Window, Sums]>[] = [];
    const finishOldest = async () => {
      const [window, sums] = await pending[0];
      pending.shift();
      totals.add(window, sums);
      job.advance(fractionDone(job.shape, window));
    };
    try {
      for (const window of windowsOf(job.shape, TILE_NODES, columns)) {
        if (pending.length >= TILES_IN_FLIGHT) await finishOldest();
        runner.check();
        const tile = plan(window);
        if (!tile) return false;
        const packed = packer.pack(tile, window);
        totals.fitted += packed.fitted;
        totals.uncertainty = Math.max(totals.uncertainty, packed.uncertainty);
        pending.push(handled(this.measure(window, packed)));
      }
      while (pending.length > 0) await finishOldest();
      return true;
    } finally {
      const outcomes = await Promise.allSettled(pending);
      if (outcomes.some(({ status }) => status === 'rejected')) runner.scratch.discardIdle();
      runner.check();
    }
  }

  result(planner?: TilePlanner): ErrorFigures & { values?: Float32Array } {
    const { totals, values } = this;
    if (values) totals.uncertainty += F32.least;
    const figures = totals.figures(F32.precision, planner?.notices(totals.fitted));
    if (!values) return figures;
    if (!(figures.max > F32.greatest)) return { values, ...figures };
    const problem = `The error reaches ${figures.max}, too much for 32 bits. The CPU can map it.`;
    throw errorWithRemedy('limit-exceeded', problem, { when: 'For the figures alone', option: 'values', value: false });
  }

  /**
   * Everything is submitted before the first `await`, so the tile's arrays can be reused at once, and calls may
   * overlap.
   */
  private async measure(window: Window, tile: PackedTile): Promise<[Window, Sums]> {
    const { context, kernels } = this;
    const { scratch } = this.runner;
    const threads = tile.errors.length / NODES_PER_SUM;
    const sums = new Float32Array(SUM_WORDS * threads);
    const map = this.values && new Float32Array(tile.errors.length);
    const reads: (() => Promise<void>)[] = [];
    const submitted = context.guard(() => {
      const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
      const bindings = [tile.errors, sums, tile.records, tile.runs].map((array) => {
        const buffer = scratch.take(array.byteLength, usage);
        if (array !== sums) context.device.queue.writeBuffer(buffer, 0, array);
        return { buffer, size: array.byteLength };
      });
      const [errors, partialSums, records, runs] = bindings;
      const encoder = context.device.createCommandEncoder();
      if (tile.fitted > 0) kernels.runs(encoder, [errors, records, runs], tile.runs.length / RUN_WORDS);
      kernels.sums(encoder, [errors, partialSums], threads);
      reads.push(readBack(context, scratch, encoder, partialSums.buffer, sums));
      if (map) reads.push(readBack(context, scratch, encoder, errors.buffer, map));
      context.device.queue.submit([encoder.finish()]);
      for (const { buffer } of bindings) scratch.giveBack(buffer);
    });
    const read = handled(Promise.all(reads.map((start) => start())));
    await submitted;
    await read;
    if (this.values && map) copyScaled(map, tile.scale, window, this.values, this.job.shape.width);
    return [window, addUp(sums, tile.scale)];
  }
}

function copyScaled(tile: Float32Array, scale: number, window: Window, grid: Float32Array, width: number): void {
  for (let j = window.bottom, node = 0; j < window.top; j++) {
    for (let at = j * width + window.left, end = j * width + window.right; at < end; at++)
      grid[at] = tile[node++] * scale;
  }
}

function addUp(sums: Float32Array, scale: number): Sums {
  const total = { scale, count: 0, absolute: 0, squares: 0, max: -1, node: 0 };
  for (let at = 0; at < sums.length; at += SUM_WORDS) {
    total.count += sums[at + SUM.count];
    total.absolute += sums[at + SUM.absolute];
    total.squares += sums[at + SUM.squares];
    if (sums[at + SUM.largest] > total.max) [total.max, total.node] = [sums[at + SUM.largest], sums[at + SUM.node]];
  }
  return total;
}
