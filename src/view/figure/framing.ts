// The camera of a figure, which shows the surface in a box within the picture.
import type { Bounds } from '../../core/grid.ts';
import type { Box } from '../../picture/picture.ts';
import { multiplesAround, roundStep } from '../../picture/ticks.ts';
import { type Camera, Projection, type Stage, type Vector } from '../camera/projection.ts';
import { isFlat } from '../scene/colour-scale.ts';
import type { Range, SurfaceSampler } from '../scene/surface-sampler.ts';
import type { ViewSettings } from '../settings.ts';
import type { Layout } from './layout.ts';

/** The heights of the floor and the top of the 3D view's box. */
export function floorAndTop({ bounds }: ViewSettings, sampler: SurfaceSampler): Range {
  const [low, high] = ((bounds && sampler.rangesIn(bounds)) || sampler.ranges).value;
  if (isFlat([low, high])) return [low, low];
  const round = multiplesAround(low, high, roundStep(high - low, 12));
  return [round[0], round[round.length - 1]];
}

/** Keeps the angles, and shows all of an area between two heights within a box. */
export function fittedIn({ bearing, pitch }: Camera, stage: Stage, area: Bounds, [low, high]: Range, box: Box): Camera {
  const corners = Array.from(
    { length: 8 },
    (_, n): Vector => [area[n & 1 ? 2 : 0], area[n & 2 ? 3 : 1], n & 4 ? high : low],
  );
  const span = 2 * Math.max(area[2] - area[0], (area[3] - area[1]) * stage.stretch, (high - low) * stage.exaggeration);
  let camera = { x: (area[0] + area[2]) / 2, y: (area[1] + area[3]) / 2, z: (low + high) / 2, span, bearing, pitch };
  const extentOf = (projection: Projection) => {
    const pixels = corners.map((corner) => projection.project(projection.toScene(...corner)));
    return [Math.min, Math.max].flatMap((extreme) =>
      [0, 1].map((axis) => extreme(...pixels.map((pixel) => pixel[axis]))),
    );
  };
  // Perspective changes as the camera closes in, so it takes a few rounds.
  for (let round = 0; round < (stage.is3d ? 12 : 1); round++) {
    const before = extentOf(new Projection(camera, stage));
    const excess = Math.max((before[2] - before[0]) / box[2], (before[3] - before[1]) / box[3]);
    const projection = new Projection({ ...camera, span: camera.span * excess ** (stage.is3d ? 0.6 : 1) }, stage);
    const [left, top, right, bottom] = extentOf(projection);
    const aim = [
      (left + right - box[2] + stage.width) / 2 - box[0],
      (top + bottom - box[3] + stage.height) / 2 - box[1],
    ];
    const [x, y, z] = projection.fromScene(projection.behind(aim[0], aim[1]));
    camera = { ...projection.camera, x, y, z };
  }
  return camera;
}

/** Where a fitted camera puts the area. In 3D the labels of the axes need room round it. */
export function fittingBox({ mode, axes }: ViewSettings, { box, pen: { em } }: Layout): Box {
  if (mode === '2d' || !axes) return box;
  const [side, foot] = [Math.min(4.5 * em, box[2] / 5), Math.min(3.5 * em, box[3] / 5)];
  return [box[0] + side, box[1] + foot / 6, box[2] - 1.7 * side, box[3] - 1.2 * foot];
}

/** The bounds that a box of the map shows. */
export function windowIn(projection: Projection, [left, top, width, height]: Box): Bounds {
  const [west, south] = projection.fromScene(projection.behind(left, top + height));
  const [east, north] = projection.fromScene(projection.behind(left + width, top));
  return [west, south, east, north];
}
