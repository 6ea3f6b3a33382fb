// Batches whose nodes are located on the GPU: one kernel finds each node's triangle, and another evaluates it there.
import { type TgpuBindGroupLayout, writeToArrayBuffer } from 'typegpu';
import * as d from 'typegpu/data';
import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Context } from '../device/context.ts';
import type { Scratch } from '../device/scratch.ts';
import { WORKGROUP_SIZE, wordOffsets } from '../schemas.ts';
import type { FineIndex } from '../search/fine-index.ts';
import { Lattice } from '../search/lattice.ts';
import { type PlacementValues, placeGrid, placePositions, placeSteps, wholeSteps } from '../search/placement.ts';
import { Placement } from '../search/schemas.ts';
import type { PatchStore } from '../store/patch-store.ts';
import type { Batch, Request } from './batches.ts';
import { readBack } from './sinks.ts';
import { Doubts, findingLayout, MAX_DOUBTS, NodeSource, SpotChunk, StoredSpot, spotsLayout } from './spot-schemas.ts';

/** As in shaders/find-spots.wgsl. */
const KINDS = { grid: 0, array: 1, buffer: 2 } as const;
const DOUBTS = wordOffsets(Doubts);
/** Marks a list that the GPU has really sent back. Dawn's null back end, which times the host, sends garbage. */
const STAMP = 0x5e771ed5;
/** If more than one node in this many is doubtful, a plan of the whole batch costs about as much as finding each. */
const WORTH_PLANNING = 4;
/** Queries pass through an array of this many, which stays in the cache. */
const STAGED_QUERIES = 2 ** 15;

export interface SpotKernels {
  readonly find: GPUComputePipeline;
  readonly evaluate: GPUComputePipeline;
}

/** The nodes of a batch that the GPU left out, or `'many'` if there are too many to take singly. */
export type Doubtful = Uint32Array | 'many';

/** Encodes one batch. Its buffers are the scratch's, and `giveBack` returns them once the commands are submitted. */
export class LocatedBatch {
  private readonly context: Context;
  private readonly scratch: Scratch;
  private readonly request: Request;
  private readonly batch: Batch;
  private readonly nodes: number;
  private readonly taken: GPUBuffer[] = [];
  private readonly spots: GPUBuffer;
  private readonly doubts: GPUBuffer;

