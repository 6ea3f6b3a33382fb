// Which pipelines draw a layer in a frame.
import type { Context } from '../../gpu/device/context.ts';
import { allCompiled } from '../../gpu/device/pipeline-cache.ts';
import { type Frame, styleOf } from '../scene/frame.ts';
import { hasMarks } from '../scene/overlays.ts';
import type { Layer } from './layer.ts';
import { pipelinesOf } from './pipelines.ts';
import { reliefPipelines } from './relief.ts';

/** The shading that each layer last had, with all that it was compiled for but the depth of the zoom. */
const lastShading = new WeakMap<Layer, { key: string; pipeline: GPURenderPipeline }>();

export type LayerPipelines = Awaited<ReturnType<typeof layerPipelines>>;

/**
 * A pass that the frame does without has none. Deep zoom has a shading of its own, which would slow all other frames by
 * a fifth on a software adapter. If `replaced` is given, a zoom goes on with the last shading while the other compiles,
 * and `replaced` receives the promise of that.
 */
export function layerPipelines(
  context: Context,
  frame: Frame,
  layer: Layer,
  format: GPUTextureFormat,
  replaced?: Promise<unknown>[],
) {
  const pipelines = pipelinesOf(context);
  const { is3d } = frame.projection.stage;
  const isOnePass = !is3d && layer.chunkGroups.length === 1;
  const style = styleOf(frame, layer.sampler);
  const key = JSON.stringify({ ...style, WITH_EXPANSIONS: undefined });
  const last = lastShading.get(layer);
  let shade = pipelines.shade(format, layer.index.code, layer.patchCode, style, isOnePass);
  if (!(shade instanceof Promise)) lastShading.set(layer, { key, pipeline: shade });
  else if (replaced && last?.key === key) {
    replaced.push(shade);
    shade = last.pipeline;
  } else {
    shade = shade.then((pipeline) => {
      lastShading.set(layer, { key, pipeline });
      return pipeline;
    });
  }
  return allCompiled({
    shade,
    relief: is3d ? reliefPipelines(context, layer) : undefined,
    findOnMap: is3d || isOnePass ? undefined : pipelines.findOnMap(layer.index.code),
    silhouette: is3d ? pipelines.silhouette(format) : undefined,
    marks: hasMarks(frame.settings.overlays, layer.sampler) ? pipelines.marks(format, is3d) : undefined,
  });
}
