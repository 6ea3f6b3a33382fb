import * as limiter from '../../derivatives/gradient-limiter.ts';
import * as roughness from '../../derivatives/roughness.ts';
import type { Context } from '../device/context.ts';
import { shaderFiles } from '../device/link.ts';
import { WORKGROUP_SIZE } from '../schemas.ts';
import type { RecordLayout } from '../store/records.ts';
import { FLOATS, STEPS_AND_FRACTIONS } from './encoding.ts';
import { BOUNDED, FINITE, MAX_VALUE, MISSING } from './point-rules.ts';
import { copyLayout, fieldLayout, type KernelName, tableLayout, WORK_LAYOUTS } from './schemas.ts';

const files = shaderFiles(
  import.meta.glob<string>(['../../../shaders/refit/*.wgsl', '../../../shaders/fence.wgsl'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);

const { EVEN_ROUGHNESS, LENIENT_ROUGHNESS, REACH, SHORT_EDGE, SLOPE_DAMPING, SMOOTH } = limiter;
const { CONFIRMED_MISFIT, ENOUGH_SPARE, EXACT, MILD_OVERSHOOT, NOISE, PLANE_ROUNDING, WILD_OVERSHOOT } = roughness;

const CONSTANTS = {
  ...{ WORKGROUP_SIZE, FLOATS, STEPS_AND_FRACTIONS, FINITE, MISSING, BOUNDED, MAX_VALUE },
  ...{ EVEN_ROUGHNESS, LENIENT_ROUGHNESS, REACH, SHORT_EDGE, SLOPE_DAMPING, SMOOTH },
  ...{ CONFIRMED_MISFIT, ENOUGH_SPARE, EXACT, MILD_OVERSHOOT, NOISE, PLANE_ROUNDING, WILD_OVERSHOOT },
};

export const readsField = (name: KernelName) => name !== 'check' && name !== 'gather';

/** `isOneWord` is as in shaders/refit/field.wgsl. `record` is for a kernel that writes coefficients. */
export function refitKernel(context: Context, name: KernelName, isOneWord: boolean, record?: RecordLayout) {
  return context.pipelines.compute({
    entry: `refit/${name}`,
    files,
    constants: {
      ...CONSTANTS,
      IS_ONE_WORD: isOneWord && readsField(name),
      ...(record && { RECORD_LENGTH: record.total, RECORD_HEADER: record.header }),
    },
    layouts: { work: WORK_LAYOUTS[name], table: tableLayout, ...(readsField(name) && { field: fieldLayout }) },
  });
}

export function copyKernel(context: Context) {
  const layouts = { work: copyLayout };
  return context.pipelines.compute({ entry: 'refit/copy', files, constants: { WORKGROUP_SIZE }, layouts });
}