  constructor(context: Context, scratch: Scratch, request: Request, batch: Batch) {
    this.context = context;
    this.scratch = scratch;
    this.request = request;
    this.batch = batch;
    this.nodes = batch.rows * request.rowLength;
    const { STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
    this.spots = this.take(d.sizeOf(StoredSpot) * this.nodes, STORAGE);
    this.doubts = this.take(d.sizeOf(Doubts), STORAGE | COPY_SRC | COPY_DST);
    context.device.queue.writeBuffer(this.doubts, 0, Uint32Array.of(request.isImmediate ? 0 : STAMP, 0));
  }

  encode(encoder: GPUCommandEncoder, store: PatchStore, index: FineIndex, kernels: SpotKernels, results: GPUBindGroup) {
    const { nodes, spots, doubts } = this;
    const workgroups = Math.ceil(nodes / WORKGROUP_SIZE);
    const pass = encoder.beginComputePass();
    pass.setPipeline(kernels.find);
    pass.setBindGroup(0, this.bind(findingLayout, { ...this.describeNodes(store.mesh), spots, doubts }));
    pass.setBindGroup(1, index.bindGroup);
    pass.dispatchWorkgroups(workgroups);
    pass.setPipeline(kernels.evaluate);
    pass.setBindGroup(1, results);
    const { chunkTriangles: count, recordLength } = store;
    for (const [n, { bindGroup }] of store.chunks.entries()) {
      const chunk = this.uniform(SpotChunk, { first: n * count, count, recordLength, nodes });
      pass.setBindGroup(0, bindGroup);
      pass.setBindGroup(2, this.bind(spotsLayout, { chunk, spots, doubts }));
      pass.dispatchWorkgroups(workgroups);
    }
    pass.end();
  }

  /** Adds a copy of the list of doubts to the commands. Once they are submitted, call the result to read it. */
  readDoubts(encoder: GPUCommandEncoder): () => Promise<Doubtful> {
    const words = new Uint32Array(d.sizeOf(Doubts) / 4);
    const read = readBack(this.context, this.scratch, encoder, this.doubts, words);
    return async () => {
      await read();
      const count = words[DOUBTS.stamp] === STAMP ? words[DOUBTS.count] : 0;
      return count > Math.min(MAX_DOUBTS, this.nodes / WORTH_PLANNING)
        ? 'many'
        : words.subarray(DOUBTS.nodes, DOUBTS.nodes + count);
    };
  }

  giveBack(): void {
    for (const buffer of this.taken) this.scratch.giveBack(buffer);
  }

  private describeNodes(mesh: Triangulation) {
    const { source, rowLength } = this.request;
    const { firstRow, rows } = this.batch;
    const described = (placed: PlacementValues, queries: GPUBufferBinding, firstNode = d.vec2f(), width = 1) => ({
      placement: this.uniform(Placement, placed),
      source: this.uniform(NodeSource, { firstNode, kind: KINDS[source.kind], count: this.nodes, rowLength, width }),
      queries,
    });
    if (source.kind === 'buffer')
      return described(placePositions(mesh, source.origin), {
        buffer: source.buffer,
        offset: 8 * firstRow,
        size: 8 * rows,
      });
    const buffer = this.take(source.kind === 'array' ? 16 * rows : 0, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST);
    if (source.kind === 'array') {
      uploadSteps(this.context.device, buffer, mesh, source.xy.subarray(2 * firstRow, 2 * (firstRow + rows)));
      return described(placeSteps(mesh), { buffer });
    }
    const { whole, window } = source.band;
    const { placement, anchor } = placeGrid(mesh, whole);
    return described(placement, { buffer }, d.vec2f(-anchor[0], window.bottom + firstRow - anchor[1]), whole.width);
  }

  private take(bytes: number, usage: GPUBufferUsageFlags): GPUBuffer {
    const buffer = this.scratch.take(bytes, usage);
    this.taken.push(buffer);
    return buffer;
  }

  private uniform<Schema extends d.WgslStruct>(schema: Schema, values: d.InferInput<Schema>): GPUBuffer {
    const bytes = new ArrayBuffer(d.sizeOf(schema));
    writeToArrayBuffer(bytes, schema, values);
    const buffer = this.take(bytes.byteLength, GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST);
    this.context.device.queue.writeBuffer(buffer, 0, bytes);
    return buffer;
  }

  /** TypeGPU's own bind groups cannot hold a part of a buffer. */
  private bind(layout: TgpuBindGroupLayout, buffers: Record<string, GPUBuffer | GPUBufferBinding>): GPUBindGroup {
    const entries = Object.keys(layout.entries).map((name, binding) => {
      const given = buffers[name];
      return { binding, resource: 'buffer' in given ? given : { buffer: given } };
    });
    return this.context.device.createBindGroup({ layout: this.context.root.unwrap(layout), entries });
  }
}

/** Writes each query as a `Query` of locate.wgsl: two whole numbers of steps, and their remainders. */
function uploadSteps(device: GPUDevice, buffer: GPUBuffer, mesh: Triangulation, xy: Float64Array): void {
  const lattice = new Lattice(mesh);
  const wholes = new Int32Array(Math.min(2 * xy.length, 4 * STAGED_QUERIES));
  const rests = new Float32Array(wholes.buffer);
  for (let first = 0; first < xy.length; first += 2 * STAGED_QUERIES) {
    const part = xy.subarray(first, first + 2 * STAGED_QUERIES);
    for (let n = 0; n < part.length; n += 2) {
      const x = lattice.steps(part[n], 0);
      const y = lattice.steps(part[n + 1], 1);
      wholes[2 * n] = wholeSteps(x);
      wholes[2 * n + 1] = wholeSteps(y);
      rests[2 * n + 2] = x - wholes[2 * n];
      rests[2 * n + 3] = y - wholes[2 * n + 1];
    }
    device.queue.writeBuffer(buffer, 8 * first, wholes.buffer, 0, 8 * part.length);
  }
}
