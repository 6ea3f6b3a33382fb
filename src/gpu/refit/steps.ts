// The kernels of one fit, in order, with the tables and buffers that they work on.
import type { TgpuBindGroupLayout } from 'typegpu';
import { MAX_ROUNDS } from '../../derivatives/auto.ts';
import { SWEEPS } from '../../derivatives/gradient-limiter.ts';
import type { Field } from '../../elements/element.ts';
import type { Context } from '../device/context.ts';
import { WORKGROUP_SIZE } from '../schemas.ts';
import { chunksOf, type RowTable } from './row-table.ts';
import { type KernelName, tableLayout, WORK_LAYOUTS } from './schemas.ts';
import { sparePoints, starTable, weightTable } from './tables.ts';

/** No more of a table is held on the host at once. */
const MAX_CHUNK_BYTES = 2 ** 25;
const MAX_CHUNK_ROWS = 2 ** 21;
/** One thread loops over a row, up to three times. Mesa ends a thread's loops after 65,535 turns in all. */
const MAX_ROW_WORDS = 3 * 2 ** 14;

export interface TableChunk {
  readonly bindGroup: GPUBindGroup;
  readonly workgroups: number;
}

/** One kernel over every row of a table. */
export interface Step {
  readonly kernel: KernelName;
  readonly work: GPUBindGroup;
  readonly table: readonly TableChunk[];
}

/** Makes buffers, tables and steps, and frees them together. */
export class Workspace {
  /** False once something has proved too large for the device. What is made after that is left empty. */
  fits = true;
  readonly #context: Context;
  readonly #buffers: GPUBuffer[] = [];

  constructor(context: Context) {
    this.#context = context;
  }

  /** Of a size in bytes, or with given contents. */
  buffer(contents: number | Uint32Array<ArrayBuffer> | Float32Array<ArrayBuffer>): GPUBuffer {
    const { device } = this.#context;
    const { STORAGE, UNIFORM, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const bytes = typeof contents === 'number' ? contents : contents.byteLength;
    this.fits &&= bytes <= device.limits.maxStorageBufferBindingSize;
    const size = this.fits ? Math.max(bytes, 64) : 64;
    const usage = STORAGE | COPY_SRC | COPY_DST | (size === 64 ? UNIFORM : 0);
    const buffer = device.createBuffer({ label: 'trispline refit', size, usage });
    this.#buffers.push(buffer);
    if (this.fits && typeof contents !== 'number') device.queue.writeBuffer(buffer, 0, contents);
    return buffer;
  }

  /** With `chunkRows`, every chunk but the last has just that many. They must fit a binding. */
  table(table: RowTable, chunkRows?: number): TableChunk[] {
    const limit = this.#context.device.limits.maxStorageBufferBindingSize;
    const [maxBytes, maxRows] = chunkRows ? [Infinity, chunkRows] : [Math.min(MAX_CHUNK_BYTES, limit), MAX_CHUNK_ROWS];
    const chunks: TableChunk[] = [];
    for (const { rows, longest, words } of this.fits ? chunksOf(table, maxBytes / 4, maxRows) : []) {
      this.fits &&= longest <= MAX_ROW_WORDS;
      const bindGroup = this.bind(tableLayout, { words: this.buffer(words) });
      chunks.push({ bindGroup, workgroups: Math.ceil(rows / WORKGROUP_SIZE) });
    }
    return chunks;
  }

  /** Takes from `buffers` those that the layout names. */
  bind(layout: TgpuBindGroupLayout, buffers: Record<string, GPUBuffer>): GPUBindGroup {
    const { device, root } = this.#context;
    const entries = Object.keys(layout.entries).map((name, binding) => ({
      binding,
      resource: { buffer: buffers[name] },
    }));
    return device.createBindGroup({ layout: root.unwrap(layout), entries });
  }

  step(kernel: KernelName, table: readonly TableChunk[], buffers: Record<string, GPUBuffer>): Step {
    return { kernel, table, work: this.bind(WORK_LAYOUTS[kernel], buffers) };
  }

  destroy(): void {
    for (const buffer of this.#buffers.splice(0)) buffer.destroy();
  }
}

/** The default estimator, as in src/derivatives/auto.ts. `flags` must be cleared before the steps are run. */
export function estimatorSteps(space: Workspace, { mesh, range }: Field) {
  const perVertex = (floats: number) => space.buffer(2 * floats * mesh.xy.length);
  const [fitted, gradients, between, own, roughness] = [2, 2, 2, 1, 1].map(perVertex);
  // Only a range needs the doubts once the sweeps have begun.
  const doubts = range ? perVertex(2) : between;
  const shared = { fitted, gradients, own, roughness, doubts, spare: space.buffer(sparePoints(mesh)) };
  const stars = space.table(starTable(mesh));
  const flags = Array.from({ length: MAX_ROUNDS }, () => space.buffer(4));
  const due = [space.buffer(Uint32Array.of(1)), ...flags];
  // The last sweep of a round writes `gradients`.
  const written = (sweep: number) => (sweep < 0 ? fitted : (SWEEPS - sweep) % 2 === 1 ? gradients : between);
  const rounds = due.flatMap((isDue, round) => [
    ...(round > 0 ? [space.step('overshoot', stars, { ...shared, isDue: due[round - 1], isNextDue: isDue })] : []),
    ...Array.from({ length: SWEEPS }, (_, sweep) =>
      space.step('limiter', stars, { ...shared, isDue, before: written(sweep - 1), after: written(sweep) }),
    ),
  ]);
  const steps = [
    space.step('fit', space.table(weightTable(mesh)), shared),
    space.step('roughness', stars, shared),
    space.step('average', stars, shared),
    ...rounds,
    ...(range ? [space.step('bound', stars, shared)] : []),
  ];
  return { steps, flags, gradients };
}
