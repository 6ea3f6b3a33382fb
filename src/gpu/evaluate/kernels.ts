import type { DerivativeOrder } from '../../formula/types.ts';
import type { Context } from '../device/context.ts';
import type { Program } from '../device/link.ts';
import { allCompiled, type Compiling } from '../device/pipeline-cache.ts';
import {
  BLOCK_WIDTH,
  type KernelName,
  PIECE_BITS,
  patchesLayout,
  resultsLayout,
  WORKGROUP_SIZE,
  workLayouts,
} from '../schemas.ts';
import type { FineIndex } from '../search/fine-index.ts';
import { fineMeshLayout } from '../search/schemas.ts';
import { GPU_SHADERS } from '../shaders.ts';
import type { PatchStore } from '../store/patch-store.ts';
import type { SpotKernels } from './located-batch.ts';
import { findingLayout, MAX_DOUBTS, spotsLayout } from './spot-schemas.ts';

export type PlanKernels = Record<string, GPUComputePipeline>;

const SIZES = {
  WORKGROUP_SIZE,
  BLOCK_WIDTH: `${BLOCK_WIDTH}u`,
  PIECE_BITS: `${PIECE_BITS}u`,
  MAX_DOUBTS: `${MAX_DOUBTS}u`,
};

/** The kernel that evaluates a store's kind of patch, with derivatives up to `order`. */
function evaluation({ patchCode }: PatchStore, name: KernelName | 'spots', order: DerivativeOrder): Program {
  return {
    entry: name,
    files: GPU_SHADERS,
    generated: { patch: patchCode },
    constants: { ...SIZES, ORDER: order },
    layouts: {
      patches: patchesLayout,
      results: resultsLayout,
      work: name === 'spots' ? spotsLayout : workLayouts[name],
    },
  };
}

/** For work that the CPU has planned. Only the plan of a whole grid has blocks. */
export function planKernels(
  { pipelines }: Context,
  store: PatchStore,
  order: DerivativeOrder,
  hasBlocks: boolean,
): Compiling<PlanKernels> {
  const names: KernelName[] = hasBlocks ? ['blocks', 'points'] : ['points'];
  return allCompiled(
    Object.fromEntries(names.map((name) => [name, pipelines.compute(evaluation(store, name, order))])),
  );
}

/** For work that the GPU locates. With `atOnce`, the result is never a promise. */
export function spotKernels(
  { pipelines }: Context,
  store: PatchStore,
  { index }: FineIndex,
  order: DerivativeOrder,
  atOnce: boolean,
): Compiling<SpotKernels> {
  const compile = (program: Program) => (atOnce ? pipelines.computeAtOnce(program) : pipelines.compute(program));
  return allCompiled({
    find: compile({
      entry: 'find-spots',
      files: GPU_SHADERS,
      constants: { ...SIZES, ...index.constants, IS_EXTENDED: store.patches.isExtended === true },
      layouts: { work: findingLayout, mesh: fineMeshLayout },
    }),
    evaluate: compile(evaluation(store, 'spots', order)),
  });
}
