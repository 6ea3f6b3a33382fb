// From the user's coordinates to pixels and back, in f64. The scene's origin is the camera's target and its unit is the
// camera's span, so the GPU's f32 sees small numbers at any offset and zoom.
import type { Bounds } from '../../core/grid.ts';

export type Vector = readonly [x: number, y: number, z: number];

/** Plain data, in the user's units. The map uses only `x`, `y` and `span`. */
export interface Camera {
  /** The point in the middle of the picture, about which the 3D view turns. */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The length, in units of x, that the picture's shorter side covers there. */
  readonly span: number;
  /** The direction of view, in degrees clockwise from north. */
  readonly bearing: number;
  /** Degrees from looking straight down. */
  readonly pitch: number;
}

/** Everything besides the camera that decides where a point is drawn. Sizes are in CSS pixels. */
export interface Stage {
  readonly width: number;
  readonly height: number;
  readonly is3d: boolean;
  readonly exaggeration: number;
  readonly stretch: number;
}

/** In spans. It makes the angle of view 31°. */
export const EYE_DISTANCE = 1.8;
export const NEAR = 0.01;

export const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const radians = (degrees: number) => (degrees * Math.PI) / 180;

/** `a + times * b` */
export function along(a: Vector, times: number, b: Vector): Vector {
  return [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
}

export class Projection {
  readonly camera: Camera;
  readonly stage: Stage;
  readonly right: Vector;
  readonly up: Vector;
  readonly forward: Vector;
  readonly eye: Vector;
  /** Spans in one of the user's units, along each axis. */
  readonly scale: Vector;
  readonly shortSide: number;
  /** The outward normals of the four planes through the eye and the picture's edges. */
  private readonly sides: Vector[];

  constructor(camera: Camera, stage: Stage) {
    const [bearing, pitch] = stage.is3d ? [radians(camera.bearing), radians(camera.pitch)] : [0, 0];
    const [east, north] = [Math.sin(bearing), Math.cos(bearing)];
    this.camera = camera;
    this.stage = stage;
    this.right = [north, -east, 0];
    this.up = [east * Math.cos(pitch), north * Math.cos(pitch), Math.sin(pitch)];
    this.forward = [east * Math.sin(pitch), north * Math.sin(pitch), -Math.cos(pitch)];
    this.eye = along([0, 0, 0], -EYE_DISTANCE, this.forward);
    this.scale = [1 / camera.span, stage.stretch / camera.span, stage.exaggeration / camera.span];
    this.shortSide = Math.min(stage.width, stage.height);
    const side = (axis: Vector, length: number, sign: number) =>
      along(along([0, 0, 0], sign, axis), -length / this.shortSide / 2 / EYE_DISTANCE, this.forward);
    this.sides = [1, -1].flatMap((sign) => [side(this.right, stage.width, sign), side(this.up, stage.height, sign)]);
  }

  /** From the user's coordinates to the scene's. On the map, z is always 0. */
  toScene(x: number, y: number, z: number): Vector {
    const { camera, scale } = this;
    return [(x - camera.x) * scale[0], (y - camera.y) * scale[1], this.stage.is3d ? (z - camera.z) * scale[2] : 0];
  }

  fromScene([x, y, z]: Vector): Vector {
    const { camera, scale } = this;
    return [camera.x + x / scale[0], camera.y + y / scale[1], camera.z + z / scale[2]];
  }

  depthOf(point: Vector): number {
    return dot(point, this.forward) + EYE_DISTANCE;
  }

  /** Pixels in one span at a depth. */
  magnification(depth: number): number {
    return (this.shortSide * EYE_DISTANCE) / depth;
  }

  /** The pixel of a point of the scene, and its depth, which is negative behind the eye. */
  project(point: Vector): Vector {
    const depth = this.depthOf(point);
    const size = this.magnification(depth);
    const { width, height } = this.stage;
    return [width / 2 + size * dot(point, this.right), height / 2 - size * dot(point, this.up), depth];
  }

  /** The point of the scene that a pixel shows at the target's depth. */
  behind(left: number, top: number): Vector {
    const { width, height } = this.stage;
    const sideways = along([0, 0, 0], (left - width / 2) / this.shortSide, this.right);
    return along(sideways, (height / 2 - top) / this.shortSide, this.up);
  }

  /** The direction from the eye through a pixel, scaled to a depth of 1. */
  ray(left: number, top: number): Vector {
    return along(this.forward, 1 / EYE_DISTANCE, this.behind(left, top));
  }

  /** The user's point that a pixel shows on the level plane at height z. Above the horizon there is none. */
  unproject(left: number, top: number, z: number): Vector | undefined {
    const ray = this.ray(left, top);
    const depth = (this.toScene(0, 0, z)[2] - this.eye[2]) / ray[2];
    return depth > 0 && depth < Infinity ? this.fromScene(along(this.eye, depth, ray)) : undefined;
  }

  /** The bounds that the map shows. In 3D, bounds of the same size around the target. */
  get window(): Bounds {
    const [x, y] = [this.stage.width, this.stage.height].map(
      (side, axis) => side / this.shortSide / 2 / this.scale[axis],
    );
    return [this.camera.x - x, this.camera.y - y, this.camera.x + x, this.camera.y + y];
  }

  /** Whether any of a box, between two heights, may be in the picture. */
  sees(box: Bounds, bottom: number, top: number): boolean {
    const low = along(this.toScene(box[0], box[1], bottom), -1, this.eye);
    const high = along(this.toScene(box[2], box[3], top), -1, this.eye);
    const least = (side: Vector, axis: number) => side[axis] * (side[axis] > 0 ? low : high)[axis];
    return this.sides.every((side) => least(side, 0) + least(side, 1) + least(side, 2) <= 0);
  }

  /** The most pixels that the longer side of such a box can cover. */
  sizeOf(box: Bounds, bottom: number, top: number): number {
    const low = this.toScene(box[0], box[1], bottom);
    const high = this.toScene(box[2], box[3], top);
    const gap = (axis: number) => Math.max(low[axis] - this.eye[axis], this.eye[axis] - high[axis], 0);
    const distance = this.stage.is3d ? Math.sqrt(gap(0) ** 2 + gap(1) ** 2 + gap(2) ** 2) : EYE_DISTANCE;
    return Math.max(high[0] - low[0], high[1] - low[1]) * this.magnification(Math.max(distance, EYE_DISTANCE / 4));
  }
}
