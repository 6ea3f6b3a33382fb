import blocks from '../../../shaders/blocks.wgsl?raw';
import fence from '../../../shaders/fence.wgsl?raw';
import points from '../../../shaders/points.wgsl?raw';
import store from '../../../shaders/store.wgsl?raw';
import type { DerivativeOrder } from '../../formula/types.ts';
import type { Patches } from '../../patches/patches.ts';
import type { Context } from '../device/context.ts';
import { type Compiling, pipelineCacheOf } from '../device/pipeline-cache.ts';
import {
  BLOCK_WIDTH,
  type KernelName,
  PIECE_BITS,
  patchesLayout,
  resultsLayout,
  WORKGROUP_SIZE,
  workLayouts,
} from '../schemas.ts';
import { patchSource } from '../store/patch-source.ts';

const KERNELS = { blocks, points };

/** The kernels for one kind of patch, each compiled when it is first needed. */
export function kernelsFor(
  context: Context,
  patches: Patches,
): (name: KernelName, order: DerivativeOrder) => Compiling<GPUComputePipeline> {
  const patchCode = patchSource(patches);
  return (name, order) => {
    const template = [
      `const WORKGROUP_SIZE = ${WORKGROUP_SIZE};`,
      `const BLOCK_WIDTH = ${BLOCK_WIDTH}u;`,
      `const PIECE_BITS = ${PIECE_BITS}u;`,
      `const ORDER = ${order};`,
      patchCode,
      fence,
      store,
      KERNELS[name],
    ].join('\n');
    const layouts = { patches: patchesLayout, results: resultsLayout, work: workLayouts[name] };
    return pipelineCacheOf(context).compute(template, layouts);
  };
}
