import type { DerivativeOrder } from '../../formula/types.ts';
import type { Context } from '../device/context.ts';
import type { Compiling } from '../device/pipeline-cache.ts';
import {
  BLOCK_WIDTH,
  type KernelName,
  PIECE_BITS,
  patchesLayout,
  resultsLayout,
  WORKGROUP_SIZE,
  workLayouts,
} from '../schemas.ts';
import { GPU_SHADERS } from '../shaders.ts';
import type { PatchStore } from '../store/patch-store.ts';

/** The kernel that evaluates a store's kind of patch, with derivatives up to `order`. */
export function kernelFor(
  context: Context,
  { patchCode }: PatchStore,
  name: KernelName,
  order: DerivativeOrder,
): Compiling<GPUComputePipeline> {
  return context.pipelines.compute({
    entry: name,
    files: GPU_SHADERS,
    generated: { patch: patchCode },
    constants: { WORKGROUP_SIZE, BLOCK_WIDTH: `${BLOCK_WIDTH}u`, PIECE_BITS: `${PIECE_BITS}u`, ORDER: order },
    layouts: { patches: patchesLayout, results: resultsLayout, work: workLayouts[name] },
  });
}
