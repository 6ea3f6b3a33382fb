import tgpu from 'typegpu';
import * as d from 'typegpu/data';
import { checkOptionNames, checkWhole, demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { type JacobianPatches, jacobianPatches } from '../region/jacobian.ts';
import { checkNet } from '../region/region-map.ts';
import type { RegionMap } from '../region/types.ts';
import type { Context } from './device/context.ts';
import { handled } from './device/handled.ts';
import { Scratch } from './device/scratch.ts';
import { readBack } from './evaluate/sinks.ts';
import { Gpu } from './gpu.ts';
import { inCompute, WORKGROUP_SIZE, wordOffsets, written } from './schemas.ts';
import { GPU_SHADERS } from './shaders.ts';

const DEFAULT_SAMPLES = 10_000;
const MAX_SAMPLES = 50_000;
/** Keeps each dispatch short, since a long one can lose the device. */
const SAMPLES_PER_DISPATCH = 2 ** 24;

const Shape = d.struct({ samples: d.vec2u, spans: d.vec2u, firstRow: d.u32 }).$name('Shape');
/** Of one row: its least and greatest value, the column of the least, and how many values are not positive. */
const Extremes = d.struct({ lowest: d.f32, highest: d.f32, column: d.u32, folded: d.u32 }).$name('Extremes');

const SHAPE = wordOffsets(Shape);
const EXTREMES = wordOffsets(Extremes);
const EXTREMES_WORDS = d.sizeOf(Extremes) / 4;

const layout = tgpu
  .bindGroupLayout({
    shape: { uniform: Shape, ...inCompute },
    coefficients: { storage: d.arrayOf(d.vec4f), ...inCompute },
    extremes: { storage: d.arrayOf(Extremes), ...written },
  })
  .$idx(0);

export interface JacobianSweep {
  readonly min: number;
  /** The parameters of the sample that gave `min`. */
  readonly at: [u: number, v: number];
  readonly max: number;
  /** How many samples are zero or negative. */
  readonly folded: number;
}

/**
 * Samples a region map's Jacobian on an even grid of the unit square, by default 10,000 x 10,000, in 32 bits.
 * It shows how low the Jacobian goes and how much is folded; only the map's own certificate is a proof.
 */
export async function sweepJacobian(
  gpu: Gpu,
  map: RegionMap,
  options: { width?: number; height?: number } = {},
): Promise<JacobianSweep> {
  demand('gpu', gpu, gpu instanceof Gpu, 'from createGpu()');
  checkOptionNames(options, ['width', 'height']);
  const width = checkWhole('width', options.width ?? DEFAULT_SAMPLES, 2, MAX_SAMPLES);
  const height = checkWhole('height', options.height ?? DEFAULT_SAMPLES, 2, MAX_SAMPLES);
  const patches = jacobianPatches(checkNet(map));
  // In units of the largest coefficient, f32 holds a map of any scale.
  const unit = patches.coefficients.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
  if (!Number.isFinite(unit)) throw new TrisplineError('not-finite', 'The Jacobian overflows. Scale the map down.');
  const rows = await sweepRows(gpu.context, patches, unit, width, height);

  const [floats, counts] = [new Float32Array(rows), new Uint32Array(rows)];
  const at = (row: number, field: keyof typeof EXTREMES) => EXTREMES_WORDS * row + EXTREMES[field];
  let [lowestRow, max, folded] = [0, -Infinity, 0];
  for (let row = 0; row < height; row++) {
    if (floats[at(row, 'lowest')] < floats[at(lowestRow, 'lowest')]) lowestRow = row;
    max = Math.max(max, unit * floats[at(row, 'highest')]);
    folded += counts[at(row, 'folded')];
  }
  return {
    min: unit * floats[at(lowestRow, 'lowest')],
    at: [counts[at(lowestRow, 'column')] / (width - 1), lowestRow / (height - 1)],
    max,
    folded,
  };
}

/** The bytes of each row's `Extremes`. */
async function sweepRows(context: Context, patches: JacobianPatches, unit: number, width: number, height: number) {
  const { device, root } = context;
  const pipeline = await context.pipelines.compute({
    entry: 'jacobian-sweep',
    files: GPU_SHADERS,
    constants: { WORKGROUP_SIZE: `${WORKGROUP_SIZE}u`, ORDER: `${patches.order}u` },
    layouts: { sweep: layout },
  });
  const scratch = new Scratch(context);
  const rows = new Float32Array(height * EXTREMES_WORDS);
  let read!: () => Promise<void>;
  try {
    const submitted = context.guard(() => {
      const { STORAGE, UNIFORM, COPY_SRC, COPY_DST } = GPUBufferUsage;
      const packed = packRows(patches, unit);
      const shape = scratch.take(d.sizeOf(Shape), UNIFORM | COPY_DST);
      const coefficients = scratch.take(packed.byteLength, STORAGE | COPY_DST);
      const extremes = scratch.take(rows.byteLength, STORAGE | COPY_SRC);

      device.queue.writeBuffer(coefficients, 0, packed);
      const bindGroup = root.unwrap(root.createBindGroup(layout, { shape, coefficients, extremes }));
      const words = new Uint32Array(d.sizeOf(Shape) / 4);
      words.set([width, height], SHAPE.samples);
      words.set([patches.columns, patches.rows], SHAPE.spans);
      const band = Math.floor(SAMPLES_PER_DISPATCH / width);
      for (let firstRow = 0; firstRow < height; firstRow += band) {
        words[SHAPE.firstRow] = firstRow;
        device.queue.writeBuffer(shape, 0, words);
        const encoder = device.createCommandEncoder();
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, bindGroup);
        pass.dispatchWorkgroups(Math.min(band, height - firstRow));
        pass.end();
        if (firstRow + band >= height) read = readBack(context, scratch, encoder, extremes, rows);
        device.queue.submit([encoder.finish()]);
      }
    });
    const mapped = handled(read());
    await submitted;
    await mapped;
    return rows.buffer;
  } finally {
    scratch.destroy();
  }
}

/** Each row of each patch's coefficients as one vec4f. */
function packRows({ coefficients, order }: JacobianPatches, unit: number): Float32Array<ArrayBuffer> {
  const packed = new Float32Array((4 * coefficients.length) / order);
  coefficients.forEach((value, k) => {
    packed[4 * Math.floor(k / order) + (k % order)] = value / unit;
  });
  return packed;
}
