// What TypeScript and the kernels of a refit share.
import tgpu from 'typegpu';
import * as d from 'typegpu/data';
import { inCompute, wordOffsets, written } from '../schemas.ts';

/**
 * A value is `origin + unit * x`, where x is as the kernels hold it and may be wrong by `doubt`. The bounds of the option
 * `range` come as such numbers, `low` and `high`, and as the `ranks` of f32s. A `vec2f` is a sum of two f32s.
 */
const Call = d
  .struct({
    format: d.u32,
    count: d.u32,
    pivot: d.u32,
    unit: d.f32,
    origin: d.vec2f,
    low: d.vec2f,
    high: d.vec2f,
    ranks: d.vec2u,
    doubt: d.f32,
  })
  .$name('Call');

/** `height` is the value less that of the point `pivot`, and `word` is what its first point was given as. */
const Vertex = d.struct({ value: d.vec2f, word: d.u32, doubt: d.f32, height: d.f32 }).$name('Vertex');

/** `highest` is the rank of the greatest height, and `lowest` that of the least one's negative. */
const summaryOf = <Word extends d.AnyWgslData>(word: Word) =>
  d.struct({ isRefused: word, highest: word, lowest: word }).$name('Summary');

export const CALL = wordOffsets(Call);
export const CALL_WORDS = d.sizeOf(Call) / 4;
export const SUMMARY = wordOffsets(summaryOf(d.u32));
export const VERTEX_BYTES = d.sizeOf(Vertex);

const reads = <Item extends d.AnyWgslData>(item: Item) => ({ storage: d.arrayOf(item), ...inCompute });
const writes = <Item extends d.AnyWgslData>(item: Item) => ({ storage: d.arrayOf(item), ...written });
const call = { uniform: Call, ...inCompute };
const isDue = { uniform: d.u32, ...inCompute };
const gathering = { call, given: reads(d.u32), summary: { storage: summaryOf(d.atomic(d.u32)), ...written } };
const work = (entries: Parameters<typeof tgpu.bindGroupLayout>[0]) => tgpu.bindGroupLayout(entries).$idx(0);

/** The first bind group of each kernel, which has its name in shaders/refit. */
export const WORK_LAYOUTS = {
  check: work(gathering),
  gather: work({ ...gathering, vertices: writes(Vertex) }),
  fit: work({ fitted: writes(d.vec2f), doubts: writes(d.vec2f) }),
  roughness: work({ fitted: reads(d.vec2f), doubts: reads(d.vec2f), spare: reads(d.f32), own: writes(d.f32) }),
  average: work({ own: reads(d.f32), roughness: writes(d.f32) }),
  limiter: work({
    isDue,
    roughness: reads(d.f32),
    fitted: reads(d.vec2f),
    before: reads(d.vec2f),
    after: writes(d.vec2f),
  }),
  overshoot: work({
    isDue,
    isNextDue: { storage: d.atomic(d.u32), ...written },
    gradients: reads(d.vec2f),
    roughness: writes(d.f32),
  }),
  bound: work({ fitted: reads(d.vec2f), doubts: reads(d.vec2f), gradients: writes(d.vec2f) }),
  linear: work({ records: writes(d.vec4f) }),
  'clough-tocher': work({ gradients: reads(d.vec2f), records: writes(d.vec4f) }),
};

export type KernelName = keyof typeof WORK_LAYOUTS;

export const copyLayout = work({ source: reads(d.u32), copy: writes(d.u32) });

export const tableLayout = tgpu.bindGroupLayout({ words: reads(d.u32) }).$idx(1);

/** For the kernels that come after `gather`. */
export const fieldLayout = tgpu
  .bindGroupLayout({ call, summary: { uniform: summaryOf(d.u32), ...inCompute }, vertices: reads(Vertex) })
  .$idx(2);
