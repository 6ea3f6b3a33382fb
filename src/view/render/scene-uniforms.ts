// A frame's numbers, as the shaders read them.
import * as d from 'typegpu/data';
import { extentOf } from '../../mesh/triangulation.ts';
import { type Frame, sunOf } from '../scene/frame.ts';
import { expansionsOf } from './expansions.ts';
import type { Layer } from './layer.ts';
import { Expansion, MAX_EXPANSIONS, type Scene } from './schemas.ts';
import { valueUniforms } from './value-uniforms.ts';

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
  const { bounds } = frame.settings;
  const kept = (side: number) =>
    bounds ? (bounds[side] - target[side % 2]) * scale[side % 2] : side < 2 ? -1e30 : 1e30;
  return {
    ...valueUniforms(frame, sampler),
    expansions: Array.from({ length: MAX_EXPANSIONS }, (_, n) => expansions[n] ?? Expansion()),
    expansionCount: expansions.length,
    kept: d.vec4f(kept(0), kept(1), kept(2), kept(3)),
    right: d.vec3f(...projection.right),
    up: d.vec3f(...projection.up),
    forward: d.vec3f(...projection.forward),
    sun: d.vec3f(...sunOf(projection)),
    size: d.vec2f(width, height),
    pixel: 1 / Math.min(width, height),
    pixelRatio: width / projection.stage.width,
    anchor: d.vec2i(...anchor),
    anchorRest: d.vec2f(...pair((axis) => lattice.steps(target[axis], axis) - anchor[axis])),
    stepsPerSpan: d.vec2f(...pair((axis) => lattice.stepsPerUnit[axis] / scale[axis])),
    extentsPerSpan: d.vec2f(...pair((axis) => 1 / scale[axis] / extentOf(index.mesh.bounds))),
  };
}
