// What TypeScript and the view's shaders share: structs, bind group layouts and constants.

import tgpu from 'typegpu';
import * as d from 'typegpu/data';
import { inCompute } from '../../gpu/schemas.ts';

export const TILE_QUADS = 16;

export const MAX_EXPANSIONS = 12;

/** A number as the sum of two f32s. */
export const asTwoFloats = (value: number) => d.vec2f(Math.fround(value), value - Math.fround(value));

/** A piece's value and derivatives at a position in the scene, good to within `reach` of it. */
export const Expansion = d
  .struct({
    hessian: d.vec3f,
    reach: d.f32,
    position: d.vec2f,
    value: d.vec2f,
    gradient: d.vec2f,
    triangle: d.i32,
    piece: d.u32,
  })
  .$name('Expansion');

/**
 * `height`, `low` and `contour` are the origins of heights, colours and contours. They and `interval` are in the user's
 * units, each as two f32s. The other measures of values apply after `perValue`.
 */
export const Scene = d
  .struct({
    expansions: d.arrayOf(Expansion, MAX_EXPANSIONS),
    right: d.vec3f,
    /** One pixel, as a share of the picture's shorter side. */
    pixel: d.f32,
    up: d.vec3f,
    pixelRatio: d.f32,
    forward: d.vec3f,
    heightScale: d.f32,
    sun: d.vec3f,
    perRange: d.f32,
    size: d.vec2f,
    /** The camera's target is at `anchor + anchorRest` on the lattice. */
    anchor: d.vec2i,
    anchorRest: d.vec2f,
    latticeEnd: d.vec2i,
    height: d.vec2f,
    low: d.vec2f,
    contour: d.vec2f,
    interval: d.vec2f,
    stepsPerSpan: d.vec2f,
    extentsPerSpan: d.vec2f,
    /** The colour scale's share of one unit of the derivative that is shaded, along x and y; and that of its low end. */
    perDerivative: d.vec2f,
    lowShare: d.f32,
    perValue: d.f32,
    rounding: d.f32,
    faint: d.f32,
    perInterval: d.f32,
    perUsualSlope: d.f32,
    cellShift: d.u32,
    cellColumns: d.i32,
    boundaryNodes: d.i32,
    expansionCount: d.u32,
  })
  .$name('Scene');

export const Chunk = d.struct({ first: d.u32, count: d.u32, recordLength: d.u32 }).$name('Chunk');

/** `coarser` is by how many levels the tiles to the west, east, south and north are. */
export const Tile = d.struct({ coarser: d.vec4u, corner: d.vec2i, step: d.i32 }).$name('Tile');

const inFragment = { visibility: ['fragment' as const] };

const inBoth = { visibility: ['fragment' as const, 'compute' as const] };

export const sceneLayout = tgpu.bindGroupLayout({ scene: { uniform: Scene } }).$idx(0);

export const chunkLayout = tgpu
  .bindGroupLayout({
    records: { storage: d.arrayOf(d.vec4f), ...inBoth },
    chunk: { uniform: Chunk, ...inBoth },
  })
  .$idx(2);

export const reliefLayout = tgpu
  .bindGroupLayout({
    tiles: { storage: d.arrayOf(Tile), ...inCompute },
    vertices: { storage: d.arrayOf(d.vec4f), access: 'mutable', ...inCompute },
    indices: { storage: d.arrayOf(d.u32), access: 'mutable', ...inCompute },
  })
  .$idx(3);

/** `found` is what each pixel shows, and `table` is a colour scale or a picture. */
export const imagesLayout = tgpu
  .bindGroupLayout({
    found: { texture: d.texture2d(d.u32), ...inFragment },
    table: { texture: d.texture2d(d.f32), ...inFragment },
  })
  .$idx(3);
