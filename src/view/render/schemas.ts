// What TypeScript and the view's shaders share: structs, bind group layouts and constants.

import tgpu from 'typegpu';
import * as d from 'typegpu/data';
import { inCompute, wordOffsets } from '../../gpu/schemas.ts';
import { TABLE_ENTRIES } from '../../picture/colours.ts';
import { MAX_LEVELS } from '../settings.ts';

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
 * One layer's uniforms for one frame. Lengths are in spans, from the camera's target. A "pair" is a number in the user's
 * units as the sum of two f32s. A "scaled value" is a value times `perValue`, which keeps it near 1.
 */
export const Scene = d
  .struct({
    expansions: d.arrayOf(Expansion, MAX_EXPANSIONS),
    /** The bounds outside which the 3D view draws nothing. */
    kept: d.vec4f,
    /** `right`, `up` and `forward` are the camera's axes. */
    right: d.vec3f,
    /** One pixel, as a share of the picture's shorter side. */
    pixel: d.f32,
    up: d.vec3f,
    /** Pixels in a CSS pixel. */
    pixelRatio: d.f32,
    forward: d.vec3f,
    /** Spans of height in a scaled value. */
    heightScale: d.f32,
    /** The direction toward the sun. */
    sun: d.vec3f,
    /** The share of the colour scale that a scaled value covers. */
    perRange: d.f32,
    /** The picture's, in pixels. */
    size: d.vec2f,
    /** The camera's target is at `anchor + anchorRest` on the lattice. */
    anchor: d.vec2i,
    anchorRest: d.vec2f,
    /** Pairs: the target's height, the colour scale's low end, a heavy contour's level, and the contours' interval. */
    height: d.vec2f,
    low: d.vec2f,
    contour: d.vec2f,
    interval: d.vec2f,
    /** A span along x and along y, in lattice steps and in extents of the mesh. */
    stepsPerSpan: d.vec2f,
    extentsPerSpan: d.vec2f,
    /** A slope or curvature's position on the colour scale is its derivatives times `perDerivative`, less `lowShare`. */
    perDerivative: d.vec2f,
    lowShare: d.f32,
    perValue: d.f32,
    /** The sampler's `rounding` and `faintness`, as scaled values. */
    rounding: d.f32,
    faint: d.f32,
    /** 1 / the contours' interval, and 1 / the usual slope, for scaled values. */
    perInterval: d.f32,
    perUsualSlope: d.f32,
    /** On a logarithmic scale, high / low - 1. */
    logGrowth: d.f32,
    expansionCount: d.u32,
    levelCount: d.u32,
    breakCount: d.u32,
  })
  .$name('Scene');

/** Apart from the scene, since most frames have none and need not write them. */
export const Lists = d
  .struct({
    /** Listed contours: each level as a pair, and then its gap in intervals. */
    levels: d.arrayOf(d.vec4f, MAX_LEVELS),
    /** The shares of the colour scale at which its steps change, four to a vector. */
    breaks: d.arrayOf(d.vec4f, TABLE_ENTRIES / 4),
  })
  .$name('Lists');
export const LISTS = wordOffsets(Lists);

/** The triangles whose records are in the bound buffer, and the vec4s in a record. */
export const Chunk = d.struct({ first: d.u32, count: d.u32, recordLength: d.u32 }).$name('Chunk');

/**
 * A square of the 3D view, on the lattice. `step` is the width of its quads, and `coarser` says how many levels coarser
 * its neighbours to the west, east, south and north are.
 */
export const Tile = d.struct({ coarser: d.vec4u, corner: d.vec2i, step: d.i32 }).$name('Tile');
export const TILE = wordOffsets(Tile);
export const TILE_WORDS = d.sizeOf(Tile) / 4;

const inFragment = { visibility: ['fragment' as const] };

const inBoth = { visibility: ['fragment' as const, 'compute' as const] };

export const sceneLayout = tgpu
  .bindGroupLayout({ scene: { uniform: Scene }, lists: { uniform: Lists, ...inFragment } })
  .$idx(0);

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

/** `found` holds what each pixel shows, as in found.wgsl. `table` is a colour scale or a picture. */
export const imagesLayout = tgpu
  .bindGroupLayout({
    found: { texture: d.texture2d(d.u32), ...inFragment },
    table: { texture: d.texture2d(d.f32), ...inFragment },
  })
  .$idx(3);
