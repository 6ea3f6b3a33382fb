// Which pipelines draw a layer in a frame.

import type { Context } from '../../gpu/device/context.ts';
import { allCompiled } from '../../gpu/device/pipeline-cache.ts';
import type { Frame } from '../scene/frame.ts';
import { hasMarks } from '../scene/overlays.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import { expansionsOf } from './expansions.ts';
import type { Layer } from './layer.ts';
import {
  findOnMapPipeline,
  marksPipeline,
  reliefPipelines,
  type Style,
  shadePipeline,
  silhouettePipeline,
} from './pipelines.ts';
import { logGrowthOf } from './value-uniforms.ts';

const SHADERS = {
  value: 'VALUE',
  error: 'VALUE',
  hillshade: 'HILLSHADE',
  slope: 'SLOPE',
  curvature: 'CURVATURE',
  stripes: 'REFLECTION',
} as const;

function styleOf({ settings, look, projection }: Frame, sampler: SurfaceSampler): Style {
  const { source } = sampler;
  return {
    SHADING: SHADERS[settings.shading],
    IN_3D: projection.stage.is3d,
    WITH_LIGHTING: look.isLit,
    WITH_SOFT_LIGHT: look.isLit && look.isSoft,
    WITH_LOG: logGrowthOf(look) > 0,
    WITH_STEPS: look.legend?.steps !== undefined,
    WITH_LEVELS: look.levels !== undefined,
    WITH_EXPANSIONS: expansionsOf(projection, sampler).length > 0,
    WITH_CONTOURS: look.interval > 0,
    WITH_TRIANGLES: !source && settings.overlays.includes('triangles'),
    WITH_PIECES: !source && settings.overlays.includes('micro-triangles'),
  };
}

export type LayerPipelines = Awaited<ReturnType<typeof layerPipelines>>;

/**
 * A pass that the frame does not need is `undefined`. Deep zoom has a shading pipeline of its own, since its code would
 * slow all other frames by a fifth on a software adapter. If `replaced` is given, the last shading stands in while the
 * other compiles, and `replaced` receives the promise of that.
 */
export function layerPipelines(
  context: Context,
  frame: Frame,
  layer: Layer,
  format: GPUTextureFormat,
  replaced?: Promise<unknown>[],
) {
  const { is3d } = frame.projection.stage;
  const isOnePass = !is3d && layer.chunkGroups.length === 1;
  const style = styleOf(frame, layer.sampler);
  const key = JSON.stringify({ ...style, WITH_EXPANSIONS: undefined });
  const last = layer.lastShading;
  let shade = shadePipeline(context, format, layer, style, isOnePass);
  if (!(shade instanceof Promise)) layer.lastShading = { key, pipeline: shade };
  else if (replaced && last?.key === key) {
    replaced.push(shade);
    shade = last.pipeline;
  } else {
    shade = shade.then((pipeline) => {
      layer.lastShading = { key, pipeline };
      return pipeline;
    });
  }
  return allCompiled({
    shade,
    relief: is3d ? reliefPipelines(context, layer) : undefined,
    findOnMap: is3d || isOnePass ? undefined : findOnMapPipeline(context, layer),
    silhouette: is3d ? silhouettePipeline(context, format) : undefined,
    marks: hasMarks(frame.settings.overlays, layer.sampler) ? marksPipeline(context, format, is3d) : undefined,
  });
}
