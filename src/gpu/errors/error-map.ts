// Error maps, tile by tile. Nothing outlives its tile but five sums, so memory does not grow with the grid.
import { bandErrors } from '../../accuracy/band-errors.ts';
import { fractionDone, type Job, windowsOf } from '../../accuracy/job.ts';
import { hasRemainders } from '../../accuracy/remainders.ts';
import { TILE_NODES, type Tile, TilePlanner } from '../../accuracy/tile-plan.ts';
import { type Sums, Totals } from '../../accuracy/totals.ts';
import type { ErrorFigures } from '../../accuracy/types.ts';
import { errorWithRemedy } from '../../core/errors.ts';
import type { Window } from '../../mesh/search/scan-converter.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import { readNumbers } from '../evaluate/read-numbers.ts';
import type { Runner } from '../evaluate/runner.ts';
import { readBack } from '../evaluate/sinks.ts';
import {
  CORNERS,
  type Dispatcher,
  type ErrorKernels,
  errorKernels,
  NODES_PER_SUM,
  patchKernel,
  RUN_WORDS,
  STRIP_WORDS,
  SUM,
  SUM_WORDS,
  stripKernel,
} from './error-kernels.ts';
import { type PackedTile, TilePacker } from './error-tile.ts';
import { StripLister } from './strips.ts';

/** Square tiles cut the fewest cells, each of which is fitted once for every tile that it touches. */
const TILE_SIDE = Math.sqrt(TILE_NODES);
/** Small triangles take more bytes than their nodes. In a smaller tile, those stay in the cache. */
const [SMALL_TILE_SIDE, SMALL_TRIANGLE_NODES] = [TILE_SIDE / 2, 1024];
/** One tile is planned while the GPU works on another. */
const TILES_IN_FLIGHT = 2;
const F32 = { precision: 2 ** -23, least: 2 ** -149, greatest: 3.4e38 };

export async function measureOnGpu(context: Context, runner: Runner, job: Job): Promise<ErrorFigures> {
  runner.check();
  const kernels = await errorKernels(context, job.order + 1);
  const values = job.keepsValues ? new Float32Array(job.shape.width * job.shape.height) : undefined;
  const { f } = job.reference;
  if (f) {
    const pass = new Pass(context, runner, kernels, job, values);
    const lister = hasRemainders(job) ? new StripLister(job, f) : undefined;
    const nodesEach = (3 * job.shape.width * job.shape.height) / job.spline.mesh.triangulation.triangles.length;
    const side = lister && nodesEach < SMALL_TRIANGLE_NODES ? SMALL_TILE_SIDE : TILE_SIDE;
    const planner = new TilePlanner(job, f, side * side);
    const isWhole = await pass.run(
      windowsOf(job.shape, side * side, side),
      (window) => planner.plan(window, lister?.claim),
      lister,
    );
    if (isWhole) return pass.result(planner);
  }
  const pass = new Pass(context, runner, kernels, job, values);
  await pass.run(windowsOf(job.shape, TILE_NODES), (window) => {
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
  private readonly spareMaps: ArrayBuffer[] = [];
  private strips?: Dispatcher;
  private patches?: Dispatcher;

  constructor(context: Context, runner: Runner, kernels: ErrorKernels, job: Job, values?: Float32Array) {
    this.context = context;
    this.runner = runner;
    this.job = job;
    this.values = values;
    this.totals = new Totals(job);
    this.kernels = kernels;
  }

  /** Returns false as soon as `plan` gives up. A `lister` has the triangles that `plan` leaves to it. */
  async run(
    windows: Iterable<Window>,
    plan: (window: Window) => Tile | undefined,
    lister?: StripLister,
  ): Promise<boolean> {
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
      for (const window of windows) {
        if (pending.length >= TILES_IN_FLIGHT) await finishOldest();
        runner.check();
        lister?.start(window);
        const tile = plan(window);
        if (!tile) return false;
        const packed = packer.pack(tile, window, lister?.finish());
        if (lister && packed.strips) this.strips ??= await stripKernel(this.context, lister.remainders.patches);
        if (packed.strips?.recordBytes) this.patches ??= await patchKernel(this.context);
        runner.check();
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

  private mapOf(nodes: number): Float32Array<ArrayBuffer> {
    const spare = this.spareMaps.pop();
    return spare && spare.byteLength >= 4 * nodes ? new Float32Array(spare, 0, nodes) : new Float32Array(nodes);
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
    const map = this.values && this.mapOf(tile.errors.length);
    const reads: (() => Promise<void>)[] = [];
    const submitted = context.guard(() => {
      const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
      const taken: GPUBuffer[] = [];
      const take = (size: number) => {
        const buffer = scratch.take(size, usage);
        taken.push(buffer);
        return { buffer, size };
      };
      const bind = (array: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>) => {
        const binding = take(array.byteLength);
        context.device.queue.writeBuffer(binding.buffer, 0, array);
        return binding;
      };
      const [errors, partialSums] = [bind(tile.errors), take(sums.byteLength)];
      const encoder = context.device.createCommandEncoder();
      const { runs, strips } = tile;
      if (runs.length > 0) kernels.runs(encoder, [errors, bind(tile.records), bind(runs)], runs.length / RUN_WORDS);
      if (strips) {
        const shape = Float32Array.of(window.right - window.left, 1 / tile.scale);
        const triangles = bind(strips.triangles);
        const records = strips.recordBytes ? take(strips.recordBytes) : triangles;
        if (strips.recordBytes) this.patches?.(encoder, [triangles, records], strips.triangles.length / CORNERS.length);
        const bindings = [records, errors, bind(strips.squares), bind(strips.strips), bind(shape)];
        this.strips?.(encoder, bindings, strips.strips.length / STRIP_WORDS);
      }
      kernels.sums(encoder, [errors, partialSums], threads);
      reads.push(readNumbers(context, scratch, encoder, partialSums.buffer, sums));
      if (map) reads.push(readBack(context, scratch, encoder, errors.buffer, map));
      context.device.queue.submit([encoder.finish()]);
      for (const buffer of taken) scratch.giveBack(buffer);
    });
    const read = handled(Promise.all(reads.map((start) => start())));
    await submitted;
    await read;
    if (this.values && map) copyScaled(map, tile.scale, window, this.values, this.job.shape.width);
    if (map) this.spareMaps.push(map.buffer);
    const total = addUp(sums, tile.scale);
    if (tile.runs.length > 0 || tile.strips) this.totals.fitted += total.count - tile.listed;
    return [window, total];
  }
}

function copyScaled(tile: Float32Array, scale: number, window: Window, grid: Float32Array, width: number): void {
  const columns = window.right - window.left;
  for (let node = 0; scale !== 1 && node < tile.length; node++) tile[node] *= scale;
  for (let j = window.bottom, node = 0; j < window.top; j++, node += columns) {
    grid.set(tile.subarray(node, node + columns), j * width + window.left);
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
