// The view's pipelines, each compiled when it is first needed for a kind of patch and a style.
import type { Context } from '../../gpu/device/context.ts';
import { type Layouts, type Program, shaderFiles } from '../../gpu/device/link.ts';
import { allCompiled, type RenderStages } from '../../gpu/device/pipeline-cache.ts';
import { LATTICE_SIZE } from '../../gpu/search/lattice.ts';
import { meshLayout } from '../../gpu/search/schemas.ts';
import { GPU_SHADERS } from '../../gpu/shaders.ts';
import { EYE_DISTANCE, NEAR } from '../camera/projection.ts';
import { MARK, MARK_LENGTH } from '../scene/marks.ts';
import type { Layer } from './layer.ts';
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
  readonly WITH_SOFT_LIGHT: boolean;
  readonly WITH_LOG: boolean;
  readonly WITH_STEPS: boolean;
  readonly WITH_LEVELS: boolean;
  readonly WITH_EXPANSIONS: boolean;
  readonly WITH_CONTOURS: boolean;
  readonly WITH_TRIANGLES: boolean;
  readonly WITH_PIECES: boolean;
}

const FILES = {
  ...GPU_SHADERS,
  ...shaderFiles(
    import.meta.glob<string>('../../../shaders/view/*.wgsl', { query: '?raw', import: 'default', eager: true }),
  ),
};

const CONSTANTS = {
  LATTICE_SIZE: `${LATTICE_SIZE}.0`,
  TILE_QUADS: `${TILE_QUADS}u`,
  EYE_DISTANCE,
  NEAR,
  CHUNK_DEPTH,
};

const LOCATING = { view: sceneLayout, mesh: meshLayout };
const TILING = { ...LOCATING, patches: chunkLayout, relief: reliefLayout };
const PAINTING = { ...LOCATING, patches: chunkLayout, images: imagesLayout };

const PREMULTIPLIED = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' } as const;

/** The two forms of `generated/find`, by which the shading pass learns what a pixel shows. */
const FIND_ON_MAP = '#import view/map\nfn find(pixel: vec2f) -> vec4u { return findOnMap(pixel); }';
const FIND_IN_TEXTURE =
  '#group images\nfn find(pixel: vec2f) -> vec4u { return textureLoad(images.found, vec2i(pixel), 0); }';

function program(
  name: string,
  layouts: Layouts,
  constants: Program['constants'] = {},
  generated?: Program['generated'],
): Program {
  return { entry: `view/${name}`, files: FILES, generated, constants: { ...CONSTANTS, ...constants }, layouts };
}

function render(context: Context, shader: Program, format: GPUTextureFormat, stages: RenderStages = {}) {
  const blend = format === FOUND_FORMAT ? undefined : { color: PREMULTIPLIED, alpha: PREMULTIPLIED };
  return context.pipelines.render(shader, { format, blend }, stages);
}

function depthTest(depthCompare: GPUCompareFunction, depthWriteEnabled: boolean): RenderStages {
  return { depthStencil: { format: DEPTH_FORMAT, depthCompare, depthWriteEnabled } };
}

/** The 3D view's first three steps: it makes the tiles' vertices, then their faces, and finds what each pixel shows. */
export function reliefPipelines(context: Context, { index, patchCode }: Layer) {
  return allCompiled({
    vertices: context.pipelines.compute(program('relief-vertices', TILING, index.constants, { patch: patchCode })),
    faces: context.pipelines.compute(program('relief-faces', TILING)),
    find: render(context, program('relief', LOCATING, index.constants), FOUND_FORMAT, {
      buffers: [{ arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x3' }] }],
      ...depthTest('greater', true),
    }),
  });
}

export function findOnMapPipeline(context: Context, { index }: Layer) {
  const shader = program('map-chunks', { ...LOCATING, patches: chunkLayout }, index.constants);
  return render(context, shader, FOUND_FORMAT, depthTest('always', true));
}

/** With `locates`, it finds each pixel's triangle itself. Otherwise it reads what an earlier pass found. */
export function shadePipeline(
  context: Context,
  format: GPUTextureFormat,
  layer: Layer,
  style: Style,
  locates: boolean,
) {
  const generated = { patch: layer.patchCode, find: locates ? FIND_ON_MAP : FIND_IN_TEXTURE };
  const shader = program('shade', PAINTING, { ...layer.index.constants, ...style }, generated);
  return render(context, shader, format, locates || style.IN_3D ? {} : depthTest('equal', false));
}

export function silhouettePipeline(context: Context, format: GPUTextureFormat) {
  return render(context, program('silhouette', PAINTING), format);
}

export function marksPipeline(context: Context, format: GPUTextureFormat, is3d: boolean) {
  const attributes: GPUVertexAttribute[] = [
    { shaderLocation: 0, offset: 4 * MARK.start, format: 'float32x3' },
    { shaderLocation: 1, offset: 4 * MARK.end, format: 'float32x3' },
    { shaderLocation: 2, offset: 4 * MARK.size, format: 'float32x2' },
    { shaderLocation: 3, offset: 4 * MARK.colour, format: 'float32x4' },
  ];
  return render(context, program('marks', PAINTING, { IN_3D: is3d }), format, {
    buffers: [{ arrayStride: 4 * MARK_LENGTH, stepMode: 'instance', attributes }],
    primitive: { topology: 'triangle-strip' },
  });
}

/** Lays a picture over the target: one that the CPU painted, or with `samples` a side, a finer one that the GPU drew. */
export function copyPipeline(context: Context, format: GPUTextureFormat, samples?: number) {
  const constants = { SAMPLES: samples ?? 1, IS_PREMULTIPLIED: samples !== undefined };
  return render(context, program('copy', PAINTING, constants), format);
}
