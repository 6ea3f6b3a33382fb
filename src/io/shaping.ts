// From the lines of files to the options that shape a triangulation.

import { horizontalOf } from '../core/crs.ts';
import { TrisplineError } from '../core/errors.ts';
import { boundsOf } from '../core/grid.ts';
import { isOtherConvention, longitudesNear } from '../core/longitudes.ts';
import type { Notice } from '../core/notices.ts';
import type { TriangulateOptions } from '../index.ts';
import { withoutFalseHeights } from './flat-lines.ts';
import type { Dataset } from './read.ts';
import type { Shapes } from './readers/shapes.ts';

type Points = Pick<Dataset, 'xy' | 'epsg' | 'breaklines' | 'geographic' | 'gradients' | 'hessians'>;

/**
 * Shapes whose longitudes, if they have any, are named as those of the points are. Each is judged alone, since GeoJSON
 * cuts a shape in two at the antimeridian, and the parts together span the globe.
 */
function inConventionOf({ xy, geographic }: Points, shapes: Shapes): Shapes {
  if (!geographic) return shapes;
  const bounds = boundsOf(xy);
  const moved = new Map<number, number>();
  const place = (paths: readonly Float64Array[]) => {
    const [box, near] = [paths[0], longitudesNear(paths[0], bounds)].map((path) => boundsOf(path));
    // A shape on the far side of the globe would be torn apart.
    const isTorn = near[2] - near[0] > box[2] - box[0] + 1;
    if (isTorn || !isOtherConvention(box, bounds)) return paths;
    return paths.map((path) => {
      const turned = longitudesNear(path, bounds);
      if (shapes.xyz) for (let i = 0; i < path.length; i += 2) moved.set(path[i], turned[i]);
      return turned;
    });
  };
  const [polygons, lines] = [shapes.polygons.map(place), shapes.lines.flatMap((line) => place([line]))];
  return { ...shapes, polygons, lines, xyz: shapes.xyz?.map((c, i) => (i % 3 ? c : (moved.get(c) ?? c))) };
}

/** Outer and inner rings. A line counts as an outer ring, closed from its end to its start. */
function ringsOf({ polygons, lines }: Shapes) {
  return { outer: [...polygons.map(([ring]) => ring), ...lines], inner: polygons.flatMap((rings) => rings.slice(1)) };
}

function shapeOfLines(boundary: Shapes, holes: Shapes, creases: Shapes): TriangulateOptions {
  const [domain, cutOut] = [ringsOf(boundary), ringsOf(holes)];
  if (domain.outer.length === 0 && cutOut.inner.length > 0) {
    throw new TrisplineError('invalid-outline', 'A hole has an island in it, which needs a boundary too.');
  }
  return {
    boundary: [...domain.outer, ...cutOut.inner],
    holes: [...cutOut.outer, ...domain.inner],
    breaklines: [...creases.lines, ...creases.polygons.flat().map((ring) => [...ring, ring[0], ring[1]])],
  };
}

/** Refuses lines in another coordinate system than the points, and warns of lines that are far from them. */
export function checkBeside(shapes: Shapes, name: string, points: Points): Notice[] {
  if (shapes.epsg && points.epsg && horizontalOf(shapes.epsg) !== horizontalOf(points.epsg)) {
    const message = `${name} is in EPSG:${shapes.epsg}, but the points are in EPSG:${points.epsg}. Reproject it with ogr2ogr.`;
    throw new TrisplineError('invalid-file', message);
  }
  const boxes = ringsOf(inConventionOf(points, shapes)).outer.map(boundsOf);
  const [x0, y0, x1, y1] = boundsOf(points.xy);
  if (!boxes.every((box) => box[0] > x1 || box[1] > y1 || box[2] < x0 || box[3] < y0)) return [];
  const message = `Nothing in ${name} comes near the points. Check that both have the same axes and units.`;
  return [{ code: 'distant-lines', count: boxes.length, message }];
}

/** The points, and after them the vertices of breaklines that have heights. */
function withHeights<Given extends Points & { values: Float64Array }>(given: Given, xyz: Float64Array) {
  const message = 'Set aside the derivatives of the input, since the heights of the breaklines have none.';
  const notices: Notice[] = given.gradients ? [{ code: 'unused-columns', count: given.hessians ? 5 : 2, message }] : [];
  const xy = Float64Array.from([...given.xy, ...xyz.filter((_, i) => i % 3 < 2)]);
  const values = Float64Array.from([...given.values, ...xyz.filter((_, i) => i % 3 === 2)]);
  const points: Given = { ...given, xy, values, gradients: undefined, hessians: undefined };
  return { points, notices };
}

/** The options of `triangulate` that follow the lines, and the points with the heights of any breaklines added. */
export function withLines<Given extends Points & { values?: Float64Array }>(
  given: Given,
  files: Record<'boundary' | 'holes' | 'breaklines', Shapes>,
): { points: Given; shape: TriangulateOptions; notices: Notice[] } {
  const [boundary, holes, breaklines] = [files.boundary, files.holes, files.breaklines].map((shapes) =>
    inConventionOf(given, shapes),
  );
  const shape = shapeOfLines(boundary, holes, {
    ...breaklines,
    lines: [...(given.breaklines ?? []), ...breaklines.lines],
  });
  const { values } = given;
  if (!breaklines.xyz || !values) return { points: given, shape, notices: [] };
  const { xyz, notices } = withoutFalseHeights(breaklines, breaklines.xyz, { xy: given.xy, values });
  if (xyz.length === 0) return { points: given, shape, notices };
  const raised = withHeights({ ...given, values }, xyz);
  return { points: raised.points, shape, notices: [...notices, ...raised.notices] };
}
