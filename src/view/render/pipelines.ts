// The view's shaders, put together for a kind of patch and a style, and compiled when first needed.
import fence from '../../../shaders/fence.wgsl?raw';
import chunk from '../../../shaders/view/chunk.wgsl?raw';
import contours from '../../../shaders/view/contours.wgsl?raw';
import cover from '../../../shaders/view/cover.wgsl?raw';
import expansions from '../../../shaders/view/expansions.wgsl?raw';
import map from '../../../shaders/view/map.wgsl?raw';
import mapChunks from '../../../shaders/view/map-chunks.wgsl?raw';
import marks from '../../../shaders/view/marks.wgsl?raw';
import panel from '../../../shaders/view/panel.wgsl?raw';
import relief from '../../../shaders/view/relief.wgsl?raw';
import reliefFaces from '../../../shaders/view/relief-faces.wgsl?raw';
import reliefVertices from '../../../shaders/view/relief-vertices.wgsl?raw';
import scene from '../../../shaders/view/scene.wgsl?raw';
import shade from '../../../shaders/view/shade.wgsl?raw';
import silhouette from '../../../shaders/view/silhouette.wgsl?raw';
import { memo } from '../../core/memo.ts';
import type { Context } from '../../gpu/device/context.ts';
import { type Compiling, type Layouts, pipelineCacheOf, type RenderStages } from '../../gpu/device/pipeline-cache.ts';
import { LATTICE_SIZE } from '../../gpu/search/lattice.ts';
import { meshLayout, ROW_BITS } from '../../gpu/search/schemas.ts';
import { EYE_DISTANCE, NEAR } from '../camera/projection.ts';
import { MARK_LENGTH } from '../scene/marks.ts';
import { PANEL_MARGIN } from './panel.ts';
import { chunkLayout, imagesLayout, reliefLayout, sceneLayout, TILE_QUADS } from './schemas.ts';

export const FOUND_FORMAT = 'rgba32uint';
export const DEPTH_FORMAT = 'depth32float';
/** On the map, the depth of chunk n is n + 1 times this. */
export const CHUNK_DEPTH = 2 ** -10;

/** What the shading pass is compiled for. */
export interface Style {
  readonly SHADING: 'VALUE' | 'HILLSHADE' | 'SLOPE' | 'CURVATURE' | 'REFLECTION';
  readonly IN_3D: boolean;
  readonly WITH_LIGHTING: boolean;
  readonly WITH_EXPANSIONS: boolean;
  readonly WITH_CONTOURS: boolean;
  readonly WITH_TRIANGLES: boolean;
  readonly WITH_PIECES: boolean;
}

const constants = (values: object) =>
  Object.entries(values)
    .map(([name, value]) => `const ${name} = ${value};`)
    .join('\n');

const COMMON = constants({
  LATTICE_SIZE: `${LATTICE_SIZE}.0`,
  MARGIN: `${PANEL_MARGIN}.0`,
  ROW_BITS: `${ROW_BITS}u`,
  TILE_QUADS: `${TILE_QUADS}u`,
  EYE_DISTANCE,
  NEAR,
  CHUNK_DEPTH,
  ...{ VALUE: 0, HILLSHADE: 1, SLOPE: 2, CURVATURE: 3, REFLECTION: 4 },
});

const LOCATING = { view: sceneLayout, mesh: meshLayout };
const TILING = { ...LOCATING, patches: chunkLayout, relief: reliefLayout };
const PAINTING = { ...LOCATING, patches: chunkLayout, images: imagesLayout };

const PREMULTIPLIED = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' } as const;
const FIND_ON_MAP = 'fn find(pixel: vec2f) -> vec4u { return findOnMap(pixel); }';
const FIND_IN_TEXTURE = 'fn find(pixel: vec2f) -> vec4u { return textureLoad(images.found, vec2i(pixel), 0); }';

const joined = (parts: string[]) => [COMMON, fence, scene, ...parts].join('\n');

function depthTest(depthCompare: GPUCompareFunction, depthWriteEnabled: boolean): RenderStages {
  return { depthStencil: { format: DEPTH_FORMAT, depthCompare, depthWriteEnabled } };
}

export const pipelinesOf = memo((context: Context) => new Pipelines(context));

class Pipelines {
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  reliefVertices(locate: string, patchCode: string): Compiling<GPUComputePipeline> {
    return pipelineCacheOf(this.context).compute(
      joined([locate, chunk, expansions, patchCode, reliefVertices]),
      TILING,
    );
  }

  reliefFaces(): Compiling<GPUComputePipeline> {
    return pipelineCacheOf(this.context).compute(joined([reliefFaces]), TILING);
  }

  findOnMap(locate: string): Compiling<GPURenderPipeline> {
    return this.render(
      [cover, locate, map, mapChunks],
      { ...LOCATING, patches: chunkLayout },
      FOUND_FORMAT,
      depthTest('always', true),
    );
  }

  findOnRelief(locate: string): Compiling<GPURenderPipeline> {
    return this.render([locate, relief], LOCATING, FOUND_FORMAT, {
      buffers: [{ arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x3' }] }],
      ...depthTest('greater', true),
    });
  }

  /** With `locates`, it finds each pixel's triangle itself. */
  shade(
    format: GPUTextureFormat,
    locate: string,
    patchCode: string,
    style: Style,
    locates: boolean,
  ): Compiling<GPURenderPipeline> {
    const finding = locates ? [map, FIND_ON_MAP] : [FIND_IN_TEXTURE];
    return this.render(
      [constants(style), cover, chunk, expansions, patchCode, locate, ...finding, contours, shade],
      PAINTING,
      format,
      locates || style.IN_3D ? {} : depthTest('equal', false),
    );
  }

  silhouette(format: GPUTextureFormat): Compiling<GPURenderPipeline> {
    return this.render([cover, silhouette], PAINTING, format);
  }

  marks(format: GPUTextureFormat, is3d: boolean): Compiling<GPURenderPipeline> {
    const formats = ['float32x3', 'float32x3', 'float32x2', 'float32x4'] as const;
    const attributes = [0, 12, 24, 32].map((offset, n) => ({ shaderLocation: n, offset, format: formats[n] }));
    return this.render([constants({ IN_3D: is3d }), marks], PAINTING, format, {
      buffers: [{ arrayStride: 4 * MARK_LENGTH, stepMode: 'instance', attributes }],
      primitive: { topology: 'triangle-strip' },
    });
  }

  panel(format: GPUTextureFormat): Compiling<GPURenderPipeline> {
    return this.render([cover, panel], PAINTING, format);
  }

  private render(parts: string[], layouts: Layouts, format: GPUTextureFormat, stages: RenderStages = {}) {
    const blend = format === FOUND_FORMAT ? undefined : { color: PREMULTIPLIED, alpha: PREMULTIPLIED };
    return pipelineCacheOf(this.context).render(joined(parts), layouts, { format, blend }, stages);
  }
}
