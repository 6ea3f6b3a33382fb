// The kernels of an error map, with their structs and layouts.

import tgpu from 'typegpu';
import * as d from 'typegpu/data';
import { FIT_DEGREE, FIT_LENGTH } from '../../accuracy/cell-fit.ts';
import { CORNER_DATA } from '../../accuracy/corner-remainder.ts';
import { REFERENCE_DEGREE } from '../../accuracy/reference-fit.ts';
import { CUBIC_TERMS } from '../../accuracy/squares.ts';
import { coefficientCount, coefficientIndex } from '../../bernstein/indexing.ts';
import { NEEDLE } from '../../elements/shared/centres.ts';
import type { Patches } from '../../patches/patches.ts';
import type { Context } from '../device/context.ts';
import type { Program } from '../device/link.ts';
import { inCompute, patchesLayout, WORKGROUP_SIZE, wordOffsets, written } from '../schemas.ts';
import { GPU_SHADERS } from '../shaders.ts';
import { fill, patchSource } from '../store/patch-source.ts';

/** vec4s in one fitted polynomial. A cell's record is a vec4 with the step in (v, w) along a row, then its fits. */
export const FIT_VEC4S = Math.ceil(FIT_LENGTH / 4);
const VEC4S_PER_THREAD = 64;
export const NODES_PER_SUM = 4 * VEC4S_PER_THREAD;

/** Consecutive nodes of a row in one cell, with the cell's (v, w) at the first. */
const Run = d.struct({ record: d.u32, firstNode: d.u32, count: d.u32, v: d.f32, w: d.f32 }).$name('Run');
/** One thread's totals. `count` and `node` are floats too, since f32 holds any count of a tile's nodes exactly. */
const Sum = d.struct({ count: d.f32, absolute: d.f32, squares: d.f32, largest: d.f32, node: d.f32 }).$name('Sum');

/** Some rows of a triangle's box. `size` has its columns and, from bit 16, its rows. The rest is of its first node. */
const Strip = d
  .struct({
    record: d.u32,
    square: d.u32,
    firstNode: d.u32,
    size: d.u32,
    barycentric: d.vec2f,
    fromAnchor: d.vec2f,
    fromCentre: d.vec2f,
  })
  .$name('Strip');
/** `factor` takes an error to the tile's scale. */
const StripTile = d.struct({ rowLength: d.f32, factor: d.f32 }).$name('StripTile');

/** A triangle for error-patches.wgsl, in floats: its four slopes, its slack, and its `CORNER_DATA`. */
export const CORNERS = { slack: 4, data: 5, length: 5 + CORNER_DATA.length } as const;
export const SQUARE_FLOATS = 4 * Math.ceil((coefficientCount(REFERENCE_DEGREE) - CUBIC_TERMS + 1) / 4);
export const STRIP_WORDS = d.sizeOf(Strip) / 4;
export const STRIP = wordOffsets(Strip);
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

const cornersLayout = tgpu
  .bindGroupLayout({
    corners: { storage: d.arrayOf(d.f32), ...inCompute },
    records: { storage: d.arrayOf(d.vec4f), ...written },
  })
  .$idx(0);

const stripsLayout = tgpu
  .bindGroupLayout({
    errors: { storage: d.arrayOf(d.u32), ...written },
    squares: { storage: d.arrayOf(d.vec4f), ...inCompute },
    strips: { storage: d.arrayOf(Strip), ...inCompute },
    tile: { storage: StripTile, ...inCompute },
  })
  .$idx(1);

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

/**
 * What error-strips.wgsl imports as `generated/square`. A fit's remainder is its terms from degree 4 on, at `at`, and its
 * cubic terms about the anchor.
 */
