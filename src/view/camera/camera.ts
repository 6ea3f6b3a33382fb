// Cameras that show a whole surface, and the moves that the controls make.
import type { Bounds } from '../../core/grid.ts';
import { clamp } from '../../core/numbers.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import { along, type Camera, Projection, type Stage, type Vector } from './projection.ts';

export const FIRST_CAMERA: Camera = { x: 0, y: 0, z: 0, span: 1, bearing: 330, pitch: 55 };

/** At this zoom a pixel is about one step of the lattice. */
const MAX_ZOOM = 1e6;
const MIN_ZOOM = 1 / 50;
const MAX_PITCH = 89;
/** The share of the picture that a fitted surface fills. */
const FILL = 0.92;
/** On a small picture the padding shrinks, so that the surface fills at least this share. */
const LEAST_FILL = 0.4;
const FIT_POINTS = 2000;

export function withinLimits(camera: Camera, sampler?: SurfaceSampler): Camera {
  return {
    ...camera,
    span: sampler ? clamp(camera.span, sampler.extent / MAX_ZOOM, sampler.extent / MIN_ZOOM) : camera.span,
    bearing: camera.bearing - 360 * Math.floor(camera.bearing / 360),
    pitch: clamp(camera.pitch, 0, MAX_PITCH),
  };
}

const roomIn = (length: number, padding: number) => clamp(length - 2 * padding, LEAST_FILL * length, FILL * length);

/** Keeps the angles, and shows all of a surface, clear of `margin` pixels at the right and of the padding. */
export function fitted(
  { bearing, pitch }: Camera,
  stage: Stage,
  sampler: SurfaceSampler,
  margin: number,
  [sides, ends]: readonly number[],
): Camera {
  const [width, height] = [roomIn(stage.width - margin, sides), roomIn(stage.height, ends)];
  const { xy, bounds, triangles } = sampler.mesh;
  const outline = boundaryEdges(sampler.mesh);
  const { heights, ranges } = sampler;
  const [x, y] = [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];
  let camera = { x, y, z: (ranges.value[0] + ranges.value[1]) / 2, span: 2 * sampler.extent, bearing, pitch };
  const points: Vector[] = [
    [bounds[0], bounds[1], 0],
    [bounds[2], bounds[3], 0],
  ];
  if (stage.is3d) {
    const spread = (count: number) =>
      Array.from({ length: Math.min(count, FIT_POINTS) }, (_, n) => Math.floor(n * Math.max(1, count / FIT_POINTS)));
    const vertices = [...spread(heights.length), ...spread(outline.length).map((n) => triangles[outline[n]])];
    points.splice(0, 2, ...vertices.map((v): Vector => [xy[2 * v], xy[2 * v + 1], heights[v]]));
    camera.span = Math.max(camera.span, 2 * (ranges.value[1] - ranges.value[0]) * stage.exaggeration);
  }
  // Perspective changes as the camera closes in, so it takes a few rounds.
  for (let round = 0; round < (stage.is3d ? 6 : 1); round++) {
    const projection = new Projection(camera, stage);
    const pixels = points.map((point) => projection.project(projection.toScene(...point)));
    const [left, top] = [0, 1].map((axis) => Math.min(...pixels.map((pixel) => pixel[axis])));
    const [right, bottom] = [0, 1].map((axis) => Math.max(...pixels.map((pixel) => pixel[axis])));
    const excess = Math.max((right - left) / width, (bottom - top) / height);
    const factor = stage.is3d ? excess ** 0.75 : excess;
    // The surface is centred, unless it must move left to clear the margin.
    const aside =
      Math.max(0, (((right - left) / factor / width) * (stage.width - margin)) / 2 + margin - stage.width / 2) * factor;
    const [x, y, z] = projection.fromScene(projection.behind((left + right) / 2 + aside, (top + bottom) / 2));
    camera = { ...camera, x, y, z, span: camera.span * factor };
  }
  return camera;
}

/** The closest camera whose map holds all of some bounds, in its middle. */
export function covering(camera: Camera, [xmin, ymin, xmax, ymax]: Bounds, { width, height, stretch }: Stage): Camera {
  const perPixel = Math.max((xmax - xmin) / width, ((ymax - ymin) * stretch) / height);
  return { ...camera, x: (xmin + xmax) / 2, y: (ymin + ymax) / 2, span: perPixel * Math.min(width, height) };
}

/** Moves the scene by some pixels. In 3D it slides along the ground. */
export function panned(projection: Projection, rightward: number, downward: number): Camera {
  const { camera, right, stage } = projection;
  const ahead: Vector = [-right[1], right[0], 0];
  const foreshortening = stage.is3d ? Math.max(-projection.forward[2], 0.3) : 1;
  const shift = along(
    along([0, 0, 0], -rightward / projection.shortSide, right),
    downward / projection.shortSide / foreshortening,
    ahead,
  );
  const [x, y] = projection.fromScene(shift);
  return { ...camera, x, y };
}

/** Magnifies about a point, which stays at its pixel. */
export function zoomed(camera: Camera, factor: number, [x, y, z]: Vector, sampler?: SurfaceSampler): Camera {
  const { span } = withinLimits({ ...camera, span: camera.span / factor }, sampler);
  const toward = (point: number, target: number) => point + ((target - point) * span) / camera.span;
  return { ...camera, x: toward(x, camera.x), y: toward(y, camera.y), z: toward(z, camera.z), span };
}
