// The two kernels of an error map, with their structs and layouts.

import tgpu from 'typegpu';
import * as d from 'typegpu/data';
import { FIT_DEGREE, FIT_LENGTH } from '../../accuracy/cell-fit.ts';
import { coefficientIndex } from '../../bernstein/indexing.ts';
import type { Context } from '../device/context.ts';
import { inCompute, WORKGROUP_SIZE, wordOffsets, written } from '../schemas.ts';
import { GPU_SHADERS } from '../shaders.ts';
import { fill } from '../store/patch-source.ts';

/** vec4s in one fitted polynomial. A cell's record is a vec4 with the step in (v, w) along a row, then its fits. */
export const FIT_VEC4S = Math.ceil(FIT_LENGTH / 4);
const VEC4S_PER_THREAD = 64;
export const NODES_PER_SUM = 4 * VEC4S_PER_THREAD;

/** Consecutive nodes of a row in one cell, with the cell's (v, w) at the first. */
const Run = d.struct({ record: d.u32, firstNode: d.u32, count: d.u32, v: d.f32, w: d.f32 }).$name('Run');
/** One thread's totals. `count` and `node` are floats too, since f32 holds any count of a tile's nodes exactly. */
const Sum = d.struct({ count: d.f32, absolute: d.f32, squares: d.f32, largest: d.f32, node: d.f32 }).$name('Sum');

export const RUN_WORDS = d.sizeOf(Run) / 4;
export const SUM_WORDS = d.sizeOf(Sum) / 4;
export const RUN = wordOffsets(Run);
export const SUM = wordOffsets(Sum);

const LAYOUTS = {
  runs: tgpu
    .bindGroupLayout({
      errors: { storage: d.arrayOf(d.f32), ...written },
      records: { storage: d.arrayOf(d.vec4f), ...inCompute },
      runs: { storage: d.arrayOf(Run), ...inCompute },
    })
    .$idx(0),
  sums: tgpu
    .bindGroupLayout({
      errors: { storage: d.arrayOf(d.vec4u), ...inCompute },
      sums: { storage: d.arrayOf(Sum), ...written },
    })
    .$idx(0),
};

/**
 * Horner's rule in barycentric coordinates, on B-coefficients that carry their multinomial factors.
 * It is as stable as de Casteljau's algorithm, and takes a quarter of the steps.
 */
function hornerLines(): string[] {
  const coefficient = (j: number, k: number) => `(*fit)[${coefficientIndex(j, k) >> 2}][${coefficientIndex(j, k) % 4}]`;
  const lines = [`var sum = ${coefficient(0, 0)};`];
  for (let row = 1; row <= FIT_DEGREE; row++) {
    if (row > 1) lines.push(`let w${row} = w${row - 1} * w1;`);
    let terms = coefficient(row, 0);
    for (let k = 1; k <= row; k++) terms = `(${terms} * v + ${coefficient(row - k, k)} * w${k})`;
    lines.push(`sum = sum * u + ${terms};`);
  }
  return lines;
}

/** What error-runs.wgsl imports as `generated/fit`. */
function fitSource(): string {
  const loads = Array.from({ length: FIT_VEC4S }, (_, four) => `buffers.records[start + ${four}u]`);
  return `
#group buffers
const FIT_LENGTH = ${FIT_VEC4S}u;
alias Fit = array<vec4f, FIT_LENGTH>;

fn loadFit(start: u32, fit: ptr<function, Fit>) {
  ${fill('(*fit)', loads)}
}

fn fitAt(fit: ptr<function, Fit>, barycentric: vec2f) -> f32 {
  let v = barycentric.x;
  let w1 = barycentric.y;
  let u = 1.0 - v - w1;
  ${hornerLines().join('\n  ')}
  return sum;
}`;
}

/** Adds one kernel to the commands. Its bindings are in the order of its layout. */
export type Dispatcher = (encoder: GPUCommandEncoder, bindings: GPUBufferBinding[], threads: number) => void;

export type ErrorKernels = Record<keyof typeof LAYOUTS, Dispatcher>;

/** `parts` is 1 for the error of a value and 2 for that of a gradient. */
export async function errorKernels(context: Context, parts: number): Promise<ErrorKernels> {
  const dispatcher = async (name: keyof typeof LAYOUTS): Promise<Dispatcher> => {
    const pipeline = await context.pipelines.compute({
      entry: `error-${name}`,
      files: GPU_SHADERS,
      generated: name === 'runs' ? { fit: fitSource() } : {},
      constants:
        name === 'runs'
          ? { WORKGROUP_SIZE, PARTS: `${parts}u` }
          : { WORKGROUP_SIZE, VEC4S_PER_THREAD: `${VEC4S_PER_THREAD}u` },
      layouts: { buffers: LAYOUTS[name] },
    });
    return (encoder, bindings, threads) => {
      const layout = context.root.unwrap(LAYOUTS[name]);
      const entries = bindings.map((resource, binding) => ({ binding, resource }));
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, context.device.createBindGroup({ layout, entries }));
      pass.dispatchWorkgroups(Math.ceil(threads / WORKGROUP_SIZE));
      pass.end();
    };
  };
  const [runs, sums] = await Promise.all([dispatcher('runs'), dispatcher('sums')]);
  return { runs, sums };
}