function squareSource(): string {
  const float = (n: number) => `(*square)[${n >> 2}][${n % 4}]`;
  const factor = (p: number, q: number) => float(coefficientIndex(p, q) - CUBIC_TERMS);
  const loads = Array.from({ length: SQUARE_FLOATS / 4 }, (_, four) => `work.squares[start + ${four}u]`);
  const lines = ['var sum = 0.0;'];
  for (let p = REFERENCE_DEGREE; p >= 0; p--) {
    const lowest = Math.max(4 - p, 0);
    let terms = factor(p, REFERENCE_DEGREE - p);
    for (let q = REFERENCE_DEGREE - p - 1; q >= lowest; q--) terms = `(${terms} * at.y + ${factor(p, q)})`;
    lines.push(`sum = sum * at.x + ${terms}${' * at.y'.repeat(lowest)};`);
  }
  return `
#group work
alias Square = array<vec4f, ${loads.length}>;

fn loadSquare(start: u32, square: ptr<function, Square>) {
  ${fill('(*square)', loads)}
}

fn stepOf(square: ptr<function, Square>) -> f32 {
  return ${float(SQUARE_FLOATS - 1)};
}

fn remainderAt(square: ptr<function, Square>, at: vec2f, near: vec2f) -> f32 {
  ${lines.join('\n  ')}
  let cubic = near * near * vec2f(dot((*square)[0].xy, near), dot((*square)[0].zw, near));
  return sum + cubic.x + cubic.y;
}`;
}

/** Adds one kernel to the commands. Its bindings are in the order of its layout. */
export type Dispatcher = (encoder: GPUCommandEncoder, bindings: GPUBufferBinding[], threads: number) => void;

export type ErrorKernels = Record<keyof typeof LAYOUTS, Dispatcher>;

/** Each layout is that of a bind group, and takes its share of the bindings in turn. */
async function dispatcherOf(context: Context, program: Program): Promise<Dispatcher> {
  const pipeline = await context.pipelines.compute(program);
  return (encoder, bindings, threads) => {
    const left = [...bindings];
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    Object.values(program.layouts).forEach((layout, group) => {
      const entries = left
        .splice(0, Object.keys(layout.entries).length)
        .map((resource, binding) => ({ binding, resource }));
      pass.setBindGroup(group, context.device.createBindGroup({ layout: context.root.unwrap(layout), entries }));
    });
    pass.dispatchWorkgroups(Math.ceil(threads / WORKGROUP_SIZE));
    pass.end();
  };
}

/** `parts` is 1 for the error of a value and 2 for that of a gradient. */
export async function errorKernels(context: Context, parts: number): Promise<ErrorKernels> {
  const [runs, sums] = await Promise.all([
    dispatcherOf(context, {
      entry: 'error-runs',
      files: GPU_SHADERS,
      generated: { fit: fitSource() },
      constants: { WORKGROUP_SIZE, PARTS: `${parts}u` },
      layouts: { buffers: LAYOUTS.runs },
    }),
    dispatcherOf(context, {
      entry: 'error-sums',
      files: GPU_SHADERS,
      constants: { WORKGROUP_SIZE, VEC4S_PER_THREAD: `${VEC4S_PER_THREAD}u` },
      layouts: { buffers: LAYOUTS.sums },
    }),
  ]);
  return { runs, sums };
}

/** Makes the records of Clough-Tocher triangles from their `CORNERS`. */
export function patchKernel(context: Context): Promise<Dispatcher> {
  const places = Object.entries(CORNER_DATA).map(([name, at]) => [name.toUpperCase(), `${CORNERS.data + at}u`]);
  return dispatcherOf(context, {
    entry: 'error-patches',
    files: GPU_SHADERS,
    constants: { WORKGROUP_SIZE, NEEDLE, SLACK: `${CORNERS.slack}u`, ...Object.fromEntries(places) },
    layouts: { buffers: cornersLayout },
  });
}

/** There is one for each kind of patch, so it is compiled only when a tile has strips. */
export function stripKernel(context: Context, patches: Patches): Promise<Dispatcher> {
  return dispatcherOf(context, {
    entry: 'error-strips',
    files: GPU_SHADERS,
    generated: { patch: patchSource(patches), square: squareSource() },
    constants: { WORKGROUP_SIZE },
    layouts: { patches: patchesLayout, work: stripsLayout },
  });
}
