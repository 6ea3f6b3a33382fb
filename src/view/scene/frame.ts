// A frame as the renderer is given it, and its numbers as the shaders read them.
import * as d from 'typegpu/data';
import { extentOf } from '../../mesh/triangulation.ts';
import { type Projection, radians, type Vector } from '../camera/projection.ts';
import { expansionsOf } from '../render/expansions.ts';
import type { Layer } from '../render/layer.ts';
import type { Style } from '../render/pipelines.ts';
import { Expansion, MAX_EXPANSIONS, type Scene } from '../render/schemas.ts';
import { valueUniforms } from '../render/value-uniforms.ts';
import type { ViewSettings } from '../settings.ts';
import type { Look } from './look.ts';
import type { SurfaceSampler } from './surface-sampler.ts';

export interface Frame {
  readonly settings: ViewSettings;
  /** The spline's, then that of the one it is compared with. */
  readonly samplers: readonly SurfaceSampler[];
  readonly projection: Projection;
  readonly look: Look;
}

const SHADERS = {
  value: 'VALUE',
  error: 'VALUE',
  hillshade: 'HILLSHADE',
  slope: 'SLOPE',
  curvature: 'CURVATURE',
  stripes: 'REFLECTION',
} as const;

export function styleOf({ settings, look, projection }: Frame, sampler: SurfaceSampler): Style {
  const { source } = sampler;
  return {
    SHADING: SHADERS[settings.shading],
    IN_3D: projection.stage.is3d,
    WITH_LIGHTING: look.isLit,
    WITH_EXPANSIONS: expansionsOf(projection, sampler).length > 0,
    WITH_CONTOURS: look.interval > 0,
    WITH_TRIANGLES: !source && settings.overlays.includes('triangles'),
    WITH_PIECES: !source && settings.overlays.includes('micro-triangles'),
  };
}

/** RGBA from 0 to 1. */
export function backgroundOf({ background }: Pick<ViewSettings, 'background'>): number[] {
  if (background === 'transparent') return [0, 0, 0, 0];
  return [...[1, 3, 5].map((at) => Number.parseInt(background.slice(at, at + 2), 16) / 255), 1];
}

/** It stands to the upper left of the picture, however the camera turns. */
export function sunOf({ right, stage }: Projection): Vector {
  const [bearing, height] = [Math.atan2(-right[1], right[0]) - radians(stage.is3d ? 80 : 45), radians(42)];
  return [Math.sin(bearing) * Math.cos(height), Math.cos(bearing) * Math.cos(height), Math.sin(height)];
}

export function sceneOf(
  frame: Frame,
  { index, sampler }: Layer,
  width: number,
  height: number,
): d.InferInput<typeof Scene> {
  const { projection } = frame;
  const { camera, scale } = projection;
  const { lattice } = index;
  const pair = (of: (axis: number) => number) => [of(0), of(1)] as const;
  const target = [camera.x, camera.y];
  const anchor = pair((axis) => lattice.nearest(target[axis], axis));
  const expansions = expansionsOf(projection, sampler);
  return {
    ...index.uniforms,
    ...valueUniforms(frame, sampler),
    expansions: Array.from({ length: MAX_EXPANSIONS }, (_, n) => expansions[n] ?? Expansion()),
    expansionCount: expansions.length,
    right: d.vec3f(...projection.right),
    up: d.vec3f(...projection.up),
    forward: d.vec3f(...projection.forward),
    sun: d.vec3f(...sunOf(projection)),
    size: d.vec2f(width, height),
    pixel: 1 / Math.min(width, height),
    pixelRatio: width / projection.stage.width,
    anchor: d.vec2i(...anchor),
    anchorRest: d.vec2f(...pair((axis) => lattice.steps(target[axis], axis) - anchor[axis])),
    latticeEnd: d.vec2i(...lattice.end),
    stepsPerSpan: d.vec2f(...pair((axis) => lattice.stepsPerUnit[axis] / scale[axis])),
    extentsPerSpan: d.vec2f(...pair((axis) => 1 / scale[axis] / extentOf(index.mesh.bounds))),
  };
}
